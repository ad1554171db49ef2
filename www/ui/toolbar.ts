import type { Explorer } from "#webgpu";
import type { AjarCity } from "../element.ts";
import { button } from "./buttons.ts";
import { h } from "./dom.ts";

const MODES = [
  ["walk", "Walk"],
  ["fly", "Fly"],
  ["tour", "Tour"],
] as const;

function clock(hour: number): string {
  const minutes = Math.round(hour * 60);
  return [Math.floor(minutes / 60) % 24, minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** The bar along the bottom: how to move, the hour, and then `buttons`, each under its name in `ui`. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #explorer: Explorer;
  readonly #modes: HTMLButtonElement[];
  readonly #slider = h("input", { type: "range", min: "0", max: "24", step: "0.05", "aria-label": "Time of day" });
  readonly #clock = h("span", { class: "clock" });
  #shown = { mode: "", hour: 0 };

  constructor(city: AjarCity, explorer: Explorer, buttons: Record<string, HTMLElement>) {
    this.#explorer = explorer;
    this.#modes = MODES.map(([mode, label]) => button(mode, label, () => city.setAttribute("mode", mode), true));
    for (const mode of this.#modes) mode.dataset.ui = "modes";
    this.#slider.addEventListener("input", () => city.setAttribute("time", this.#slider.value));
    for (const [name, element] of Object.entries(buttons)) element.dataset.ui = name;
    const time = h("div", { class: "time", "data-ui": "time" }, this.#clock, this.#slider);
    this.element = h(
      "div",
      { class: "panel toolbar", part: "toolbar" },
      ...this.#modes,
      time,
      ...Object.values(buttons),
    );
  }

  refresh(): void {
    const { mode, hour } = this.#explorer.send("pose");
    if (this.#shown.mode === mode && this.#shown.hour === hour) return;
    this.#shown = { mode, hour };
    for (const [index, [name]] of MODES.entries())
      this.#modes[index]?.setAttribute("aria-pressed", String(name === mode));
    this.#slider.value = String(hour);
    this.#clock.textContent = this.#slider.ariaValueText = clock(hour);
  }
}
