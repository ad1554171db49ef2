// The page is given input just past each of its own limits, with a cap on its memory and its processor time.
// `tests/hardening/limits.rs` does the same for the limits that it shares with the command.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { after, test } from "node:test";
import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { findChromium, launch, openTab, showCity } from "../../scripts/browser.ts";
import { press, STILL, site } from "./fixture.ts";
import { openStyleEditor, setAttributes, withoutGraphicsInStudio } from "./steps.ts";

const MB = 2 ** 20;
/** For each of the browser's processes: kilobytes of data, and seconds. */
const CAPS = "ulimit -d 1500000; ulimit -t 120";

const folder = mkdtempSync(join(tmpdir(), "ajar-"));
writeFileSync(join(folder, "capped"), `#!/bin/sh\n${CAPS}\nexec "${findChromium()}" "$@"\n`, { mode: 0o755 });
const browser = await launch("webgpu", join(folder, "capped"));

/** Files by name. Any other name is a download that never ends, whatever range is asked for. */
const files = new Map();
const host = createServer((request, response) => {
  const [file, [from, to]] = [files.get(request.url.slice(1)), request.headers.range?.match(/\d+/g) ?? []];
  const isRange = from && (file || request.url === "/endless-range");
  response.writeHead(isRange ? 206 : 200, { "access-control-allow-origin": "*" });
  if (file) return response.end(file.subarray(Number(from), Number(to) + 1));
  const spaces = Buffer.alloc(MB, " ");
  new Readable({
    read() {
      this.push(spaces);
    },
  }).pipe(response);
});
await new Promise((resolve) => host.listen(0, "127.0.0.1", resolve));
const origin = `http://127.0.0.1:${host.address().port}`;

after(async () => {
  await browser.close();
  host.closeAllConnections();
  host.close();
  rmSync(folder, { recursive: true });
});

async function cappedTab(t) {
  const problems = [];
  const page = await openTab(browser, problems, { viewport: { width: 800, height: 600 } });
  t.after(async () => {
    await page.context().close();
    assert.deepEqual(problems, []);
  });
  return page;
}

async function cappedCity(t) {
  const page = await cappedTab(t);
  await showCity(page, site, { ...STILL, ui: "all", overpass: `${origin}/endless` });
  return page;
}

/** Waits for a notice, and dismisses it. */
const isTold = (page, text) => page.locator(".notices .panel", { hasText: text }).getByRole("button").click();

/** So many zeros, which take no room on disk. */
function zeros(name, count) {
  writeFileSync(join(folder, name), "");
  truncateSync(join(folder, name), count);
  return join(folder, name);
}

const varint = (number) => (number < 128 ? [number] : [128 + (number % 128), ...varint(Math.floor(number / 128))]);

/** The address of the sample city, with another catalog, or with one tile in place of all of its own. */
function archive({ catalog = {}, metadata, tile, tileLength = tile?.length }) {
  let bytes = readFileSync("tests/promises/samples/town.pmtiles");
  const field = (at) => Number(bytes.readBigUInt64LE(at));
  const append = (at, part) => {
    for (const [index, value] of [bytes.length, part.length].entries())
      bytes.writeBigUInt64LE(BigInt(value), at + 8 * index);
    bytes = Buffer.concat([bytes, part]);
  };
  const own = JSON.parse(gunzipSync(bytes.subarray(field(24), field(24) + field(32))));
  append(24, metadata ?? gzipSync(JSON.stringify({ ...own, styles: [], ...catalog })));
  if (tile) {
    // One entry, whose run covers every tile.
    const root = gzipSync(Buffer.from([1, 0, 2 ** 30, tileLength, 1].flatMap(varint)));
    root.copy(bytes, field(8));
    bytes.writeBigUInt64LE(BigInt(root.length), 16);
    append(56, tile);
  }
  const name = `${files.size}.pmtiles`;
  files.set(name, bytes);
  return `${origin}/${name}`;
}

test("the cap on memory holds", { skip: process.platform !== "linux" }, async (t) => {
  const page = await cappedTab(t);
  await assert.rejects(page.evaluate("new Uint8Array(1600e6).length"), /allocation failed/);
});

test("links and changes", async (t) => {
  const page = await cappedCity(t);
  const packed = (text) => deflateSync(text, { level: 9 }).toString("base64url");
  for (const [attributes, text] of [
    [{ shared: "A".repeat(4001) }, "longer than 4000 characters"],
    [{ changes: `${origin}/endless` }, "the limit is 32 MB"],
    [{ seed: "a".repeat(4097) }, "at most 4,096 characters"],
    [{ world: "quest", rules: `1.${packed(" ".repeat(65537))}` }, "64 KB"],
    [{ rules: `1.${packed(Buffer.alloc(100 * MB, " "))}` }, "64 KB"],
  ]) {
    await setAttributes(page, attributes);
    await isTold(page, text);
    await page.evaluate(() => ["shared", "changes"].map((name) => city.removeAttribute(name)));
  }

  const refusals = await page.evaluate(async () => {
    const file = JSON.parse(await (await city.exportChanges()).text());
    const note = { room: "0_0_0", what: "object", added: 1, type: "note", at: [0, 1, 0], color: "#ffffff" };
    const changes = [{ ...note, note: "a".repeat(501) }];
    const long = JSON.stringify({ ...file, buildings: [{ id: "a", layout: 0, kind: "house", at: [0, 0], changes }] });
    const texts = [long, JSON.stringify(file).padEnd(2 ** 25 + 1), JSON.stringify(file).padEnd(2 ** 25)];
    return Promise.all(texts.map((text) => city.importChanges(new Blob([text])).then(String, String)));
  });
  for (const [index, said] of [/at most 500 characters/, /32 MB/, /^undefined$/].entries())
    assert.match(refusals[index], said);
});

