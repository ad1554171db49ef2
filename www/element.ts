// <ajar-city>: the public face. It loads the rest when it comes into view.

import type { Changes } from "./changes/changes.ts";
import { AjarAttributes, adoptProperties } from "./element/attributes.ts";
import baseStyle from "./element/base.css";
import { Cover, errorEvent } from "./element/cover.ts";
import type { AjarCityEventMap, PaintOptions, Pose, Room, Stats, Whereabouts } from "./element/types.ts";
import { isExplorerKey, isLinkKey, LINK_KEYS, type LinkKey, PAGE_KEYS, siteAddress, writeLink } from "./link.ts";
import type { Move, QuestView } from "./quest/view.ts";
import type { Session, SessionHost } from "./session.ts";
import { h, sheet } from "./ui/dom.ts";
import type { Hud } from "./ui/hud.ts";

/** It loads and draws from this far outside the window. */
const VIEW_MARGIN = "100px";
/** Setting one of these takes the visitor elsewhere. */
const JUMPS = ["seed", "data", "world", "pos"];

const NOT_RUNNING = "<ajar-city> is not running; wait for its `ready` promise first.";

/** What is carried over to a session on the other back end. */
type Resumption = Record<"seed" | "pos" | "look", string>;

/** Why work was cut short that the next session will take up. */
const RESUMING = new Error("Ajar is changing to WebGL2.");

function scriptsFailed(cause: unknown): never {
  throw new Error(`Ajar's scripts did not load (${cause}). Please reload the page.`, { cause });
}

function assertFinite(name: string, numbers: unknown, count: number): void {
  if (!Array.isArray(numbers) || numbers.length !== count || !numbers.every(Number.isFinite)) {
    throw new TypeError(`${name} takes ${count} finite numbers, not ${JSON.stringify(numbers)}`);
  }
}

/**
 * An endless city where every door opens.
 *
 * @tagname ajar-city
 * @fires {Event} load - `ready` has resolved.
 * @fires {CustomEvent<{progress: number}>} progress - More of the view has arrived; `progress` runs from 0 to 1.
 * @fires {AjarErrorEvent} error - Something has gone wrong, and the element shows what.
 * @fires {CustomEvent<CameraChange>} camera-change - `link()` has changed.
 * @fires {CustomEvent<{lot: string}>} enter - The visitor has entered a building.
 * @fires {CustomEvent<{lot: string}>} leave - The visitor has left a building.
 * @fires {CustomEvent<{cause: Cause, lots: string[]}>} change - A room or a door has been changed.
 * @csspart stage - What holds the picture, and takes keys and touches.
 * @csspart poster - The picture that shows until the first frame.
 * @csspart status - The progress, or why the element has stopped.
 * @csspart toolbar - The bar along the bottom.
 * @csspart minimap - The round map.
 * @csspart help - The panel of keys.
 * @csspart menu - The panel of settings.
 * @csspart share - The share panel.
 * @csspart notice - Each message.
 * @cssprop [--ajar-accent=#ffc861] - Pressed buttons, sliders and progress.
 * @cssprop [--ajar-on-accent=#1a1608] - Text on the accent.
 * @cssprop [--ajar-panel=#11161de8] - The background of panels.
 * @cssprop [--ajar-text=#f4f1ea] - Text and icons.
 * @cssprop [--ajar-radius=14px] - The corners of panels.
 * @cssprop --ajar-font - A `font` shorthand.
 * @cssprop --ajar-focus - The ring that shows keyboard focus; the accent, unless given.
 */
