// Chromium, made to behave as other browsers and real GPUs do.

import assert from "node:assert/strict";
import { test } from "node:test";
import { picture, showCity } from "../../scripts/browser.ts";
import { Pacing } from "../../www/graphics/pacing.ts";
import { findCity, host, pageOf, STILL, site, tab } from "./fixture.ts";
import { assertShowsCity } from "./pictures.ts";
import { setAttributes } from "./steps.ts";
import { notice } from "./visitor.ts";

const ABOVE = { ...STILL, mode: "fly", pos: "0,150,900", look: "0,-20" };
const SKY = { seed: "harbour", ui: "none", mode: "fly", pos: "0,2000,0", look: "0,60" };

/** A tab whose GPU is as quick as a real one, since it is given nothing to draw. */
async function quickTab(t, options = {}) {
  const page = await tab(t, options);
  await page.addInitScript(() => {
    GPURenderPassEncoder.prototype.draw = GPURenderPassEncoder.prototype.drawIndexed = () => {};
    GPURenderPassEncoder.prototype.setPipeline = () => {};
    Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { value: false });
    globalThis.pipelines = [];
    globalThis.stalls = [];
    GPUDevice.prototype.createRenderPipelineAsync = async ({ label }) => ({ index: pipelines.push(label) });
    GPUDevice.prototype.createRenderPipeline = ({ label }) => ({
      index: pipelines.push(label),
      at: stalls.push(label),
    });
  });
  return page;
}

const canvasSize = (page) => page.locator(".stage canvas").evaluate(({ width, height }) => [width, height]);

test("as in Safari 26, with fewer limits and blobs that are read late, an embed has WebGPU and workers", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => {
    for (const name of Object.getOwnPropertyNames(GPUSupportedLimits.prototype))
      if (/^maxStorage.*Stage$/.test(name) && !name.includes("PerShader")) delete GPUSupportedLimits.prototype[name];
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      const unknown = Object.keys(descriptor.requiredLimits).find((name) => !(name in this.limits));
      if (unknown) throw new DOMException(`${unknown} is no limit`, "OperationError");
      return requestDevice.call(this, descriptor);
    };

    const [revoked, revoke] = [new Set(), URL.revokeObjectURL];
    URL.revokeObjectURL = (address) => revoke(revoked.add(address) && address);
    globalThis.Worker = class extends Worker {
      constructor(address, options) {
        super(address, options);
        setTimeout(() => revoked.has(String(address)) && this.dispatchEvent(new Event("error")));
      }
    };
  });
  const body = `<script type="module" src="${site.url}ajar.js"></script><ajar-city quality="low" paused></ajar-city>`;
  await page.goto((await host({ files: { "index.html": pageOf(body) } })).url);
  await findCity(page);
  const { backend, workers } = await page.evaluate(() => city.settled().then(() => city.stats()));
  assert.ok(backend === "webgpu" && workers > 0, `${workers} workers draw with ${backend}`);
});

test("a GPU that reports finished frames only on a submit, or every 100 ms, is kept busy", () => {
  const framesInASecond = (gpuMs) => {
    const [ends, reports] = [[], []];
    let now = 0;
    // What the GPU has finished when it is asked is known 3 ms later.
    const poke = () => reports.push([now + 3, ends.filter((end) => end <= now).length]);
    const known = () => Math.max(0, ...reports.filter(([time]) => time <= now).map(([, count]) => count));
    const pacing = new Pacing({ framesInFlight: () => ends.length - known(), poke });
    for (let tick = 0; tick < 60; tick++, now += 1000 / 60) {
      if (tick % 6 === 0) poke();
      if (!pacing.canSubmit(now)) continue;
      poke();
      ends.push(Math.max(now, ends.at(-1) ?? 0) + gpuMs);
      pacing.submitted(now);
    }
    return { finished: ends.filter((end) => end <= now + gpuMs).length, backlogMs: ends.at(-1) - now };
  };
  assert.equal(framesInASecond(16.6).finished, 60);
  assert.ok(framesInASecond(25).finished >= 38);
  assert.ok(framesInASecond(200).backlogMs <= 600, "and a slow one is not flooded");
});

test("as in Firefox, a frame that a program asks for does not wait for the browser's own poll", async (t) => {
  const page = await quickTab(t);
  await page.addInitScript(() => {
    const [{ submit, onSubmittedWorkDone }, finished] = [GPUQueue.prototype, []];
    // Here the poll never comes.
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return new Promise((resolve) => onSubmittedWorkDone.call(this).then(() => finished.push(resolve)));
    };
    GPUQueue.prototype.submit = function (buffers) {
      for (const resolve of finished.splice(0)) resolve();
      submit.call(this, buffers);
    };
  });
  await showCity(page, site, { ...SKY, paused: "" });
  await page.evaluate(() => void city.frame().then(() => (globalThis.isDrawn = true)));
  await page.waitForFunction(() => globalThis.isDrawn, undefined, { polling: 50 });
});

test("a 5K screen is drawn with fewer pixels, and with fewer still when memory runs out", async (t) => {
  const page = await quickTab(t);
  await page.addInitScript(() => {
    const { createTexture } = GPUDevice.prototype;
    GPUDevice.prototype.createTexture = function (descriptor) {
      const error = new GPUOutOfMemoryError("no room");
      if (descriptor.size.width > (globalThis.widest ?? Infinity))
        queueMicrotask(() => this.dispatchEvent(new GPUUncapturedErrorEvent("uncapturederror", { error })));
      return createTexture.call(this, descriptor);
    };
  });
  await showCity(page, site, { ...SKY, quality: "low", paused: "" });
  const drawAt = (ratio, widest) =>
    page.evaluate(
      ([ratio, widest]) => {
        Object.assign(globalThis, { devicePixelRatio: ratio, widest });
        return city.frame();
      },
      [ratio, widest],
    );
  await drawAt(16, 4000);
  assert.deepEqual(await canvasSize(page), [3643, 2277]);
  await drawAt(8, 2000);
  assert.deepEqual(await canvasSize(page), [1810, 1131]);
  await notice(page, "ran out of memory");
  await assert.rejects(drawAt(4, 100), /too little free memory/);
});

