// Does jobs for a pool, one after another. It is bundled once for each back end.

import { initSync, makeTextures, setLoadedChunks, setShippedStyles, TileGenerator } from "#webgpu";
import { Linker } from "./chunks.ts";
import type { FromWorker, ToWorker } from "./pool.ts";

let memory: WebAssembly.Memory | undefined;
let linker: Linker | undefined;
let generator: TileGenerator | undefined;

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

// An error that is thrown here reaches the pool, which replaces this worker.
self.addEventListener("message", ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "start") {
    const exports = initSync({ module: message.module });
    memory = exports.memory;
    linker = new Linker({ setLoadedChunks, setShippedStyles }, message.module, exports);
    reply({ kind: "started" });
  } else if (message.kind === "chunk") {
    linker?.add(message.module && new WebAssembly.Instance(message.module, linker.imports));
  } else if (message.kind === "textures") {
    const textures = makeTextures();
    reply({ kind: "textures", textures }, [textures.buffer]);
  } else if (message.kind === "setup") {
    generator?.free();
    generator = new TileGenerator(message.setup);
  } else if (generator) {
    const notice = message.tile && generator.supply(message.job, message.tile);
    let result: Uint8Array | undefined;
    while (!result) result = generator.step(message.job);
    reply({ kind: "result", result, notice, wasmBytes: memory?.buffer.byteLength ?? 0 }, [result.buffer]);
  }
});
