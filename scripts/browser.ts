// Drives the built page in headless Chromium, on its software adapter.

import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "playwright-core";
import type { AjarCity } from "../www/element.ts";
import { type Hosting, type Site, serve } from "./site.ts";

declare global {
  /** In a page that `showCity` has set up. */
  var city: AjarCity;
}

interface Rig {
  site: Site;
  browser: Browser;
  problems: string[];
  close(): Promise<void>;
}

/** The folder to test: the release site, unless AJAR_SITE names another, such as `target/quick-site`. */
export const SITE_FOLDER = process.env.AJAR_SITE ?? "dist";

const WEBGPU_FLAGS: string[] = JSON.parse(readFileSync("webdriver.json", "utf8"))["goog:chromeOptions"].args;
const FLAGS = {
  webgpu: WEBGPU_FLAGS,
  // With these alone, `navigator.gpu` gives no adapter.
  webgl2: WEBGPU_FLAGS.filter((flag) => !/webgpu|vulkan|blocklist|enable-gpu/i.test(flag)),
};

export const findChromium = (): string =>
  process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();

export function launch(backend: keyof typeof FLAGS = "webgpu", executablePath = findChromium()): Promise<Browser> {
  return chromium.launch({ executablePath, args: FLAGS[backend] });
}

/** The site and a browser, for one run of a script. `close` prints the `problems` that its tabs have had. */
export async function openRig(hosting?: Hosting, backend?: keyof typeof FLAGS): Promise<Rig> {
  const [site, browser, problems] = [await serve(SITE_FOLDER, hosting), await launch(backend), [] as string[]];
  const close = async (): Promise<void> => {
    for (const problem of new Set(problems)) console.error(problem);
    await browser.close();
    site.close();
  };
  return { site, browser, problems, close };
}

/** Opens an empty tab. What it reports as an error or a warning goes to `problems`. */
export async function openTab(
  browser: Browser,
  problems: string[],
  options: Parameters<Browser["newPage"]>[0] = {},
): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 320, height: 200 }, serviceWorkers: "block", ...options });
  page.setDefaultTimeout(Number(process.env.AJAR_PATIENCE_MS ?? 180_000));
  // tsx names the functions that it passes to the page with a helper of its own.
  await page.addInitScript("globalThis.__name = (value) => value");
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    const isAboutTesting = /No available adapters|GPU stall|software WebGL|blocked by Playwright/.test(message.text());
    if (["error", "warning"].includes(message.type()) && !isAboutTesting) problems.push(message.text());
  });
  return page;
}

/** Fills the tab with one element, known as `city`, and waits until it is ready. */
export async function showCity(page: Page, site: Site, attributes: Record<string, string>): Promise<void> {
  await page.goto(`${site.url}bare.html`);
  await page.evaluate(async (attributes) => {
    await customElements.whenDefined("ajar-city");
    globalThis.city = document.createElement("ajar-city");
    for (const [name, value] of Object.entries(attributes)) city.setAttribute(name, value);
    city.loading = "eager";
    city.style.cssText = "width:100vw;height:100vh";
    document.body.append(city);
    await city.ready;
  }, attributes);
}

/** The settled view, as a PNG file's bytes. */
export async function picture(page: Page): Promise<Buffer> {
  const address = await page.evaluate(async () => {
    await city.settled();
    const reader = new FileReader();
    reader.readAsDataURL(await city.screenshot());
    return new Promise<string>((resolve) => reader.addEventListener("load", () => resolve(String(reader.result))));
  });
  return Buffer.from(address.slice(address.indexOf(",") + 1), "base64");
}
