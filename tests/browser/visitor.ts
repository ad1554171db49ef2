// A visitor in a furnished room, for the tests of changes.

import { showCity } from "../../scripts/browser.ts";
import { STILL, site, tab } from "./fixture.ts";

let found: { pos: string; upstairs: number[] } | undefined;

/** Searches the streets around the start for a room with a sofa, and one further up in the same building. */
async function findHome(page) {
  await showCity(page, site, STILL);
  return page.evaluate(() => {
    const [x, , z] = city.where().pos;
    for (let step = 0; step < 4000; step++) {
      const pos = [x + Math.cos(step) * (20 + step / 20), 7.5, z + Math.sin(step) * (20 + step / 20)];
      city.teleport({ pos });
      city.walk(0, 0);
      const room = city.room();
      if (!room?.type.startsWith("living") || !room.objects.some(({ type }) => type === "sofa")) continue;
      const here = city.where().pos;
      return { pos: here.join(), upstairs: [here[0], here[1] + 4, here[2]] };
    }
    throw new Error("no room has a sofa");
  });
}

/** Loads the page anew, with the visitor in that room. */
export async function goHome(page, attributes = {}) {
  found ??= await findHome(page);
  await showCity(page, site, { ...STILL, pos: found.pos, ...attributes });
}

export async function atHome(t, attributes = {}, options = {}) {
  const page = await tab(t, options);
  await goHome(page, attributes);
  return page;
}

export const goUpstairs = (page) =>
  page.evaluate((pos) => {
    city.teleport({ pos });
    return city.saved().catch(() => {});
  }, found?.upstairs);

/** Another tab on the same storage, in a process of its own. */
export async function secondTab(page) {
  const opening = page.context().waitForEvent("page");
  await page.evaluate((url) => void open(url, "_blank", "noopener"), `${site.url}bare.html`);
  const other = await opening;
  await other.waitForLoadState();
  await other.addInitScript("globalThis.__name = (value) => value");
  await goHome(other);
  return other;
}

export const room = (page) => page.evaluate(() => city.room());

export const paint = (page, color, options = {}) =>
  page.evaluate(
    ([color, options]) => {
      city.paint(color, options);
      return city.saved();
    },
    [color, options],
  );

export const exported = (page) => page.evaluate(async () => (await city.exportChanges()).text());

/** The message that an import is refused with, if it is. */
export const refusal = (page, text) =>
  page.evaluate((text) => city.importChanges(new Blob([text])).catch((error) => error.message), text);

export const notice = (page, text) => page.locator(".notices .panel", { hasText: text }).waitFor();

/** Turns the visitor, and moves them about their room, until an element of the tools shows a text. */
export const turnUntil = (page, selector, text, pitches = [-25, -40, -12]) =>
  page.evaluate(
    ([selector, text, pitches]) => {
      const { pos, room } = city.where();
      for (let step = 0; step < 40; step++) {
        const away = Math.floor(step / pitches.length);
        city.teleport({
          pos: [pos[0] + 0.2 * away * Math.cos(away * 2.4), pos[1], pos[2] + 0.2 * away * Math.sin(away * 2.4)],
        });
        const pitch = pitches[step % pitches.length];
        for (let yaw = 0; yaw < 360 && city.where().room === room; yaw += 8) {
          city.teleport({ look: [yaw, pitch] });
          city.room();
          const shown = city.shadowRoot.querySelector(selector);
          if (shown.checkVisibility() && shown.textContent === text) return;
        }
      }
      throw new Error(`the tools never show “${text}”`);
    },
    [selector, text, pitches],
  );

/** Runs `work` on the database's stores, as another program would, and gives its request's result. */
export const inDatabase = (page, work, version?) =>
  page.evaluate(
    ([work, version]) =>
      new Promise((resolve, reject) => {
        const opening = indexedDB.open("ajar-changes", version);
        opening.onerror = () => reject(opening.error);
        opening.onsuccess = () => {
          const transaction = opening.result.transaction(["records", "damaged"], "readwrite");
          const request = new Function(`return ${work}`)()((name) => transaction.objectStore(name));
          transaction.oncomplete = () => resolve(request.result);
          opening.result.close();
        };
      }),
    [String(work), version],
  );
