// <ajar-city>: the public face. It loads the rest when it joins a page.

import baseStyle from "./base.css";
import type { Face } from "./changes/change.ts";
import type { Changes, Room } from "./changes/changes.ts";
import { isLinkKey, LINK_KEYS, type LinkKey, writeLink } from "./link.ts";
import type { Backend } from "./program.ts";
import type { Move, QuestView } from "./quest/view.ts";
import type { Session } from "./session.ts";
import { h, sheet } from "./ui/dom.ts";
import type { Hud } from "./ui/hud.ts";

/** Metres east, up and south; then yaw and pitch in degrees. */
export interface Pose {
  pos: [number, number, number];
  look: [number, number];
}

/** `lot`, `level` and `room` are `null` outdoors. */
export interface Whereabouts extends Pose {
  lot: string | null;
  level: number | null;
  room: string | null;
}

/** Counted from the last frame. */
export interface Stats {
  backend: Backend;
  workers: number;
  /** In the frustum. */
  buildings: number;
  /** Those of them that were left out, as nearer ones hide them. */
  hiddenBuildings: number;
  rooms: number;
  /** In all passes, and in the busiest one. */
  drawCalls: number;
  passDrawCalls: number;
  triangles: number;
  /** The main thread's time. */
  cpuMs: number;
  gpuBytes: number;
  /** Of the main thread and the workers together. */
  wasmBytes: number;
}

function assertFinite(name: string, numbers: unknown, count: number): void {
  if (!Array.isArray(numbers) || numbers.length !== count || !numbers.every(Number.isFinite)) {
    throw new TypeError(`${name} takes ${count} finite numbers, not ${JSON.stringify(numbers)}`);
  }
}

export class AjarCity extends HTMLElement {
  static readonly observedAttributes = [...LINK_KEYS, "paused", "ui", "changes"];

