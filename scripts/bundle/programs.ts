// Puts the wasm programs and their workers into the site, and gives the page's scripts these modules:
//
//   #NAME          a program's bindings
//   #NAME-wasm     its address
//   #NAME-chunks   the addresses of its later chunks, if it is split
//   #NAME-worker   the addresses of its worker and of itself
//
// An address is a literal `new URL("./file", import.meta.url)` and a worker is one file, so that another bundler, such
// as Vite, finds and copies them. The explorer's bindings are a file that its workers import too, so that they are
// downloaded once.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { CHUNKS } from "../../www/chunks.ts";
import { TARGETS } from "./browsers.ts";
import { shortenImports } from "./imports.ts";
import { findReachability } from "./reachability.ts";
import { split } from "./split.ts";
import { stylesSection } from "./styles.ts";

/** What the page's scripts and the workers' have in common. */
export const SCRIPT_OPTIONS = {
  bundle: true,
  format: "esm",
  target: TARGETS,
  // Its paths are for the type checker alone.
  tsconfigRaw: {},
  logLevel: "warning",
} satisfies BuildOptions;

const WORKERS = {
  webgpu: "www/worker.ts",
  webgl2: "www/worker.ts",
  import: "www/maps/import-worker.ts",
  quest: "www/quest/worker.ts",
  studio: "www/studio/worker.ts",
};

export type ProgramName = keyof typeof WORKERS;

export interface Folders {
  /** Where wasm-bindgen has written the programs. */
  bindings: string;
  site: string;
  /** The WebGPU program as the linker wrote it, if it is to be split. */
  linked?: string | undefined;
}

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 8).toUpperCase();
}

/** A module that is not among `modules` is the one of `files`, which is looked for beside the script when that runs. */
function provide(modules: Record<string, string>, files: Record<string, string> = {}): Plugin {
  return {
    name: "programs",
    setup(build) {
      build.onResolve({ filter: /^#/ }, ({ path }) =>
        path in modules ? { path: path.slice(1), namespace: "program" } : { path: `./${files[path]}`, external: true },
      );
      build.onLoad({ filter: /./, namespace: "program" }, ({ path }) => ({
        contents: modules[`#${path}`] ?? "",
        resolveDir: ".",
      }));
    },
  };
}

/** The methods of WebGPU for which a function in `www/graphics` stands in, and the file that says why. */
const STAND_INS = { requestDevice: "request-device", createRenderPipeline: "pipelines", setPipeline: "pipelines" };

function withStandIns(bindings: string): string {
  return Object.entries(STAND_INS).reduce((text, [name, file]) => {
    const call = new RegExp(`\\b(\\w+)\\.${name}\\(`, "g");
    if (!call.test(text)) throw new Error(`The bindings no longer call ${name} as the bundler expects.`);
    return `import { ${name} } from "./www/graphics/${file}.ts";\n${text.replace(call, `${name}($1, `)}`;
  }, `${bindings}\nexport { compileInBackground } from "./www/graphics/pipelines.ts";`);
}

const isExplorer = (name: ProgramName): boolean => WORKERS[name] === WORKERS.webgpu;

/** One file, with all that it imports. */
async function bundled(entry: string, modules: Record<string, string>, minify: boolean): Promise<Uint8Array> {
  const plugins = [provide(modules)];
  const { outputFiles } = await build({ ...SCRIPT_OPTIONS, minify, entryPoints: [entry], plugins, write: false });
  return outputFiles[0]?.contents ?? new Uint8Array();
}

async function readProgram(folders: Folders, name: ProgramName, minify: boolean) {
  const program = join(folders.bindings, `ajar-${name}`);
  // The bindings' own idea of where their program lies is never used.
  const script = readFileSync(`${program}.js`, "utf8").replace(/new URL\([^()]*import\.meta\.url\)/, "undefined");
  const built = { bindings: script, wasm: readFileSync(`${program}_bg.wasm`) };
  const { bindings, wasm } = minify ? shortenImports(built) : built;
  const linked = name === "webgpu" && folders.linked;
  const [first = wasm, ...chunks] = linked ? split(wasm, findReachability(readFileSync(linked))) : [];
  const sections = isExplorer(name) ? [first, await stylesSection(bindings, wasm)] : [first];
  const own = { [`#${name}`]: bindings, [`#${name}-wasm`]: "export default new URL(self.name)" };
  return {
    bindings: name === "webgpu" ? withStandIns(bindings) : bindings,
    wasm: Buffer.concat(sections),
    chunks,
    worker: await bundled(WORKERS[name], own, minify),
  };
}

const addressOf = (file: string): string => `new URL("./${file}", import.meta.url)`;

/** A program that is compiled after the page has been bundled cannot have a hash in its names. */
const lateNames = (name: ProgramName) => ({
  bindings: `ajar-${name}.js`,
  wasm: `ajar-${name}.wasm`,
  worker: `${name}-worker.js`,
});

export async function writeLateProgram(folders: Folders, name: ProgramName): Promise<void> {
  const program = await readProgram(folders, name, true);
  for (const part of ["bindings", "wasm", "worker"] as const)
    writeFileSync(join(folders.site, lateNames(name)[part]), program[part]);
}

/** Writes the programs that are compiled, or with `hasLatePrograms` the first page's alone. */
export async function writePrograms(folders: Folders, minify: boolean, hasLatePrograms: boolean): Promise<Plugin> {
  const modules: Record<string, string> = {};
  const files: Record<string, string> = {};
  const write = (stem: string, ending: string, content: Uint8Array): string => {
    const name = `${stem}-${hashOf(content)}.${ending}`;
    writeFileSync(join(folders.site, name), content);
    return name;
  };
  for (const name of Object.keys(WORKERS) as ProgramName[]) {
    const names = lateNames(name);
    if (hasLatePrograms ? name === "webgpu" : existsSync(join(folders.bindings, `ajar-${name}.js`))) {
      const { bindings, wasm, chunks, worker } = await readProgram(folders, name, minify);
      const chunkNames = chunks.map((chunk, index) => write(`ajar-${CHUNKS[index]}`, "wasm", chunk));
      modules[`#${name}-chunks`] = `export default [${chunkNames.map(addressOf)}]`;
      const own = { [`#${name}`]: bindings };
      if (isExplorer(name)) names.bindings = write(`ajar-${name}`, "js", await bundled(`#${name}`, own, minify));
      else Object.assign(modules, own);
      names.wasm = write(`ajar-${name}`, "wasm", wasm);
      names.worker = write(isExplorer(name) ? "worker" : `${name}-worker`, "js", worker);
    }
    const [bindings, wasm, worker] = [names.bindings, names.wasm, names.worker].map(addressOf);
    files[`#${name}`] = names.bindings;
    modules[`#${name}-wasm`] = `export default ${wasm}`;
    modules[`#${name}-worker`] = `export default { script: ${worker}, program: ${isExplorer(name) ? bindings : wasm} }`;
  }
  return provide(modules, files);
}
