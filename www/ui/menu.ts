import type { AjarCity } from "../element.ts";
import type { Session } from "../session.ts";
import { button } from "./buttons.ts";
import { h } from "./dom.ts";
import type { Figures } from "./figures.ts";

const QUALITIES = ["auto", "low", "medium", "high"];

/** The panel of settings: the seed, the quality, and the figures. */
export class Menu {
  readonly element: HTMLElement;
  readonly #session: Session;
  readonly #figures: Figures;
  readonly #seed = h("input", { type: "text", "aria-label": "Seed", spellcheck: "false", autocapitalize: "off" });
  readonly #quality = h("select", {}, ...QUALITIES.map((name) => h("option", {}, name)));
  readonly #showFigures = h("input", { type: "checkbox" });
  #shownSeed: string | undefined;

  constructor(city: AjarCity, session: Session, figures: Figures) {
    this.#session = session;
    this.#figures = figures;
    const form = h("form", {}, this.#seed);
    const roll = (): void => {
      this.#seed.value = session.program.core.randomSeed();
      form.requestSubmit();
    };
    form.append(
      button("go", "Go to this city", () => form.requestSubmit()),
      button("dice", "A random city", roll),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      for (const key of ["pos", "look"]) city.removeAttribute(key);
      city.setAttribute("seed", this.#seed.value);
    });
    this.#quality.addEventListener("change", () => city.setAttribute("quality", this.#quality.value));
    this.#showFigures.addEventListener("change", () => figures.toggle());

    this.element = h(
      "section",
      { class: "panel sheet menu", "aria-label": "Menu", hidden: "" },
      h("p", {}, "Any text grows a city of its own."),
      form,
      h("label", {}, "Quality", this.#quality),
      h("label", {}, "Show figures", this.#showFigures),
    );
  }

  refresh(): void {
    if (this.element.hidden) return;
    const seed = this.#session.explorer.get("seed") ?? "";
    // What the visitor is typing stays until the city itself changes.
    if (seed !== this.#shownSeed) this.#seed.value = this.#shownSeed = seed;
    const quality = this.#session.explorer.get("quality") ?? "";
    if (this.#quality.value !== quality) this.#quality.value = quality;
    this.#showFigures.checked = !this.#figures.element.hidden;
  }
}
