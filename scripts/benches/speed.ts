// Frames and the first picture against the peer, what culling drops, and what a frame holds.

import type { Page } from "playwright-core";
import { launch, openTab, SITE_FOLDER, showCity } from "../browser.ts";
import { showPeer } from "../peer.ts";
import { serve } from "../site.ts";

const viewport = { width: 960, height: 540 };
/** The camera turns through a whole circle in this many frames. */
const TURNS = 6;

const [site, browser] = await Promise.all([serve(SITE_FOLDER), launch()]);
const problems: string[] = [];

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

async function inTab<T>(work: (page: Page) => Promise<T>, size = viewport): Promise<T> {
  const page = await openTab(browser, problems, { viewport: size });
  return work(page).finally(() => page.close());
}

async function peer(page: Page): Promise<{ first: number; frame: number }> {
  const first = await seconds(() => showPeer(page));
  const circle = async (turns: number): Promise<void> => {
    for (let turn = 1; turn <= turns; turn++) await drawPeer((turn * 360) / turns);
  };
  return { first, frame: (await seconds(() => page.evaluate(circle, TURNS))) / TURNS };
}

/** From navigation to the site's own page until the GPU has finished a frame with buildings in it. */
async function firstPicture(page: Page): Promise<number> {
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
  return seconds(async () => {
    await page.goto(`${site.url}#seed=harbour`);
    await page.waitForSelector("body[data-drawn]", { state: "attached" });
  });
}

/** Goes round twice, so that the timed circle has its tiles. Each frame has the traffic somewhere else. */
async function frame(page: Page, quality: string): Promise<number> {
  await showCity(page, site, { seed: "harbour", quality, paused: "", ui: "none" });
  const circle = async (turns: number): Promise<void> => {
    const [yaw] = city.where().look;
    for (let turn = 1; turn <= turns; turn++) {
      city.teleport({ look: [yaw + (turn * 360) / turns, 8] });
      city.setAttribute("clock", String(turn));
      await city.settled();
      await city.frame();
    }
  };
  await page.evaluate(circle, TURNS);
  return (await seconds(() => page.evaluate(circle, 2 * TURNS))) / 2 / TURNS;
}

/** Walks and turns at the start of several cities, which is downtown. */
async function contents(page: Page): Promise<void> {
  await showCity(page, site, { quality: "medium", paused: "", ui: "none" });
  const frames = await page.evaluate(async () => {
    const frames = [];
    for (const seed of ["harbour", "lantern", "3", "4"]) {
      city.setAttribute("seed", seed);
      await city.settled();
      await city.frame();
      for (let step = 1; step <= 18; step++) {
        city.walk(0, -1);
        city.teleport({ look: [step * 20, 8] });
        await city.settled();
        await city.frame();
        frames.push(city.stats());
      }
    }
    return frames;
  });
  const sum = (key: "buildings" | "hiddenBuildings") => frames.reduce((sum, stats) => sum + stats[key], 0);
  const most = (key: "drawCalls" | "triangles" | "gpuBytes") => Math.max(...frames.map((stats) => stats[key]));
  console.log(
    `buildings in the frustum that are dropped: ${((100 * sum("hiddenBuildings")) / sum("buildings")).toFixed(1)}% (target: 70%)`,
  );
  console.log(`the most in ${frames.length} frames at medium, all passes:`);
  console.log(`  ${most("drawCalls")} draws (target: 200), ${most("triangles")} triangles (target: 2 million)`);
  console.log(`  ${(most("gpuBytes") / 1e6).toFixed(0)} MB on the GPU (target: 256)`);
}

try {
  const theirs = await inTab(peer);
  console.log(`the peer, on a software adapter: ${theirs.frame.toFixed(2)} s a frame`);
  for (const [quality, target] of Object.entries({ high: 10, low: 80 })) {
    const ours = await inTab((page) => frame(page, quality));
    console.log(`${quality}: ${ours.toFixed(3)} s a frame, ${(theirs.frame / ours).toFixed(1)}x (target: ${target}x)`);
  }
  const first = await inTab(firstPicture);
  const times = `${first.toFixed(1)} s against ${theirs.first.toFixed(1)} s`;
  console.log(`first picture: ${times}, 1/${(theirs.first / first).toFixed(1)} (target: 1/4)`);
  await inTab(contents);
} finally {
  for (const problem of new Set(problems)) console.error(problem);
  await browser.close();
  site.close();
}
