// The small part of the studio that every visit to the explorer loads.

import { textButton } from "../ui/buttons.ts";
import type { PartHost } from "../ui/host.ts";
import type { Shelf } from "./shelf.ts";

/** Returns rows for the menu. `useInStyle` gives a model's file to the style editor, as an element. */
export function offerStudio(host: PartHost, useInStyle: (file: File, element: string) => void): HTMLElement[] {
  const fail = (cause: unknown) => host.notify(`That did not load (${cause}).`, "warning");
  let shelf: Promise<Shelf> | undefined;
  const withTools = async <T>(script: Promise<T>): Promise<T> =>
    (await Promise.all([script, host.session.load("tools")]))[0];
  const loadShelf = () => (shelf ??= withTools(import("./shelf.ts")).then(({ Shelf }) => new Shelf(host, useInStyle)));
  const row = (label: string, act: () => Promise<unknown>): HTMLElement =>
    textButton(label, () => {
      host.closePanel();
      act().catch(fail);
    });
  try {
    // See `storage.ts`.
    if (localStorage.getItem("ajar-objects") || sessionStorage.getItem("ajar-sent-model")) loadShelf().catch(fail);
  } catch {
    // A sandboxed frame has no storage, and so has kept nothing.
  }
  return [
    row("Studio and your models", async () => (await loadShelf()).show()),
    row("Export as glTF", async () => (await withTools(import("./exporter.ts"))).offerExport(host)),
  ];
}
