// wgpu creates pipelines only synchronously, which stops the GPU's process for as long as a driver compiles, one at a
// time. So the bundler has the program's bindings call these functions in place of WebGPU's methods. The
// bindings are a file of their own, with their own copy of this one, so the page goes through `Program`.

/** What wgpu holds in place of a pipeline. */
interface Compiling {
  device: GPUDevice;
  descriptor: GPURenderPipelineDescriptor;
  pipeline?: GPURenderPipeline;
}

/** The compilations that have begun, while they may be left to finish later. */
let begun: Promise<void>[] | undefined;

/** Does `work`, whose pipelines are compiled in the background. If it asks for any, gives the promise of their end. */
export function compileInBackground(work: () => void): Promise<unknown> | undefined {
  begun = [];
  try {
    work();
    return begun.length > 0 ? Promise.all(begun) : undefined;
  } finally {
    begun = undefined;
  }
}

export function createRenderPipeline(device: GPUDevice, descriptor: GPURenderPipelineDescriptor): Compiling {
  const compiling: Compiling = { device, descriptor };
  const keep = (pipeline: GPURenderPipeline): void => {
    compiling.pipeline ??= pipeline;
  };
  // One that fails is created again when it is drawn with, and the device then reports why.
  begun?.push(device.createRenderPipelineAsync(descriptor).then(keep, () => {}));
  return compiling;
}

/** A frame that cannot wait for a pipeline creates it on the spot. */
export function setPipeline(pass: GPURenderPassEncoder, compiling: Compiling): void {
  compiling.pipeline ??= compiling.device.createRenderPipeline(compiling.descriptor);
  pass.setPipeline(compiling.pipeline);
}
