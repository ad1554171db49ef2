import { button } from "./buttons.ts";
import { h } from "./dom.ts";

/** Keys are named by where they lie on a US keyboard, and shown as the visitor's own where the browser tells. */
const WITH_KEYS: [keys: string[], action: string][] = [
  [["KeyW", "KeyA", "KeyS", "KeyD"], "Move; Shift hurries"],
  [["Mouse"], "Click or drag to look"],
  [["←", "→"], "Turn without a mouse"],
  [["KeyE"], "Open or shut a door"],
  [["KeyG", "KeyP", "KeyB"], "Indoors: move, paint, furnish"],
  [["KeyX"], "X-ray a building"],
  [["KeyF"], "Fly or walk"],
  [["Space", "KeyC"], "Climb and descend"],
  [["KeyT"], "Take a tour"],
];

const WITH_TOUCH: [keys: string[], action: string][] = [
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
    h("dl", {}, ...rows.flatMap(([keys, action]) => [h("dt", {}, ...keys.map(cap)), h("dd", {}, action)])),
  );
}
