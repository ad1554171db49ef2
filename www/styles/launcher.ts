// The small part of the style editor that every visit loads.

import { offerStudio } from "../studio/launcher.ts";
import { textButton } from "../ui/buttons.ts";
import type { PartHost } from "../ui/host.ts";
import type { Editor } from "./editor.ts";
import type { Workshop } from "./workshop.ts";

/** Called once, before the first job is handed out. Returns rows for the menu. */
export function offerStyles(host: PartHost, workshop: Workshop): HTMLElement[] {
  let editor: Editor | undefined;
  const edit = async (then?: (editor: Editor) => unknown): Promise<void> => {
    host.closePanel();
    try {
      const [{ Editor }] = await Promise.all([import("./editor.ts"), workshop.restored, host.session.load("tools")]);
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
