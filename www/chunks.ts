// The parts of the explorer's program that are downloaded after its first picture. See `src/chunk`.

/** In the order in which they are loaded. */
export const CHUNKS = ["interiors", "tools"] as const;

export type Chunk = (typeof CHUNKS)[number];

/** The custom section of the first module that holds the shipped styles, compiled. */
export const STYLES_SECTION = "styles";

interface Core {
  setLoadedChunks(count: number): void;
  setShippedStyles(packed: Uint8Array): void;
}

/** Joins chunks to one instance of the first module, on the page or in a worker. */
export class Linker {
  /** How many chunks may be used. */
  count = 0;
  readonly #core: Core;
  /** All that the modules so far export, which is what a chunk imports. */
  readonly imports: { "": WebAssembly.ModuleImports };

  constructor(core: Core, module: WebAssembly.Module, exports: object) {
    this.#core = core;
    this.imports = { "": { ...exports } };
    core.setLoadedChunks(0);
    for (const packed of WebAssembly.Module.customSections(module, STYLES_SECTION))
      core.setShippedStyles(new Uint8Array(packed));
  }

  /** Takes the next chunk. A program that was not split has no instance for it. */
  add(instance: WebAssembly.Instance | undefined): void {
    Object.assign(this.imports[""], instance?.exports);
    this.#core.setLoadedChunks(++this.count);
  }
}
