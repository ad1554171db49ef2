// Everything that lies over the picture, and the controls that steer it.

import { Changes } from "../changes/changes.ts";
import { complaint, wantedControls } from "../element/choices.ts";
import { errorEvent } from "../element/cover.ts";
import type { AjarCity } from "../element.ts";
import { Controls } from "../input/controls.ts";
import { isLocal } from "../link.ts";
import { Maps } from "../maps/maps.ts";
import { Quests } from "../quest/quests.ts";
import type { Session } from "../session.ts";
import type { SharePanel } from "../share/panel.ts";
import { offerStyles } from "../styles/launcher.ts";
import { Workshop } from "../styles/workshop.ts";
import { Announcer } from "./announcer.ts";
import { button, textButton } from "./buttons.ts";
import { writeClipboard } from "./clipboard.ts";
import { adopt, h, sheet, steerAfterClick } from "./dom.ts";
import { Figures } from "./figures.ts";
import { fullscreenButton } from "./fullscreen.ts";
import { helpPanel } from "./help.ts";
import hudStyle from "./hud.css";
import indoorsStyle from "./indoors.css";
import { Indoors } from "./indoors.ts";
import { Menu } from "./menu.ts";
import { Minimap } from "./minimap.ts";
import { Panels } from "./panels.ts";
import { Toolbar } from "./toolbar.ts";

const NOTICE_MS = { note: 3000, warning: 15_000 };
const MAX_NOTICES = 4;
const HUD_SHEET = sheet(hudStyle + indoorsStyle);

export class Hud {
  /** By `KeyboardEvent.code`. */
  readonly commands = new Map<string, () => void>();
  readonly maps: Maps;
  readonly changes: Changes;
  readonly quests: Quests;
  readonly #city: AjarCity;
  readonly #root: ShadowRoot;
  readonly #session: Session;
  readonly #stage: HTMLElement;
  readonly #stop = new AbortController();
  readonly #controls: Controls;
  readonly #toolbar: Toolbar;
  readonly #menu: Menu;
  readonly #minimap: Minimap;
  readonly #figures: Figures;
  readonly #indoors: Indoors;
  readonly #announcer: Announcer;
  readonly #sharing = h("section", { class: "panel sheet share", part: "share", "aria-label": "Share", hidden: "" });
  readonly #help = helpPanel(() => this.#open(undefined));
  readonly #bar = h("progress", { class: "loading", max: "1", "aria-label": "Loading the city" });
  readonly #notices = h("div", { class: "notices", role: "alert" });
  readonly #climb = h("div", { class: "climb" });
  readonly #layer: HTMLElement;
  readonly #panels: Panels;
  #share: SharePanel | undefined;
  /** The help that shows at first goes when the visitor moves. */
  #isGreeting = true;

