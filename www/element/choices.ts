// Reads the attributes whose values the wasm program never sees.

import { readSite } from "../link.ts";

export const CONTROLS = ["modes", "time", "share", "fullscreen", "help", "menu", "minimap", "tools"];

const words = (text: string): string[] => text.toLowerCase().match(/[^\s,]+/g) ?? [];
const oneOf = (names: string[]) => (value: string) => names.includes(value.trim().toLowerCase());
const isUi = (value: string): boolean => oneOf(["none", "all"])(value) || words(value).every(oneOf(CONTROLS));

const FORMS: Record<string, [fits: (value: string) => boolean, form: string]> = {
  world: [oneOf(["city", "quest"]), "city or quest"],
  loading: [oneOf(["lazy", "eager", "auto"]), "lazy or eager"],
  site: [(value) => readSite(value) !== undefined, "an http or https address"],
  ui: [isUi, `all, none, or any of ${CONTROLS.join(", ")}`],
};

/** What to tell the visitor, if the value is bad. */
export function complaint(name: string, value: string | null): string | undefined {
  const [fits, form] = FORMS[name] ?? [];
  if (value === null || !fits || fits(value)) return undefined;
  return `“${name}” cannot be “${value.slice(0, 40)}”, so it has its default. It takes ${form}.`;
}

/** The controls that a `ui` attribute asks for. */
export function wantedControls(ui: string | null): string[] {
  const named = ui && isUi(ui) ? words(ui) : [];
  return named.length === 0 || named[0] === "all" ? CONTROLS : named.filter((name) => name !== "none");
}
