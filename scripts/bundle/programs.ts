// Puts the wasm programs and their workers into the site, and gives the page's scripts these modules:
//
//   #NAME          a program's bindings
//   #NAME-wasm     its address
//   #NAME-worker   the addresses of its worker and of itself
//
// An address is a literal `new URL("./file", import.meta.url)` and a worker is one file, so that another bundler, such
// as Vite, finds and copies them.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

export const BINDINGS = resolve("target/bindings");

const WORKERS = {
  webgpu: "www/worker.ts",
  webgl2: "www/worker.ts",
  import: "www/maps/import-worker.ts",
  quest: "www/quest/worker.ts",
  studio: "www/studio/worker.ts",
};

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 8).toUpperCase();
}

function provide(modules: Record<string, string>): Plugin {
  return {
    name: "programs",
    setup(build) {
      // A quick build may lack a program. What imports that one then fails only if it is run.
      build.onResolve({ filter: /^#/ }, ({ path }) =>
        path in modules ? { path: path.slice(1), namespace: "program" } : { external: true },
      );
      build.onLoad({ filter: /./, namespace: "program" }, ({ path }) => ({ contents: modules[`#${path}`] ?? "" }));
    },
  };
}

export async function writePrograms(site: string, options: BuildOptions): Promise<Plugin> {
  const modules: Record<string, string> = {};
  /** Returns the file's address, as code. */
  const write = (stem: string, ending: string, content: Uint8Array): string => {
    const name = `${stem}-${hashOf(content)}.${ending}`;
    writeFileSync(join(site, name), content);
    return `new URL("./${name}", import.meta.url)`;
  };
  for (const [name, source] of Object.entries(WORKERS)) {
    const program = join(BINDINGS, `ajar-${name}`);
    let [wasm, script] = ['new URL("about:blank")', 'new URL("about:blank")'];
    if (existsSync(`${program}.js`)) {
      // The bindings' own idea of where their program lies is never used.
      const bindings = readFileSync(`${program}.js`, "utf8").replace(/new URL\([^()]*import\.meta\.url\)/, "undefined");
      const isExplorer = source === WORKERS.webgpu;
      const own = {
        [isExplorer ? "#webgpu" : `#${name}`]: bindings,
        [`#${name}-wasm`]: "export default new URL(self.name)",
      };
      const { outputFiles } = await build({ ...options, entryPoints: [source], plugins: [provide(own)], write: false });
      modules[`#${name}`] = bindings;
      wasm = write(`ajar-${name}`, "wasm", readFileSync(`${program}_bg.wasm`));
      script = write(isExplorer ? "worker" : `${name}-worker`, "js", outputFiles[0]?.contents ?? new Uint8Array());
    }
    modules[`#${name}-wasm`] = `export default ${wasm}`;
    modules[`#${name}-worker`] = `export default { script: ${script}, program: ${wasm} }`;
  }
  return provide(modules);
}