test("WebGL2 asks for the faster GPU and the first provoking vertex, and hears of a lack of memory", async (t) => {
  const page = await tab(t, { backend: "webgl2", expected: /CONTEXT_LOST/ });
  await page.addInitScript(() => {
    const { getExtension, getError } = WebGL2RenderingContext.prototype;
    Object.assign(WebGL2RenderingContext.prototype, {
      getExtension(name) {
        if (name !== "WEBGL_provoking_vertex") return getExtension.call(this, name);
        return { FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, provokingVertexWEBGL: (mode) => (this.provoking = mode) };
      },
      getError() {
        return this.canvas.width > 300 ? this.OUT_OF_MEMORY : getError.call(this);
      },
    });
  });
  await showCity(page, site, { ...SKY, quality: "low", paused: "" });
  await page.evaluate(() => city.frame());
  await notice(page, "ran out of memory");
  const found = await page.locator(".stage canvas").evaluate((canvas) => {
    const gl = canvas.getContext("webgl2");
    return [canvas.width, gl.getContextAttributes().powerPreference, gl.provoking];
  });
  assert.deepEqual(found, [160, "high-performance", 0x8e4d]);
});

test("pipelines are compiled only for what is on, ahead of a room or of rain, in the background, and never twice", async (t) => {
  const page = await quickTab(t);
  const compiled = () => page.evaluate(() => pipelines.slice());
  const draw = async (attributes) => {
    await setAttributes(page, attributes);
    await page.evaluate(() => city.settled().then(() => city.frame()));
  };
  await showCity(page, site, { ...STILL, off: "shadows" });
  await draw({});
  assert.ok((await compiled()).includes("wall_fragment") && !(await compiled()).includes("solid_fragment"));

  await page.evaluate(() => (city.paused = false));
  // One for the day, and one for the night.
  await page.waitForFunction(() => pipelines.filter((name) => name === "rain_fragment").length === 2, undefined, {
    polling: 50,
  });
  await page.evaluate(() => (city.paused = true));
  const before = await compiled();
  await draw({ weather: "rain", time: "23", pos: "-11,1.8,72" });
  assert.ok((await page.evaluate(() => city.stats().rooms)) > 0);
  await draw({ weather: "clear" });
  assert.deepEqual(await compiled(), before);
  await draw({ quality: "high", pos: "0,150,900", mode: "fly", time: "12", off: "mirrors" });
  assert.ok((await compiled()).length > before.length);
  assert.deepEqual(await page.evaluate(() => stalls), []);
});

test("a start that brings no picture says so, and tries lower qualities", async (t) => {
  const page = await quickTab(t);
  await page.addInitScript(() => {
    const now = performance.now.bind(performance);
    globalThis.skipped = 0;
    performance.now = () => now() + skipped;
    GPUQueue.prototype.onSubmittedWorkDone = () => new Promise(() => {});
  });
  await showCity(page, site, { ...SKY, quality: "medium" });
  const afterStall = async (text) => {
    await page.evaluate(() => {
      for (const old of city.shadowRoot.querySelectorAll("[part=notice]")) old.remove();
      skipped += 21_000;
    });
    await notice(page, text);
    await page.evaluate(() => {
      city.frame().catch(() => {});
      return new Promise((resolve) => setTimeout(resolve));
    });
    return (await canvasSize(page))[0];
  };
  assert.equal(await afterStall("trying a lower quality"), 256);
  assert.equal(await afterStall("trying a lower quality"), 160);
  await afterStall("even at the lowest quality");
  assert.match(await page.evaluate(() => city.link()), /quality=medium/);
});

test("a lost device is waited for while the tab is hidden, and WebGL2 takes over if it stays away", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => {
    const [{ requestDevice }, wait] = [GPUAdapter.prototype, setTimeout];
    Object.assign(globalThis, { refusals: 0, isHidden: false });
    Object.defineProperty(document, "hidden", { get: () => isHidden });
    globalThis.setTimeout = (work, delay) => wait(work, delay >= 2000 && delay <= 5000 ? 10 : delay);
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      if (globalThis.device) throw new DOMException(`refusal ${++refusals}`, "OperationError");
      globalThis.device = await requestDevice.call(this, descriptor);
      return device;
    };
  });
  const { seed: _, ...unseeded } = ABOVE;
  await showCity(page, site, unseeded);
  const before = await page.evaluate(async () => {
    city.teleport({ pos: [40, 140, 700], look: [10, -25] });
    isHidden = true;
    device.destroy();
    await device.lost;
    globalThis.drawn = city.frame();
    await new Promise((resolve) => setTimeout(resolve, 1200));
    return { link: city.link(), refusals };
  });
  assert.equal(before.refusals, 1);
  await page.evaluate(() => {
    isHidden = false;
    document.dispatchEvent(new Event("visibilitychange"));
    return drawn;
  });
  assert.deepEqual(await page.evaluate(() => [city.stats().backend, city.link()]), ["webgl2", before.link]);
  await setAttributes(page, ABOVE);
  assertShowsCity(await picture(page));
});
