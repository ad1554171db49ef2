// Does jobs for a pool, one after another. It is bundled once for each back end.

import start, { Maker } from "#webgpu";
import type { FromWorker, ToWorker } from "./pool.ts";

let memory: WebAssembly.Memory | undefined;
let maker: Maker | undefined;

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

async function handle(message: ToWorker): Promise<void> {
  if (message.kind === "start") {
    ({ memory } = await start({ module_or_path: message.module }));
    reply({ kind: "started" });
  } else if (message.kind === "setup") {
    maker?.free();
    maker = new Maker(message.setup);
  } else if (maker) {
    const notice = message.tile && maker.supply(message.job, message.tile);
    let result: Uint8Array | undefined;
    while (!result) result = maker.step(message.job);
    reply({ kind: "result", result, notice, wasmBytes: memory?.buffer.byteLength ?? 0 }, [result.buffer]);
  }
}

self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  // Reported, an error reaches the pool, which replaces this worker; a mere rejection would not.
  handle(data).catch(reportError);
});
