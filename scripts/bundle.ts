// Bundles `www` around the wasm programs. Every file but the entry points has its hash in its name, so a page never
// meets a worker or a program from another release.
//
// As Trunk's hook, it takes the programs from Trunk's staging folder and writes there. With a folder as its argument
// it takes whatever is in `target/bindings`, and writes there instead.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";

const bindings = resolve("target/bindings");
const staging = process.env.TRUNK_STAGING_DIR;
const site = staging ?? process.argv[2] ?? "dist";

if (staging) {
  mkdirSync(bindings, { recursive: true });
  for (const name of readdirSync(staging).filter((name) => name.startsWith("ajar-"))) {
    cpSync(join(staging, name), join(bindings, name));
    rmSync(join(staging, name));
  }
} else {
  rmSync(site, { recursive: true, force: true });
  mkdirSync(site, { recursive: true });
  writeFileSync(join(site, "index.html"), readFileSync("index.html", "utf8").replace(/^.*data-trunk.*\n/gm, ""));
}

const alias: Record<string, string> = {};
// A quick build may lack a program. What imports that one then fails only if it is run.
const external: string[] = [];
for (const name of ["webgpu", "webgl2", "import", "quest", "studio"]) {
  const program = join(bindings, `ajar-${name}`);
  if (staging || existsSync(`${program}.js`)) alias[`#${name}`] = `${program}.js`;
  else external.push(`#${name}`);
  alias[`#${name}-wasm`] = `${`#${name}` in alias ? program : join(bindings, "ajar-webgpu")}_bg.wasm`;
}

const shared: BuildOptions = {
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  minify: staging !== undefined,
  outdir: site,
  alias,
  external,
  // Its paths are for the type checker alone.
  tsconfigRaw: {},
  loader: { ".wasm": "file", ".css": "text" },
  assetNames: "[name]-[hash]",
  chunkNames: "[name]-[hash]",
  logLevel: "warning",
};

const define: Record<string, string> = {};
for (const [name, source] of Object.entries({
  WORKER_FILE: "www/worker.ts",
  IMPORT_WORKER_FILE: "www/maps/import-worker.ts",
  QUEST_WORKER_FILE: "www/quest/worker.ts",
  STUDIO_WORKER_FILE: "www/studio/worker.ts",
}).filter(([, source]) => existsSync(source))) {
  const { metafile } = await build({ ...shared, entryPoints: [source], entryNames: "[name]-[hash]", metafile: true });
  const output = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === source);
  define[name] = JSON.stringify(basename(output?.[0] ?? ""));
}
await build({ ...shared, entryPoints: ["www/ajar.ts", "www/page.ts"], define });
// By itself, so that it does not cut the explorer's scripts into more pieces.
await build({ ...shared, entryPoints: { studio: "www/studio/page.ts" }, define });
cpSync("studio.html", join(site, "studio.html"));
