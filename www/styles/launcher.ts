// The small part of the style editor that every visit loads.

import type { AjarCity } from "../element.ts";
import type { Session } from "../session.ts";

export interface StyleHost {
  city: AjarCity;
  root: ShadowRoot;
  session: Session;
  /** Ends when the element stops. */
  signal: AbortSignal;
  notify(text: string, kind?: "note" | "warning"): void;
  closeMenu(): void;
}

/** Called once, before the first job is handed out. Returns rows for the menu. */
export function offerStyles(_host: StyleHost): HTMLElement[] {
  return [];
}
