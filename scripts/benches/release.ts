// This site against the first release's, in turns: generation, frames, and what a frame costs the main thread.
// AJAR_QUALITIES names the qualities to measure, and AJAR_PARTS some of generation, frames and play.

import type { Page } from "playwright-core";
import { baselineSite } from "../baseline.ts";
import { openRig, openTab, showCity } from "../browser.ts";
import { median } from "../figures.ts";
import { serve } from "../site.ts";

const VIEWPORT = { width: 960, height: 540 };
const SEEDS = ["harbour", "lantern", "orchard"];
const HEADINGS = [0, 60, 120, 180, 240, 300];
/** Metres above the start, and the pitch. */
const PLACES = { street: [0, 8], air: [300, -18] } as const;
/** Between two frames on the software adapter, in metres. */
const STRIDE = 1.5;
/** Of play, at each heading. */
const FRAMES = 45;

const listed = (name: string, all: string[]): string[] => process.env[name]?.split(",") ?? all;
const QUALITIES = listed("AJAR_QUALITIES", ["low", "medium", "high"]);
const PARTS = listed("AJAR_PARTS", ["generation", "frames", "play"]);

type Place = keyof typeof PLACES;
interface Stop {
  seed: string;
  place: Place;
  yaw: number;
}
const STOPS: Stop[] = SEEDS.flatMap((seed) =>
  (["street", "air"] as const).flatMap((place) => HEADINGS.map((yaw) => ({ seed, place, yaw }))),
);

const { site: own, browser, problems, close } = await openRig();
const old = await serve(baselineSite());

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function report(what: string, unit: string, [now = 0, then = 0]: number[], target = ""): void {
  const ratio = `1/${(then / now).toFixed(2)}${target && ` (target: ${target})`}`;
  console.log(`${what}: ${now.toFixed(2)} ${unit} against ${then.toFixed(2)}, ${ratio}`);
}

/** Measures each case in a tab of each site. They take turns to go first. */
async function inTurns<Case, Result>(
  quality: string,
  cases: Case[],
  measure: (page: Page, value: Case) => Promise<Result>,
): Promise<Result[][]> {
  const pages: Page[] = [];
  for (const site of [own, old]) {
    pages.push(await openTab(browser, problems, { viewport: VIEWPORT }));
    await showCity(pages.at(-1) as Page, site, { seed: "warm-up", quality, paused: "", ui: "none" });
  }
  const results = pages.map((): Result[] => []);
  for (const [index, value] of cases.entries())
    for (const side of index % 2 ? [1, 0] : [0, 1]) results[side]?.push(await measure(pages[side] as Page, value));
  await Promise.all(pages.map((page) => page.close()));
  return results;
}

/** The milliseconds until a new city is settled, with nothing drawn. */
const generate = (page: Page, seed: string): Promise<number> =>
  page.evaluate(async (seed) => {
    const started = performance.now();
    city.seed = seed;
    await city.settled();
    return performance.now() - started;
  }, seed);

/** Turns to a stop's heading. At a new place it draws once, which fills the kept maps and compiles what is missing. */
const goTo = (page: Page, stop: Stop): Promise<void> =>
  page.evaluate(
    async ({ seed, place, yaw, isNew, view: [height, pitch] }) => {
      if (isNew) Object.assign(city, { seed, mode: place === "air" ? "fly" : "walk" });
      await city.settled();
      const [x, y, z] = city.where().pos;
      city.teleport({ look: [isNew ? yaw - 60 : yaw, pitch], ...(isNew && { pos: [x, y + height, z] }) });
      await city.settled();
      if (!isNew) return;
      await city.frame();
      city.teleport({ look: [yaw, pitch] });
      await city.settled();
    },
    { ...stop, isNew: stop.yaw === HEADINGS[0], view: PLACES[stop.place] },
  );

/** The milliseconds of the frame after a turn, and of the one after a stride that way. */
async function turnAndWalk(page: Page, stop: Stop): Promise<number[]> {
  await goTo(page, stop);
  return page.evaluate(
    async ({ yaw, stride }) => {
      const draw = async (clock: number): Promise<number> => {
        city.clock = String(clock);
        await city.settled();
        const started = performance.now();
        await city.frame();
        return performance.now() - started;
      };
      const turned = await draw(yaw / 10);
      // The first three headings count double, so that six strides do not end where they began.
      const [[x, y, z], angle] = [city.where().pos, (yaw * Math.PI) / 180];
      const length = yaw < 180 ? 2 * stride : stride;
      city.teleport({ pos: [x + Math.sin(angle) * length, y, z - Math.cos(angle) * length] });
      return [turned, await draw(yaw / 10 + 1)];
    },
    { yaw: stop.yaw, stride: STRIDE },
  );
}

