import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { PMTiles } from "pmtiles";
import { PNG } from "pngjs";
import { picture, showCity } from "../../scripts/browser.ts";
import { readPlace } from "../../www/maps/overpass.ts";
import { openSite, press, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity, difference } from "./pictures.ts";
import { downloaded, SKY_LINK } from "./steps.ts";
import { exported } from "./visitor.ts";

/** An Overpass reply: a street that runs north, with a row of buildings on each side. */
function town() {
  const at = (east, north) => ({ lon: 11 + east / 74625, lat: 48 + north / 111190 });
  const elements = [
    { type: "way", id: 100, geometry: [at(50, -100), at(50, 0), at(50, 300)], tags: { highway: "tertiary" } },
  ];
  for (let id = 1; id <= 20; id++) {
    const [west, south] = [id % 2 ? 26 : 60, (id >> 1) * 16];
    const geometry = [
      at(west, south),
      at(west + 14, south),
      at(west + 14, south + 16),
      at(west, south + 16),
      at(west, south),
    ];
    const tags = {
      building: "apartments",
      height: `${14 + (id % 5) * 3} m`,
      name: `<b>No. ${id}</b>`,
      "ajar:style": "Local",
    };
    elements.push({ type: "way", id, geometry, tags });
  }
  return JSON.stringify({ elements });
}

const folder = mkdtempSync(join(tmpdir(), "ajar-"));
writeFileSync(join(folder, "town.json"), town());
execFileSync("cargo", [
  "run",
  "--quiet",
  "--",
  "import",
  join(folder, "town.json"),
  "-o",
  join(folder, "town.pmtiles"),
  "--style",
  "town.style",
]);
const archive = readFileSync(join(folder, "town.pmtiles"));

/** Another origin. The first part of a path says how it behaves. */
const requests = [];
const host = createServer(async (request, response) => {
  const [, manner, name] = request.url.split("/");
  const send = (status, body = "", headers = {}) =>
    response
      .writeHead(status, { "access-control-allow-origin": "*", "access-control-expose-headers": "*", ...headers })
      .end(body);
  requests.push({ manner, range: request.headers.range, body: Buffer.concat(await request.toArray()).toString() });
  const count = requests.filter((earlier) => earlier.manner === manner).length;
  const [from, to] = (request.headers.range?.match(/\d+/g) ?? []).map(Number);

  const gzipped = { "content-encoding": "gzip" };

  if (manner === "refusing" || (manner === "overpass" && !request.headers.referer)) response.writeHead(406).end();
  else if (manner === "declining") send(406);
  else if (manner === "overpass") send(200, town());
  else if (manner === "busy") send(429, "", { "retry-after": "400" });
  else if (manner === "missing") send(404);
  else if (name === "town.style") send(200, manner === "styled" ? "class Local : CurtainWall {}" : "");
  else if (manner === "whole") send(200, archive);
  else if (manner === "gzip-huge" && !request.headers.range) send(200, archive, { "content-length": 300 << 20 });
  else if (manner.startsWith("gzip") && !request.headers.range) send(200, gzipSync(archive), gzipped);
  else if (manner.startsWith("gzip"))
    send(206, gzipSync(archive).subarray(from, to + 1), manner === "gzip-unsaid" ? {} : gzipped);
  else if (manner === "weak") send(206, archive.subarray(from, to + 1), { etag: `W/"${count}"` });
  else if (manner === "other") send(request.headers.range ? 206 : 200, "<!doctype html>");
  else if (manner === "flaky" && count > 4 && count % 3 === 0) send(503);
  else send(206, archive.subarray(from, to + 1));
});
await new Promise((resolve) => host.listen(0, "127.0.0.1", resolve));
const origin = `http://127.0.0.1:${host.address().port}`;
after(() => {
  host.closeAllConnections();
  host.close();
  rmSync(folder, { recursive: true });
});

const { ui: _, ...WITH_CONTROLS } = STILL;
let plain: Promise<Buffer> | undefined;

/** The town's first view, from a server that behaves. */
const reference = (t) =>
  (plain ??= tab(t).then(async (page) => {
    await showCity(page, site, { ...WITH_CONTROLS, data: `${origin}/reference/town.pmtiles` });
    return picture(page);
  }));

test("the npm pmtiles reader opens a baked city", async () => {
  const reader = new PMTiles("town.pmtiles");
  reader.source.getBytes = async (offset, length) => ({
    data: new Uint8Array(archive.subarray(offset, offset + length)).buffer,
  });
  const [header, metadata] = [await reader.getHeader(), await reader.getMetadata()];
  assert.deepEqual(
    [header.minZoom, header.maxZoom, metadata.world, metadata.styles],
    [12, 14, "map:48,11", ["town.style"]],
  );
  assert.match(Buffer.from((await reader.getZxy(14, 8192, 8191)).data).toString(), /No\. 3/);
});

