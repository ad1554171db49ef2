// How the element behaves in someone else's page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { picture, showCity } from "../../scripts/browser.ts";
import { findCity, host, pageOf, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity, difference } from "./pictures.ts";
import { atHome } from "./visitor.ts";

const SCRIPT = '<script type="module" src="ajar.js"></script>';
/** Looking at the sky, frames are cheap. */
const SKY = 'seed="harbour" quality="low" mode="fly" pos="0,2000,0" look="0,60"';
const GAP = '<p style="height: 2000px"></p>';

async function open(t, body, options = {}) {
  const [own, page] = [await host({ weigh: true, files: { "index.html": pageOf(body) } }), await tab(t, options)];
  await page.addInitScript(() => {
    const { submit } = GPUQueue.prototype;
    globalThis.counts = { drawn: 0 };
    GPUQueue.prototype.submit = function (buffers) {
      counts.drawn++;
      submit.call(this, buffers);
    };
    globalThis.pass = async (count) => {
      while (count-- > 0) await new Promise(requestAnimationFrame);
    };
  });
  await page.goto(own.url);
  await page.evaluate(() => customElements.whenDefined("ajar-city").then(() => pass(10)));
  return [page, own];
}

test("it costs little until it is scrolled to, shows its poster until then, and rests off screen", async (t) => {
  const [page, own] = await open(
    t,
    `${SCRIPT}${GAP}<ajar-city ${SKY} poster="icon-192.png" style="height:120px"></ajar-city>`,
  );
  const scripts = [...own.weights].filter(([name]) => /\.(js|wasm)$/.test(name));
  assert.ok(scripts.reduce((sum, [, bytes]) => sum + bytes, 0) <= 15_000, `${scripts}`);
  assert.equal(page.workers().length, 0);
  assert.ok((await page.locator(".poster").isVisible()) && (await page.getByRole("progressbar").isVisible()));

  await page.evaluate(() => scrollTo(0, 1e4));
  await findCity(page);
  await page.locator(".poster").waitFor({ state: "hidden" });
  const drawnAway = await page.evaluate(async () => {
    scrollTo(0, 0);
    await pass(5);
    const before = counts.drawn;
    city.time = "21";
    await pass(30);
    return [before, counts.drawn];
  });
  assert.equal(drawnAway[1], drawnAway[0]);
  await page.evaluate(() => scrollTo(0, 1e4));
  await page.waitForFunction((before) => counts.drawn > before, drawnAway[1]);
});

test("keys and fingers scroll the page until it has the focus", async (t) => {
  const options = { viewport: { width: 300, height: 300 }, hasTouch: true };
  const [page] = await open(t, `${SCRIPT}<ajar-city ${SKY} ui="none" style="height:290px"></ajar-city>${GAP}`, options);
  await findCity(page);
  const touch = await page.context().newCDPSession(page);
  const swipe = async () => {
    for (const [type, y] of [
      ["touchStart", 250],
      ["touchMove", 220],
      ["touchMove", 190],
      ["touchMove", 190],
      ["touchEnd"],
    ])
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints: y ? [{ x: 250, y }] : [] });
  };
  for (const scroll of [() => page.keyboard.press("ArrowDown"), swipe]) {
    await page.evaluate(() => void addEventListener("scrollend", () => Object.assign(globalThis, { ended: scrollY })));
    await scroll();
    await page.waitForFunction(() => globalThis.ended > 0);
    await page.evaluate(() => scrollTo(0, 0));
    await page.waitForFunction(() => ended === 0);
  }
  assert.deepEqual(await page.evaluate(() => [city.where().look, city.matches(":focus")]), [[0, 60], false]);

  await page.touchscreen.tap(250, 150);
  await page.keyboard.press("ArrowDown");
  await swipe();
  await page.waitForFunction(() => city.where().look[1] > 65);
  assert.equal(await page.evaluate(() => scrollY), 0);
});

test("properties and attributes stay in step, and a bad one is an event and a notice", async (t) => {
  const early = '<script>Object.assign(document.querySelector("ajar-city"), { seed: "early", paused: true })</script>';
  const [page] = await open(t, `<ajar-city quality="low" style="height:190px"></ajar-city>${early}${SCRIPT}`, {
    expected: /404/,
  });
  await findCity(page);
  const found = await page.evaluate(() => {
    Object.assign(city, { time: 9.5, pos: [1, 300, 3], ui: "time, Minimap" });
    city.setAttribute("weather", "fog");
    return [
      city.getAttribute("seed"),
      city.hasAttribute("paused"),
      city.getAttribute("time"),
      city.weather,
      city.poster,
      city.link(),
    ];
  });
  assert.deepEqual(found.slice(0, 5), ["early", true, "9.5", "fog", null]);
  assert.match(found[5], /seed=early.*pos=1,300,3.*time=9.5&weather=fog/);
  assert.equal(await page.getByRole("button").count(), 0);
  assert.ok((await page.getByLabel("Time of day").isVisible()) && (await page.locator(".minimap").isVisible()));

  for (const name of ["time", "ui", "loading", "world", "site", "poster", "data"]) {
    const bad = name === "site" ? "javascript:<b>" : "no<b>";
    const event = await page.evaluate(
      ([name, bad]) => {
        city[name] = bad;
        return new Promise((resolve) =>
          city.addEventListener("error", ({ message, fatal }) => resolve({ message, fatal })),
        );
      },
      [name, bad],
    );
    assert.ok(event.message.startsWith(`“${name}” cannot be “${bad}”`) && !event.fatal, event.message);
    await page.getByText(event.message).waitFor();
  }
  assert.ok(await page.getByRole("button", { name: "Menu" }).isVisible());
});

