// Frames and the first picture against the peer, what culling drops, and what a frame holds.

import type { Page } from "playwright-core";
import { launch, openRig, openTab, showCity } from "../browser.ts";
import { showPeer } from "../peer.ts";

const viewport = { width: 960, height: 540 };
/** The camera turns through a whole circle, in degrees. */
const TURNS = [60, 120, 180, 240, 300, 360];
const ROUNDS = 2;

const { site, browser, problems, close } = await openRig();

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

const newTab = (): Promise<Page> => openTab(browser, problems, { viewport });

/** From navigation to the site's own page until the GPU has finished a frame with buildings in it. */
async function firstPicture(page: Page, quality: string): Promise<number> {
  await page.addInitScript(() => {
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (buffers) {
      submit.call(this, buffers);
      const buildings = new Promise<number>((resolve) =>
        setTimeout(() => resolve(document.querySelector("ajar-city")?.stats().buildings ?? 0)),
      );
      void Promise.all([buildings, this.onSubmittedWorkDone()]).then(([count]) => {
        if (count > 0) document.body.dataset.drawn = "";
      });
    };
  });
  const time = await seconds(async () => {
    await page.goto(`${site.url}#seed=harbour&quality=${quality}`);
    await page.waitForSelector("body[data-drawn]", { state: "attached" });
  });
  // A start that stalls lowers its quality, and its time is then not that quality's.
  if (await page.getByText("slow to start").count()) console.log(`the start at ${quality} stalled, and fell back`);
  return time;
}

/** Opens a city that has been round once, so that it has its tiles. Returns what draws it `turn` degrees right. */
async function turning(page: Page, quality: string): Promise<(turn: number) => Promise<void>> {
  await showCity(page, site, { seed: "harbour", quality, paused: "", ui: "none" });
  const [yaw] = await page.evaluate(() => city.where().look);
  const draw = (turn: number): Promise<void> =>
    page.evaluate(async (yaw) => {
      city.teleport({ look: [yaw, 8] });
      city.clock = String(yaw / 10);
      await city.settled();
      await city.frame();
    }, yaw + turn);
  for (const turn of TURNS) await draw(turn);
  return draw;
}

/** The peer and both qualities take turns, as a shared machine's speed drifts. Each view counts with its best round. */
async function frames(): Promise<void> {
  const [theirs, high, low] = [await newTab(), await newTab(), await newTab()];
  await showPeer(theirs);
  const drawers = [
    (turn: number) => theirs.evaluate((turn) => drawPeer(turn), turn),
    await turning(high, "high"),
    await turning(low, "low"),
  ];
  const best = drawers.map(() => TURNS.map(() => Number.POSITIVE_INFINITY));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [view, turn] of TURNS.entries()) {
      for (const [index, times] of best.entries())
        times[view] = Math.min(times[view] ?? 0, await seconds(async () => drawers[index]?.(turn)));
    }
  }
  await Promise.all([theirs, high, low].map((page) => page.close()));
  const [peer = 0, ...ours] = best.map((times) => times.reduce((sum, time) => sum + time) / TURNS.length);
  console.log(`the peer, on a software adapter: ${peer.toFixed(2)} s a frame`);
  for (const [index, [quality, target]] of Object.entries({ high: 15, low: 80 }).entries())
    console.log(
      `${quality}: ${ours[index]?.toFixed(3)} s a frame, ${(peer / (ours[index] ?? 0)).toFixed(1)}x (target: ${target}x)`,
    );
}

/** Each in a new browser, which has compiled no shader. */
async function firstPictures(): Promise<void> {
  const cold = async (work: (page: Page) => Promise<number>): Promise<number> => {
    const own = await launch();
    return work(await openTab(own, problems, { viewport })).finally(() => own.close());
  };
  const theirs = await cold((page) => seconds(() => showPeer(page)));
  for (const quality of ["auto", "high"]) {
    const ours = await cold((page) => firstPicture(page, quality));
    const times = `${ours.toFixed(1)} s against ${theirs.toFixed(1)} s`;
    console.log(`first picture at ${quality}: ${times}, 1/${(theirs / ours).toFixed(1)} (target: 1/4)`);
  }
}

/** Walks and turns at the start of several cities, which is downtown, and counts every frame of that. */
async function contents(page: Page, isPaused: boolean): Promise<void> {
  await showCity(page, site, { quality: "medium", ui: "none", ...(isPaused ? { paused: "" } : {}) });
  const frames = await page.evaluate(async (isPaused) => {
    const { submit } = GPUQueue.prototype;
    let frames: ReturnType<typeof city.stats>[] = [];
    const all = [];
    GPUQueue.prototype.submit = function (buffers) {
      submit.call(this, buffers);
      // An empty one only asks what has finished.
      if ([...buffers].length > 0) queueMicrotask(() => frames.push(city.stats()));
    };
    const drawn = async (): Promise<void> => {
      if (isPaused) return city.frame();
      for (const before = frames.length; frames.length === before; ) await new Promise(requestAnimationFrame);
    };
    for (const seed of ["harbour", "lantern", "3"]) {
      city.setAttribute("seed", seed);
      await city.settled();
      await city.frame();
      frames = [];
      for (let step = 1; step <= 18; step++) {
        city.walk(0, -1);
        city.teleport({ look: [step * 20, 8] });
        if (isPaused) await city.settled();
        await drawn();
        await city.settled();
      }
      all.push(...frames);
    }
    return all;
  }, isPaused);
  await page.close();
  const sum = (key: "buildings" | "hiddenBuildings") => frames.reduce((sum, stats) => sum + stats[key], 0);
  const most = (key: "drawCalls" | "triangles" | "gpuBytes") => Math.max(...frames.map((stats) => stats[key]));
  const within = frames.filter(({ drawCalls, triangles }) => drawCalls <= 200 && triangles <= 2e6).length;
  console.log(`${frames.length} frames at medium, ${isPaused ? "from frame()" : "in play"}; the most, in all passes:`);
  console.log(`  ${most("drawCalls")} draws (target: 200), ${most("triangles")} triangles (target: 2 million)`);
  console.log(`  ${within} frames are within both; ${(most("gpuBytes") / 1e6).toFixed(0)} MB on the GPU (target: 256)`);
  const dropped = (100 * sum("hiddenBuildings")) / sum("buildings");
  console.log(`  buildings in the frustum that are dropped: ${dropped.toFixed(1)}% (target: 70%)`);
}

try {
  await frames();
  await firstPictures();
  for (const isPaused of [false, true]) await contents(await newTab(), isPaused);
} finally {
  await close();
}
