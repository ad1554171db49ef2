// The visitor's named views, kept in `localStorage`: one entry each, so that two tabs never undo each other.

/** The number is the format's. After it comes the name; the value is a link from `#` on. */
const PREFIX = "ajar-bookmark-1:";

export const MAX_NAME_LENGTH = 80;

export interface Bookmark {
  name: string;
  hash: string;
}

/** By name. There are none where storage is refused. */
export function bookmarks(): Bookmark[] {
  try {
    const own = Object.entries<string>(localStorage).filter(([key]) => key.startsWith(PREFIX));
    const all = own.map(([key, hash]) => ({ name: key.slice(PREFIX.length), hash }));
    return all.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  } catch {
    return [];
  }
}

/** A name that is taken gets a number. It throws where storage is refused or full. */
export function addBookmark({ name, hash }: Bookmark): void {
  let key = PREFIX + name;
  for (let number = 2; localStorage.getItem(key) !== null; number++) key = `${PREFIX}${name} ${number}`;
  localStorage.setItem(key, hash);
}

export function removeBookmark(name: string): void {
  localStorage.removeItem(PREFIX + name);
}