  readonly #root = this.attachShadow({ mode: "open", delegatesFocus: true });
  readonly #stage = h("div", { class: "stage", tabindex: "0", role: "application", "aria-label": "City view" });
  readonly #status = h("div", { class: "status", role: "status" });
  #ready!: Promise<void>;
  #settleReady!: { resolve(): void; reject(error: unknown): void };
  /** Stands for the present stay in a page, while there is one. */
  #stay: object | undefined;
  #session: Session | undefined;
  #hud: Hud | undefined;
  #announced = { view: "", progress: -1, lot: null as string | null };

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet(baseStyle)];
    this.#root.append(this.#stage, this.#status);
    this.#renewReady();
  }

  /** Resolved once it can draw, paused or not; rejected with the cause if it cannot. */
  get ready(): Promise<void> {
    return this.#ready;
  }

  /** While true, it draws only on `frame()`. */
  get paused(): boolean {
    return this.hasAttribute("paused");
  }

  set paused(value: boolean) {
    this.toggleAttribute("paused", value);
  }

  /** Resolved when all that this view needs is generated and uploaded. It works while paused. */
  async settled(): Promise<void> {
    await this.ready;
    await this.#hud?.maps.opened;
    await this.#hud?.quests.settled();
    await this.#changes().loaded();
    await this.#running().settled();
  }

  /** Resolved when one frame is drawn and the GPU has finished it. */
  async frame(): Promise<void> {
    await this.ready;
    await this.#changes().loaded();
    await this.#running().frame();
  }

  /** This view as a PNG. */
  async screenshot(): Promise<Blob> {
    await this.ready;
    await this.#changes().loaded();
    const read = (canvas: HTMLCanvasElement) => new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    const blob = await this.#running().frame(read);
    if (!blob) throw new Error("The canvas gave no picture.");
    return blob;
  }

  /** Moves the camera. What is left out stays as it is. */
  teleport({ pos, look }: Partial<Pose>): void {
    if (pos) assertFinite("pos", pos, 3);
    if (look) assertFinite("look", look, 2);
    this.#running();
    if (pos) this.#set("pos", pos.join());
    if (look) this.#set("look", look.join());
    this.#hud?.quests.current?.sync();
  }

  /** Moves east and south in metres as a walker would, with collision and gravity. */
  walk(dx: number, dz: number): void {
    assertFinite("walk", [dx, dz], 2);
    const session = this.#running();
    session.explorer.walk(dx, dz);
    this.#hud?.quests.current?.sync();
    session.wake();
  }

  /** Sends the lift that the visitor stands in to a storey. The next `walk` waits for it to arrive. */
  ride(level: number): void {
    const session = this.#running();
    if (!(Number.isInteger(level) && level >= 0 && level < 65536 && session.explorer.ride(level))) {
      throw new RangeError(`The visitor is not in a lift that stops at level ${level}.`);
    }
    session.wake();
  }

  where(): Whereabouts {
    const [x = 0, y = 0, z = 0, yaw = 0, pitch = 0] = this.#running().explorer.pose();
    const [lot = null, level, room = null, type] = this.#running().explorer.room();
    const place = lot && type !== "roof" ? { lot, level: Number(level), room } : { lot: null, level: null, room: null };
    return { pos: [x, y, z], look: [yaw, pitch], ...place };
  }

  /** Paints the room that the visitor is in. With `seconds`, the paint fades after that long. */
  paint(color: string, options?: { face?: Face; material?: string; seconds?: number }): void {
    this.#changes().paint(color, options);
  }

  /** The room that the visitor is in, or `null` outdoors. */
  room(): Room | null {
    return this.#changes().room();
  }

  /** All that the page shows of the quest, or `null` in another world. */
  quest(): QuestView | null {
    this.#running();
    return this.#hud?.quests.current?.view ?? null;
  }

  /** Deals with what is within reach in a quest, or makes a move in a fight. Returns whether it could. */
  interact(move?: Move): boolean {
    this.#running();
    return this.#hud?.quests.current?.interact(move) ?? false;
  }

  /** The quest as `ajar quest` writes it, as a JSON file. */
  async exportQuest(): Promise<Blob> {
    await this.ready;
    await this.#hud?.quests.settled();
    const quest = this.#hud?.quests.current;
    if (!quest) throw new Error("This world is no quest.");
    return quest.export();
  }

  /** Resolved when every change so far is committed to IndexedDB; rejected with the cause if that fails. */
  async saved(): Promise<void> {
    await this.ready;
    await this.#changes().saved();
  }

  /** The visitor's own changes to this world, as a JSON file. */
  async exportChanges(): Promise<Blob> {
    await this.ready;
    this.#changes().sync();
    return this.#changes().run((keeper) => keeper.export());
  }

  /** Adds the changes of such a file to the visitor's own. If it is rejected, nothing has changed. */
  async importChanges(file: Blob): Promise<void> {
    if (!(file instanceof Blob)) throw new TypeError("importChanges takes a Blob or a File.");
    await this.ready;
    const changes = this.#changes();
    await changes.run((keeper) => keeper.import(file));
    await changes.loaded();
    // Where storage fails, the changes are in memory and the visitor has been told.
    await changes.saved().catch(() => {});
  }

  /** This view as an address on the site that the element's script came from. */
  link(): string {
    const { explorer } = this.#running();
    const data = this.#hud?.maps.address;
    const own = {
      data,
      seed: data ? undefined : explorer.get("seed"),
      shared: this.getAttribute("shared") ?? undefined,
      ...this.#hud?.quests.keys,
    };
    const value = (key: LinkKey) => (key in own ? own[key as keyof typeof own] : explorer.get(key));
    return new URL(`./${writeLink(value)}`, import.meta.url).href;
  }

  stats(): Stats {
    const { explorer, program, pool, cpuMs } = this.#running();
    const [buildings = 0, rooms = 0, drawCalls = 0, passDrawCalls = 0, triangles = 0, gpuBytes = 0, hiddenBuildings = 0] = explorer.counts();
    const [backend, workers, wasmBytes] = [
      program.backend,
      pool.workers,
      program.memory.buffer.byteLength + pool.wasmBytes,
    ];
    return { backend, workers, buildings, hiddenBuildings, rooms, drawCalls, passDrawCalls, triangles, cpuMs, gpuBytes, wasmBytes };
  }

  connectedCallback(): void {
    if (this.#stay) return;
    const stay = {};
    this.#stay = stay;
    this.#status.replaceChildren(h("span", { class: "spinner" }), "Growing a city…");
    this.#status.hidden = false;
    this.#start(stay).catch((error: Error) => this.#stay === stay && this.#fail(error));
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back before this runs.
    queueMicrotask(() => {
      if (this.isConnected || !this.#stay) return;
      this.#stay = undefined;
      this.#stop(new Error("The element was removed from the page."));
      this.#renewReady();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (!this.#session) return;
    if (isLinkKey(name)) this.#set(name, value);
    if (name === "seed") this.#applyAttributes(["pos", "look"]);
    if (name === "ui") this.#hud?.show(value);
    this.#session.wake();
  }

  async #start(stay: object): Promise<void> {
    const [{ Session }, { Hud }] = await Promise.all([import("./session.ts"), import("./ui/hud.ts")]);
    const session = await Session.open({
      stage: this.#stage,
      isPaused: () => this.paused,
      steer: (seconds) => this.#hud?.steer(seconds),
      refresh: () => this.#refresh(),
      fail: (error) => this.#fail(error),
    });
    if (this.#stay !== stay) return session.close();

    this.#session = session;
    this.#hud = new Hud(this, this.#root, this.#stage, session);
    this.#hud.show(this.getAttribute("ui"));
    this.#applyAttributes(LINK_KEYS);
    const { maps, quests, changes } = this.#hud;
    await maps.opened;
    await quests.settled();
    await changes.loaded();
    if (this.#stay !== stay) return;
    session.wake();
    this.#settleReady.resolve();
    this.dispatchEvent(new Event("load"));
  }

  #stop(reason: Error): void {
    const session = this.#session;
    this.#settleReady.reject(reason);
    this.#hud?.close();
    this.#session = this.#hud = undefined;
    session?.close(reason);
  }

  #fail(error: Error): void {
    this.#status.replaceChildren(error.message);
    this.#status.hidden = false;
    this.dispatchEvent(new ErrorEvent("error", { error, message: error.message }));
    this.#stop(error);
  }

  #renewReady(): void {
    this.#ready = new Promise((resolve, reject) => {
      this.#settleReady = { resolve, reject };
    });
    // The element shows the cause itself, so a page need not listen.
    this.#ready.catch(() => {});
  }

  #running(): Session {
    if (!this.#session) throw new Error("<ajar-city> is not running; wait for its `ready` promise first.");
    return this.#session;
  }

  #changes(): Changes {
    this.#running();
    return (this.#hud as Hud).changes;
  }

  #applyAttributes(keys: readonly LinkKey[]): void {
    for (const key of keys.filter((key) => this.hasAttribute(key))) this.#set(key, this.getAttribute(key));
  }

  #set(key: LinkKey, value: string | null): void {
    // A map starts at its own start, unless the attributes say where.
    if (key === "data") this.#hud?.maps.open(value, () => this.#applyAttributes(["pos", "look"]));
    if (key === "world" && !/^\s*(quest|city)\s*$/i.test(value ?? "city"))
      this.#hud?.notify(
        `“world” cannot be “${value?.slice(0, 40)}”, so it has its default. It takes city or quest.`,
        "warning",
      );
    const notice = this.#session?.explorer.set(key, value);
    if (["seed", "data", "world", "rules"].includes(key))
      this.#hud?.quests.follow(() => this.#applyAttributes(["mode", "pos", "look"]));
    if (notice) this.#hud?.notify(notice, "warning");
    this.#session?.wake();
  }

  /** Brings the controls up to date, and tells the page what has changed. */
  #refresh(): void {
    if (!this.#session) return;
    const { explorer, frames } = this.#session;
    this.#hud?.quests.current?.sync();
    this.#hud?.changes.sync();
    const now = { view: this.link(), progress: explorer.progress(), lot: this.where().lot };
    const before = this.#announced;
    this.#announced = now;
    this.#status.hidden = frames > 0 || this.paused;
    this.#hud?.refresh(now.progress);
    if (now.progress !== before.progress)
      this.dispatchEvent(new CustomEvent("progress", { detail: { progress: now.progress } }));
    for (const [type, lot] of Object.entries({ leave: before.lot, enter: now.lot })) {
      if (lot && now.lot !== before.lot) this.dispatchEvent(new CustomEvent(type, { detail: { lot } }));
    }
    if (now.view !== before.view && this.#session)
      this.dispatchEvent(new CustomEvent("camera-change", { detail: this.where() }));
  }
}
