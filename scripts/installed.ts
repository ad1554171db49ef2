// For `scripts/installs`: opens an address, checks that its element runs with workers, and writes its picture.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { launch, openTab, picture } from "./browser.ts";

const [address = "", file = ""] = process.argv.slice(2);
const [browser, problems] = [await launch(), [] as string[]];
try {
  const page = await openTab(browser, problems, { viewport: { width: 480, height: 300 } });
  await page.goto(`${address}#seed=harbour`);
  await page.evaluate(async () => {
    await customElements.whenDefined("ajar-city");
    globalThis.city = document.querySelector("ajar-city") as typeof city;
    city.paused = true;
  });
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, await picture(page));
  const { workers, buildings } = await page.evaluate(() => city.stats());
  assert.deepEqual({ problems, isRunning: workers > 0 && buildings > 100 }, { problems: [], isRunning: true });
  console.log(`${file}: ${buildings} buildings`);
} finally {
  await browser.close();
}
