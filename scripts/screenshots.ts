// See `scripts/screenshots`.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { openRig, openTab, picture, showCity } from "./browser.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: "string", default: "960x540" },
    controls: { type: "boolean", default: false },
    webgl2: { type: "boolean", default: false },
  },
});
const [width = 960, height = 540] = values.size.split("x").map(Number);
const { site, browser, problems, close } = await openRig({}, values.webgl2 ? "webgl2" : "webgpu");
try {
  const page = await openTab(browser, problems, { viewport: { width, height }, hasTouch: width < height });
  await showCity(page, site, {
    seed: "harbour",
    quality: "high",
    paused: "",
    ...(values.controls ? {} : { ui: "none" }),
  });
  for (const shot of positionals) {
    const [file = "", link = ""] = shot.split("#");
    const started = performance.now();
    await page.evaluate(async (link) => {
      for (const [key, value] of new URLSearchParams(link)) {
        if (key === "walk") city.walk(...(value.split(",").map(Number) as [number, number]));
        else city.setAttribute(key, value);
      }
      await city.settled();
    }, link);
    mkdirSync(dirname(file), { recursive: true });
    const canvas = await picture(page);
    writeFileSync(file, values.controls ? await page.screenshot() : canvas);
    const report = await page.evaluate(() => JSON.stringify({ ...city.where(), ...city.stats() }));
    console.log(file, `${((performance.now() - started) / 1000).toFixed(1)} s`, report);
  }
} finally {
  await close();
}
