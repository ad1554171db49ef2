// Changes as a JSON file, and as the text that a link carries. `docs/changes.md` gives the format.

import { pack, readUpTo, unpack } from "../packing.ts";
import {
  ADDED,
  type Building,
  type Change,
  DOOR,
  FACES,
  GENERATED,
  LIGHT,
  parseColor,
  readColor,
  readThing,
} from "./change.ts";
import { groupBy, writePaint, writeThing } from "./writing.ts";

const FORMAT = 1;
const MAX_FILE_BYTES = 32 * 2 ** 20;
export const MAX_NOTE = 500;
/** Longer addresses are cut by chat programs and mail. */
export const MAX_LINK_TEXT = 4000;

/** What a file must be for, and the names of the numbers in its changes. */
export interface Context {
  world: string;
  version: number;
  items: string[];
  surfaces: string[];
}

function describe({ region, slot, until, value = new Uint8Array() }: Change, { items, surfaces }: Context): object {
  const end = until ? { until: new Date(until * 1000).toISOString() } : {};
  const material = value[3] ? surfaces[value[3]] : undefined;
  if (slot < LIGHT) return { room: region, what: FACES[slot], color: readColor(value), material, ...end };
  if (slot === LIGHT) return { room: region, what: "light", on: Boolean(value[0]), ...end };
  if (slot === DOOR) return { door: region, what: "door", open: Boolean(value[0]), ...end };
  const id = slot < ADDED ? { generated: slot - GENERATED } : { added: slot - ADDED };
  if (value.length === 0) return { room: region, what: "object", ...id, removed: true, ...end };
  const { item, color, at, turn, stretch, note } = readThing(value);
  const rare = { stretch: stretch === 1 ? undefined : stretch, note: note || undefined };
  return { room: region, what: "object", ...id, type: items[item], at, turn, color, material, ...rare, ...end };
}

/** One change a line. */
export function writeFile(changes: Change[], context: Context): Blob {
  const opening = (head: object, list: string): string => `${JSON.stringify(head).slice(0, -1)},"${list}":[\n`;
  const groups = groupBy(changes, ({ building }) => `${building.layout} ${building.id}`);
  const buildings = [...groups.values()].map((group) => {
    const { id, layout, kind, at } = group[0].building;
    const lines = group.map((change) => `    ${JSON.stringify(describe(change, context))}`);
    return `  ${opening({ id, layout, kind, at }, "changes")}${lines.join(",\n")}\n  ]}`;
  });
  const head = opening(
    { ajar: "changes", format: FORMAT, world: context.world, version: context.version },
    "buildings",
  );
  return new Blob([head, buildings.join(",\n"), "\n]}\n"], { type: "application/json" });
}

/** An object of a file, whose fields are checked as they are read. */
class Fields {
  readonly #values: Record<string, unknown>;
  readonly #path: string;

  constructor(values: unknown, path: string) {
    this.#values = Object(values);
    this.#path = path;
  }

