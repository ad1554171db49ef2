// Reads map files and bakes them, with the same code as `ajar import`.

import start, { Import } from "#import";
import address from "#import-wasm";

/** See `gis::Options`. */
export interface ImportOptions {
  crs?: string;
  buildingLayers: string[];
  roadLayers: string[];
  heightField?: string;
}

export interface ImportRequest {
  files: File[];
  options: ImportOptions;
}

export type ImportReply =
  | { kind: "progress"; share: number }
  | { kind: "failed"; message: string }
  | { kind: "baked"; archive: Blob; summary: { buildings: number; roads: number; warnings: string[] } };

function reply(message: ImportReply): void {
  self.postMessage(message);
}

self.addEventListener("message", async ({ data: { files, options } }: MessageEvent<ImportRequest>) => {
  try {
    await start({ module_or_path: address });
    const job = new Import();
    for (const file of files) job.add(file.name, new Uint8Array(await file.arrayBuffer()));
    const bytes = job.bake(JSON.stringify(options), (share) => reply({ kind: "progress", share }));
    reply({ kind: "baked", archive: new Blob([bytes as Uint8Array<ArrayBuffer>]), summary: JSON.parse(job.summary()) });
  } catch (error) {
    const isOutOfMemory = error instanceof WebAssembly.RuntimeError;
    reply({
      kind: "failed",
      message: isOutOfMemory
        ? "It is too large for a browser. Bake it with `ajar import -o`"
        : (error as Error).message,
    });
  }
});
