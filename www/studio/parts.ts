// Small things that the studio and its two panels in the explorer share.

import { h } from "../ui/dom.ts";

export function textButton(label: string, onClick: () => unknown, attributes: Record<string, string> = {}) {
  const button = h("button", { type: "button", ...attributes }, label);
  button.addEventListener("click", onClick);
  return button;
}

export const counted = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** A name as it can stand in any file system. */
export const stemOf = (name: string): string =>
  name
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60)
    .toLowerCase() || "model";

export function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