  constructor(city: AjarCity, root: ShadowRoot, stage: HTMLElement, session: Session) {
    this.#city = city;
    this.#root = root;
    this.#session = session;
    this.#announcer = new Announcer(session.explorer, this.#stop.signal);
    this.#stage = stage;
    // Notices that would pass anyway must not cover a panel that the visitor has since asked for.
    this.#panels = new Panels(session.explorer, () =>
      this.#notices.replaceChildren(...this.#notices.querySelectorAll(".lasting")),
    );
    this.#panels.open(() => (this.#help.hidden = true), false);
    this.#controls = new Controls(stage, this.commands, (text) => this.notify(text), this.#stop.signal);
    this.#minimap = new Minimap(session.explorer);
    this.#indoors = new Indoors(session, stage, this.commands);
    this.#figures = new Figures(city, session);
    this.#menu = new Menu(city, session, this.#figures);
    this.#toolbar = new Toolbar(city, session.explorer, {
      share: button("link", "Share", () => this.#toggleShare()),
      fullscreen: fullscreenButton(city, this.#stop.signal),
      help: button("help", "Help", () => this.#toggle(this.#help)),
      menu: button("menu", "Menu", () => this.#toggle(this.#menu.element)),
    });
    this.#climb.append(this.#climbButton("up", "Climb", 1), this.#climbButton("down", "Descend", -1));

    const parts = [this.#bar, this.#minimap.element, this.#figures.element, this.#climb, this.#toolbar.element];
    this.#layer = h("div", { class: "hud" }, ...this.#indoors.elements, ...parts, ...this.#sheets);
    steerAfterClick(stage, this.#toolbar.element);
    const onKey = ({ key }: KeyboardEvent) => key === "Escape" && this.#open(undefined);
    for (const part of [stage, this.#layer]) part.addEventListener("keydown", onKey, { signal: this.#stop.signal });
    // A notice that goes would take the keys with it.
    const refocus = ({ target }: Event) =>
      (target as Element).closest("button") && stage.focus({ preventScroll: true });
    this.#notices.addEventListener("click", refocus);
    this.#menu.element.addEventListener("submit", () => this.#open(undefined));
    adopt(root, HUD_SHEET);
    stage.after(this.#layer);
    root.append(this.#notices, this.#announcer.element);

    const [notify, closePanel] = [this.notify.bind(this), () => this.#open(undefined)];
    const openPanel = (close: () => void) => this.#panels.open(close);
    const [layer, commands, { signal }] = [this.#layer, this.commands, this.#stop];
    const host = { city, root, session, stage, layer, commands, signal, notify, openPanel, closePanel };
    const workshop = new Workshop(host);
    this.maps = new Maps(host, workshop);
    const [copy, opened] = [
      this.#copy.bind(this),
      async () => void (await Promise.all([this.maps.opened, this.quests.placed])),
    ];
    this.changes = new Changes({ ...host, copy, opened });
    const own = { changes: this.changes, maps: this.maps, minimap: this.#minimap, workshop };
    this.quests = new Quests({ ...host, ...own });
    this.#menu.rows.append(...this.quests.menuRows, this.changes.menuRow, ...this.maps.menuRows);
    this.#menu.rows.append(
      ...offerStyles(host, workshop),
      textButton("Keys and touch", () => {
        this.#open(this.#help);
        this.#stage.focus({ preventScroll: true });
      }),
    );
    this.#menu.element.addEventListener("submit", () => this.maps.leave());

    const switchTo = (mode: string) => () =>
      city.setAttribute("mode", session.explorer.send("pose").mode === mode ? "walk" : mode);
    this.commands.set("KeyF", switchTo("fly")).set("KeyT", switchTo("tour"));
    this.commands.set("KeyH", () => this.#toggle(this.#help)).set("KeyI", () => this.#figures.toggle());
  }

  /** Takes the `ui` attribute. Notices show whatever it is. */
  show(ui: string | null): void {
    const wanted = wantedControls(ui);
    this.#layer.hidden = wanted.length === 0;
    this.#stage.classList.toggle("bare", this.#layer.hidden);
    this.#layer.classList.toggle("no-tools", !wanted.includes("tools"));
    for (const control of this.#layer.querySelectorAll<HTMLElement>("[data-ui]"))
      control.classList.toggle("unwanted", !wanted.includes(control.dataset.ui ?? ""));
    for (const panel of this.#sheets) panel.hidden ||= !wanted.includes(panel.part.value);
  }

  /** Tells the visitor and the page if an attribute has a bad value. */
  check(attribute: string): void {
    const text = complaint(attribute, this.#city.getAttribute(attribute));
    if (text) this.notify(text, "warning");
  }

  steer(seconds: number): void {
    const { right, up, forward, hurry, yaw, pitch } = this.#controls.read(seconds);
    this.#session.explorer.send("move", {
      steer: { turn: [yaw, pitch], motion: [right, up, forward], hurry, seconds },
    });
    if (this.#isGreeting && (right || forward)) this.#help.hidden = true;
  }

  refresh(progress: number): void {
    this.#announcer.refresh();
    this.#panels.refresh();
    if (this.#layer.hidden) return;
    if (!this.#sharing.hidden) this.#share?.refresh();
    this.#bar.value = progress;
    this.#bar.hidden = progress === 1;
    this.#climb.hidden = this.#session.explorer.send("pose").mode !== "fly";
    for (const part of [this.maps, this.#toolbar, this.#menu, this.#minimap, this.#figures, this.#indoors])
      part.refresh();
  }

  /** A notice with buttons stays until it is dismissed. A warning is an `error` event too. */
  notify(text: string, kind: keyof typeof NOTICE_MS = "note", ...buttons: HTMLElement[]): HTMLElement {
    const notice = h("div", { class: `panel ${kind}`, part: "notice" }, h("span", {}, text), ...buttons);
    notice.append(button("close", "Dismiss", () => notice.remove()));
    const others = [...this.#notices.children].filter((other) => other.textContent !== notice.textContent);
    this.#notices.replaceChildren(...others.slice(1 - MAX_NOTICES), notice);
    if (buttons.length > 0) notice.classList.add("lasting");
    else setTimeout(() => notice.remove(), NOTICE_MS[kind]);
    // A listener may change the element, which must not happen in the middle of a change.
    if (kind === "warning") queueMicrotask(() => this.#city.dispatchEvent(errorEvent(new Error(text), false)));
    return notice;
  }

  close(): void {
    this.#stop.abort();
    this.#layer.remove();
    this.#notices.remove();
  }

  get #sheets(): HTMLElement[] {
    return [this.#help, this.#menu.element, this.#sharing];
  }

  async #toggleShare(): Promise<void> {
    try {
      const { SharePanel } = await import("../share/panel.ts");
      if (this.#stop.signal.aborted) return;
      const [notify, copy, close] = [this.notify.bind(this), this.#copy.bind(this), () => this.#open(undefined)];
      this.#share ??= new SharePanel(this.#sharing, { city: this.#city, root: this.#root, notify, copy, close });
      this.#toggle(this.#sharing);
      this.#share.open();
    } catch (cause) {
      this.notify(`The share panel did not load (${cause}). Here is the link: ${this.#city.link()}`, "warning");
    }
  }

  #toggle(panel: HTMLElement): void {
    this.#open(panel.hidden ? panel : undefined);
  }

  #open(chosen: HTMLElement | undefined): void {
    this.#isGreeting = false;
    this.#panels.close();
    if (chosen) {
      this.#panels.open(() => (chosen.hidden = true), false);
      chosen.hidden = false;
      this.#menu.refresh();
    } else this.#stage.focus({ preventScroll: true });
  }

  #climbButton(icon: "up" | "down", label: string, climb: number): HTMLButtonElement {
    const element = button(icon, label, () => {});
    for (const type of ["pointerdown", "pointerup", "pointercancel", "pointerleave"]) {
      element.addEventListener(type, () => {
        this.#controls.climb = type === "pointerdown" ? climb : 0;
      });
    }
    return element;
  }

  async #copy(source: string | Promise<string>, what = "Link"): Promise<void> {
    const [isCopied, text] = await Promise.all([writeClipboard(source), source]);
    if (isCopied) this.notify(`${what} copied${isLocal(text) ? ". Its city is only in this browser." : ""}`);
    else
      this.notify(`This browser keeps the clipboard to itself. Here is the ${what.toLowerCase()}: ${text}`, "warning");
  }
}
