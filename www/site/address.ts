// Keeps the address and the element in step. Each jump is an entry in the history, and travel rewrites the last one.

import type { AjarCity } from "../element.ts";
import { followLink, isLinkKey, titleOf } from "../link.ts";

/** Browsers refuse more than a few changes of address a second. */
const DELAY_MS = 500;

function write(how: "pushState" | "replaceState", link: string): void {
  const query = new URLSearchParams(
    [...new URLSearchParams(location.search)].filter(([key]) => !isLinkKey(key.toLowerCase())),
  );
  history[how](null, "", `${location.pathname}${query.size > 0 ? `?${query}` : ""}${new URL(link).hash}`);
  document.title = `${titleOf(link)} · Ajar`;
}

export function keepAddress(city: AjarCity): void {
  /** The latest view. There is none while the element is on its way to the address. */
  let view: string | undefined;
  let lastJump = Number.NEGATIVE_INFINITY;
  let isDue = false;

  const follow = (): void => {
    view = undefined;
    lastJump = Number.NEGATIVE_INFINITY;
    followLink(city, location);
  };
  const note = (hasJumped: boolean): void => {
    const left = view;
    view = city.link();
    // A script that jumps at every frame makes one entry.
    if (hasJumped && left && performance.now() - lastJump > DELAY_MS / 2) {
      write("replaceState", left);
      write("pushState", view);
    }
    if (hasJumped && left) lastJump = performance.now();
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      if (view) write("replaceState", view);
    }, DELAY_MS);
  };

  follow();
  addEventListener("popstate", follow);
  city.addEventListener("load", () => note(false));
  city.addEventListener("camera-change", ({ detail }) => note(detail.jumped));
}
