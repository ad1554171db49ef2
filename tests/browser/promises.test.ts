// What the first release kept in a browser still opens, and the element's types stay. See `tests/promises/README.md`.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { picture, SITE_FOLDER, showCity } from "../../scripts/browser.ts";
import { openSite, press, STILL, site, tab } from "./fixture.ts";
import { magenta } from "./pictures.ts";
import { downloaded } from "./steps.ts";
import { exported, room } from "./visitor.ts";

const read = (name) => readFileSync(`tests/promises/${name}`, "utf8");
const [CITY_LINK, QUEST_LINK] = read("samples/links.txt").split("\n");
const HOME = { ...STILL, pos: "-179.1,12,379.2" };
const SIZE = { viewport: { width: 760, height: 560 } };

/** Colours that nobody chose are looks, and may change. */
function assertIsHome(found) {
  const kept = JSON.parse(read("contents/room.json"));
  const chosen = ({ id, type, color, light, objects }) => ({
    ...{ id, type, color, light },
    objects: objects.map(({ id, type, at, turn, note }) => ({ id, type, at, turn, note })),
    green: objects.filter(({ color }) => color === "#3f6e54").map(({ id }) => id),
  });
  assert.deepEqual(chosen(found), chosen(kept));
}

function assertIsTheFile(text) {
  const lines = (file) => file.split(/,?\n/).sort();
  assert.deepEqual(lines(text), lines(read("samples/changes.json")));
}

/** A tab whose storage is that of the sample. */
async function restored(t) {
  const page = await tab(t, SIZE);
  await page.goto(`${site.url}bare.html`);
  await page.evaluate(async (text) => {
    const revive = (_, value) => (value?.bytes ? Uint8Array.from(atob(value.bytes), (it) => it.charCodeAt(0)) : value);
    const dump = JSON.parse(text, revive);
    Object.assign(localStorage, dump.localStorage);
    for (const { name, version, stores } of dump.databases) {
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const { name, records, ...options } of stores) {
          const store = opening.result.createObjectStore(name, options);
          for (const [key, value] of records) store.put(value, options.keyPath ? undefined : key);
        }
      };
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      opening.result.close();
    }
  }, read("samples/browser.json"));
  return page;
}

test("the kept links lead to the same view, room and quest", async (t) => {
  const page = await tab(t, { viewport: { width: 96, height: 64 } });
  for (const link of [CITY_LINK, QUEST_LINK]) {
    await page.goto("about:blank");
    await openSite(page, link);
    await page.evaluate(() => city.settled());
    const now = new URLSearchParams(new URL(await page.evaluate(() => city.link())).hash.slice(1));
    for (const [key, value] of new URLSearchParams(link.slice(1))) assert.equal(now.get(key), value, key);
    if (link === CITY_LINK) assertIsHome(await room(page));
  }
  const quest = JSON.parse(await page.evaluate(async () => (await city.exportQuest()).text()));
  const kept = JSON.parse(read("contents/quest.json"));
  assert.deepEqual([quest.map, quest.start, quest.goal], [kept.map, kept.start, kept.goal]);
});

test("the kept file of changes opens, and is written back the same", async (t) => {
  const page = await tab(t);
  await showCity(page, site, HOME);
  await page.evaluate((text) => city.importChanges(new Blob([text])), read("samples/changes.json"));
  await page.evaluate(() => city.settled());
  assertIsHome(await room(page));
  assertIsTheFile(await exported(page));
});

test("the kept storage has its changes, bookmark, styles, model, graph, quest and draft", async (t) => {
  const page = await restored(t);
  await showCity(page, site, { ...STILL, time: "12", ui: "" });
  await press(page, "Menu");
  await press(page, "Studio and your models");
  await page.getByRole("button", { name: "Take away" }).waitFor();
  assert.ok(magenta(await picture(page)) > 0.01);

  await showCity(page, site, { ...STILL, ui: "" });
  await press(page, "Share");
  await press(page, "Home");
  await page.evaluate(() => city.settled());
  assertIsHome(await room(page));
  assertIsTheFile(await exported(page));

  await press(page, "Menu");
  await press(page, "Style editor");
  for (const name of ["facade.style", "house.rules"]) {
    await page.getByLabel("File", { exact: true }).selectOption(name);
    assert.equal(String(await downloaded(page, () => press(page, "Save"))), read(`samples/${name}`));
  }
  // Its model was kept too, or there would be a warning.
  assert.equal(await page.getByText("neither built in").count(), 0);

  await showCity(page, site, { ...STILL, seed: "kept", world: "quest", rules: read("samples/quest.rules") });
  const quest = await page.evaluate(() => city.settled().then(() => city.quest()));
  assert.deepEqual([quest.inventory[0].title, quest.sidequests.length, quest.hints.length], ["Pruning charm", 1, 2]);

  await showCity(page, site, { ...STILL, ui: "" });
  await press(page, "Menu");
  await press(page, "Quest rules");
  await page.getByText("A short voyage").waitFor();

  await page.goto(`${site.url}studio.html#example=lamp`);
  await press(page, "Open");
  await page.getByRole("dialog").getByText("Loud box").click();
  await page.locator(".figures-line", { hasText: /^12 triangles1(\.0+)? × 2/ }).waitFor();
});

test("a city that the browser has kept opens", async (t) => {
  const [page, data] = [await tab(t), "local:1/town"];
  await page.goto(`${site.url}bare.html`);
  await page.evaluate(
    async ([address, bytes]) => {
      const opening = indexedDB.open("ajar-maps", 1);
      const record = { address, archive: new Blob([Uint8Array.from(bytes)]), made: 1797811200000 };
      opening.onupgradeneeded = () => opening.result.createObjectStore("archives", { keyPath: "address" }).put(record);
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      opening.result.close();
    },
    [data, [...readFileSync("tests/promises/samples/town.pmtiles")]],
  );
  await showCity(page, site, { ...STILL, data });
  assert.ok((await page.evaluate(() => city.link())).includes(`#data=${data}&`));
  await picture(page);
  assert.ok(await page.evaluate(() => city.stats().buildings > 0));
});

test("the element's types, attributes, events and parts are listed", () => {
  const types = readFileSync(`${SITE_FOLDER}/ajar.d.ts`, "utf8").replace(/ *\/\*\*.*?\*\/\n/gs, "");
  const [element] = JSON.parse(readFileSync(`${SITE_FOLDER}/custom-elements.json`, "utf8")).modules[0].declarations;
  const names = ["attributes", "events", "cssParts", "cssProperties"].flatMap((list) =>
    element[list].map(({ name }) => `${list}: ${name}\n`),
  );
  const found = types + names.join("");
  mkdirSync("target/tmp", { recursive: true });
  writeFileSync("target/tmp/element.txt", found);
  assert.equal(found, read("listings/element.txt").replaceAll("\r", ""));
});
