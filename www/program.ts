// Loads the wasm program: the WebGPU build, or the much larger WebGL2 build where there is no adapter.

import webgl2Address from "#webgl2-wasm";
import type * as Bindings from "#webgpu";
import chunkAddresses from "#webgpu-chunks";
import webgpuAddress from "#webgpu-wasm";
import { CHUNKS, type Chunk, Linker } from "./chunks.ts";
import type { Backend } from "./element/types.ts";
import type { compileInBackground } from "./graphics/pipelines.ts";

/** The bundler adds the second part, for WebGPU. */
export type Core = typeof Bindings & { compileInBackground?: typeof compileInBackground };

const modules = new Map<string, Promise<WebAssembly.Module>>();
const programs = new Map<Backend, Promise<Program>>();

async function fetchModule(address: URL): Promise<WebAssembly.Module> {
  try {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const canStream = response.headers.get("content-type") === "application/wasm";
    return await (canStream
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer()));
  } catch (cause) {
    const why =
      cause instanceof WebAssembly.CompileError
        ? `it is not WebAssembly that this browser runs: ${cause.message}`
        : cause;
    throw new Error(`Ajar's program did not load from ${address} (${why}). Please reload the page.`, { cause });
  }
}

/** Does `start` once for each key, or again if it has failed. */
function once<Key, T>(started: Map<Key, Promise<T>>, key: Key, start: () => Promise<T>): Promise<T> {
  const promise = started.get(key) ?? start();
  started.set(key, promise);
  promise.catch(() => started.get(key) === promise && started.delete(key));
  return promise;
}

const compile = (address: URL): Promise<WebAssembly.Module> => once(modules, address.href, () => fetchModule(address));

export class Program {
  readonly backend: Backend;
  readonly core: Core;
  readonly memory: WebAssembly.Memory;
  /** For workers, which start the same program without fetching or compiling it again. */
  readonly module: WebAssembly.Module;
  /** The same for each chunk that is loaded. A program that was not split has no module for any. */
  readonly chunks: (WebAssembly.Module | undefined)[] = [];
  readonly #linker: Linker;
  readonly #loads = new Map<Chunk, Promise<void>>();

  /** The program for a back end, shared by every element on the page. */
  static load(backend: Backend): Promise<Program> {
    return once(programs, backend, async () => {
      const [core, module] = await Promise.all([
        backend === "webgpu" ? import("#webgpu") : import("#webgl2"),
        compile(backend === "webgpu" ? webgpuAddress : webgl2Address),
      ]);
      return new Program(backend, core, module, await core.default({ module_or_path: module }));
    });
  }

  private constructor(backend: Backend, core: Core, module: WebAssembly.Module, exports: Bindings.InitOutput) {
    this.backend = backend;
    this.core = core;
    this.module = module;
    this.memory = exports.memory;
    this.#linker = new Linker(core, module, exports);
  }

  /** See `graphics/pipelines.ts`. WebGL2 compiles on the spot. */
  compileInBackground(work: () => void): Promise<unknown> | undefined {
    return this.core.compileInBackground ? this.core.compileInBackground(work) : void work();
  }

  has(chunk: Chunk): boolean {
    return this.chunks.length > CHUNKS.indexOf(chunk);
  }

  /** Loads a chunk and those before it, which are all fetched at once. */
  loadChunk(chunk: Chunk): Promise<void> {
    return once(this.#loads, chunk, async () => {
      const index = CHUNKS.indexOf(chunk);
      const [address, before] = [this.backend === "webgpu" ? chunkAddresses[index] : undefined, CHUNKS[index - 1]];
      const [module] = await Promise.all([address && compile(address), before && this.loadChunk(before)]);
      this.#linker.add(module && (await WebAssembly.instantiate(module, this.#linker.imports)));
      this.chunks.push(module);
    });
  }
}

/** Starts on the program that is likeliest to be wanted. To ask for an adapter first would take a GPU's start-up. */
export function preload(withInteriors = false): void {
  if (!("gpu" in navigator)) return;
  const interiors = withInteriors && chunkAddresses[CHUNKS.indexOf("interiors")];
  // Whoever needs them hears of a failure.
  Promise.all([Program.load("webgpu"), interiors && compile(interiors)]).catch(() => {});
}

/** The back ends that are worth trying, best first. */
export async function* backends(): AsyncGenerator<Backend> {
  const { gpu } = navigator as { gpu?: { requestAdapter(): Promise<unknown> } };
  if (await gpu?.requestAdapter().catch(() => null)) yield "webgpu";
  const probe = document.createElement("canvas").getContext("webgl2");
  probe?.getExtension("WEBGL_lose_context")?.loseContext();
  if (probe) yield "webgl2";
}
