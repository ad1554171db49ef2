import { button } from "./buttons.ts";
import { h } from "./dom.ts";

type Row = [keys: string[], action: string, only?: "in-city" | "in-quest"];

/** Keys are named by where they lie on a US keyboard, and shown as the visitor's own where the browser tells. */
const WITH_KEYS: Row[] = [
  [["KeyW", "KeyA", "KeyS", "KeyD"], "Move; Shift hurries"],
  [["Mouse"], "Click or drag to look"],
  [["←", "→"], "Turn without a mouse"],
  [["KeyE"], "Open or shut a door", "in-city"],
  [["KeyE"], "Talk, take, or use a door", "in-quest"],
  [["1", "2", "3", "4"], "Strike, parry, dodge, flee", "in-quest"],
  [["KeyM", "KeyO", "KeyV"], "Map, journal, inventory", "in-quest"],
  [["KeyG", "KeyP", "KeyB"], "Indoors: move, paint, furnish"],
  [["KeyX"], "X-ray a building"],
  [["KeyF"], "Fly or walk", "in-city"],
  [["KeyF"], "Fly, after the ending", "in-quest"],
  [["Space", "KeyC"], "Climb and descend"],
  [["KeyT"], "Take a tour", "in-city"],
];

const WITH_TOUCH: Row[] = [
  [["Left thumb"], "Move; push far to hurry"],
  [["Right thumb"], "Look around"],
];

interface KeyboardLayouts {
  keyboard?: { getLayoutMap?(): Promise<Map<string, string>> };
}

export function helpPanel(onClose: () => void): HTMLElement {
  const layout = (navigator as KeyboardLayouts).keyboard?.getLayoutMap?.().catch(() => undefined);
  const cap = (code: string): HTMLElement => {
    const element = h("kbd", {}, code.replace(/^Key/, ""));
    layout?.then((letters) => element.replaceChildren(letters?.get(code)?.toUpperCase() ?? element.textContent));
    return element;
  };
  const rows = matchMedia("(pointer: coarse)").matches ? WITH_TOUCH : WITH_KEYS;
  return h(
    "section",
    { class: "panel sheet help", part: "help", tabindex: "0", "aria-label": "Help" },
    h("header", {}, h("strong", {}, "Ajar"), h("span", {}, "an endless city"), button("close", "Close help", onClose)),
    h(
      "dl",
      {},
      ...rows.flatMap(([keys, action, only = ""]) => [
        h("dt", { class: only }, ...keys.map(cap)),
        h("dd", { class: only }, action),
      ]),
    ),
  );
}
