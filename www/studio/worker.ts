// Runs graphs and exports, with the same code as `ajar graph` and `ajar export`.

import start, { floor, kinds, readGraph, Studio } from "#studio";
import address from "#studio-wasm";
import { type Commands, type Reply, type Request, SPILL_ROOT, type Written } from "./messages.ts";

const PROGRESS_MS = 80;
const FIRST_SPILL_FILES = 4;

/** `FileSystemSyncAccessHandle`, which only workers have. */
interface SpillFile {
  read(bytes: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
}

const spillFiles: SpillFile[] = [];
let lacksFile = false;
let noMoreFiles: string | undefined;
let written: { ending: string; parts: Blob[] }[] = [];
let lastProgress = 0;
let studio: Studio;

function reply(message: Reply, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function spill(way: keyof SpillFile, file: number, at: number, bytes: Uint8Array): string | undefined {
  const handle = spillFiles[file];
  lacksFile ||= !handle && !noMoreFiles;
  try {
    if (!handle) return `this browser gives no storage (${noMoreFiles})`;
    return handle[way](bytes, { at }) === bytes.length ? undefined : "the browser's storage is full";
  } catch (error) {
    return (error as Error).name === "QuotaExceededError" ? "the browser's storage is full" : String(error);
  }
}

const blob = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

Object.assign(globalThis, {
  studioHost: {
    progress(doing: string, done: number, all: number): void {
      if (performance.now() - lastProgress < PROGRESS_MS) return;
      lastProgress = performance.now();
      reply({ kind: "progress", doing, share: done / Math.max(all, 1) });
    },
    writeSpill: spill.bind(null, "write"),
    readSpill: spill.bind(null, "read"),
    openFile: (ending: string) => written.push({ ending, parts: [] }),
    writeFile: (bytes: Uint8Array) => written.at(-1)?.parts.push(blob(bytes)),
    closeFile: (head: Uint8Array) => written.at(-1)?.parts.unshift(blob(head)),
  },
});

const commands: Commands = {
  start: () => ({ kinds: JSON.parse(kinds()), floors: [0, 1, 2, 3, 4].map((level) => floor(level)) }),
  read: readGraph,
  evaluate: (graph) => JSON.parse(studio.evaluate(graph)),
  preview: (triangles) => ({ ...JSON.parse(studio.preview(triangles)), product: studio.takeProduct() }),
  table: (...values) => JSON.parse(studio.table(...values)),
  build(scene) {
    for (const tile of scene.tiles) studio.addTile(...tile);
    if ("lot" in scene) studio.building(scene.setup, scene.lot, scene.records);
    else studio.district(scene.setup, scene.x, scene.z, scene.radius);
  },
  write(stem, instancing): Written {
    try {
      const triangles = studio.write(stem, instancing);
      return { triangles, files: written.map(({ ending, parts }) => ({ ending, blob: new Blob(parts) })) };
    } finally {
      written = [];
    }
  },
};

async function openSpillFiles(name: string): Promise<void> {
  const root = await (await navigator.storage.getDirectory()).getDirectoryHandle(SPILL_ROOT, { create: true });
  const folder = await root.getDirectoryHandle(name, { create: true });
  for (let more = Math.max(spillFiles.length, FIRST_SPILL_FILES); more > 0; more--) {
    const file = await folder.getFileHandle(String(spillFiles.length), { create: true });
    spillFiles.push(
      await (file as unknown as { createSyncAccessHandle(): Promise<SpillFile> }).createSyncAccessHandle(),
    );
  }
}

/** Files open only between tasks. A command that lacks one runs again, and finds its finished nodes valid. */
async function run({ command, values, folder }: Request): Promise<unknown> {
  for (;;) {
    lacksFile = false;
    try {
      const value = (commands[command] as (...values: unknown[]) => unknown)(...values);
      if (!lacksFile) return value;
    } catch (error) {
      if (!lacksFile) throw error;
    }
    await openSpillFiles(folder).catch((error) => {
      noMoreFiles = String(error);
    });
  }
}

self.addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  try {
    if (!studio) {
      await start({ module_or_path: address });
      studio = new Studio(data.budget);
    }
    const value = await run(data);
    const product = (value as { product?: Uint8Array } | undefined)?.product;
    reply({ kind: "done", value }, product ? [product.buffer] : []);
  } catch (error) {
    const isFatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const message = isFatal
      ? "It is too large for a browser. The `ajar` command can make it."
      : (error as Error).message;
    reply({ kind: "failed", message, isFatal });
  }
});
