// The panel that the shelf and the exporter show in the explorer.

import { button } from "../ui/buttons.ts";
import { adopt, h, leadInto, sheet } from "../ui/dom.ts";
import type { PartHost } from "../ui/host.ts";
import style from "./sheet.css";

const SHEET = sheet(style);

/** Its body gets the event `close` when it goes. */
export function showSheet({ root, signal, openPanel, closePanel }: PartHost, title: string): HTMLElement {
  const body = h("div", { class: "body" });
  const remove = (): void => {
    panel.remove();
    body.dispatchEvent(new Event("close"));
  };
  const header = h("header", {}, h("strong", {}, title), button("close", "Close", closePanel));
  const panel = h("section", { class: "panel studio-sheet", "aria-label": title }, header, body);
  panel.addEventListener("keydown", (event) => event.key === "Escape" && closePanel());
  signal.addEventListener("abort", remove);
  openPanel(remove);
  adopt(root, SHEET);
  root.append(panel);
  leadInto(root, panel);
  return body;
}