/**
 * Plays with the forward key held, and gives the means of a frame's `cpuMs`, its uploaded kilobytes and all its
 * milliseconds in the page's animation callbacks. Nothing is submitted, so the software adapter takes no part.
 */
async function play(page: Page, stop: Stop): Promise<number[]> {
  await page.evaluate(() => {
    GPUQueue.prototype.submit = () => undefined;
  });
  await goTo(page, stop);
  await page.evaluate(() => city.frame());
  await page.locator(".stage canvas").evaluate((canvas) => canvas.parentElement?.focus());
  await page.keyboard.down("w");
  const figures = await page.evaluate(async (frames) => {
    const [{ submit, writeBuffer, writeTexture }, request] = [GPUQueue.prototype, requestAnimationFrame];
    let [milliseconds, bytes, drawn, cpuMs] = [0, 0, 0, 0];
    const size = (data: AllowSharedBufferSource): number => data.byteLength;
    globalThis.requestAnimationFrame = (callback) =>
      request((now) => {
        const [started, before] = [performance.now(), drawn];
        callback(now);
        milliseconds += performance.now() - started;
        if (drawn > before) cpuMs += city.stats().cpuMs;
      });
    GPUQueue.prototype.writeBuffer = function (buffer, offset, data, first, count) {
      bytes += count ?? size(data);
      return writeBuffer.call(this, buffer, offset, data, first, count);
    };
    GPUQueue.prototype.writeTexture = function (texture, data, layout, extent) {
      bytes += size(data);
      return Reflect.apply(writeTexture, this, [texture, data, layout, extent]);
    };
    const start = city.where().pos;
    await new Promise<void>((resolve) => {
      GPUQueue.prototype.submit = (buffers) => {
        if ([...buffers].length > 0 && ++drawn === frames) resolve();
        return undefined;
      };
      city.paused = false;
    });
    city.paused = true;
    await new Promise(request);
    Object.assign(GPUQueue.prototype, { submit, writeBuffer, writeTexture });
    globalThis.requestAnimationFrame = request;
    const walked = Math.hypot(...city.where().pos.map((value, axis) => value - (start[axis] ?? 0)));
    return [cpuMs / drawn, bytes / drawn / 1000, milliseconds / drawn, walked];
  }, FRAMES);
  await page.keyboard.up("w");
  return figures;
}

/** Each site's mean of one figure, over the stops at some places. */
const means = (results: number[][][], figure: number[], places: Place[] = ["street", "air"]): number[] =>
  results.map((all) =>
    mean(
      all
        .filter((_, at) => places.includes(STOPS[at]?.place as Place))
        .flatMap((it) => figure.map((at) => it[at] ?? 0)),
    ),
  );

try {
  if (PARTS.includes("generation")) {
    const times = await inTurns("high", Array(4).fill(SEEDS).flat(), generate);
    report(
      "generating a view at high, median",
      "ms",
      times.map((all) => median(all.slice(SEEDS.length))),
    );
  }
  for (const quality of PARTS.includes("frames") ? QUALITIES : []) {
    const results = await inTurns(quality, STOPS, turnAndWalk);
    report(`a frame at ${quality}, on a software adapter`, "ms", means(results, [0, 1]), "1/2.2");
    for (const place of ["street", "air"] as const)
      for (const [figure, motion] of ["turning", "walking"].entries())
        report(`  ${place}, ${motion}`, "ms", means(results, [figure], [place]));
  }
  for (const quality of PARTS.includes("play") ? QUALITIES : []) {
    const results = await inTurns(quality, STOPS, play);
    report(`the main thread's time for a frame at ${quality}`, "ms", means(results, [0]), "1/4");
    for (const place of ["street", "air"] as const) report(`  ${place}`, "ms", means(results, [0], [place]));
    report("  with the page's controls and events", "ms", means(results, [2]));
    report("  uploaded in a frame while walking", "KB", means(results, [1], ["street"]), "1/20");
    console.log(`  walked at each heading: ${means(results, [3], ["street"]).map((it) => it.toFixed(1))} m`);
  }
} finally {
  old.close();
  await close();
}
