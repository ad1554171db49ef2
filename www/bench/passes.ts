// Times each of the renderer's passes on the GPU, by standing between it and WebGPU. So the explorer itself carries
// no code for it.

/** More than any frame has. */
const MAX_PASSES = 32;

interface Meter {
  queries: GPUQuerySet;
  resolved: GPUBuffer;
  readable: GPUBuffer;
}

export class PassTimer {
  /** The adapter's own name for itself. */
  adapter = "unknown adapter";
  #meter: Meter | undefined;
  #names: string[] = [];

  /** Make it before the element asks for a device. */
  constructor() {
    if (!globalThis.GPUAdapter) return;
    const timer = this;
    const { requestDevice } = GPUAdapter.prototype;
    const { beginRenderPass, finish } = GPUCommandEncoder.prototype;

    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      const { vendor, architecture, description } = this.info;
      timer.adapter = [vendor, architecture, description].filter(Boolean).join(" ") || timer.adapter;
      if (!this.features.has("timestamp-query")) return requestDevice.call(this, descriptor);
      const device = await requestDevice.call(this, { ...descriptor, requiredFeatures: ["timestamp-query"] });
      const buffer = (usage: number) => device.createBuffer({ size: MAX_PASSES * 16, usage });
      timer.#meter = {
        queries: device.createQuerySet({ type: "timestamp", count: MAX_PASSES * 2 }),
        resolved: buffer(GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC),
        readable: buffer(GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ),
      };
      return device;
    };
    GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
      const [querySet, first] = [timer.#meter?.queries, timer.#names.length * 2];
      if (!querySet || first === MAX_PASSES * 2) return beginRenderPass.call(this, descriptor);
      timer.#names.push(descriptor.label ?? "");
      const timestampWrites = { querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
      return beginRenderPass.call(this, { ...descriptor, timestampWrites });
    };
    GPUCommandEncoder.prototype.finish = function (descriptor) {
      const meter = timer.#meter;
      if (meter) {
        this.resolveQuerySet(meter.queries, 0, timer.#names.length * 2, meter.resolved, 0);
        this.copyBufferToBuffer(meter.resolved, 0, meter.readable, 0, meter.readable.size);
      }
      return finish.call(this, descriptor);
    };
  }

  /** The name and the milliseconds of each pass of the last frame. Call it after every frame. */
  async take(): Promise<[string, number][]> {
    const [names, readable] = [this.#names.splice(0), this.#meter?.readable];
    if (!readable) return [];
    await readable.mapAsync(GPUMapMode.READ);
    const stamps = new BigInt64Array(readable.getMappedRange().slice(0));
    readable.unmap();
    return names.map((name, pass) => [name, Number((stamps[pass * 2 + 1] ?? 0n) - (stamps[pass * 2] ?? 0n)) / 1e6]);
  }
}
