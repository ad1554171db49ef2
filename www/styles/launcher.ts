// The small part of the style editor that every visit loads.

import type { AjarCity } from "../element.ts";
import type { Session } from "../session.ts";
import { offerStudio } from "../studio/launcher.ts";
import { textButton } from "../ui/buttons.ts";
import type { Editor } from "./editor.ts";
import type { Workshop } from "./workshop.ts";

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
export function offerStyles(host: StyleHost, workshop: Workshop): HTMLElement[] {
  let editor: Editor | undefined;
  const edit = async (then?: (editor: Editor) => unknown): Promise<void> => {
    host.closeMenu();
    try {
      const [{ Editor }] = await Promise.all([import("./editor.ts"), workshop.restored]);
      if (host.signal.aborted) return;
      editor ??= new Editor(host, workshop);
      editor.show();
      await then?.(editor);
    } catch (cause) {
      host.notify(`The style editor did not load (${cause}).`, "warning");
    }
  };
  const open = textButton("Style editor", () => edit());
  return [open, ...offerStudio(host, (file, element) => edit((editor) => editor.useAsElement(file, element)))];
}