test("two elements show two cities, and 20 more come and go without a trace", async (t) => {
  const page = await tab(t, { viewport: { width: 160, height: 100 } });
  await page.addInitScript(() => {
    const request = GPUAdapter.prototype.requestDevice;
    Object.assign(globalThis, { devices: 0, gone: [] });
    GPUAdapter.prototype.requestDevice = async function (...options) {
      const device = await request.apply(this, options);
      devices++;
      device.lost.then(() => devices--);
      return device;
    };
  });
  await showCity(page, site, STILL);
  const [first, workers] = [await picture(page), page.workers().length];
  const visit = (seed) =>
    page.evaluate(async (seed) => {
      globalThis.kept ??= city;
      globalThis.city = Object.assign(document.createElement("ajar-city"), { seed, quality: "low", paused: true });
      city.style.height = "100px";
      document.body.append(city);
      await city.settled();
    }, seed);
  const leave = () =>
    page.evaluate(async () => {
      gone.push(new WeakRef(city));
      city.remove();
      globalThis.city = kept;
      return kept.stats().wasmBytes;
    });
  await visit("another");
  const second = await picture(page);
  assertShowsCity(second);
  await leave();
  assert.ok(difference(first, second) > 10 && difference(first, await picture(page)) === 0);

  const bytes = [];
  for (let round = 0; round < 20; round++) bytes.push(await visit("another").then(leave));
  await page.waitForFunction(() => devices === 1);
  while (page.workers().length > workers) await new Promise((resolve) => page.workers().at(-1).once("close", resolve));
  assert.ok(bytes.at(-1) <= bytes[4] * 1.15, `${bytes}`);
  // On a busy machine the first collection may still find some of them in use.
  const held = () => page.requestGC().then(() => page.evaluate(() => gone.filter((element) => element.deref()).length));
  for (let tries = 0; tries < 10 && (await held()) > 1; tries++) await page.waitForTimeout(500);
  assert.ok((await held()) <= 1);
});

test("it works by keyboard, says where the visitor is, and axe-core finds nothing", async (t) => {
  const page = await atHome(t, { ui: "" }, { viewport: { width: 700, height: 620 } });
  await page.evaluate(readFileSync("node_modules/axe-core/axe.min.js", "utf8"));
  const audit = async () => {
    const { violations } = await page.evaluate(() => axe.run(city));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`),
      [],
    );
  };
  const tabTo = async (name) => {
    const isThere = () => page.evaluate((name) => city.shadowRoot.activeElement?.ariaLabel === name, name);
    for (let presses = 0; !(await isThere()); presses++) {
      assert.ok(presses < 60, `Tab never reaches ${name}`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await page.evaluate(() => city.frame());
  await page.locator("[aria-live]", { hasText: /^Indoors: living.*, floor \d/ }).waitFor({ state: "attached" });
  await audit();
  for (const name of ["Menu", "Share"]) {
    await tabTo(name);
    await page.getByRole("region", { name }).waitFor();
    await audit();
    await page.keyboard.press("Escape");
    await page.getByRole("region", { name }).waitFor({ state: "hidden" });
  }
  await tabTo("Full screen");
  await page.waitForFunction(() => document.fullscreenElement === city);
  await page.evaluate(() => Object.assign(city, { pos: null }).settled());
  await page.locator("[aria-live]", { hasText: /^Outdoors, near \w+/i }).waitFor({ state: "attached" });
});

test("where full screen is not allowed it fills the window, and with reduced motion the streets stand still", async (t) => {
  const [page] = await open(
    t,
    `${SCRIPT}<ajar-city ${SKY} ui="fullscreen" style="width:120px;height:90px"></ajar-city>`,
    { reducedMotion: "reduce" },
  );
  await findCity(page);
  await page.evaluate(() => Object.defineProperty(document, "fullscreenEnabled", { value: false }) && city.settled());
  const size = () => page.evaluate(() => [city.clientWidth, city.clientHeight]);
  await page.getByRole("button", { name: "Full screen" }).click();
  assert.deepEqual(await size(), [320, 200]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await size(), [120, 90]);
  const drawn = await page.evaluate(async () => {
    city.teleport({ pos: [0, 30, 400], look: [0, -20] });
    await city.settled();
    await city.frame();
    await pass(20);
    const before = counts.drawn;
    await pass(40);
    return counts.drawn - before;
  });
  assert.equal(drawn, 0);
});
