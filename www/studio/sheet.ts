// The panel that the shelf and the exporter show in the explorer.

import { button } from "../ui/buttons.ts";
import { adopt, h, sheet } from "../ui/dom.ts";
import type { PartHost } from "../ui/host.ts";
import style from "./sheet.css";

const SHEET = sheet(style);

/** Takes the place of any other. Its body gets the event `close` when it goes. */
export function showSheet({ root, stage, signal }: PartHost, title: string): HTMLElement {
  const body = h("div", { class: "body" });
  const close = (): void => {
    panel.remove();
    body.dispatchEvent(new Event("close"));
    stage.focus({ preventScroll: true });
  };
  const header = h("header", {}, h("strong", {}, title), button("close", "Close", close));
  const panel = h("section", { class: "panel studio-sheet", "aria-label": title }, header, body);
  panel.addEventListener("keydown", (event) => event.key === "Escape" && close());
  signal.addEventListener("abort", close);
  root.querySelector<HTMLElement>(".studio-sheet header button")?.click();
  adopt(root, SHEET);
  root.append(panel);
  return body;
}
