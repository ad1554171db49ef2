// The part of quest worlds that every visit loads: it follows the attributes, and fetches the rest on demand.

import type { Changes } from "../changes/changes.ts";
import { whenCompiled } from "../late-programs.ts";
import type { Maps } from "../maps/maps.ts";
import type { Workshop } from "../styles/workshop.ts";
import { textButton } from "../ui/buttons.ts";
import type { PartHost } from "../ui/host.ts";
import type { Minimap } from "../ui/minimap.ts";
import type { RuleEditor } from "./editor.ts";
import type { OpenQuest } from "./open-quest.ts";

export interface QuestHost extends PartHost {
  changes: Changes;
  maps: Maps;
  minimap: Minimap;
  workshop: Workshop;
}

/** Hands out no job, so that no city shows while a quest is on its way. */
const WAITING = { take: () => undefined, tend() {}, report() {} };

export class Quests {
  readonly menuRows = [
    textButton("Play a quest", () => (this.#wanted ? this.leave() : this.play())),
    textButton("Quest rules", () => this.#edit()),
  ] as const;
  /** Resolved once the explorer has the world that was last asked for, and once that has its progress too. */
  placed: Promise<void> = Promise.resolve();
  opened: Promise<void> = Promise.resolve();
  current: OpenQuest | undefined;

  readonly #host: QuestHost;
  /** The quest that was last asked for. */
  #wanted: { seed: string; rules: string | null } | undefined;
  #editor: RuleEditor | undefined;

  constructor(host: QuestHost) {
    this.#host = host;
    host.signal.addEventListener("abort", () => this.current?.close());
    host.maps.onShow = () => this.#wanted && this.leave();
  }

  /** What a link needs to name the quest. */
  get keys(): { world: string | undefined; rules: string | undefined } {
    return { world: this.#wanted && "quest", rules: this.#wanted?.rules ?? undefined };
  }

  /** Goes to the start of the quest that the attributes name, once `changes` are made to them. */
  play(changes: Record<string, string | null> = {}): void {
    const all = { data: null, mode: null, pos: null, look: null, ...changes, world: "quest" };
    for (const [name, value] of Object.entries(all)) {
      if (value === null) this.#host.city.removeAttribute(name);
      else this.#host.city.setAttribute(name, value);
    }
    this.#host.closePanel();
  }

  leave(): void {
    for (const name of ["world", "rules", "pos", "look"]) this.#host.city.removeAttribute(name);
    this.#host.closePanel();
  }

  /** Opens or closes a quest, as the attributes now ask. `onOpen` is called once the visitor can be placed. */
  follow(onOpen: () => void): void {
    const { city, session, maps } = this.#host;
    const isQuest = city.getAttribute("world")?.trim().toLowerCase() === "quest" && !city.hasAttribute("data");
    const wanted = isQuest
      ? { seed: session.explorer.send("link").seed, rules: city.getAttribute("rules") }
      : undefined;
    if (wanted?.seed === this.#wanted?.seed && wanted?.rules === this.#wanted?.rules) return;
    this.#wanted = wanted;
    this.menuRows[0].textContent = wanted ? "Leave the quest" : "Play a quest";
    this.current?.close();
    this.current = undefined;
    if (wanted) maps.leave();
    session.pool.feed = wanted && WAITING;
    if (!wanted) {
      session.explorer.send("openMap", undefined);
      onOpen();
      return;
    }
    session.explorer.send("openMap", { world: "quest:", version: 1, start: [0, 0], facing: [0, -1] });
    const isWanted = (): boolean => this.#wanted === wanted && !this.#host.signal.aborted;
    const place = async (): Promise<void> => {
      await this.#whenCompiled();
      const [{ OpenQuest }] = await Promise.all([import("./open-quest.ts"), session.load("tools")]);
      const show = await OpenQuest.prepare(this.#host, wanted.seed, wanted.rules, isWanted);
      await maps.opened;
      if (isWanted()) this.current = show();
    };
    this.placed = place().catch((error: Error) => {
      if (!isWanted()) return;
      this.#host.notify(`The quest did not load: ${error.message}`, "warning");
      this.leave();
    });
    this.opened = this.placed.then(() => (isWanted() ? this.current?.begin(onOpen) : undefined));
  }

  /** Resolved once no quest is on its way. */
  async settled(): Promise<void> {
    for (let known: Promise<void> | undefined; known !== this.opened; await known) known = this.opened;
  }

  async #whenCompiled(): Promise<void> {
    let notice: HTMLElement | undefined;
    const say = (text: string): void => {
      if (!notice?.isConnected) notice = this.#host.notify(text);
    };
    await whenCompiled("quest", say, this.#host.signal);
    notice?.remove();
  }

  async #edit(): Promise<void> {
    this.#host.closePanel();
    try {
      await this.#whenCompiled();
      const { RuleEditor } = await import("./editor.ts");
      this.#editor ??= await RuleEditor.load(this.#host, this);
      await this.#editor.show();
    } catch (cause) {
      this.#host.notify(`The rule editor did not load (${cause}).`, "warning");
    }
  }
}