export class AjarCity extends AjarAttributes {
  declare addEventListener: (<Type extends keyof AjarCityEventMap>(
    type: Type,
    listener: (this: AjarCity, event: AjarCityEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement["addEventListener"];
  declare removeEventListener: (<Type extends keyof AjarCityEventMap>(
    type: Type,
    listener: (this: AjarCity, event: AjarCityEventMap[Type]) => unknown,
    options?: boolean | EventListenerOptions,
  ) => void) &
    HTMLElement["removeEventListener"];

  readonly #root = this.attachShadow({ mode: "open", delegatesFocus: true });
  readonly #stage = h("div", {
    class: "stage",
    part: "stage",
    tabindex: "0",
    role: "application",
    "aria-label": "City view",
  });
  readonly #cover = new Cover(() => this.#checkPoster());
  readonly #watcher = new IntersectionObserver((entries) => this.#watch(entries), { rootMargin: VIEW_MARGIN });
  /** Unknown until the browser first renders it. */
  #isInView: boolean | undefined;
  #hasJumped = false;
  /** Whether a script waits for `ready`. If none does, the first picture comes before what only the methods need. */
  #isAwaited = false;
  #ready!: Promise<void>;
  #settleReady!: { resolve(): void; reject(error: unknown): void };
  /** Stands for the present stay in a page, while there is one. */
  #stay: object | undefined;
  #session: Session | undefined;
  #hud: Hud | undefined;
  /** Those that came before the controls that show them. */
  readonly #warnings: string[] = [];
  #announced = { view: [] as unknown[], progress: -1, lot: null as string | null };

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet(baseStyle)];
    this.#root.append(this.#stage, this.#cover.element);
    this.#renewReady();
  }

  /** Resolved once it can draw, paused or not; rejected with the cause if it cannot. */
  get ready(): Promise<void> {
    this.#isAwaited = true;
    // `#start` hears of a failure.
    this.#session?.load("interiors").catch(() => {});
    return this.#ready;
  }

  /** Resolved when all that this view needs is generated and uploaded. It works while paused. */
  async settled(): Promise<void> {
    await this.#withSession(async () => {
      await this.#hud?.maps.opened;
      await this.#hud?.quests.settled();
      await this.#changes().loaded();
      await this.#running().settled();
    });
  }

  /** Resolved when one frame is drawn and the GPU has finished it. */
  async frame(): Promise<void> {
    await this.#frame();
  }

  /** This view as a PNG. */
  async screenshot(): Promise<Blob> {
    const blob = await this.#frame((canvas) => new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)));
    if (!blob) throw new Error("The canvas gave no picture.");
    return blob;
  }

  /** Moves the camera. What is left out stays as it is. */
  teleport({ pos, look }: Partial<Pose>): void {
    if (pos) assertFinite("pos", pos, 3);
    if (look) assertFinite("look", look, 2);
    this.#running();
    this.#hasJumped ||= Boolean(pos);
    if (pos) this.#set("pos", pos.join());
    if (look) this.#set("look", look.join());
    this.#hud?.quests.current?.sync();
  }

  /** Moves east and south in metres as a walker would, with collision and gravity. */
  walk(dx: number, dz: number): void {
    assertFinite("walk", [dx, dz], 2);
    const session = this.#running();
    // A listener can get here before `ready`.
    if (!this.#hud)
      return void this.ready.then(
        () => this.walk(dx, dz),
        () => {},
      );
    session.explorer.send("move", { walk: [dx, dz] });
    this.#hud?.quests.current?.sync();
    session.wake();
  }

  /** Sends the lift that the visitor stands in to a storey. The next `walk` waits for it to arrive. */
  ride(level: number): void {
    const session = this.#running();
    if (
      !(
        this.#hud &&
        Number.isInteger(level) &&
        Math.abs(level) < 2 ** 15 &&
        session.explorer.send("move", { ride: level })
      )
    ) {
      throw new RangeError(`The visitor is not in a lift that stops at level ${level}.`);
    }
    session.wake();
  }

  /** Where the eye is now. */
  where(): Whereabouts {
    const { explorer } = this.#running();
    const { pos, look } = explorer.send("pose");
    const room = explorer.send("room");
    if (!room || room.type === "roof") return { pos, look, lot: null, level: null, room: null };
    return { pos, look, lot: room.lot, level: room.level, room: room.id };
  }

  /** Paints the room that the visitor is in. */
  paint(color: string, options?: PaintOptions): void {
    this.#changes().paint(color, options);
  }

  /** The room that the visitor is in, or `null` outdoors. */
  room(): Room | null {
    this.#running();
    return this.#hud?.changes.room() ?? null;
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
    await this.#load();
    await this.#hud?.quests.settled();
    const quest = this.#hud?.quests.current;
    if (!quest) throw new Error("This world is no quest.");
    return quest.export();
  }

  /** Resolved when every change so far is committed to IndexedDB; rejected with the cause if that fails. */
  async saved(): Promise<void> {
    await this.#load();
    await this.#changes().saved();
  }

  /** The visitor's own changes to this world, as a JSON file. */
  async exportChanges(): Promise<Blob> {
    await this.#load();
    this.#changes().sync();
    return this.#changes().run((repository) => repository.export());
  }

  /** Adds the changes of such a file to the visitor's own. If it is rejected, nothing has changed. */
  async importChanges(file: Blob): Promise<void> {
    if (!(file instanceof Blob)) throw new TypeError("importChanges takes a Blob or a File.");
    await this.#load();
    const changes = this.#changes();
    await changes.run((repository) => repository.import(file));
    await changes.loaded();
    // Where storage fails, the changes are in memory and the visitor has been told.
    await changes.saved().catch(() => {});
  }

  /** This view as an address on the `site`. */
  link(): string {
    return siteAddress(this.#linkKeys(), this.site);
  }

  /** Counted from the last frame. */
  stats(): Stats {
    const { explorer, program, pool, cpuMs } = this.#running();
    const wasmBytes = program.memory.buffer.byteLength + pool.wasmBytes;
    return { backend: program.backend, workers: pool.workers, ...explorer.send("stats"), cpuMs, wasmBytes };
  }

  connectedCallback(): void {
    adoptProperties(this);
    this.#watcher.observe(this);
    this.#loadIfDue();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back before this runs.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#watcher.disconnect();
      this.#isInView = undefined;
      this.#stay = undefined;
      this.#stop(new Error("The element was removed from the page."));
      this.#cover.wait();
      this.#renewReady();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "poster") this.#cover.poster = value;
    if (name === "loading") this.#loadIfDue();
    if (!this.#session) return;
    this.#hasJumped ||= JUMPS.includes(name);
    if (isLinkKey(name)) this.#set(name, value);
    if (name === "seed") this.#applyAttributes(["pos", "look"]);
    if (name === "ui") this.#hud?.show(value);
    this.#hud?.check(name);
    this.#session.wake();
  }

  #watch(entries: IntersectionObserverEntry[]): void {
    this.#isInView = entries.at(-1)?.isIntersecting ?? false;
    this.#loadIfDue();
    this.#session?.wake();
  }

  #loadIfDue(): void {
    if (this.#isInView || this.loading?.trim().toLowerCase() === "eager") this.#begin();
  }

  /** Starts, if it is in a page and has not yet, whether it is in view or not. */
  #begin(resumption?: Resumption): void {
    if (this.isConnected && !this.#stay) {
      const stay = {};
      this.#stay = stay;
      this.#start(stay, resumption).catch((error: Error) => this.#stay === stay && this.#fail(error));
    }
  }

  #load(): Promise<void> {
    this.#begin();
    return this.ready;
  }

  async #withSession<T>(work: () => Promise<T>): Promise<T> {
    await this.#load();
    return work().catch((error: unknown) => (error === RESUMING ? this.#withSession(work) : Promise.reject(error)));
  }

  #frame<T>(read?: (canvas: HTMLCanvasElement) => T): Promise<T | undefined> {
    return this.#withSession(async () => {
      await this.#changes().loaded();
      return this.#running().frame(read);
    });
  }

  async #start(stay: object, resumption?: Resumption): Promise<void> {
    // A script may ask for `ready` just after it has added the element.
    await Promise.resolve();
    // The endless city needs neither the controls nor the interiors for its first picture.
    const isPictureFirst = !this.#isAwaited && !resumption && !this.hasAttribute("data") && !this.hasAttribute("world");
    const program = import("./program.ts").then(({ preload }) => preload(!isPictureFirst));
    const scripts = Promise.all([import("./session.ts"), !isPictureFirst && import("./ui/hud.ts"), program]);
    const [{ Session }, controls] = await scripts.catch(scriptsFailed);
    const host: SessionHost = {
      stage: this.#stage,
      isPaused: () => this.paused || !(this.#isInView ?? !document.hidden),
      steer: (seconds) => this.#hud?.steer(seconds),
      refresh: () => this.#refresh(),
      wait: (text) => this.#cover.wait(text),
      warn: (text) => this.#warn(text),
      changeToWebGl: () => this.#changeToWebGl(),
      fail: (error) => this.#fail(error),
    };
    const linkSeed = this.getAttribute("seed") ?? undefined;
    const chunk = isPictureFirst ? undefined : "interiors";
    const session = await Session.open(host, {
      linkSeed,
      chunk,
      seed: resumption?.seed,
      avoid: resumption && "webgpu",
    });
    if (this.#stay !== stay) return session.close();

    this.#cover.wait();
    this.#session = session;
    if (linkSeed !== undefined && !this.hasAttribute("seed")) this.#set("seed", null);
    if (isPictureFirst) {
      this.#applyAttributes(LINK_KEYS);
      session.wake();
      session.watchStart();
      if (!this.#isAwaited) await session.afterFirstPicture();
      if (this.#stay !== stay) return;
    }
    const [{ Hud }] = await Promise.all([
      controls || import("./ui/hud.ts").catch(scriptsFailed),
      session.load("interiors"),
    ]);
    if (this.#stay !== stay) return;

    const hud = new Hud(this, this.#root, this.#stage, session);
    this.#hud = hud;
    hud.show(this.getAttribute("ui"));
    for (const name of AjarCity.observedAttributes) hud.check(name);
    for (const text of this.#warnings.splice(0)) this.#warn(text);
    if (this.#cover.hasBadPoster) this.#checkPoster();
    this.#applyAttributes(isPictureFirst ? PAGE_KEYS : LINK_KEYS);
    await hud.maps.opened;
    await hud.quests.settled();
    await hud.changes.loaded();
    if (this.#stay !== stay) return;
    if (resumption) for (const key of ["pos", "look"] as const) this.#set(key, resumption[key]);
    session.wake();
    if (!isPictureFirst) session.watchStart();
    this.#settleReady.resolve();
    if (!resumption) this.dispatchEvent(new Event("load"));
  }

  /** WebGL2 may still work where WebGPU has stopped. It is another program, so the visit starts again where it was. */
  #changeToWebGl(): void {
    const { seed, pos, look } = this.#running().explorer.send("link");
    this.#stay = undefined;
    this.#stop(RESUMING);
    this.#cover.wait();
    this.#renewReady();
    this.#begin({ seed, pos, look });
  }

  #stop(reason: Error): void {
    const session = this.#session;
    this.#settleReady.reject(reason);
    this.#hud?.close();
    this.#session = this.#hud = undefined;
    this.#announced.view = [];
    this.#warnings.length = 0;
    session?.close(reason);
  }

  #fail(error: Error): void {
    this.#stop(error);
    this.#cover.fail(error.message);
    this.dispatchEvent(errorEvent(error, true));
  }

  #warn(text: string): void {
    if (this.#hud) this.#hud.notify(text, "warning");
    else this.#warnings.push(text);
  }

  #checkPoster(): void {
    this.#hud?.notify(`“poster” cannot be “${this.poster?.slice(0, 80)}”: no picture loads from there.`, "warning");
  }

  #renewReady(): void {
    this.#ready = new Promise((resolve, reject) => {
      this.#settleReady = { resolve, reject };
    });
    // The element shows the cause itself, so a page need not listen.
    this.#ready.catch(() => {});
  }

  #running(): Session {
    if (!this.#session) throw new Error(NOT_RUNNING);
    return this.#session;
  }

  #changes(): Changes {
    if (!this.#hud) throw new Error(NOT_RUNNING);
    return this.#hud.changes;
  }

  /** The link from `#` on. */
  #linkKeys(): string {
    const values: Partial<Record<LinkKey, string>> = { ...this.#running().explorer.send("link"), ...this.#pageKeys() };
    return writeLink((key) => (key === "seed" && values.data ? undefined : values[key]));
  }

  /** Those that the explorer does not hold. */
  #pageKeys(): Partial<Record<LinkKey, string>> {
    return {
      data: this.#hud?.maps.address,
      shared: this.getAttribute("shared") ?? undefined,
      ...this.#hud?.quests.keys,
    };
  }

  #applyAttributes(keys: readonly LinkKey[]): void {
    for (const key of keys.filter((key) => this.hasAttribute(key))) this.#set(key, this.getAttribute(key));
  }

  #set(key: LinkKey, value: string | null): void {
    // A map starts at its own start, unless the attributes say where.
    if (key === "data") this.#hud?.maps.open(value, () => this.#applyAttributes(["pos", "look"]));
    const notice = isExplorerKey(key) && this.#session?.explorer.send("set", key, value ?? undefined);
    if (["seed", "data", "world", "rules"].includes(key))
      this.#hud?.quests.follow(() => this.#applyAttributes(["mode", "pos", "look"]));
    if (notice) this.#warn(notice);
    this.#session?.wake();
  }

  /** Brings the controls up to date, and tells the page what has changed. */
  #refresh(): void {
    if (!this.#session) return;
    const { explorer, frames } = this.#session;
    this.#hud?.quests.current?.sync();
    this.#hud?.changes.sync();
    // While a map is on its way, the link names neither the world that is left nor the one that comes.
    const [before, isBetween] = [this.#announced, this.#hud?.maps.isOpening];
    const view = isBetween
      ? before.view
      : [explorer.send("linkRevision"), this.site, ...Object.values(this.#pageKeys())];
    const now = { view, progress: explorer.send("loading").progress, lot: this.where().lot };
    this.#announced = now;
    this.#cover.show(now.progress, frames > 0, this.paused);
    // Steering ends a tour.
    if (this.mode === "tour" && explorer.send("pose").mode === "fly") this.mode = "fly";
    this.#hud?.refresh(now.progress);
    if (now.progress !== before.progress)
      this.dispatchEvent(new CustomEvent("progress", { detail: { progress: now.progress } }));
    for (const [type, lot] of Object.entries({ leave: before.lot, enter: now.lot })) {
      if (lot && now.lot !== before.lot) this.dispatchEvent(new CustomEvent(type, { detail: { lot } }));
    }
    const jumped = this.#hasJumped;
    if (!isBetween) this.#hasJumped = false;
    if (now.view.some((part, index) => part !== before.view[index]) && this.#session)
      this.dispatchEvent(new CustomEvent("camera-change", { detail: { ...this.where(), jumped } }));
  }
}
