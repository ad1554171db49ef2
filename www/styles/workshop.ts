// The visitor's own styles and models: gives them to the city, and keeps them across reloads.

import type { Diagnostic, OwnFile } from "#webgpu";
import { Database, result } from "../storage/database.ts";
import type { PartHost } from "../ui/host.ts";

/** A style's text, or a model's bytes. */
export type Content = string | Uint8Array<ArrayBuffer>;
type Files = Map<string, Content>;

const DATABASE = "ajar-styles";
/** Set while there is something to restore, so that other visits open no database. */
const FLAG = "ajar-styles";
/** The files as last edited, and as they last compiled. */
const STORES = ["draft", "good"] as const;

export class Workshop {
  readonly files: Files = new Map();
  diagnostics: Diagnostic[] = [];
  /** Resolved once the kept files, if any, are on the buildings. */
  readonly restored: Promise<void>;

  readonly #host: PartHost;
  readonly #database = new Database(DATABASE, 1, { draft: {}, good: {} });
  #good: Files = new Map();
  #lent: Files = new Map();
  /** What the database holds. Only differences are written, so two tabs keep each other's files. */
  #kept: Record<(typeof STORES)[number], Files> = { draft: new Map(), good: new Map() };
  #hasWarned = false;

  constructor(host: PartHost) {
    this.#host = host;
    this.restored = this.#restore().catch((cause) => this.#warn(cause));
    host.signal.addEventListener("abort", () => this.#database.close());
  }

  get hasErrors(): boolean {
    return this.diagnostics.some((found) => found.isError);
  }

  /** Tries `files` on the city, and keeps them. The promise says whether they were kept. */
  apply(): Promise<boolean> {
    this.diagnostics = this.#restyle(this.files);
    if (!this.hasErrors) this.#good = new Map(this.files);
    return this.#keep().then(
      () => true,
      (cause) => this.#warn(cause) ?? false,
    );
  }

  /** Lays a baked city's own styles under the visitor's, without keeping them. Returns their first error. */
  lend(files: Files): Diagnostic | undefined {
    if (files.size + this.#lent.size === 0) return;
    this.#lent = files;
    const error = this.#restyle(this.#good).find((found) => found.isError);
    if (error) this.lend(new Map());
    return error;
  }

  #restyle(own: Files): Diagnostic[] {
    const files = new Map([...this.#lent, ...own]);
    const { session } = this.#host;
    const bytesOf = (file: string | Uint8Array) => (typeof file === "string" ? new TextEncoder().encode(file) : file);
    const diagnostics = session.explorer.send(
      "restyle",
      [...files].map(([name, file]): OwnFile => [name, bytesOf(file)]),
    );
    session.wake();
    return diagnostics;
  }

  async #restore(): Promise<void> {
    try {
      if (!localStorage.getItem(FLAG)) return;
    } catch {
      // A sandboxed frame has no storage, and so has kept nothing.
      return;
    }
    const reading = this.#database.transact("readonly", async (stores) => {
      for (const name of STORES) {
        const [keys, contents] = await Promise.all([result(stores[name].getAllKeys()), result(stores[name].getAll())]);
        this.#kept[name] = new Map(keys.map((key, index) => [String(key), contents[index]]));
      }
    });
    await Promise.all([reading, this.#host.session.load("tools")]);
    if (this.#host.signal.aborted) return;
    for (const [name, content] of this.#kept.draft) this.files.set(name, content);
    this.#good = new Map(this.#kept.good);
    this.diagnostics = this.#restyle(this.files);
    if (!this.hasErrors) return;
    this.#restyle(this.#good);
    this.#host.notify("Your styles have an error. The style editor shows where.", "warning");
  }

  async #keep(): Promise<void> {
    const before = this.#kept;
    const now = { draft: new Map(this.files), good: this.#good };
    localStorage.setItem(FLAG, "kept");
    this.#kept = now;
    const writing = this.#database.transact("readwrite", async (stores) => {
      // A write that is tried again may come after a later one, so it takes the latest content.
      const latest = { draft: this.files, good: this.#good };
      for (const name of STORES) {
        for (const key of new Set([...before[name].keys(), ...now[name].keys()])) {
          if (before[name].get(key) === now[name].get(key)) continue;
          if (latest[name].has(key)) stores[name].put(latest[name].get(key), key);
          else stores[name].delete(key);
        }
      }
    });
    await writing.catch((error) => {
      this.#kept = before;
      throw error;
    });
  }

  #warn(cause: unknown): undefined {
    if (this.#hasWarned || this.#host.signal.aborted) return;
    this.#hasWarned = true;
    this.#host.notify(`This browser cannot keep your styles (${cause}). Save them as files.`, "warning");
  }
}
