// The records of one world in IndexedDB. `docs/changes.md` gives the format.
//
// A write reads each record, changes its slots and puts it back, all in one transaction. So two tabs never undo each
// other's work, even in one room, and a write that is cut off leaves nothing of itself.

import { result } from "../requests.ts";
import { type Building, type Change, DATABASE, DOOR, type Entry, readEntries, viewOf } from "./change.ts";
import { groupBy, isLive, writeEntries } from "./writing.ts";

const FORMAT = 1;
const STORES = ["records", "buildings", "damaged"] as const;
/** An open request waits for ever behind another tab's upgrade, and rooms wait for it. */
const OPEN_LIMIT_MS = 20_000;
/** What a transaction fails with when the browser has closed its connection. */
const LOST = ["InvalidStateError", "UnknownError", "AbortError"];
const PORTAL = "door ";

type Stores = Record<(typeof STORES)[number], IDBObjectStore>;
type RecordKey = [world: string, version: number, building: string, layout: number, region: string];

const under = (prefix: IDBValidKey[]): IDBKeyRange => IDBKeyRange.bound(prefix, [...prefix, []]);

/** 32-bit FNV-1a. */
const checksum = (bytes: Uint8Array): number =>
  bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x1000193), 0x811c9dc5) >>> 0;

const hasFaded = (entry: Entry): boolean => entry.value !== undefined && !isLive(entry);

function pack(entries: Entry[]): Uint8Array {
  const body = writeEntries(entries, false);
  const bytes = new Uint8Array(4 + body.length);
  viewOf(bytes).setUint32(0, checksum(body), true);
  bytes.set(body, 4);
  return bytes;
}

/** Nothing if the record is damaged. */
function unpack(key: RecordKey, record: unknown): Entry[] | undefined {
  try {
    const [bytes, region] = [record as Uint8Array, key[4].replace(PORTAL, "")];
    const isSound = viewOf(bytes).getUint32(0, true) === checksum(bytes.subarray(4)) && /^\d+(_-?\d+){2}$/.test(region);
    return isSound ? readEntries(bytes.subarray(4), region) : undefined;
  } catch {
    return undefined;
  }
}

export class Store {
  readonly #world: [string, number];
  readonly #onDamage: (count: number) => void;
  #connection: Promise<IDBDatabase> | undefined;

  /** `onDamage` hears of records that have been moved to the store `damaged`. */
  constructor(world: string, version: number, onDamage: (count: number) => void) {
    this.#world = [world, version];
    this.#onDamage = onDamage;
  }

  /** The changes to one building in all its layouts, or to the whole world. Faded ones are among them. */
  async read(building?: string): Promise<Change[]> {
    const range = under(building === undefined ? this.#world : [...this.#world, building]);
    const [keys, records, places] = await this.#transact("readonly", ({ records, buildings }) =>
      Promise.all([result(records.getAllKeys(range)), result(records.getAll(range)), result(buildings.getAll(range))]),
    );
    const known = new Map<string, Partial<Building>>(places.map((place) => [place?.id, place]));
    const [changes, damaged] = [[] as Change[], [] as RecordKey[]];
    for (const [index, key] of (keys as RecordKey[]).entries()) {
      const [entries, { kind = "building", at = [0, 0] } = {}] = [unpack(key, records[index]), known.get(key[2])];
      if (!entries) damaged.push(key);
      const building: Building = { id: key[2], layout: key[3], kind, at: at as Building["at"] };
      for (const entry of entries ?? []) changes.push({ ...entry, building });
    }
    if (damaged.length > 0) {
      // Where they cannot be moved they stay, and the others load all the same.
      const setAside = (stores: Stores) => Promise.all(damaged.map((key) => this.#entries(stores, key)));
      await this.#transact("readwrite", setAside).catch(() => {});
      this.#onDamage(damaged.length);
    }
    // To write a faded change is to clear its record of all that have faded.
    if (changes.some(hasFaded)) this.write(changes.filter(hasFaded)).catch(() => {});
    return changes;
  }

  /** Resolved once all of them are on disk. If it is rejected, none is. */
  async write(changes: Change[]): Promise<void> {
    const keyOf = ({ building, region, slot }: Change): RecordKey => [
      ...this.#world,
      building.id,
      building.layout,
      slot === DOOR ? PORTAL + region : region,
    ];
    const damaged = await this.#transact("readwrite", async (stores) => {
      const merge = async (edits: [Change, ...Change[]]): Promise<boolean> => {
        const key = keyOf(edits[0]);
        const old = await this.#entries(stores, key);
        const slots = new Map(
          [...(old ?? []), ...edits.filter((edit) => !hasFaded(edit))].map((entry) => [entry.slot, entry]),
        );
        const entries = [...slots.values()].filter(isLive);
        if (entries.length > 0) stores.records.put(pack(entries), key);
        else stores.records.delete(key);
        return old === undefined;
      };
      const list = async ([{ building }]: [Change, ...Change[]]): Promise<void> => {
        const [key, { id, kind, at }] = [[...this.#world, building.id], building];
        if (await result(stores.records.getKey(under(key)))) stores.buildings.put({ id, kind, at }, key);
        else stores.buildings.delete(key);
      };
      const merged = await Promise.all([...groupBy(changes, (change) => keyOf(change).join()).values()].map(merge));
      await Promise.all([...groupBy(changes, ({ building }) => building.id).values()].map(list));
      return merged.filter(Boolean).length;
    });
    if (damaged > 0) this.#onDamage(damaged);
  }

  close(): void {
    this.#connection?.then((database) => database.close()).catch(() => {});
    this.#connection = undefined;
  }

  /** A record's entries. A damaged one is set aside, and gives nothing. */
  async #entries({ records, damaged }: Stores, key: RecordKey): Promise<Entry[] | undefined> {
    const record = await result(records.get(key));
    const entries = record === undefined ? [] : unpack(key, record);
    if (!entries) {
      damaged.add({ key, record });
      records.delete(key);
    }
    return entries;
  }

  #open(): Promise<IDBDatabase> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(DATABASE, FORMAT);
      const timer = setTimeout(() => reject(new DOMException("it does not answer", "TimeoutError")), OPEN_LIMIT_MS);
      request.onupgradeneeded = () => {
        for (const name of STORES) request.result.createObjectStore(name, { autoIncrement: name === "damaged" });
      };
      result(request)
        .then((database) => {
          // A newer page must not be kept waiting.
          database.onversionchange = () => database.close();
          resolve(database);
        }, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  /** `work` may await only the stores' own requests, or the transaction commits early. */
  async #transact<T>(mode: IDBTransactionMode, work: (stores: Stores) => Promise<T>, retries = 1): Promise<T> {
    this.#connection ??= this.#open();
    const connection = this.#connection;
    try {
      const transaction = (await connection).transaction(STORES, mode, { durability: "strict" });
      const stores = Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)])) as Stores;
      return await new Promise<T>((resolve, reject) => {
        const outcome = work(stores);
        // A full quota shows as an abort, after every request has succeeded.
        transaction.onabort = () => reject(transaction.error ?? new DOMException("it was cut off", "AbortError"));
        transaction.oncomplete = () => resolve(outcome);
        outcome.catch((error) => {
          if (error?.name === "AbortError") return;
          reject(error);
          if (!transaction.error) transaction.abort();
        });
      });
    } catch (error) {
      if (this.#connection === connection) this.close();
      if (retries > 0 && LOST.includes((error as Error).name)) return this.#transact(mode, work, retries - 1);
      throw error;
    }
  }
}
