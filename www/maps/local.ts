// The cities that were made from files or places in this browser. The last few are kept, so that a reload, a bookmark
// and the Back button find them. `docs/maps.md` gives the format.

import { LOCAL_MAP } from "../link.ts";
import { committed, result } from "../requests.ts";
import { stemOf } from "../ui/download.ts";

const [DATABASE, STORE] = ["ajar-maps", "archives"];
const [MAX_KEPT, MAX_KEPT_BYTES] = [8, 400 << 20];

interface Kept {
  address: string;
  archive: Blob;
  /** In milliseconds since 1970. */
  made: number;
}

/** Those of this visit, which storage may have refused. */
const fresh = new Map<string, Blob>();

async function withStore<T>(work: (store: IDBObjectStore) => Promise<T>): Promise<T> {
  const opening = indexedDB.open(DATABASE, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "address" });
  const transaction = (await result(opening)).transaction(STORE, "readwrite");
  opening.result.close();
  return (await Promise.all([work(transaction.objectStore(STORE)), committed(transaction)]))[0];
}

/** The start of the archive's address, whatever its file is called. */
export const markOf = (archive: Blob): string => `${LOCAL_MAP}${archive.size.toString(36)}/`;

/** Returns the value of `data` that opens the archive. `onRefusal` hears why it will not outlast the visit. */
export function keepLocal(name: string, archive: Blob, onRefusal: (cause: Error) => void): string {
  const address = markOf(archive) + stemOf(name, "city");
  fresh.set(address, archive);
  withStore(async (store) => {
    if (archive.size > MAX_KEPT_BYTES) throw new Error(`it is over ${MAX_KEPT_BYTES >> 20} MB`);
    store.put({ address, archive, made: Date.now() } satisfies Kept);
    const all: Kept[] = await result(store.getAll());
    for (const old of all.sort((a, b) => b.made - a.made).slice(MAX_KEPT)) store.delete(old.address);
  }).catch(onRefusal);
  return address;
}

export async function findLocal(address: string): Promise<Blob> {
  const read = async (store: IDBObjectStore): Promise<Blob | undefined> =>
    ((await result(store.get(address))) as Kept | undefined)?.archive;
  const archive = fresh.get(address) ?? (await withStore(read).catch(() => undefined));
  if (archive) return archive;
  throw new Error("that city was made from a file, and this browser has no copy. Drop the file on this page.");
}
