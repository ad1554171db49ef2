import assert from "node:assert/strict";
import { test } from "node:test";
import { findCity, host, pageOf, press, tab } from "./fixture.ts";
import { openStyleEditor, setAttributes } from "./steps.ts";
import { atHome } from "./visitor.ts";

const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

/** Waits until just these panels show. */
const shows = (page, ...names) =>
  page.waitForFunction(
    (names) => {
      const panels = [...city.shadowRoot.querySelectorAll("section.panel:not(.quest-aim)")];
      return String(panels.filter((it) => it.checkVisibility()).map((it) => it.ariaLabel)) === String(names);
    },
    names,
    { polling: 50 },
  );

test("one panel is open at a time, Escape closes it, and so does leaving its world", async (t) => {
  const page = await atHome(t, { ui: "all" }, { viewport: { width: 900, height: 600 } });
  await shows(page, "Help");
  await press(page, "Add furniture");
  await shows(page, "Add furniture");
  for (const [row, name = row] of [
    ["Export as glTF"],
    ["Walk a real city"],
    ["Studio and your models", "Your models"],
  ]) {
    await press(page, "Menu");
    await shows(page, "Menu");
    await press(page, row);
    await shows(page, name);
  }
  await press(page, "Share");
  await shows(page, "Share");
  await page.keyboard.press("Escape");
  await shows(page);

  await press(page, "X-ray");
  await press(page, "Your changes");
  await shows(page, "Your changes");
  await setAttributes(page, { world: "quest" });
  await press(page, "Journal");
  await shows(page, "Quest book");
  assert.ok(await page.getByRole("img", { name: "X-ray of the building" }).isHidden());
  await page.keyboard.press("Escape");
  await shows(page);
});

test("the style editor does not scroll the page around it", async (t) => {
  const body = `<script type="module" src="ajar.js"></script><p style="height: 100px"></p>
    <ajar-city seed="harbour" quality="low" paused></ajar-city><p style="height: 2000px"></p>`;
  const [other, page] = [await host({ files: { "blog.html": pageOf(body) } }), await tab(t, PHONE)];
  await page.goto(`${other.url}blog.html`);
  await findCity(page);
  const editor = await openStyleEditor(page);
  await editor.locator(".cm-line").first().waitFor();
  const scrolled = await page.evaluate(async () => {
    for (let frames = 0; frames < 5; frames++) await new Promise(requestAnimationFrame);
    return scrollY;
  });
  assert.notEqual(await editor.locator("strong").textContent(), "Click a building");
  assert.equal(scrolled, 0);
});
