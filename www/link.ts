/** A link's keys, which are also attributes, in the order in which they must be set. `play::Key` reads the values. */
export const LINK_KEYS = [
  "seed",
  "data",
  "world",
  "v",
  "mode",
  "pos",
  "look",
  "time",
  "weather",
  "clock",
  "quality",
  "off",
  "shared",
  "rules",
] as const;

/** A link leaves these keys out while they have these values. */
const UNSAID: Partial<Record<LinkKey, string>> = { weather: "clear", clock: "0", off: "" };

/** A `data` that starts so names a city that this browser keeps. */
export const LOCAL_MAP = "local:";

export const PAGE_KEYS = ["data", "world", "shared", "rules"] as const;

type PageKey = (typeof PAGE_KEYS)[number];
export type LinkKey = (typeof LINK_KEYS)[number];

export function isLinkKey(name: string): name is LinkKey {
  return (LINK_KEYS as readonly string[]).includes(name);
}

/** Whether the explorer holds a key. The page holds the others. */
export const isExplorerKey = (key: LinkKey): key is Exclude<LinkKey, PageKey> =>
  !(PAGE_KEYS as readonly string[]).includes(key);

/** The keys after `?` and after `#`, in any case. The last of each wins. */
export function readLink(address: { search: string; hash: string }): Map<LinkKey, string> {
  const values = new Map<LinkKey, string>();
  for (const [name, value] of [address.search, address.hash.slice(1)].flatMap((text) => [
    ...new URLSearchParams(text),
  ])) {
    const key = name.toLowerCase();
    if (isLinkKey(key)) values.set(key, value);
  }
  return values;
}

/** The part of a link from `#` on. A key with no value is left out. */
export function writeLink(value: (key: LinkKey) => string | undefined): string {
  const readable = (text: string): string => encodeURIComponent(text).replace(/%(2C|2F|3A)/g, decodeURIComponent);
  const pairs = LINK_KEYS.flatMap((key) =>
    [value(key)].flatMap((text) => (text === undefined || text === UNSAID[key] ? [] : `${key}=${readable(text)}`)),
  );
  return `#${pairs.join("&")}`;
}

/** Gives `element` the attributes of a link, and takes away those that the link lacks. */
export function followLink(element: Element, address: { search: string; hash: string }): void {
  const values = readLink(address);
  for (const key of LINK_KEYS) {
    const value = values.get(key);
    if (value === undefined) element.removeAttribute(key);
    else element.setAttribute(key, value);
  }
}

/** Whether a link, or a snippet, needs a city that only this browser holds. */
export const isLocal = (text: string): boolean => new RegExp(`\\bdata="?${LOCAL_MAP}`).test(text);

/** What a link's world is called. */
export function titleOf(link: string): string {
  const values = readLink(new URL(link));
  const name = values.get("seed") ?? values.get("data")?.split("/").at(-1) ?? "";
  return values.get("world") === "quest" ? `${name} quest` : name;
}

/** Not written where it is used, as other bundlers would take that address for a file to include. */
const SCRIPT = import.meta.url;

/** The address that a `site` attribute gives, unless it is no web address. */
export function readSite(site: string | null): URL | undefined {
  try {
    const address = site ? new URL(site, document.baseURI) : undefined;
    return address?.protocol.startsWith("http") ? address : undefined;
  } catch {
    return undefined;
  }
}

/** An address on the site that the `site` attribute names, or else beside this script. */
export function siteAddress(path: string, site: string | null): string {
  const named = readSite(site);
  if (named && !/(\/|\.html?)$/.test(named.pathname)) named.pathname += "/";
  return new URL(path, named ?? new URL(".", SCRIPT)).href;
}
