// The endless city: what a view holds, memory over a long flight, and the download.

import { openRig, openTab, showCity } from "../browser.ts";
import { median } from "../figures.ts";

const { site, browser, problems, close } = await openRig({ weigh: true });
const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

async function download(): Promise<void> {
  const page = await openTab(browser, problems);
  await page.goto(`${site.url}#seed=harbour`);
  await page.evaluate(() => document.querySelector("ajar-city")?.settled());
  await page.close();
  const total = [...site.weights.values()].reduce((sum, bytes) => sum + bytes, 0);
  console.log(`download to the first settled view, gzipped: ${(total / 1000).toFixed(0)} KB (target: at most 600)`);
  for (const [name, bytes] of site.weights) console.log(`  ${name}: ${(bytes / 1000).toFixed(1)} KB`);
}

async function waiting(): Promise<void> {
  const page = await openTab(browser, problems);
  site.weights.clear();
  await page.goto(`${site.url}bare.html`);
  await page.evaluate(async () => void (await customElements.whenDefined("ajar-city")));
  await page.close();
  const total = [...site.weights].reduce((sum, [name, bytes]) => sum + (name.endsWith(".js") ? bytes : 0), 0);
  console.log(`an element that is not yet in view: ${(total / 1000).toFixed(1)} KB (target: at most 15)`);
}

async function views(): Promise<void> {
  const page = await openTab(browser, problems, { viewport: { width: 960, height: 540 } });
  await showCity(page, site, { seed: "harbour", quality: "high", mode: "fly", paused: "", ui: "none" });
  const all = await page.evaluate(async () => {
    let state = 2026;
    const random = (): number => {
      state = (state * 16807) % 2147483647;
      return state / 2147483647;
    };
    const all = [];
    for (let place = 0; place < 10; place++) {
      city.teleport({ pos: [(random() - 0.5) * 1e6, 300, (random() - 0.5) * 1e6], look: [random() * 360, -15] });
      const started = performance.now();
      await city.settled();
      const fillMs = performance.now() - started;
      await city.frame();
      all.push({ ...city.stats(), fillMs });
    }
    return all;
  });
  await page.close();
  console.log(
    `buildings in view from 300 m, median of 10: ${median(all.map((stats) => stats.buildings))} (target: at least 2,000)`,
  );
  const gpuBytes = Math.max(...all.map((stats) => stats.gpuBytes));
  console.log(`GPU memory for those views of 10 km, most: ${megabytes(gpuBytes)} (target: at most 256)`);
  console.log(`time to fill one, median: ${(median(all.map((stats) => stats.fillMs)) / 1000).toFixed(1)} s`);
  console.log(
    `draws in the busiest pass, most of 10: ${Math.max(...all.map((stats) => stats.passDrawCalls))} (target: at most 100)`,
  );
}

/** What is in view differs from place to place, so each figure is the most over the 5 km that end there. */
async function flight(): Promise<void> {
  const page = await openTab(browser, problems, { viewport: { width: 160, height: 90 } });
  await showCity(page, site, { seed: "harbour", quality: "medium", mode: "fly", paused: "", ui: "none" });
  const peaks = await page.evaluate(async () => {
    const peaks = [];
    for (let leg = 0; leg < 10; leg++) {
      const peak = { gpu: 0, wasm: 0 };
      for (let metres = leg * 5000; metres <= (leg + 1) * 5000; metres += 25) {
        city.teleport({ pos: [metres * 0.6, 120, metres * -0.8], look: [37, -15] });
        await city.settled();
        if (metres % 2500 === 0) await city.frame();
        const { gpuBytes, wasmBytes } = city.stats();
        Object.assign(peak, { gpu: Math.max(peak.gpu, gpuBytes), wasm: wasmBytes });
      }
      peaks.push(peak);
    }
    return peaks;
  });
  await page.close();
  const [early, late] = [peaks[0], peaks.at(-1)];
  if (!early || !late) return;
  const ratio = (late.gpu + late.wasm) / (early.gpu + early.wasm);
  console.log(`memory after 50 km against 5 km: ${ratio.toFixed(3)} (target: within 10%)`);
  console.log(
    `  GPU ${megabytes(early.gpu)} to ${megabytes(late.gpu)}, wasm ${megabytes(early.wasm)} to ${megabytes(late.wasm)}`,
  );
}

try {
  await download();
  await waiting();
  await views();
  await flight();
} finally {
  await close();
}