test("a baked city streams from another origin, with its credit, its names and its link", async (t) => {
  const page = await tab(t);
  const data = `${origin}/plain/town.pmtiles`;
  await showCity(page, site, { ...WITH_CONTROLS, data });
  plain = picture(page);
  assertShowsCity(await plain);
  assert.ok(
    requests.filter(({ manner, range }) => manner === "plain" && !range).length === 1,
    "only the style came whole",
  );
  assert.ok((await page.evaluate(() => city.link())).includes(`#data=${data}&v=1`));

  await page.evaluate(() => {
    city.teleport({ pos: [50, 1.65, -24], look: [270, 0] });
    return city.settled();
  });
  await page.getByText("<b>No. 3</b>").waitFor();

  await page.evaluate(() => {
    city.teleport({ pos: [33, 1.8, -24] });
    return city.settled();
  });
  const inks = await page.getByRole("img", { name: "Map of this floor" }).evaluate((canvas) => {
    // 15 m around the visitor, who is in the middle of a building of 14 by 16.
    const { data } = canvas.getContext("2d").getImageData(90, 90, 108, 108);
    return data.filter((red, at) => at % 4 === 0 && red > 100).length / 108 ** 2;
  });
  assert.ok(inks > 0.5, `the floor covers ${inks} of the map's middle`);
  await page.evaluate(() => city.setAttribute("ui", "none"));
  assert.ok(await page.getByRole("link", { name: "© OpenStreetMap contributors" }).isVisible());

  await page.evaluate((data) => city.setAttribute("data", data), data.replace("plain", "styled"));
  assert.ok(difference(await picture(page), await reference(t)) > 3, "the archive's own style shows");
});

test("from the air, a baked city is drawn from 8 km away", async (t) => {
  const page = await tab(t);
  await showCity(page, site, { ...STILL, data: `${origin}/plain/town.pmtiles`, quality: "high", mode: "fly" });
  const buildingsFrom = (south) =>
    page.evaluate(async (south) => {
      city.teleport({ pos: [50, 300, south], look: [0, -5] });
      await city.settled();
      await city.frame();
      return city.stats().buildings;
    }, south);
  assert.deepEqual([await buildingsFrom(2500), await buildingsFrom(8000), await buildingsFrom(14_000)], [20, 20, 0]);
});

test("failed tiles are retried, a server may ignore ranges, and a bad address falls back", async (t) => {
  const page = await tab(t, { expected: /503|404/ });
  await showCity(page, site, STILL);
  for (const manner of ["flaky", "whole"]) {
    await page.evaluate((data) => city.setAttribute("data", data), `${origin}/${manner}/town.pmtiles`);
    assert.ok(difference(await picture(page), await reference(t)) < 0.5, manner);
  }
  assert.equal(requests.filter(({ manner }) => manner === "whole").length, 2);
  await page.evaluate((data) => city.setAttribute("data", data), `${origin}/missing/town.pmtiles`);
  await page.getByText(/“data” cannot be .* answered 404/).waitFor();
  assert.match(await page.evaluate(() => city.link()), /#seed=harbour&v=1/);
});

test("a host may send ranges of the compressed bytes, or weak ETags that differ", async (t) => {
  const page = await tab(t, { expected: /ERR_CONTENT_(DECODING_FAILED|LENGTH_MISMATCH)/ });
  await showCity(page, site, STILL);
  const open = (manner) =>
    page.evaluate(async (data) => {
      const notices = city.shadowRoot.querySelector(".notices");
      const said = [];
      new MutationObserver(() => said.push(notices.textContent)).observe(notices, { childList: true });
      notices.replaceChildren();
      city.data = data;
      await city.settled();
      return [city.link().includes(data), said.find(Boolean) ?? ""];
    }, `${origin}/${manner}/town.pmtiles`);
  const whole = "The city's server spoils range requests, as when it compresses the file, so all of it was downloaded.";
  for (const manner of ["gzip", "gzip-unsaid"]) assert.deepEqual(await open(manner), [true, whole], manner);
  assert.deepEqual(await open("weak"), [true, ""]);
  for (const [manner, cause] of [
    ["gzip-huge", /compresses the file.*over 256 MB/],
    ["other", /it is not a baked city/],
  ]) {
    await page.evaluate((data) => city.setAttribute("data", data), `${origin}/${manner}/town.pmtiles`);
    await page.getByText(cause).waitFor();
  }
});

test("the credit is legible whatever the page's colours, its theme and the picture", async (t) => {
  const page = await tab(t);
  await showCity(page, site, { ...STILL, data: `${origin}/credit/town.pmtiles` });
  const luminance = (pixel) => {
    const linear = (byte) => (byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * linear(pixel[0]) + 0.7152 * linear(pixel[1]) + 0.0722 * linear(pixel[2]);
  };
  for (const color of ["black", "white"]) {
    await page.evaluate((color) => {
      document.body.style.cssText = `margin:0; color:${color}; --ajar-text:${color}; --ajar-panel:${color}`;
      city.shadowRoot.querySelector(".stage canvas").style.cssText = "display:none";
      city.style.background = color;
    }, color);
    const { x, y, width, height } = await page.getByRole("link", { name: /OpenStreetMap/ }).boundingBox();
    const { data } = PNG.sync.read(
      await page.screenshot({ clip: { x: x + 7, y: y + 1, width: width - 8, height: height - 2 } }),
    );
    const levels = Array.from({ length: data.length / 4 }, (_, at) => luminance(data.subarray(at * 4)) + 0.05);
    const contrast = Math.max(...levels) / Math.min(...levels);
    assert.ok(contrast > 7, `${contrast} on ${color}`);
  }
});

const drop = (page, text) =>
  page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "my street.txt"));
    city.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  }, text);

