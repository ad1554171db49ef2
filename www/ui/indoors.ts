// The controls that belong to interiors: the door within reach, the lift's panel, and the x-ray view.

import type { Explorer, Lift } from "#webgpu";
import type { Session } from "../session.ts";
import { h, steerAfterClick } from "./dom.ts";

const BUILT = "#ffc861";
const TEMPORARY = "#6cc8ff";

/** One button for each storey at which the lift stops. It shows while the visitor is in the car. */
class LiftPanel {
  readonly #level = h("output", { "aria-label": "Floor" });
  readonly #buttons = h("div", { class: "floors" });
  readonly element = h("div", { class: "panel lift", role: "group", "aria-label": "Lift" }, this.#level, this.#buttons);
  readonly #ride: (level: number) => void;
  #shown = "";
  #stops = "";

  constructor(ride: (level: number) => void) {
    this.#ride = ride;
    this.element.hidden = true;
  }

  refresh(lift: Lift | undefined): void {
    const state = JSON.stringify(lift) ?? "";
    if (state === this.#shown) return;
    this.#shown = state;
    this.element.hidden = !lift;
    if (!lift) return;
    const { lowest, highest, level, target } = lift;
    if (this.#stops !== `${lowest},${highest}`) {
      this.#stops = `${lowest},${highest}`;
      const floors = Array.from({ length: highest - lowest + 1 }, (_, index) => this.#button(lowest + index));
      this.#buttons.replaceChildren(...floors);
    }
    this.#level.textContent = `${level}${target > level ? " ▲" : target < level ? " ▼" : ""}`;
    for (const [index, floor] of [...this.#buttons.children].entries()) {
      floor.setAttribute("aria-pressed", `${lowest + index === target}`);
    }
  }

  #button(level: number): HTMLButtonElement {
    const button = h("button", { type: "button", "aria-label": `Floor ${level}` }, `${level}`);
    button.addEventListener("click", () => this.#ride(level));
    return button;
  }
}

/** The regions that exist, drawn through the walls. */
class XRay {
  readonly canvas = h("canvas", { class: "xray", role: "img", "aria-label": "X-ray of the building" });
  readonly legend = h("div", { class: "panel legend", role: "status" });

  constructor() {
    this.toggle();
  }

  toggle(): void {
    this.legend.hidden = this.canvas.hidden = !this.canvas.hidden;
  }

  refresh(explorer: Explorer): void {
    const context = this.canvas.hidden ? null : this.canvas.getContext("2d");
    if (!context) return;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    const numbers = explorer.send("shapes", { xray: width / Math.max(height, 1) });
    for (const built of [0, 1]) {
      context.strokeStyle = built ? BUILT : TEMPORARY;
      context.lineWidth = built ? 2 : 1.2;
      for (let index = 2; index < numbers.length; index += 6) {
        const [kind, distance = 0, x = 0, y = 0, u = 0, v = 0] = numbers.subarray(index, index + 6);
        if (kind !== built) continue;
        context.globalAlpha = Math.max(0.35, 1 - distance / 60);
        context.beginPath();
        context.moveTo(((1 + x) * width) / 2, ((1 - y) * height) / 2);
        context.lineTo(((1 + u) * width) / 2, ((1 - v) * height) / 2);
        context.stroke();
      }
    }
    const texts =
      numbers.length > 0 ? [`${numbers[0]} built`, ` · ${numbers[1]} temporary`] : ["No building is near", ""];
    if (this.legend.textContent === texts.join("")) return;
    this.legend.replaceChildren(h("b", {}, texts[0] ?? ""), h("i", {}, texts[1] ?? ""));
  }
}

/** The room that the visitor is in, with its storey; or nothing. */
export function roomName(explorer: Explorer): string {
  const { level, type } = explorer.send("room") ?? {};
  const name = type?.replaceAll("_", " ").replace("childs", "child’s");
  return name ? `${name} · ${level === 0 ? "ground floor" : `floor ${level}`}` : "";
}

export class Indoors {
  readonly elements: HTMLElement[];
  readonly #session: Session;
  readonly #door = h("button", { type: "button" });
  readonly #xrayButton = h("button", { type: "button", title: "Show which regions exist (X)" }, "X-ray");
  readonly #place = h("span");
  readonly #strip = h("div", { class: "panel indoors" }, this.#place, this.#door, this.#xrayButton);
  readonly #lift: LiftPanel;
  readonly #xray = new XRay();
  /** The one in which the x-ray was turned on. It goes off in another. */
  #world = "";

  constructor(session: Session, stage: HTMLElement, commands: Map<string, () => void>) {
    this.#session = session;
    const acting = (act: () => void) => (): void => {
      act();
      session.wake();
      this.refresh();
    };
    const [useDoor, toggleXRay] = [
      acting(() => session.explorer.send("move", "useDoor")),
      acting(() => this.#toggleXRay()),
    ];
    this.#lift = new LiftPanel((level) => acting(() => session.explorer.send("move", { ride: level }))());
    this.#door.addEventListener("click", useDoor);
    this.#xrayButton.addEventListener("click", toggleXRay);
    commands.set("KeyE", useDoor).set("KeyX", toggleXRay);
    steerAfterClick(stage, this.#strip, this.#lift.element);
    this.#strip.hidden = true;
    this.elements = [this.#xray.canvas, this.#xray.legend, this.#strip, this.#lift.element];
  }

  #toggleXRay(): void {
    this.#world = this.#session.explorer.send("world").name;
    this.#xray.toggle();
  }

  refresh(): void {
    const { explorer } = this.#session;
    if (!this.#xray.canvas.hidden && explorer.send("world").name !== this.#world) this.#xray.toggle();
    const name = roomName(explorer);
    const { lift, isDoorOpen: isOpen } = explorer.send("indoors");
    const show = (element: HTMLElement, text: string): void => {
      element.hidden = text === "";
      if (element.textContent !== text) element.textContent = text;
    };
    show(this.#place, name);
    show(this.#door, isOpen === undefined ? "" : isOpen ? "Shut door" : "Open door");
    this.#xrayButton.setAttribute("aria-pressed", `${!this.#xray.canvas.hidden}`);
    this.#strip.hidden = !name && isOpen === undefined && Boolean(this.#xray.canvas.hidden);
    this.#lift.refresh(lift);
    this.#xray.refresh(explorer);
  }
}
