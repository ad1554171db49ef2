// Saved changes: the memory of their records, and what a full database adds to start-up.

import { execFileSync } from "node:child_process";
import type { Page } from "playwright-core";
import { openRig, openTab, showCity } from "../browser.ts";
import { median } from "../figures.ts";

const [BUILDINGS, ROOMS, RUNS] = [1000, 100, 5];
const ATTRIBUTES = { seed: "harbour", quality: "low", paused: "", ui: "none" };

const test = ["--quiet", "--no-default-features", "--test=changes", "--", "--ignored", "--nocapture"];
const native = execFileSync("cargo", ["test", ...test], { encoding: "utf8" });
console.log(native.match(/^(records|share|a room).*$/gm)?.join("\n"));

const { site, browser, problems, close } = await openRig();

/** Stores a painted room's record for each of many rooms, in the world that is then opened. */
async function fill(page: Page): Promise<void> {
  await showCity(page, site, ATTRIBUTES);
  const changes = Array.from({ length: ROOMS }, (_, room) => ({
    room: `1_${room}_0`,
    what: "walls",
    color: "#c8553d",
  }));
  const building = (_: unknown, index: number) => ({
    id: `9_${index}_0`,
    layout: 1,
    kind: "tower",
    at: [0, 0],
    changes,
  });
  const buildings = Array.from({ length: BUILDINGS }, building);
  const file = JSON.stringify({ ajar: "changes", format: 1, world: "seed:harbour", version: 1, buildings });
  await page.evaluate((file) => city.importChanges(new Blob([file])).then(() => city.saved()), file);
}

/** From the start of the page to its first settled view. */
async function startUp(page: Page): Promise<number> {
  await showCity(page, site, ATTRIBUTES);
  const milliseconds = await page.evaluate(() => city.settled().then(() => performance.now()));
  await page.goto("about:blank");
  return milliseconds;
}

try {
  const [empty, full] = [await openTab(browser, problems), await openTab(browser, problems)];
  await fill(full);
  await startUp(empty);
  const runs: [number, number][] = [];
  for (let run = 0; run < RUNS; run++) runs.push([await startUp(empty), await startUp(full)]);
  const [bare, laden] = [median(runs.map((run) => run[0])), median(runs.map((run) => run[1]))];
  console.log(`start-up, median of ${RUNS} on a software adapter: ${bare.toFixed(0)} ms with no records`);
  console.log(`  with ${BUILDINGS * ROOMS}: ${laden.toFixed(0)} ms, ${(laden / bare).toFixed(2)}× (target: 1.2×)`);
} finally {
  await close();
}
