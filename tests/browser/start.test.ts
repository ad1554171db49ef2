// The first picture comes before the later chunks of the program, and nothing is the worse for that.

import assert from "node:assert/strict";
import { test } from "node:test";
import { picture, showCity } from "../../scripts/browser.ts";
import { firstPicture, MARKER } from "../../scripts/first-picture.ts";
import { findCity, host, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity } from "./pictures.ts";

const LINK = "#seed=harbour&quality=low";
const marked = () => host({ weigh: true, files: { [MARKER]: "" } });
const chunksAmong = (names) => names.flatMap((name) => /^ajar-(interiors|tools)-/.exec(name)?.[1] ?? []);

/** Keeps the chunk of interiors from a page. `asked` resolves when it is asked for, and `release` lets it through. */
async function holdInteriors(page) {
  const gate = {};
  const released = new Promise((resolve) => (gate.release = resolve));
  gate.asked = page.waitForRequest("**/ajar-interiors-*.wasm");
  await page.route("**/ajar-interiors-*.wasm", (route) => released.then(() => route.continue()));
  return gate;
}

test("the first picture takes at most 400 KB, interiors follow by themselves, and a street needs no tools", async (t) => {
  const [page, own] = [await tab(t), await marked()];
  await page.addInitScript(
    "document.addEventListener('load', ({ target }) => { target.dataset && (target.dataset.loaded = '') }, true)",
  );
  await firstPicture(page, own.url + LINK);
  await page.locator("ajar-city[data-loaded]").waitFor();
  await page.evaluate(() => document.querySelector("ajar-city").settled());
  const names = [...own.weights.keys()];
  const bytes = (names) => names.reduce((sum, name) => sum + own.weights.get(name), 0);
  const first = names.slice(0, names.indexOf(MARKER));
  t.diagnostic(`${bytes(first)} and ${bytes(names)} bytes`);
  assert.deepEqual([chunksAmong(first), chunksAmong(names)], [[], ["interiors"]]);
  assert.ok(bytes(first) <= 400_000 && bytes(names) <= 778_000, `${bytes(first)} and ${bytes(names)} bytes`);
});

test("until interiors arrive the visitor stays put, no call fails, and a walk is made up for", async (t) => {
  const page = await tab(t);
  const gate = await holdInteriors(page);
  await firstPicture(page, (await marked()).url + LINK);
  await gate.asked;
  await page.keyboard.down("KeyW");
  for (const key of ["KeyE", "KeyX"]) await page.keyboard.press(key);
  const [before, after] = await page.evaluate(async () => {
    globalThis.city = document.querySelector("ajar-city");
    const before = city.where().pos;
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    city.teleport({ look: [40, 0] });
    city.walk(0, -2);
    return [before, { ...city.where(), link: city.link(), contents: city.room(), quest: city.quest() }];
  });
  await page.keyboard.up("KeyW");
  assert.deepEqual([after.pos, after.contents, after.quest], [before, null, null]);
  assert.match(after.link, /look=40,0/);

  gate.release();
  await findCity(page);
  const [x, , z] = await page.evaluate(() => city.where().pos);
  assert.ok(Math.abs(x - before[0]) < 0.1 && Math.abs(z - before[2] + 2) < 0.1, `${before} to ${x}, ${z}`);
});

test("a link into a room draws nothing before that room can be drawn", async (t) => {
  const page = await tab(t);
  await showCity(page, site, STILL);
  const link = await page.evaluate(() => {
    const [x, y, z] = city.where().pos;
    for (let east = 0; east < 200 && !city.where().room; east += 5) city.teleport({ pos: [x + east, y + 0.15, z] });
    return city.where().room && city.link();
  });
  await page.addInitScript(() => {
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (buffers) {
      submit.call(this, buffers);
      const city = document.querySelector("ajar-city");
      queueMicrotask(() => {
        if (city.stats().drawCalls > 0) globalThis.firstRooms ??= [city.stats().rooms];
      });
    };
  });
  await page.goto(link);
  const [rooms] = await (await page.waitForFunction(() => globalThis.firstRooms)).jsonValue();
  assert.ok(rooms > 0);
});

test("a chunk that is missing gives a message", async (t) => {
  const page = await tab(t, { expected: /404/ });
  await page.route("**/ajar-interiors-*.wasm", (route) => route.fulfill({ status: 404 }));
  await assert.rejects(showCity(page, site, STILL), /ajar-interiors.*answered 404/);
  assert.match(await page.getByRole("status").innerText(), /reload the page/);
});

test("tools that failed to load are asked for again, and the city goes on meanwhile", async (t) => {
  const page = await tab(t, { expected: /404/ });
  await page.route("**/ajar-tools-*.wasm", (route) => route.fulfill({ status: 404 }), { times: 1 });
  await showCity(page, site, STILL);
  const exported = () => page.evaluate(async () => (await city.exportChanges()).type);
  await assert.rejects(exported(), /ajar-tools.*answered 404/);
  assertShowsCity(await picture(page));
  assert.match(await exported(), /json/);
});

test("`camera-change` fires when the link changes, and only then", async (t) => {
  const page = await tab(t);
  await showCity(page, site, { ...STILL, mode: "fly", pos: "0,150,900" });
  const heard = await page.evaluate(async () => {
    await city.settled();
    let count = 0;
    city.addEventListener("camera-change", () => count++);
    const values = ["pos=0.001,150,900", "pos=0.01,150,900", "look=3,4", "time=9", "time=9.001", "weather=fog"];
    const found = [];
    for (const value of [...values, "clock=5", "off=life", "mode=tour", "seed=other", "site=https://example.org/"]) {
      const before = { link: city.link(), count };
      city.setAttribute(...value.split("="));
      await city.settled();
      found.push([value, city.link() !== before.link, count > before.count]);
    }
    return found;
  });
  for (const [value, hasChanged, hasFired] of heard) assert.equal(hasFired, hasChanged, value);
  assert.equal(heard.filter(([, hasChanged]) => !hasChanged).length, 2);
});
