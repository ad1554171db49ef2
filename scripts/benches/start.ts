// The download and the time to the first picture, against the first release's, in turns. Each visit has a new browser.

import type { Page } from "playwright-core";
import { baselineSite } from "../baseline.ts";
import { launch, openTab, SITE_FOLDER } from "../browser.ts";
import { median } from "../figures.ts";
import { firstPicture, MARKER } from "../first-picture.ts";
import { type Site, serve } from "../site.ts";

const VIEWPORT = { width: 960, height: 540 };
const SEEDS = ["harbour", "lantern", "orchard"];
const FOLDERS = [SITE_FOLDER, baselineSite()];

async function visit<T>(folder: string, weigh: boolean, work: (page: Page, site: Site) => Promise<T>): Promise<T> {
  const [site, browser, problems] = [await serve(folder, { weigh, files: { [MARKER]: "" } }), await launch(), []];
  try {
    return await work(await openTab(browser, problems, { viewport: VIEWPORT }), site);
  } finally {
    for (const problem of new Set(problems)) console.error(problem);
    await browser.close();
    site.close();
  }
}

/** The gzipped kilobytes of all that is asked for before the first picture, and before the street is settled. */
async function download(page: Page, site: Site): Promise<number[]> {
  await firstPicture(page, `${site.url}#seed=harbour`);
  await page.evaluate(() => document.querySelector("ajar-city")?.settled());
  const files = [...site.weights];
  const marker = files.findIndex(([name]) => name === MARKER);
  if (marker < 0) throw new Error("The page did not say when its first picture came.");
  return [files.slice(0, marker), files.toSpliced(marker, 1)].map((some) =>
    some.reduce((sum, [, bytes]) => sum + bytes / 1000, 0),
  );
}

async function seconds(page: Page, address: string): Promise<number> {
  const time = await firstPicture(page, address);
  // A start that stalls lowers its quality, and its time is then not that quality's.
  if (await page.getByText("slow to start").count()) console.log(`${address} stalled, and fell back`);
  return time / 1000;
}

const downloads: number[][] = [];
for (const folder of FOLDERS) downloads.push(await visit(folder, true, download));
for (const [index, [what, target]] of Object.entries({ "the first picture": 400, "a settled street": 778 }).entries()) {
  const [now, then] = downloads.map((sizes) => sizes[index]?.toFixed(1));
  console.log(`download to ${what}, gzipped: ${now} KB against ${then} (target: ${target})`);
}

for (const quality of ["auto", "high"]) {
  const times = FOLDERS.map((): number[] => []);
  for (const [index, seed] of SEEDS.entries()) {
    for (const side of index % 2 ? [1, 0] : [0, 1]) {
      const work = (page: Page, site: Site) => seconds(page, `${site.url}#seed=${seed}&quality=${quality}`);
      times[side]?.push(await visit(FOLDERS[side] as string, false, work));
    }
  }
  const [now = 0, then = 0] = times.map(median);
  const all = times.map((side) => side.map((time) => time.toFixed(1)).join(", ")).join(" against ");
  const ratio = `${(now / then).toFixed(2)}× (target: 0.5×)`;
  console.log(`first picture at ${quality}, median: ${now.toFixed(2)} s against ${then.toFixed(2)}, ${ratio}; ${all}`);
}
