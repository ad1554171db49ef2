// The part of changes that every visit loads. It gives buildings their records and takes the visitor's edits, and
// fetches the rest once there is something to keep or a room to use the tools in.

import type { Action, WorldInfo } from "#webgpu";
import type { Cause, PaintOptions, Room } from "../element/types.ts";
import { h } from "../ui/dom.ts";
import type { PartHost } from "../ui/host.ts";
import { DATABASE } from "./names.ts";
import type { Repository } from "./repository.ts";
import type { Tools } from "./tools.ts";

export interface ChangesHost extends PartHost {
  /** To be called within the click. It is rejected if `link` is. */
  copy(link: Promise<string>): Promise<void>;
  /** Resolved once the world that the attributes name is there. */
  opened(): Promise<void>;
}

const idOf = ({ name, version }: WorldInfo): string => `${version} ${name}`;

export class Changes {
  readonly host: ChangesHost;
  readonly menuRow = h("button", { type: "button" }, "Your changes");
  /** By world. One that the visitor has left may still hold what could not be saved. */
  readonly #repositories = new Map<string, Repository>();
  readonly #channel = new BroadcastChannel(DATABASE);
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #hasDatabase = false;
  /** Whether the repository's script failed to load. Rooms then show as they were generated. */
  #isBroken = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #tools: Tools | undefined;
  #loadingTools: Promise<void> | undefined;

