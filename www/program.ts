// Loads the wasm program: the WebGPU build, or the much larger WebGL2 build where there is no adapter.

import webgl2Address from "#webgl2-wasm";
import type * as Bindings from "#webgpu";
import webgpuAddress from "#webgpu-wasm";
import type { Backend } from "./element/types.ts";

export type Core = typeof Bindings;

export interface Program {
  backend: Backend;
  core: Core;
  /** For workers, which start the same program without fetching or compiling it again. */
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

const programs = new Map<Backend, Promise<Program>>();

async function start(backend: Backend): Promise<Program> {
  const [core, module] = await Promise.all([
    backend === "webgpu" ? import("#webgpu") : import("#webgl2"),
    compile(backend),
  ]);
  const { memory } = await core.default({ module_or_path: module });
  return { backend, core, module, memory };
}

async function compile(backend: Backend): Promise<WebAssembly.Module> {
  const address = backend === "webgpu" ? webgpuAddress : webgl2Address;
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

/** The program for a back end, shared by every element on the page. */
export function load(backend: Backend): Promise<Program> {
  const program = programs.get(backend) ?? start(backend);
  programs.set(backend, program);
  program.catch(() => programs.delete(backend));
  return program;
}

/** The back ends that are worth trying, best first. */
export async function* backends(): AsyncGenerator<Backend> {
  const { gpu } = navigator as { gpu?: { requestAdapter(): Promise<unknown> } };
  if (await gpu?.requestAdapter().catch(() => null)) yield "webgpu";
  const probe = document.createElement("canvas").getContext("webgl2");
  probe?.getExtension("WEBGL_lose_context")?.loseContext();
  if (probe) yield "webgl2";
}
