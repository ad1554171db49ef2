import { h, svg } from "./dom.ts";

/** Strokes in a square of 24. */
const ICONS = {
  walk: "M13 3.5a1 1 0 1 0 .01 0M8 21l3-7 3 3v4M11 14l1-6 2.5 3.5L17 12.5M12 8l-3.5 2-1 3",
  fly: "M21 3L3 10.5l7 3.5 3.5 7zM10 14L21 3",
  tour: "M8 5v14l11-7z",
  link: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  fullscreen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  menu: "M4 7h16M4 12h16M4 17h16",
  help: "M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M12 18v.1",
  close: "M6 6l12 12M18 6L6 18",
  dice: "M5 5h14v14H5zM9 9v.1M15 9v.1M12 12v.1M9 15v.1M15 15v.1",
  go: "M5 12h14M13 6l6 6-6 6",
  up: "M6 15l6-6 6 6",
  down: "M6 9l6 6 6-6",
};

export const RETRACE_ICONS = {
  undo: "M8 5L4 9l4 4M4 9h10a5.5 5.5 0 0 1 0 11h-4",
  redo: "M16 5l4 4-4 4M20 9H10a5.5 5.5 0 0 0 0 11h4",
};

export type IconName = keyof typeof ICONS;

const icon = (d: string): SVGElement => svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d }));

/** A button with an icon. `label` names it, and is written beside the icon too if `isLabelled`. */
export function button(name: IconName, label: string, onClick: () => void, isLabelled = false): HTMLButtonElement {
  return pathButton(ICONS[name], label, onClick, isLabelled);
}

/** The same, for an icon that is loaded on demand. */
export function pathButton(strokes: string, label: string, onClick: () => void, isLabelled = false): HTMLButtonElement {
  const element = h("button", { type: "button", title: label, "aria-label": label }, icon(strokes));
  if (isLabelled) element.append(h("span", {}, label));
  element.addEventListener("click", onClick);
  return element;
}

export function textButton(
  label: string,
  onClick: () => unknown,
  attributes: Record<string, string> = {},
): HTMLButtonElement {
  const button = h("button", { type: "button", ...attributes }, label);
  button.addEventListener("click", onClick);
  return button;
}
