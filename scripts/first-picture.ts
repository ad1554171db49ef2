// Waits for the first picture of buildings on the site's own page, and calls nothing that would bring it sooner or later.

import type { Page } from "playwright-core";

/** The page asks its host for this file at that moment, so a host that has it can tell what was fetched before. */
export const MARKER = "first-picture.txt";

/** Returns the milliseconds from navigation until the GPU has finished a frame with buildings in it. */
export async function firstPicture(page: Page, address: string): Promise<number> {
  await page.addInitScript((marker) => {
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (buffers) {
      submit.call(this, buffers);
      const buildings = Promise.resolve().then(() => document.querySelector("ajar-city")?.stats().buildings ?? 0);
      void Promise.all([buildings, this.onSubmittedWorkDone()]).then(([count]) => {
        if (count === 0 || document.body.dataset.drawn) return;
        document.body.dataset.drawn = String(performance.now());
        void fetch(marker);
      });
    };
  }, MARKER);
  await page.goto(address);
  return Number(await page.locator("body[data-drawn]").getAttribute("data-drawn"));
}
