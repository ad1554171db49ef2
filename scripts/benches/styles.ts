// Facades: towers against three.js, the paper's Listing 8, and what workers buy.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { openRig, openTab, showCity } from "../browser.ts";

/** See `styles.rs`. */
interface Bench {
  memory: WebAssembly.Memory;
  find_towers(): number;
  tower_count(): number;
  build_towers(): number;
  text_buffer(length: number): number;
  compile(): number;
  build_page(buildings: number): number;
}

const whole = (value: number): string => Math.round(value).toLocaleString("en");

function seconds(work: () => void): number {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

async function loadBench(): Promise<Bench> {
  const target = "wasm32-unknown-unknown";
  const build = ["build", "--quiet", "--profile=site", "--no-default-features", "--example", "styles-bench"];
  execFileSync("cargo", [...build, "--target", target], { stdio: "inherit" });
  const { instance } = await WebAssembly.instantiate(readFileSync(`target/${target}/site/examples/styles_bench.wasm`));
  return instance.exports as unknown as Bench;
}

/** The two take turns, and each keeps its best round. */
async function towers(bench: Bench): Promise<void> {
  const address = "three/addons/generators/CityGenerator.js";
  const { CityGenerator } = await import(address);
  const [triangles, count] = [bench.find_towers(), bench.tower_count()];
  const ours = { rate: 0, bytes: 0 };
  const theirs = { ...ours };
  for (let seed = 1; seed <= 8; seed++) {
    ours.rate = Math.max(ours.rate, count / seconds(() => (ours.bytes = bench.build_towers() / count)));
    const city = new CityGenerator({ seed, blocksX: 4, blocksZ: 4 });
    const elapsed = seconds(() => city.build({}));
    theirs.rate = Math.max(theirs.rate, city.towers.length / elapsed);
    for (const { mesh } of city.generators) {
      for (const buffer of [mesh.geometry.index, ...Object.values(mesh.geometry.attributes)]) {
        theirs.bytes += (buffer?.array.byteLength ?? 0) / city.towers.length / 8;
      }
    }
  }
  console.log(`${count} towers of ${whole(triangles)} triangles on average`);
  const ratio = (ours.rate / theirs.rate).toFixed(1);
  console.log(`towers a second: ${whole(ours.rate)} against ${whole(theirs.rate)}, ${ratio}x (target: 10x)`);
  const share = (theirs.bytes / ours.bytes).toFixed(1);
  console.log(`bytes a tower: ${whole(ours.bytes)} against ${whole(theirs.bytes)}, 1/${share} (target: 1/20)`);
}

function listing(bench: Bench): void {
  const folder = process.env.AJAR_TEST_DATA;
  if (!folder) {
    console.log("AJAR_TEST_DATA is unset: left out the paper's Listing 8");
    return;
  }
  const blocks = readFileSync(`${folder}/papers/001_63ff4ff296109b79.txt`, "utf8").split("```");
  const text = Buffer.from(blocks.filter((block) => block.trimStart().startsWith("class ")).join(""));
  const address = bench.text_buffer(text.length);
  new Uint8Array(bench.memory.buffer).set(text, address);
  if (!bench.compile()) throw new Error("the paper's listings do not compile");
  console.log(`Listing 8, ${whole(bench.build_page(500) / 500)} instances a building:`);
  for (const page of [10, 100, 1000, 10_000]) {
    const best = Math.min(
      ...Array.from({ length: page < 10_000 ? 5 : 2 }, () => seconds(() => bench.build_page(page))),
    );
    console.log(`  page of ${whole(page)}: ${whole(page / best)} buildings a second`);
  }
}

/** Opens a paused city whose pool has this many workers. With none, the main thread makes what a frame needs. */
async function inCity(workers: number, measure: () => Promise<number>): Promise<number> {
  const page = await openTab(browser, problems, { viewport: { width: 64, height: 36 } });
  await page.addInitScript(
    workers > 0
      ? `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${workers} })`
      : "globalThis.Worker = undefined",
  );
  await page.addInitScript(meterMessages);
  await showCity(page, site, { seed: "harbour", quality: "medium", mode: "fly", paused: "", ui: "none" });
  await page.evaluate(() => city.settled());
  const result = await page.evaluate(measure);
  await page.close();
  return result;
}

/** Seconds to fill twelve views from nothing. */
async function fill(): Promise<number> {
  const started = performance.now();
  for (let place = 1; place <= 12; place++) {
    city.teleport({ pos: [place * 20_000, 60, 0], look: [place * 30, -10] });
    await city.settled();
  }
  return (performance.now() - started) / 1000;
}

/**
 * The 99th percentile of the main thread's milliseconds a frame over 800 m, with every frame complete. It counts all
 * of Ajar's message handlers since the last frame, where tiles are made or uploaded, and the last drawing.
 * Only every twentieth frame is drawn, as a software adapter takes seconds over each.
 */
async function flight(): Promise<number> {
  const [frames, [x, , z]] = [[] as number[], city.where().pos];
  const meter = globalThis as unknown as { busyMs: number };
  // The first drawing builds the textures, the shaders and the models, which is start-up and not flight.
  await city.frame();
  for (let metres = 0; metres < 800; metres += 4) {
    meter.busyMs = 0;
    city.teleport({ pos: [x + metres, 150, z], look: [90, -10] });
    await city.settled();
    if (metres % 80 === 0) await city.frame();
    frames.push(meter.busyMs + city.stats().cpuMs);
  }
  return frames.toSorted((a, b) => a - b)[Math.ceil(frames.length * 0.99) - 1] ?? 0;
}

/** Runs in the page: adds the time of every message handler to `busyMs`. */
function meterMessages(): void {
  const meter = globalThis as unknown as { busyMs: number };
  for (const { prototype } of [MessagePort, Worker].filter(Boolean)) {
    const { set } = Object.getOwnPropertyDescriptor(prototype, "onmessage") ?? {};
    const timed = (handler: (event: Event) => void) => (event: Event) => {
      const started = performance.now();
      handler(event);
      meter.busyMs += performance.now() - started;
    };
    Object.defineProperty(prototype, "onmessage", {
      set(handler) {
        set?.call(this, handler && timed(handler));
      },
    });
  }
}

const bench = await loadBench();
await towers(bench);
listing(bench);

const { site, browser, problems, close } = await openRig();
try {
  const [one, two] = [await inCity(1, fill), await inCity(2, fill)];
  const speedup = (one / two).toFixed(2);
  console.log(`two workers against one: ${two.toFixed(2)} s against ${one.toFixed(2)} s, ${speedup}x (target: 1.7x)`);
  const [alone, helped] = [await inCity(0, flight), await inCity(2, flight)];
  const times = `${helped.toFixed(1)} ms against ${alone.toFixed(1)} ms, 1/${(alone / helped).toFixed(1)}`;
  console.log(`99th-percentile frame on the main thread, workers against on demand: ${times} (target: 1/5)`);
} finally {
  await close();
}
