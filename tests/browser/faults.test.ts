import assert from "node:assert/strict";
import { test } from "node:test";
import { picture, showCity } from "../../scripts/browser.ts";
import { openSite, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity, brightnesses, difference } from "./pictures.ts";

const ABOVE = { ...STILL, mode: "fly", pos: "0,150,900", look: "0,-20" };
let reference: Promise<Buffer> | undefined;

async function assertAsUsual(t, page) {
  const found = await picture(page);
  reference ??= tab(t).then(async (page) => {
    await showCity(page, site, ABOVE);
    return picture(page);
  });
  assertShowsCity(found);
  assert.ok(difference(found, await reference) < 0.1);
}

test("one worker, or none, makes the same city as several", async (t) => {
  const cases = [
    [1, "Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 })"],
    [0, "globalThis.Worker = class { constructor() { throw new DOMException('blocked', 'SecurityError') } }"],
  ];
  for (const [workers, script] of cases) {
    const page = await tab(t);
    await page.addInitScript(script);
    await showCity(page, site, ABOVE);
    await assertAsUsual(t, page);
    assert.equal(await page.evaluate(() => city.stats().workers), workers);
  }
});

test("workers whose script is missing are done without, and the page is told", async (t) => {
  const page = await tab(t, { expected: /404/ });
  await page.route("**/worker-*.js", (route) => route.fulfill({ status: 404 }));
  await page.addInitScript("addEventListener('error', (event) => { globalThis.heard = event }, true)");
  await showCity(page, site, ABOVE);
  await page.getByText("workers did not start").waitFor();
  const event = await page.evaluate(async () => {
    await city.settled();
    const { message, fatal } = heard;
    return { message, fatal, workers: city.stats().workers };
  });
  assert.deepEqual([event.fatal, event.workers], [false, 0]);
  assert.match(event.message, /workers did not start/);
});

test("a program that is missing or wrongly served gives an error event and a message", async (t) => {
  const cases = [
    [{ status: 404 }, /\.wasm .*answered 404/],
    [{ contentType: "text/html", body: "<!doctype html>" }, /\.wasm .*not WebAssembly/],
  ];
  for (const [reply, message] of cases) {
    const page = await tab(t, { expected: /404/ });
    await page.route("**/*.wasm", (route) => route.fulfill(reply));
    await page.addInitScript("addEventListener('error', (event) => { globalThis.heard = event }, true)");
    await assert.rejects(showCity(page, site, STILL), message);
    assert.match(await page.getByRole("status").innerText(), message);
    assert.deepEqual(await page.evaluate(() => [heard.fatal, heard.target.localName]), [true, "ajar-city"]);
  }
  const page = await tab(t);
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "text/plain" }),
  );
  await showCity(page, site, ABOVE);
  await assertAsUsual(t, page);
});

test("a worker that crashes in a job is replaced, and the job is done again", async (t) => {
  const page = await tab(t, { expected: /damaged/ });
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Object.assign(globalThis, { jobs: 0, starts: 0 });
    Worker.prototype.postMessage = function (message) {
      if (message.kind === "start") starts++;
      post.call(this, message.kind === "job" && ++jobs === 3 ? { kind: "job", job: new Uint8Array() } : message);
    };
  });
  await showCity(page, site, ABOVE);
  await assertAsUsual(t, page);
  await page.waitForFunction(() => starts === city.stats().workers + 1);
});

test("a lost WebGPU device is replaced", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => {
    const request = GPUAdapter.prototype.requestDevice;
    globalThis.devices = [];
    GPUAdapter.prototype.requestDevice = async function (...options) {
      devices.push(await request.apply(this, options));
      return devices.at(-1);
    };
  });
  await showCity(page, site, ABOVE);
  await page.evaluate(async () => {
    await city.settled();
    devices[0].destroy();
    await devices[0].lost;
  });
  await assertAsUsual(t, page);
  assert.equal(await page.evaluate(() => devices.length), 2);
});

test("a lost WebGL2 context is replaced", async (t) => {
  const page = await tab(t, { backend: "webgl2", expected: /CONTEXT_LOST/ });
  await showCity(page, site, ABOVE);
  await page.evaluate(async () => {
    await city.settled();
    await city.frame();
    const canvas = city.shadowRoot.querySelector(".stage canvas");
    canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
    await new Promise((resolve) => canvas.addEventListener("webglcontextlost", resolve));
  });
  assertShowsCity(await picture(page));
});

test("with neither WebGPU nor WebGL2 the page says what to do", async (t) => {
  const page = await tab(t, { backend: "webgl2" });
  await page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null");
  await assert.rejects(openSite(page), /WebGPU or WebGL2/);
  assert.match(await page.getByRole("status").innerText(), /hardware acceleration/);
});

test("no size, a new size and a hidden tab do no harm", async (t) => {
  const page = await tab(t);
  await showCity(page, site, ABOVE);
  await page.evaluate(async () => {
    city.style.cssText = "width:0;height:0";
    await city.settled();
    await city.frame();
    city.style.cssText = "width:101px;height:157px";
  });
  const { width, height } = brightnesses(await picture(page));
  assert.deepEqual([width, height], [101, 157]);

  await page.evaluate(() => {
    // As in a hidden tab, no animation frame comes.
    globalThis.requestAnimationFrame = () => 1;
    city.style.cssText = "width:100vw;height:100vh";
    city.paused = false;
    city.teleport({ pos: [4000, 150, 900] });
    return city.settled();
  });
  assertShowsCity(await picture(page));
});