  has(name: string): boolean {
    return (this.#values[name] ?? undefined) !== undefined;
  }

  /** `read` gives nothing for a value that is not as `expected`. */
  get<T>(name: string, expected: string, read: (value: unknown) => T | undefined): T {
    const value = read(this.#values[name]);
    if (value === undefined) throw new Error(`${this.#path}${name} must be ${expected}`);
    return value;
  }

  number(name: string, least: number, most: number, isWhole = false): number {
    const fits = (value: number): boolean => value >= least && value <= most && (!isWhole || Number.isInteger(value));
    return this.get(name, `a ${isWhole ? "whole " : ""}number from ${least} to ${most}`, (value) =>
      typeof value === "number" && fits(value) ? value : undefined,
    );
  }

  text(name: string, most: number): string {
    return this.get(name, `text of at most ${most} characters`, (value) =>
      typeof value === "string" && value.length <= most ? value : undefined,
    );
  }

  flag(name: string): boolean {
    return this.get(name, "true or false", (value) => (typeof value === "boolean" ? value : undefined));
  }

  choice(name: string, names: readonly string[]): number {
    const index = (value: unknown) => (value && typeof value === "string" ? names.indexOf(value.toLowerCase()) : -1);
    const expected = `one of ${names.filter(Boolean).slice(0, 14).join(", ")}${names.length > 14 ? "…" : ""}`;
    return this.get(name, expected, (value) => (index(value) < 0 ? undefined : index(value)));
  }

  list(name: string): Fields[] {
    const items = this.get(name, "a list", (value) => (Array.isArray(value) ? value : undefined));
    return items.map((item, index) => new Fields(item, `${this.#path}${name}[${index}].`));
  }

  inner(name: string): Fields {
    return new Fields(this.#values[name], `${this.#path}${name}.`);
  }
}

function readPlace(value: unknown): string | undefined {
  const parts = typeof value === "string" ? /^(\d+)_(-?\d+)_(-?\d+)$/.exec(value) : null;
  const numbers = parts?.slice(1).map(Number);
  return numbers?.every((number) => Math.abs(number) < 2 ** 15) ? numbers.join("_") : undefined;
}

function readTime(value: unknown): number | undefined {
  const isExact = typeof value === "string" && /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/.test(value);
  const seconds = isExact ? Math.ceil(Date.parse(value) / 1000) : 0;
  return seconds > 0 && seconds < 2 ** 32 ? seconds : undefined;
}

function readChange(fields: Fields, building: Building, { items, surfaces }: Context): Change {
  const what = fields.choice("what", [...FACES, "light", "door", "object"]);
  const region = fields.get(what === DOOR ? "door" : "room", "an id such as 3_120_-45", readPlace);
  const until = fields.has("until") ? fields.get("until", "a time such as 2030-01-31T18:00:00Z", readTime) : 0;
  const change = (slot: number, value: Uint8Array): Change => ({ building, region, slot, until, value });
  const color = () =>
    fields.get("color", "a colour such as #c8553d", (text) =>
      parseColor(text) === undefined ? undefined : String(text),
    );
  const surface = fields.has("material") ? fields.choice("material", surfaces) : 0;
  if (what < LIGHT) return change(what, writePaint(color(), surface));
  if (what <= DOOR) return change(what, Uint8Array.of(Number(fields.flag(what === DOOR ? "open" : "on"))));

  const slot = fields.has("generated")
    ? GENERATED + fields.number("generated", 0, ADDED - GENERATED - 1, true)
    : ADDED + fields.number("added", 0, 2 ** 32 - ADDED - 1, true);
  if (fields.has("removed") && fields.flag("removed")) return change(slot, new Uint8Array());
  const at = fields.inner("at");
  const value = writeThing({
    item: fields.choice("type", items),
    color: color(),
    surface: surface || surfaces.indexOf("plain"),
    at: [at.number("0", -3300, 3300), at.number("1", 0, 65), at.number("2", -3300, 3300)],
    turn: fields.has("turn") ? fields.number("turn", -360, 360) : 0,
    stretch: fields.has("stretch") ? fields.number("stretch", 0.01, 65) : 1,
    note: fields.has("note") ? fields.text("note", MAX_NOTE) : "",
  });
  return change(slot, value);
}

async function readText(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<string> {
  const file = await readUpTo(stream, MAX_FILE_BYTES);
  if (file.size > MAX_FILE_BYTES) throw new Error(`it is too large: the limit is ${MAX_FILE_BYTES / 2 ** 20} MB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
  try {
    // As a stream, so that a file that is cut in the middle of a letter counts as cut short.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    throw new Error("it is not text in UTF-8 or UTF-16; save it again as UTF-8");
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`it is cut short, or is not JSON (${(cause as Error).message})`);
  }
}

/** All the changes of a file, or an error that says what is wrong with it and where. */
export async function readFile(stream: ReadableStream<Uint8Array<ArrayBuffer>>, context: Context): Promise<Change[]> {
  const file = new Fields(parse(await readText(stream)), "");
  if (!file.has("ajar") || !file.has("buildings")) throw new Error("it is not a file of Ajar's changes");
  if (file.number("format", 1, 2 ** 32, true) > FORMAT) throw new Error("it comes from a newer version of Ajar");
  const [world, version] = [file.text("world", 5000), file.number("version", 1, 2 ** 32, true)];
  if (world !== context.world || version !== context.version) {
    const name = (world: string, version: number): string => `“${world.slice(0, 80)}”, version ${version}`;
    throw new Error(`it is for another world (${name(world, version)}), not ${name(context.world, context.version)}`);
  }
  return file.list("buildings").flatMap((fields) => {
    const at = fields.inner("at");
    const building: Building = {
      id: fields.text("id", 200),
      layout: fields.number("layout", 0, 2 ** 32 - 1, true),
      kind: fields.text("kind", 40),
      at: [at.number("0", -5.368e10, 5.368e10), at.number("1", -5.368e10, 5.368e10)],
    };
    return fields.list("changes").map((change) => readChange(change, building, context));
  });
}

/** The file, packed. Nothing if that is too long for a link. */
export async function writeLinkText(changes: Change[], context: Context): Promise<string | undefined> {
  const text = await pack(writeFile(changes, context));
  return text.length > MAX_LINK_TEXT ? undefined : text;
}

export async function readLinkText(text: string, context: Context): Promise<Change[]> {
  if (text.length > MAX_LINK_TEXT) throw new Error(`it is longer than ${MAX_LINK_TEXT} characters`);
  return readFile((await unpack(text, MAX_FILE_BYTES)).stream(), context);
}