test("baked cities", async (t) => {
  const page = await cappedCity(t);
  const bomb = gzipSync(Buffer.alloc(32 * MB + 1));
  for (const [data, text] of [
    [archive({ metadata: bomb }), /“data” cannot be .* larger than 32 MB/],
    [archive({ catalog: { styles: Array(257).fill("a.style") } }), "more than 256 style files"],
    [archive({ catalog: { styles: ["endless"] } }), "64 MB together"],
    [`${origin}/endless`, "over 256 MB"],
    [`${origin}/endless-range`, "not a baked city"],
  ]) {
    await setAttributes(page, { data });
    await isTold(page, text);
  }
  for (const tile of [{ tile: bomb }, { tile: bomb, tileLength: 32 * MB + 1 }]) {
    await showCity(page, site, { ...STILL, data: archive(tile) });
    await page.getByText(/left empty: .* larger than 32 MB/).waitFor();
  }
  // A tile that is too large is not tried again.
  await page.evaluate(() => city.settled());
});

test("map files, styles and rule files", async (t) => {
  const page = await cappedCity(t);
  await press(page, "Menu");
  await press(page, "Walk a real city");
  const dialog = page.getByRole("region", { name: "Walk a real city" });
  await dialog.getByLabel("Map files").setInputFiles([zeros("a.osm", 200 * MB), zeros("b.osm", 200 * MB + 1)]);
  await dialog.getByText("at most 400 MB").waitFor();
  await dialog.getByLabel("Go to a place").fill("nowhere");
  await press(page, "Go to this place");
  await dialog.getByText("Type latitude").waitFor();
  await dialog.getByLabel("Go to a place").fill("48, 11");
  await press(page, "Go to this place");
  await dialog.getByText("at most 400 MB").waitFor();
  await dialog.getByRole("button", { name: "Close" }).click();

  const editor = await openStyleEditor(page);
  for (const [name, megabytes] of [
    ["a.style", 1],
    ["a.obj", 16],
  ]) {
    await editor.locator("input[type=file]").setInputFiles(zeros(name, megabytes * MB + 1));
    await isTold(page, `at most ${megabytes} MB`);
  }
  await editor.getByRole("button", { name: "Close" }).click();

  await press(page, "Menu");
  await press(page, "Quest rules");
  const rules = page.getByRole("region", { name: "Quest rules" });
  for (const [text, said] of [
    [" ".repeat(131075), "a.rules is too large"],
    ["//\n".repeat(21846), /^Line .* 64 KB/],
  ]) {
    await rules
      .locator("input[type=file]")
      .setInputFiles({ name: "a.rules", mimeType: "text/plain", buffer: Buffer.from(text) });
    await rules.getByText(said).waitFor();
  }
});

test("the studio", async (t) => {
  const page = await cappedTab(t);
  await withoutGraphicsInStudio(page);
  await page.route(site.url, (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto(`${site.url}studio.html#example=lamp`);
  const open = async (file) => {
    await press(page, "Open");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("From a file").click()]);
    await chooser.setFiles(file);
  };
  await page.locator('.figures-line[aria-busy="false"]').waitFor();
  await open(zeros("a.json", 128 * MB + 1));
  await isTold(page, "larger than 128 MB");
  await open(zeros("a.glb", 64 * MB + 1));
  await isTold(page, "may be 64 MB");

  /** Boxes have 12 triangles. */
  const useBoxes = async (count) => {
    const copies = {
      id: "b",
      type: "iterator",
      inputs: ["a"],
      parameters: { count },
      nodes: [{ id: "a", type: "input" }],
    };
    const graph = { ajar: "graph", format: 1, name: "Boxes", nodes: [{ id: "a", type: "box" }, copies] };
    await open({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(graph)) });
    await page.locator(".figures-line", { hasText: `${(count * 12).toLocaleString("en")} triangles` }).waitFor();
    await press(page, "Use in the city");
  };
  await useBoxes(41_667);
  await isTold(page, "takes 500,000 triangles");
  await useBoxes(8334);
  await page.waitForURL(`${site.url}#`);
  await showCity(page, site, { ...STILL, ui: "all" });
  const isOff = (name) => page.getByRole("button", { name }).isDisabled();
  assert.deepEqual([await isOff("Place here"), await isOff("As windows")], [false, true]);
});
