// The share panel, the history, and the site without a network.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { picture, SITE_FOLDER, showCity } from "../../scripts/browser.ts";
import { findCity, host, openSite, pageOf, press, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity } from "./pictures.ts";
import { downloaded, SKY_LINK } from "./steps.ts";

test("the panel gives the view as a code, a snippet, a picture and to the system, and keeps bookmarks", async (t) => {
  const seed = '"><img src=x onerror=alert(1)> & é';
  const page = await tab(t, {
    viewport: { width: 400, height: 480 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.addInitScript("navigator.share = async (data) => { globalThis.sent = data }");
  await showCity(page, site, { ...STILL, ui: "", seed });
  const link = await page.evaluate(() => city.link());
  await press(page, "Share");
  const code = PNG.sync.read(await page.getByRole("img", { name: "QR code" }).screenshot());
  assert.equal(jsQR(new Uint8ClampedArray(code.data), code.width, code.height)?.data, link);
  await press(page, "Send…");
  assert.equal(await page.evaluate(() => sent.url), link);
  await page.evaluate(() => city.settled());
  assertShowsCity(await downloaded(page, () => press(page, "Save picture")));

  await press(page, "Copy snippet");
  let snippet = "";
  for (let tries = 0; tries < 50 && !snippet; tries++) {
    await page.waitForTimeout(100);
    snippet = await page.evaluate(() => navigator.clipboard.readText());
  }
  assert.match(snippet, /<ajar-city/);
  const other = await tab(t);
  await other.goto(
    (
      await host({
        files: { "index.html": pageOf(snippet.replace("<ajar-city", '<ajar-city paused quality="low"')) },
      })
    ).url,
  );
  await findCity(other);
  assert.deepEqual(await other.evaluate(() => [city.link(), document.images.length]), [link, 0]);

  await page.getByLabel("Bookmark name").fill("<i>Home</i>");
  await page.keyboard.press("Enter");
  await showCity(page, site, { ...STILL, ui: "", weather: "fog", seed: "é".repeat(900) });
  await press(page, "Share");
  await page.getByText("too long for a QR code").waitFor();
  await press(page, "<i>Home</i>");
  assert.equal(await page.evaluate(() => city.link()), link);
  await press(page, "Share");
  await press(page, "Remove <i>Home</i>");
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});

test("Back and Forward move between the places that were jumped to", async (t) => {
  const page = await tab(t);
  await openSite(page, SKY_LINK);
  await page.evaluate(() => Object.assign(city, { paused: true }).walk(5, 0));
  const entries = await page.evaluate(() => history.length);
  await page.waitForURL(/pos=5[.,]/);
  const first = await page.evaluate(() => city.link());
  await page.evaluate(() => Object.assign(city, { seed: "second", pos: "9000,2000,0" }).settled());
  await page.waitForURL(/seed=second/);
  assert.equal(await page.evaluate(() => history.length), entries + 1);
  await page.goBack();
  await page.waitForFunction((first) => city.link() === first, first);
  await page.evaluate(() => city.settled());
  await page.goForward();
  await page.waitForFunction(() => /seed=second.*pos=9000,2000/.test(city.link()));
});

/** Replaces every hashed file in `folder` by one of another name, as the most thorough of releases would. */
function release(folder) {
  const renamed = (text) =>
    text.replace(/-[A-Z0-9]([A-Z0-9]{7})(?=\.js|\.wasm|")/g, "-9$1").replace(/"id":"|id: ?"/, "$&next");
  for (const name of readdirSync(folder)) {
    const content = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    writeFileSync(join(folder, renamed(name)), /\.(js|html)$/.test(name) ? renamed(String(content)) : content);
  }
}

test("after one visit the site works offline, and an update never mixes releases", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "ajar-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(SITE_FOLDER, folder, { recursive: true });
  const [own, page] = [
    await host({ base: "/ajar/" }, folder),
    await tab(t, { serviceWorkers: "allow", viewport: { width: 340, height: 420 } }),
  ];
  const loaded = (page) =>
    page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name.split("/").at(-1))
        .filter((name) => /\.(js|wasm)$/.test(name)),
    );
  const assertOnly = async (page, names) =>
    assert.deepEqual(
      (await loaded(page)).filter((name) => !names.includes(name)),
      [],
    );
  const releases = (page, count) =>
    page.evaluate(async (count) => {
      while ((await caches.keys()).length !== count) await new Promise((resolve) => setTimeout(resolve, 50));
    }, count);
  const visit = async (page) => {
    await page.goto("about:blank");
    await page.goto(own.url + SKY_LINK);
    await findCity(page);
    await page.evaluate(() => Object.assign(city, { paused: true }).settled());
  };
  await visit(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const { installabilityErrors } = await (await page.context().newCDPSession(page)).send(
    "Page.getInstallabilityErrors",
  );
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
    [],
  );

  const old = readdirSync(folder);
  release(folder);
  await page.evaluate(async () => {
    await (await navigator.serviceWorker.ready).update();
    await new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve));
  });
  // The open tab loads more of its own release, which the server no longer has.
  await press(page, "Share");
  await page.getByRole("img", { name: "QR code" }).waitFor();
  await assertOnly(page, old);
  await releases(page, 2);

  own.close();
  await visit(page);
  await assertOnly(page, readdirSync(folder));
  await releases(page, 1);
  await page.evaluate(() => city.teleport({ pos: [0, 150, 900], look: [0, -20] }));
  assertShowsCity(await picture(page));
  assert.ok((await page.evaluate(() => city.stats().workers)) > 0);
});
