// Bundles `www` around the wasm programs. Every script and program but `ajar.js` and `sw.js` has its hash in its name,
// so a tab never meets a script, a worker or a program from another release.
//
// As Trunk's hook, it takes the programs from Trunk's staging folder and writes there. With a folder as its argument
// it takes whatever is in `target/bindings`, and writes there instead. For `scripts/run`, `--first-page=BINDINGS` takes
// the explorer alone, and has the page wait for the other programs.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { styleSheets } from "./bundle/browsers.ts";
import { writeIcons } from "./bundle/icons.ts";
import { writeNotices } from "./bundle/notices.ts";
import { hashOf, SCRIPT_OPTIONS, writePrograms } from "./bundle/programs.ts";

/** What the site's own page runs before its first picture. */
const FIRST_SCRIPTS = ["www/site/page.ts", "www/program.ts", "www/session.ts"];

const { values, positionals } = parseArgs({ allowPositionals: true, options: { "first-page": { type: "string" } } });
const staging = process.env.TRUNK_STAGING_DIR;
const site = staging ?? positionals[0] ?? "dist";
const bindings = values["first-page"] ?? "target/bindings";
const isFirstPage = values["first-page"] !== undefined;
const minify = staging !== undefined || isFirstPage;

if (staging) {
  rmSync(bindings, { recursive: true, force: true });
  mkdirSync(bindings, { recursive: true });
  for (const name of readdirSync(staging).filter((name) => name.startsWith("ajar-"))) {
    cpSync(join(staging, name), join(bindings, name));
    rmSync(join(staging, name));
  }
} else {
  rmSync(site, { recursive: true, force: true });
  mkdirSync(site, { recursive: true });
}

function linkedExplorer(): string {
  const metadata = execFileSync("cargo", ["metadata", "--format-version=1", "--no-deps"], { encoding: "utf8" });
  return join(JSON.parse(metadata).target_directory, "wasm32-unknown-unknown/site/ajar-webgpu.wasm");
}

const linked = staging && process.env.TRUNK_PROFILE === "release" ? linkedExplorer() : undefined;
const options: BuildOptions = {
  ...SCRIPT_OPTIONS,
  minify,
  outdir: site,
  define: { HAS_LATE_PROGRAMS: String(isFirstPage) },
};
const plugins = [await writePrograms({ bindings, site, linked }, minify, isFirstPage), styleSheets];
const inputs: string[] = [];
const outputs: Metafile["outputs"] = {};

/** Returns the file that each entry point became. */
async function bundle(entryPoints: Record<string, string>): Promise<string[]> {
  const names = { entryNames: "[name]-[hash]", chunkNames: "[name]-[hash]" };
  const { metafile } = await build({ ...options, ...names, plugins, entryPoints, splitting: true, metafile: true });
  inputs.push(...Object.keys(metafile.inputs));
  Object.assign(outputs, metafile.outputs);
  return Object.values(entryPoints).map((source) => basename(outputOf(source)));
}

const outputOf = (source: string): string =>
  Object.keys(outputs).find((path) => outputs[path]?.entryPoint === source) ?? "";

/** Has a browser fetch these scripts and all that they import at once, and not each when the one before asks for it. */
function preloads(sources: string[]): string {
  const paths = new Set(sources.map(outputOf));
  for (const path of paths)
    for (const it of outputs[path]?.imports ?? [])
      if (it.kind === "import-statement" && !it.external) paths.add(it.path);
  const bindings = hashed.filter((name) => /^ajar-webgpu-\w+\.js$/.test(name));
  return [...paths, ...bindings].map((path) => `<link rel="modulepreload" href="${basename(path)}" />`).join("");
}

const [element = "", page = "", bench = ""] = await bundle({
  ajar: "www/ajar.ts",
  page: "www/site/page.ts",
  bench: "www/bench/page.ts",
});
// By itself, so that it does not cut the explorer's scripts into more pieces.
const [studio = ""] = await bundle({ studio: "www/studio/page.ts" });
const hashed = readdirSync(site).filter((name) => /\.(js|wasm)$/.test(name));

/** Under `trunk serve`, Trunk's own page has a script that reloads it after each build. */
function reloader(): string {
  const page = staging ? readFileSync(join(staging, "index.html"), "utf8") : "";
  return page.match(/<script[^>]*>.*?<\/script>/gs)?.find((script) => script.includes("WebSocket")) ?? "";
}

/** The files with no hash, each with a text that marks it as this release's. */
const entries: Record<string, string> = { "manifest.webmanifest": "" };
cpSync(join(site, element), join(site, "ajar.js"));
entries["ajar.js"] = /chunk-\w+/.exec(readFileSync(join(site, element), "utf8"))?.[0] ?? "";
cpSync("www/site/manifest.webmanifest", join(site, "manifest.webmanifest"));
for (const name of writeIcons(site)) entries[name] = "";
for (const [source, script] of Object.entries({
  "index.html": page,
  "www/bench/bench.html": bench,
  "www/studio/studio.html": studio,
})) {
  const text = readFileSync(source, "utf8")
    .replace(/^.*data-trunk.*\n/gm, "")
    .replace("</head>", `${source === "index.html" ? preloads(FIRST_SCRIPTS) : ""}</head>`)
    .replace("</body>", () => `${source === "index.html" ? reloader() : ""}</body>`);
  writeFileSync(join(site, basename(source)), text.replace(/src="\w+\.js"/, `src="${script}"`));
  entries[basename(source)] = script;
}

const id = hashOf([...hashed, ...Object.keys(entries).map((name) => hashOf(readFileSync(join(site, name))))].join());
const define = { RELEASE: JSON.stringify({ id, entries, hashed }) };
await build({ ...options, format: "iife", entryPoints: { sw: "www/site/service-worker.ts" }, define });
if (!isFirstPage) {
  // It loads a compiler, which the first page should not wait for.
  (await import("./bundle/declarations.ts")).writeDeclarations(site);
  writeNotices(site, inputs);
}
