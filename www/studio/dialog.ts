import { button } from "../ui/buttons.ts";
import { h } from "../ui/dom.ts";

/** Shows a modal dialog, which leaves the page when it is closed. */
export function showDialog(title: string, ...content: (HTMLElement | string)[]): HTMLDialogElement {
  const dialog = h("dialog", { class: "panel", "aria-label": title });
  const header = h(
    "header",
    {},
    h("strong", {}, title),
    button("close", "Close", () => dialog.close()),
  );
  dialog.append(h("div", {}, header, ...content));
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A wide button with a line of explanation. Choosing it closes its dialog. */
export function choice(label: string, about: string, act: () => unknown): HTMLButtonElement {
  const element = h("button", { type: "button", class: "choice" }, h("strong", {}, label), h("small", {}, about));
  element.addEventListener("click", () => {
    element.closest("dialog")?.close();
    act();
  });
  return element;
}
