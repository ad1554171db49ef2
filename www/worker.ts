// Does jobs for a pool, one after another, on either back end.

import type { TileGenerator } from "#webgpu";
import { Linker } from "./chunks.ts";
import type { FromWorker, ToWorker } from "./pool.ts";
import type { Core } from "./program.ts";

const bindings: Promise<Core> = import(self.name);
let memory: WebAssembly.Memory | undefined;
let linker: Linker | undefined;
let generator: TileGenerator | undefined;

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function handle(core: Core, message: ToWorker): void {
  if (message.kind === "start") {
    const exports = core.initSync({ module: message.module });
    memory = exports.memory;
    linker = new Linker(core, message.module, exports);
    reply({ kind: "started" });
  } else if (message.kind === "chunk") {
    linker?.add(message.module && new WebAssembly.Instance(message.module, linker.imports));
  } else if (message.kind === "textures") {
    const textures = core.makeTextures();
    reply({ kind: "textures", textures }, [textures.buffer]);
  } else if (message.kind === "setup") {
    generator?.free();
    generator = new core.TileGenerator(message.setup);
  } else if (generator) {
    const notice = message.tile && generator.supply(message.job, message.tile);
    let result: Uint8Array | undefined;
    while (!result) result = generator.step(message.job);
    const [{ hasMissedChunk }, wasmBytes] = [generator, memory?.buffer.byteLength ?? 0];
    generator.hasMissedChunk = false;
    reply({ kind: "result", result, notice, hasMissedChunk, wasmBytes }, [result.buffer]);
  }
}

self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  // Reported, an error reaches the pool, which replaces this worker; a mere rejection would not.
  bindings.then((core) => handle(core, data)).catch(reportError);
});
