// The inverses of what `change.ts` reads. A visit that changes nothing never loads them.

import { type Change, type Entry, now, parseColor, type Thing, viewOf } from "./change.ts";

/** Two changes with the same key are about the same thing, and the later takes the place of the earlier. */
export const keyOf = ({ building, region, slot }: Change): string =>
  `${building.layout} ${region} ${slot} ${building.id}`;

/** False for a deletion, and for a change that has faded. */
export const isLive = ({ value, until }: Entry): boolean => value !== undefined && (until === 0 || until > now());

export function groupBy<T>(items: Iterable<T>, name: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = name(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function writeEntries(entries: Entry[], withRegions: boolean): Uint8Array {
  const head = withRegions ? 6 : 0;
  const bytes = new Uint8Array(entries.reduce((sum, { value }) => sum + head + 10 + (value?.length ?? 0), 0));
  const view = viewOf(bytes);
  let at = 0;
  for (const { region, slot, until, value = [] } of entries) {
    const place = withRegions ? region.split("_") : [];
    for (const [index, number] of place.entries()) view.setInt16(at + 2 * index, Number(number), true);
    view.setUint32(at + head, slot, true);
    view.setUint32(at + head + 4, until, true);
    view.setUint16(at + head + 8, value.length, true);
    bytes.set(value, at + head + 10);
    at += head + 10 + value.length;
  }
  return bytes;
}

export function writePaint(color: string, surface: number): Uint8Array {
  const rgb = parseColor(color) ?? 0;
  return Uint8Array.of(rgb >> 16, rgb >> 8, rgb, surface);
}

export function writeThing({ color, surface, item, at: [x, y, z], turn, stretch, note }: Thing): Uint8Array {
  const text = new TextEncoder().encode(note);
  const bytes = new Uint8Array(19 + text.length);
  const view = viewOf(bytes);
  bytes.set([...writePaint(color, surface), item]);
  view.setInt32(5, Math.round(x * 1000), true);
  view.setInt32(9, Math.round(z * 1000), true);
  view.setUint16(13, Math.round(y * 1000), true);
  view.setUint16(15, Math.round((turn + 360) * 100) % 36_000, true);
  view.setUint16(17, Math.round(stretch * 1000), true);
  bytes.set(text, 19);
  return bytes;
}
