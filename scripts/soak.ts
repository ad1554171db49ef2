// One long visit to the site's own page: it flies, enters a building, changes a room, and flies on.

import { openRig, openTab } from "./browser.ts";

const MINUTES = Number(process.argv[2] ?? 30);
/** How much more memory the last third may hold than the second. The first fills the caches. */
const MAX_GROWTH = 1.1;

const { site, browser, problems, close } = await openRig();
const page = await openTab(browser, problems, { viewport: { width: 320, height: 240 } });
const debugging = await page.context().newCDPSession(page);

async function hold(keys: string[], seconds: number): Promise<void> {
  for (const key of keys) await page.keyboard.down(key);
  await page.waitForTimeout(seconds * 1000);
  for (const key of keys) await page.keyboard.up(key);
}

/** Round a wide spiral, so that every lap sees new tiles, and from the air in other weather. */
async function fly(lap: number): Promise<void> {
  await page.evaluate((lap) => {
    const [angle, radius] = [lap * 2.4, 300 * Math.sqrt(lap)];
    Object.assign(city, { mode: "fly", time: String((lap * 5) % 24), weather: lap % 7 === 3 ? "rain" : "clear" });
    city.teleport({ pos: [radius * Math.cos(angle), 90, radius * Math.sin(angle)], look: [lap * 47, -8] });
  }, lap);
  await hold(["KeyW", "ShiftLeft"], 6);
}

/** Whether a building was found near. */
function enter(lap: number): Promise<boolean> {
  return page.evaluate(async (lap) => {
    const [x, , z] = city.where().pos;
    city.mode = "walk";
    for (let step = 0; step < 200 && !city.where().room; step++)
      city.teleport({ pos: [x + Math.cos(step) * step, 1.8 + 4 * (lap % 2), z + Math.sin(step) * step] });
    await city.settled();
    return city.room() !== null;
  }, lap);
}

async function change(lap: number): Promise<void> {
  await page.evaluate((lap) => {
    city.paint(`#${((lap * 0x9e3779) % 0x1000000).toString(16).padStart(6, "0")}`);
    return city.saved();
  }, lap);
  for (const key of ["KeyL", "KeyL", "KeyG", "KeyR", "KeyG", "Control+KeyZ", "KeyE"]) await page.keyboard.press(key);
  await hold(["KeyW", "ArrowLeft"], 3);
}

async function memory(): Promise<Record<string, number>> {
  await debugging.send("HeapProfiler.collectGarbage");
  const [{ usedSize }, { nodes }] = [
    await debugging.send("Runtime.getHeapUsage"),
    await debugging.send("Memory.getDOMCounters"),
  ];
  const { wasmBytes, gpuBytes } = await page.evaluate(() => city.stats());
  return { "wasm MB": wasmBytes / 1e6, "GPU MB": gpuBytes / 1e6, "script MB": usedSize / 1e6, "DOM nodes": nodes };
}

try {
  await page.goto(`${site.url}#seed=harbour&quality=medium`);
  await page.evaluate(async () => {
    await customElements.whenDefined("ajar-city");
    globalThis.city = document.querySelector("ajar-city") as typeof city;
    city.addEventListener("error", ({ message }) => console.error(message));
    await city.settled();
  });
  await page.locator(".stage").focus();
  const [thirds, started] = [[{}, {}, {}] as Record<string, number>[], performance.now()];
  let [lap, rooms] = [0, 0];
  for (let most = thirds[0]; most; most = thirds[Math.floor((performance.now() - started) / (MINUTES * 20_000))]) {
    await fly(++lap);
    if (await enter(lap)) await change(++rooms);
    for (const [name, value] of Object.entries(await memory())) most[name] = Math.max(most[name] ?? 0, value);
  }
  console.log(`${lap} flights and ${rooms} changed rooms in ${MINUTES} minutes. The most in each third:`);
  for (const name of Object.keys(thirds[0] ?? {})) {
    const [first = 0, second = 0, last = 0] = thirds.map((most) => most[name]);
    console.log(`${name}: ${[first, second, last].map((it) => it.toFixed(1)).join(", ")}`);
    if (last > second * MAX_GROWTH) problems.push(`${name} grew by more than a tenth`);
  }
  if (rooms * 2 < lap) problems.push("most flights found no room");
} finally {
  process.exitCode = Number(problems.length > 0);
  await close();
}
