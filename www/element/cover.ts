// What the element shows while it has no picture: its poster, its progress, or why it has stopped.

import { h } from "../ui/dom.ts";
import type { AjarErrorEvent } from "./types.ts";

export function errorEvent(error: Error, fatal: boolean): AjarErrorEvent {
  return Object.assign(new ErrorEvent("error", { error, message: error.message }), { fatal });
}

export class Cover {
  hasBadPoster = false;
  readonly #poster = h("img", { class: "poster", part: "poster", alt: "", loading: "lazy", hidden: "" });
  readonly #bar = h("progress", { max: "1", "aria-label": "Progress" });
  readonly #text = h("p");
  readonly #status = h("div", { class: "status", part: "status", role: "status" }, this.#text, this.#bar);
  readonly elements = [this.#poster, this.#status];
  #hasPicture = false;

  constructor(onBadPoster: () => void) {
    this.#poster.addEventListener("error", () => {
      this.hasBadPoster = this.#poster.hidden = true;
      onBadPoster();
    });
    this.wait();
  }

  set poster(address: string | null) {
    this.hasBadPoster = false;
    if (address) this.#poster.src = address;
    else this.#poster.removeAttribute("src");
    this.#poster.hidden = !address || this.#hasPicture;
  }

  wait(): void {
    this.#say("Growing a city…");
    this.#bar.removeAttribute("value");
    this.#bar.hidden = false;
  }

  /** A paused element is not waiting for anything, and keeps only its poster. */
  show(progress: number, hasPicture: boolean, isPaused: boolean): void {
    if (this.#hasPicture) return;
    this.#hasPicture = hasPicture;
    this.#bar.value = progress;
    this.#status.hidden = hasPicture || isPaused;
    this.#poster.hidden ||= hasPicture;
  }

  fail(message: string): void {
    this.#say(message);
    this.#bar.hidden = true;
  }

  #say(text: string): void {
    this.#hasPicture = this.#status.hidden = false;
    this.#poster.hidden = !this.#poster.src || this.hasBadPoster;
    this.#text.textContent = text;
  }
}
