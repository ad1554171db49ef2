import assert from "node:assert/strict";
import { test } from "node:test";
import { picture, showCity } from "../../scripts/browser.ts";
import { STILL, site, tab } from "./fixture.ts";
import { assertShowsCity, brightnesses, difference, mean } from "./pictures.ts";
import { setAttributes } from "./steps.ts";

test("both back ends show the same city", async (t) => {
  const pictures = [];
  for (const backend of ["webgpu", "webgl2"]) {
    const page = await tab(t, { backend });
    await showCity(page, site, { ...STILL, quality: "medium" });
    pictures.push(await picture(page));
    const stats = await page.evaluate(() => city.stats());
    assert.equal(stats.backend, backend);
    assert.ok(
      stats.workers > 0 && stats.buildings > 200 && stats.triangles > 1e4 && stats.drawCalls > 10,
      JSON.stringify(stats),
    );
    assert.ok(stats.cpuMs > 0 && stats.gpuBytes > 1e6 && stats.wasmBytes > 1e6);
  }
  pictures.forEach(assertShowsCity);
  assert.ok(difference(...pictures) < 4, `they differ by ${difference(...pictures)}`);
});

test("attributes change it while it runs, and it draws only when asked", async (t) => {
  const page = await tab(t);
  await showCity(page, site, STILL);
  await page.evaluate(() => city.settled());
  assert.equal(await page.evaluate(() => city.stats().drawCalls), 0);
  const day = await picture(page);

  await setAttributes(page, { time: "23" });
  const night = brightnesses(await picture(page)).values;
  assert.ok(mean(night) < mean(brightnesses(day).values) * 0.75 && night.some((value) => value > 180));
  await setAttributes(page, { time: "16.5", seed: "another" });
  assert.ok(difference(day, await picture(page)) > 10);
  await setAttributes(page, { seed: "harbour" });
  assert.ok(difference(day, await picture(page)) < 0.5);

  assert.equal(await page.getByRole("button", { name: "Fly" }).count(), 0);
  await page.evaluate(() => city.removeAttribute("ui"));
  assert.ok(await page.getByRole("button", { name: "Fly" }).isVisible());
});

test("it teleports, walks and tells where it is", async (t) => {
  const page = await tab(t);
  await showCity(page, site, STILL);
  const { start, walked, moved, refusal, events } = await page.evaluate(async () => {
    const events = [];
    city.addEventListener("camera-change", ({ detail }) => events.push(detail.pos));
    const start = city.where();
    city.walk(3, 0);
    const walked = city.where();
    city.teleport({ pos: [120.5, 400, -40], look: [90, -5] });
    await city.settled();
    const refusal = await (async () => city.teleport({ pos: [1, Number.NaN, 2] }))().catch(String);
    return { start, walked, moved: city.where(), refusal, events };
  });
  assert.ok(Math.abs(walked.pos[0] - start.pos[0] - 3) < 0.01);
  assert.ok(Math.abs(start.pos[1] - walked.pos[1] - 0.15) < 0.01, "it stepped off the kerb");
  assert.deepEqual(moved, { pos: [120.5, 400, -40], look: [90, -5], lot: null, level: null, room: null });
  assert.deepEqual(events.at(-1), moved.pos);
  assert.match(refusal, /pos takes 3 finite numbers/);
});

test("at 5e10 m a millimetre's move changes the picture as little as at the origin", async (t) => {
  const page = await tab(t);
  await showCity(page, site, { ...STILL, mode: "fly", look: "30,-25" });
  const changes = [];
  for (const x of [300, 5e10]) {
    await setAttributes(page, { pos: `${x},70,${x}` });
    const before = await picture(page);
    assertShowsCity(before);
    await setAttributes(page, { pos: `${x + 0.001},70,${x}` });
    changes.push(difference(before, await picture(page)));
  }
  assert.ok(changes[1] < 0.3 && changes[1] < changes[0] * 3 + 0.05, `${changes}`);
});
