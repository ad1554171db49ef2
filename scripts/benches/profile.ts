// Where a frame's time goes on the software adapter, found by leaving parts of it out.

import { openRig, openTab, showCity } from "../browser.ts";

const VIEWPORT = { width: 960, height: 540 };
const HEADINGS = [0, 60, 120, 180, 240, 300];
const CUTS = {
  whole: "the whole frame",
  plain: "the same triangles, in one colour and with no post-process",
  geometry: "the same triangles, with no pixels",
  empty: "no draws",
  oneSample: "the whole frame with one sample a pixel",
} as const;
type Cut = keyof typeof CUTS;

declare global {
  var cut: Cut | undefined;
}

/** Stands between the explorer and WebGPU, and leaves out what `cut` says. */
function intercept(): void {
  const PLAIN = "@fragment fn plain() -> @location(0) vec4f { return vec4f(0.5); }";
  const [device, encoder, pass] = [GPUDevice.prototype, GPUCommandEncoder.prototype, GPURenderPassEncoder.prototype];
  const { createRenderPipeline, createRenderPipelineAsync } = device;
  const [{ beginRenderPass }, { setPipeline, setScissorRect }] = [encoder, pass];
  const twins = new Map<GPURenderPipeline, () => GPURenderPipeline>();
  function withTwin(gpu: GPUDevice, descriptor: GPURenderPipelineDescriptor, made: GPURenderPipeline) {
    let twin: GPURenderPipeline | undefined;
    return twins.set(made, () => {
      const fragment = { module: gpu.createShaderModule({ code: PLAIN }), targets: descriptor.fragment?.targets ?? [] };
      twin ??= createRenderPipeline.call(gpu, { ...descriptor, fragment });
      return twin;
    });
  }
  device.createRenderPipeline = function (descriptor) {
    const made = createRenderPipeline.call(this, descriptor);
    withTwin(this, descriptor, made);
    return made;
  };
  device.createRenderPipelineAsync = async function (descriptor) {
    const made = await createRenderPipelineAsync.call(this, descriptor);
    withTwin(this, descriptor, made);
    return made;
  };
  let isScene = false;
  encoder.beginRenderPass = function (descriptor) {
    isScene = descriptor.label === "scene";
    return beginRenderPass.call(this, descriptor);
  };
  pass.setPipeline = function (pipeline) {
    return setPipeline.call(this, (globalThis.cut === "plain" && isScene && twins.get(pipeline)?.()) || pipeline);
  };
  pass.setScissorRect = function (x, y, width, height) {
    const [across, down] = globalThis.cut === "geometry" ? [1, 1] : [width, height];
    return setScissorRect.call(this, x, y, Math.min(across, width), Math.min(down, height));
  };
  for (const name of ["draw", "drawIndexed"] as const) {
    const draw = pass[name];
    pass[name] = function (...numbers: unknown[]) {
      const isLeftOut =
        globalThis.cut === "empty" || (!isScene && ["plain", "geometry"].includes(globalThis.cut ?? ""));
      return isLeftOut ? undefined : Reflect.apply(draw, this, numbers);
    };
  }
}

const { site, browser, problems, close } = await openRig();
try {
  for (const quality of ["low", "high"]) {
    const page = await openTab(browser, problems, { viewport: VIEWPORT });
    await page.addInitScript(intercept);
    await showCity(page, site, { seed: "harbour", quality, paused: "", ui: "none" });
    const cuts = (Object.keys(CUTS) as Cut[]).filter((cut) => cut !== "oneSample" || quality !== "low");
    const times = await page.evaluate(
      async ({ cuts, headings }) => {
        const sums = cuts.map(() => 0);
        // The first heading is drawn twice, to compile the shaders.
        for (const [round, yaw] of [headings[0] ?? 0, ...headings].entries()) {
          city.teleport({ look: [yaw, 8] });
          globalThis.cut = undefined;
          await city.settled().then(() => city.frame());
          for (const [index, cut] of cuts.entries()) {
            globalThis.cut = cut;
            city.setAttribute("off", cut === "oneSample" ? "antialias" : "");
            const started = performance.now();
            await city.frame();
            if (round > 0) sums[index] = (sums[index] ?? 0) + (performance.now() - started) / headings.length;
          }
          city.setAttribute("off", "");
        }
        return sums;
      },
      { cuts, headings: HEADINGS },
    );
    await page.close();
    for (const [index, cut] of cuts.entries()) {
      const [time = 0, whole = 1] = [times[index], times[0]];
      console.log(`${quality}, ${CUTS[cut]}: ${time.toFixed(0)} ms, ${((100 * time) / whole).toFixed()}%`);
    }
  }
} finally {
  await close();
}