test("a dropped file becomes the same city, and a broken one says why", async (t) => {
  const page = await tab(t);
  await showCity(page, site, WITH_CONTROLS);
  await drop(page, town().slice(0, 900));
  await page.getByText(/my street.txt: it is cut short/).waitFor();
  await drop(page, town());
  await page.getByText("20 buildings and 1 road").waitFor();
  await page.getByRole("link", { name: /OpenStreetMap/ }).waitFor();
  assert.ok(difference(await picture(page), await reference(t)) < 0.5);
  assert.match(await exported(page), /"world":"map:48,11"/);

  const data = new URLSearchParams(new URL(await page.evaluate(() => city.link())).hash.slice(1)).get("data");
  assert.match(data, /^local:\w+\/my-street$/);
  await showCity(page, site, { ...WITH_CONTROLS, data });
  assert.ok(difference(await picture(page), await reference(t)) < 0.5, "it outlasts a reload");
  await press(page, "Share");
  assert.equal(String((await downloaded(page, () => press(page, "Save this city"))).subarray(0, 7)), "PMTiles");

  const stranger = await tab(t);
  await showCity(stranger, site, { ...WITH_CONTROLS, data, pos: "50,1.8,-24" });
  await stranger.getByText("this browser has no copy").waitFor();
  await drop(stranger, town());
  await stranger.waitForFunction(() => /data=local:.*pos=50,/.test(city.link()), undefined, { polling: 50 });
});

test("a dropped map is an entry in the history, and no other world takes its place while it loads", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => {
    globalThis.links = [];
    addEventListener("camera-change", ({ target }) => links.push(target.link()), true);
  });
  await openSite(page, SKY_LINK);
  await page.evaluate(() => {
    city.paused = true;
    return city.settled();
  });
  await drop(page, town());
  await page.waitForURL(/#data=local:/);
  await page.reload();
  await page.waitForFunction(() => links.length > 0, undefined, { polling: 50 });
  assert.match(await page.evaluate(() => links[0]), /#data=local:/);
  await page.goBack();
  assert.match(page.url(), /#seed=harbour/);
});

test("going to a place asks the Overpass server once, with a referrer, and leaves a busy one alone", async (t) => {
  const page = await tab(t, { expected: /429|406|CORS|ERR_FAILED/, viewport: { width: 480, height: 640 } });
  await showCity(page, site, { ...WITH_CONTROLS, overpass: `${origin}/busy` });
  await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("meta"), { name: "referrer", content: "no-referrer" }));
    // As in Safari before 17.4.
    delete AbortSignal.any;
  });
  const asked = (wanted) => requests.filter(({ manner }) => manner === wanted);
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("button", { name: "Walk a real city" }).click();
  await page.getByLabel("Go to a place").fill("https://www.openstreetmap.org/#map=17/48.00100/11.00070");
  assert.equal(asked("busy").length, 0);
  for (const reply of [/too many requests.*400 seconds/, /asked for a pause/]) {
    await page.getByRole("button", { name: "Go to this place" }).click();
    await page.getByText(reply).waitFor();
  }
  assert.equal(asked("busy").length, 1);

  for (const [manner, reply] of [
    ["refusing", /cannot be reached, or has refused this page/],
    ["declining", /server has refused this page/],
  ]) {
    await page.getByLabel("Overpass server").fill(`${origin}/${manner}`);
    await page.getByRole("button", { name: "Go to this place" }).click();
    await page.getByText(reply).waitFor();
  }

  await page.getByLabel("Overpass server").fill(`${origin}/overpass`);
  await page.getByRole("button", { name: "Go to this place" }).click();
  await page.getByText("20 buildings").waitFor();
  assert.match(
    new URLSearchParams(asked("overpass")[0].body).get("data"),
    /\[bbox:47.99560,10.99264,48.00640,11.00876\].*out geom/,
  );
});

test("a place is read from coordinates or a link", () => {
  const forms = [
    "48.5, -2.25",
    "48,5 -2,25",
    "48,5; −2,25",
    `48°30'N 2°15'0"W`,
    "2.25W 48.5N",
    "geo:48.5,-2.25",
    "https://www.openstreetmap.org/?mlat=48.5&mlon=-2.25#map=9/1/1",
    "https://www.google.com/maps/@48.5,-2.25,17z",
    "https://maps.apple.com/?ll=48.5%2C-2.25",
  ];
  for (const form of forms) assert.deepEqual(readPlace(form), { lat: 48.5, lon: -2.25 }, form);
  for (const form of ["", "Paris", "48.5", "95, 3", "48,5,2,25", "https://maps.app.goo.gl/a1b2"])
    assert.throws(() => readPlace(form), /latitude/, form);
});