  constructor(host: ChangesHost) {
    this.host = host;
    this.#enqueue(async () => {
      // A sandboxed frame has none, and asking there reports an error in Chromium.
      if (self.origin === "null") return;
      this.#hasDatabase = (await indexedDB.databases?.())?.some(({ name }) => name === DATABASE) ?? true;
    }).catch(() => {});
    // A tab of the first release names no version.
    this.#channel.onmessage = ({ data: { world, version = 1, ids } }) => this.#hear({ name: world, version }, ids);
    host.session.onEdits = (edit) => this.attempt(this.run((repository) => repository.commit({ edit }, "edit")));
    const onVisibility = (): void => {
      for (const repository of this.#repositories.values()) repository.saver.save();
      // A tab that was asleep may have missed what others did.
      if (!document.hidden) this.#enqueue(async () => this.repository?.forget());
    };
    document.addEventListener("visibilitychange", onVisibility, { signal: host.signal });
    host.signal.addEventListener("abort", async () => {
      clearTimeout(this.#timer);
      await this.#queue;
      await Promise.all([...this.#repositories.values()].map((repository) => repository.saver.close()));
      this.#channel.close();
    });
    this.menuRow.addEventListener("click", () => {
      host.closePanel();
      this.#loadTools().then(() => this.#tools?.showPlaces());
    });
  }

  /** That of the present world, if it has needed one. */
  get repository(): Repository | undefined {
    return this.host.signal.aborted
      ? undefined
      : this.#repositories.get(idOf(this.host.session.explorer.send("world")));
  }

  /** Runs a task on the repository of the present world, after all earlier ones. */
  run<T>(task: (repository: Repository) => Promise<T>): Promise<T> {
    const world = this.host.session.explorer.send("world");
    return this.#enqueue(async () => {
      const loading = Promise.all([import("./repository.ts"), this.host.session.load("tools")]);
      const [{ Repository }] = await loading.catch((cause) => {
        this.#isBroken = true;
        throw new Error(`Changes can be neither loaded nor saved (${cause}). Please reload the page.`);
      });
      const repository = this.#repositories.get(idOf(world)) ?? new Repository(this, world);
      this.#repositories.set(idOf(world), repository);
      return task(repository);
    });
  }

  /** Shows why a task failed, if it does. */
  attempt(task: Promise<unknown>): void {
    task.catch((error: Error) => this.host.notify(error.message, "warning"));
  }

  /** Resolved once the buildings around the visitor have their records. */
  async loaded(): Promise<void> {
    for (this.sync(); this.#waiting > 0; ) await this.#queue;
  }

  async saved(): Promise<void> {
    await this.loaded();
    if (this.#isBroken) await this.run(async () => {});
    await Promise.all([...this.#repositories.values()].map((repository) => repository.saver.flush()));
  }

  act(action: Action): boolean {
    return this.acted(this.host.session.explorer.send("act", action));
  }

  /** Follows up a command to the explorer, and passes on whether that worked. */
  acted(hasWorked: boolean): boolean {
    this.sync();
    this.#awaitRemoval();
    this.host.session.wake();
    return hasWorked;
  }

  paint(color: string, { face = "walls", material = "inherit", seconds = Infinity }: PaintOptions = {}): void {
    if (!(seconds > 0)) throw new RangeError(`Paint cannot last for ${seconds} seconds`);
    const end = Math.ceil(Date.now() / 1000 + seconds);
    const paint = { face, color: String(color), material: String(material), until: end < 2 ** 32 ? end : 0 };
    const { explorer } = this.host.session;
    // The visitor's tools cannot paint a roof either.
    const isOnRoof = explorer.send("room")?.type === "roof";
    let hasPainted: boolean;
    try {
      hasPainted = !isOnRoof && explorer.send("act", { paint });
    } catch (cause) {
      throw new TypeError((cause as Error).message, { cause });
    }
    if (!this.acted(hasPainted)) throw new Error("The visitor is not in a room.");
  }

  room(): Room | null {
    this.sync();
    const contents = this.host.session.explorer.send("roomContents");
    if (!contents || contents.type === "roof") return null;
    const { doors: _, ...room } = contents;
    return room;
  }

  /** Takes the explorer's edits, and gives it the records that it lacks. */
  sync(): void {
    if (this.host.signal.aborted) return;
    const { session } = this.host;
    session.dispatchEvents();
    const isIndoors = session.explorer.send("room") !== undefined;
    if (session.explorer.send("showObjects", undefined)) session.wake();
    // Records that are given while an edit is on its way would take it back for a moment.
    if (this.#waiting === 0) this.#supply();
    if (isIndoors && !this.host.layer.hidden) this.#loadTools();
    this.#tools?.refresh();
  }

  announce(cause: Cause, lots: string[]): void {
    this.host.city.dispatchEvent(new CustomEvent("change", { detail: { cause, lots } }));
  }

  tellOtherTabs({ name, version }: WorldInfo, ids: string[]): void {
    this.#channel.postMessage({ world: name, version, ids });
  }

  #hear(world: WorldInfo, ids: string[]): void {
    this.#hasDatabase = true;
    if (this.host.signal.aborted) return;
    const isHere = idOf(world) === idOf(this.host.session.explorer.send("world"));
    const forget = async () => this.#repositories.get(idOf(world))?.forget(ids);
    const heard = isHere ? this.run(forget) : this.#enqueue(forget);
    this.attempt(heard.then(() => this.loaded()).then(() => isHere && this.announce("other-tab", ids)));
  }

  #enqueue<T>(task: () => Promise<T>): Promise<T> {
    this.#waiting++;
    const outcome = this.#queue.then(task).finally(() => {
      if (--this.#waiting === 0) this.sync();
    });
    this.#queue = outcome.catch(() => {});
    return outcome;
  }

  #supply(): void {
    const [{ city, session }, repository] = [this.host, this.repository];
    const [changes = null, shared = null] = ["changes", "shared"].map((name) => city.getAttribute(name));
    const needsRepository = (this.#hasDatabase || changes || shared) && !this.#isBroken;
    const laid = repository?.sources ?? { changes: null, shared: null };
    if ((repository || needsRepository) && (laid.changes !== changes || laid.shared !== shared)) {
      const lay = async (repository: Repository): Promise<void> => {
        await this.host.opened();
        if (repository === this.repository) await repository.lay({ changes, shared });
      };
      this.attempt(this.run(lay));
      return;
    }
    const open = session.explorer.send("buildings");
    const stale = repository?.ledger.send(
      "stale",
      open.map(({ address }) => address.name),
    );
    for (const { address, hasRecords } of open) {
      if (hasRecords && !stale?.includes(address.name)) continue;
      const entries = repository || needsRepository ? repository?.entries(address) : new Uint8Array();
      if (!entries) {
        this.attempt(this.run((repository) => repository.saver.load(address.name)));
        continue;
      }
      session.explorer.send("loadRecords", address.name, entries);
      this.#awaitRemoval();
      session.wake();
    }
  }

  #awaitRemoval(): void {
    const { explorer } = this.host.session;
    const next = explorer.send("nextRemoval");
    const fade = (): void => {
      // A lower layer may have something for the same slot.
      if (explorer.send("act", { fade: Math.floor(Date.now() / 1000) })) this.repository?.ledger.send("stale", []);
      this.acted(true);
    };
    clearTimeout(this.#timer);
    if (next !== undefined) this.#timer = setTimeout(fade, Math.min(next * 1000 - Date.now(), 60_000));
  }

  #loadTools(): Promise<void> {
    this.#loadingTools ??= import("./tools.ts").then(
      ({ Tools }) => {
        if (!this.host.signal.aborted) this.#tools = new Tools(this);
        this.sync();
      },
      (cause) => void this.host.notify(`The tools did not load (${cause}).`, "warning"),
    );
    return this.#loadingTools;
  }
}
