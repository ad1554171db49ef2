// One change, and its bytes. `src/interior/records/entry.rs` reads and writes the same.

export const DATABASE = "ajar-changes";
export const FACES = ["walls", "floor", "ceiling"] as const;
/** The slots after the faces'. The last two are the first of a run. */
export const [LIGHT, DOOR, GENERATED, ADDED] = [3, 4, 0x100, 0x10000];

export interface Building {
  id: string;
  /** A digest. Changes apply only to the layout that they were made in. */
  layout: number;
  kind: string;
  /** Metres east and south. */
  at: [number, number];
}

export interface Entry {
  /** The id of a room, or for the slot `DOOR` that of a portal. */
  region: string;
  slot: number;
  /** The removal time in seconds since 1970, or 0 for never. */
  until: number;
  /** Empty for an object that is gone. None where the entry is to be deleted. */
  value?: Uint8Array;
}

export interface Change extends Entry {
  building: Building;
}

/** The value of an object's slot. `at` is in the building's frame, with its height above the floor. */
export interface Thing {
  item: number;
  color: string;
  surface: number;
  at: [number, number, number];
  turn: number;
  stretch: number;
  note: string;
}

export const now = (): number => Math.floor(Date.now() / 1000);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** From the five words that the explorer gives for each. */
export function readBuildings(words: string[]): Building[] {
  return Array.from({ length: words.length / 5 }, (_, index): Building => {
    const [id = "", layout, kind = "", x, z] = words.slice(index * 5);
    return { id, layout: Number(layout), kind, at: [Number(x), Number(z)] };
  });
}

/** Entries that are all of one `region` do not name it. Throws a `RangeError` if the last is cut short. */
export function readEntries(bytes: Uint8Array, region?: string): Required<Entry>[] {
  const [view, entries] = [viewOf(bytes), [] as Required<Entry>[]];
  for (let at = 0; at < bytes.length; ) {
    const place = region ?? `${view.getUint16(at, true)}_${view.getInt16(at + 2, true)}_${view.getInt16(at + 4, true)}`;
    const start = at + (region ? 0 : 6);
    at = start + 10 + view.getUint16(start + 8, true);
    if (at > bytes.length) throw new RangeError("An entry is cut short.");
    const [slot, until] = [view.getUint32(start, true), view.getUint32(start + 4, true)];
    entries.push({ region: place, slot, until, value: bytes.slice(start + 10, at) });
  }
  return entries;
}

export function readColor(value: Uint8Array): string {
  return `#${[...value.subarray(0, 3)].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** `#rrggbb` or `#rgb`, as a number. */
export function parseColor(text: unknown): number | undefined {
  const digits = typeof text === "string" ? /^#([\da-f]{3}|[\da-f]{6})$/i.exec(text.trim())?.[1] : undefined;
  return digits ? Number.parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16) : undefined;
}

export function readThing(value: Uint8Array): Thing {
  const view = viewOf(value);
  return {
    color: readColor(value),
    surface: view.getUint8(3),
    item: view.getUint8(4),
    at: [view.getInt32(5, true) / 1000, view.getUint16(13, true) / 1000, view.getInt32(9, true) / 1000],
    turn: view.getUint16(15, true) / 100,
    stretch: view.getUint16(17, true) / 1000,
    note: new TextDecoder().decode(value.subarray(19)),
  };
}
