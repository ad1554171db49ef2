// The share panel: this view as a link, a QR code, a snippet and a picture; and the visitor's bookmarks.

import type { AjarCity } from "../element.ts";
import { followLink, isLocal, readLink, titleOf } from "../link.ts";
import { findLocal } from "../maps/local.ts";
import { button, textButton } from "../ui/buttons.ts";
import { adopt, h, sheet } from "../ui/dom.ts";
import { download } from "../ui/download.ts";
import { addBookmark, bookmarks, MAX_NAME_LENGTH, removeBookmark } from "./bookmarks.ts";
import style from "./panel.css";
import { drawQrCode } from "./qr-code.ts";
import { embedSnippet } from "./snippet.ts";

const SHEET = sheet(style);
/** While the view moves, the panel follows this often. */
const PERIOD_MS = 400;

export interface ShareHost {
  city: AjarCity;
  root: ShadowRoot;
  notify(text: string, kind?: "note" | "warning"): void;
  copy(text: string, what?: string): void;
  close(): void;
}

export class SharePanel {
  readonly #host: ShareHost;
  readonly #link = h("input", { type: "text", readonly: "", "aria-label": "Link to this view" });
  readonly #snippet = h("textarea", { readonly: "", rows: "3", "aria-label": "Embed snippet", spellcheck: "false" });
  readonly #code = h("canvas", { role: "img", "aria-label": "QR code of the link" });
  readonly #noCode = h("p", {}, "This link is too long for a QR code.");
  readonly #name = h("input", { type: "text", "aria-label": "Bookmark name", maxlength: `${MAX_NAME_LENGTH}` });
  readonly #list = h("ul", { "aria-label": "Bookmarks" });
  readonly #local = h(
    "div",
    { class: "local" },
    h("p", {}, "Only this browser holds this city. To share it, send the file, or put it on a host and link to that."),
    textButton("Save this city", () => this.#attempt("The city was not saved", () => this.#saveCity())),
  );
  #shownAt = Number.NEGATIVE_INFINITY;

  constructor(element: HTMLElement, host: ShareHost) {
    this.#host = host;
    const { city, root, copy } = host;
    const actions = [
      textButton("Copy link", () => copy(city.link()), { class: "primary" }),
      textButton("Copy snippet", () => copy(embedSnippet(city.link(), city.site), "Snippet")),
      textButton("Save picture", () => this.#attempt("The picture was not saved", () => this.#savePicture())),
    ];
    const send = () => navigator.share({ title: `${titleOf(city.link())} · Ajar`, url: city.link() });
    if ("share" in navigator) actions.push(textButton("Send…", () => this.#attempt("It was not sent", send)));
    const form = h("form", {}, this.#name, h("button", {}, "Bookmark"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#attempt("This browser keeps no bookmarks here", () => this.#bookmark());
    });
    for (const field of [this.#link, this.#snippet]) field.addEventListener("focus", () => field.select());
    adopt(root, SHEET);
    const ways = h("div", { class: "ways" }, this.#code, this.#noCode, h("div", {}, ...actions));
    element.append(this.#local, ways, this.#link, this.#snippet, form, this.#list);
  }

  open(): void {
    this.#shownAt = Number.NEGATIVE_INFINITY;
    this.refresh();
    this.#listBookmarks();
  }

  refresh(): void {
    const [{ city }, now] = [this.#host, performance.now()];
    const link = city.link();
    if (link === this.#link.value || (now - this.#shownAt < PERIOD_MS && !city.paused)) return;
    this.#shownAt = now;
    this.#link.value = link;
    this.#local.hidden = !isLocal(link);
    this.#snippet.value = embedSnippet(link, city.site);
    this.#name.placeholder = titleOf(link).slice(0, MAX_NAME_LENGTH);
    this.#noCode.hidden = drawQrCode(this.#code, link);
    this.#code.hidden = !this.#noCode.hidden;
  }

  async #savePicture(): Promise<void> {
    download("ajar.png", await this.#host.city.screenshot());
  }

  async #saveCity(): Promise<void> {
    const link = this.#host.city.link();
    download(`${titleOf(link)}.pmtiles`, await findLocal(readLink(new URL(link)).get("data") ?? ""));
  }

  #bookmark(): void {
    const name = this.#name.value.trim() || this.#name.placeholder.trim() || "A view";
    addBookmark({ name, hash: new URL(this.#host.city.link()).hash });
    this.#name.value = "";
    this.#listBookmarks();
  }

  #listBookmarks(): void {
    const rows = bookmarks().map(({ name, hash }) => {
      const go = (): void => {
        followLink(this.#host.city, { search: "", hash });
        this.#host.close();
      };
      const remove = (): void => {
        removeBookmark(name);
        this.#listBookmarks();
        this.#name.focus();
      };
      return h("li", {}, textButton(name, go), button("close", `Remove ${name}`, remove));
    });
    this.#list.replaceChildren(...rows);
    this.#list.hidden = rows.length === 0;
  }

  async #attempt(failure: string, act: () => unknown): Promise<void> {
    try {
      await act();
    } catch (cause) {
      // The visitor has closed the system's share sheet.
      if ((cause as Error).name !== "AbortError") this.#host.notify(`${failure} (${cause}).`, "warning");
    }
  }
}
