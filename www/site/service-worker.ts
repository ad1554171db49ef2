// Keeps whole releases for use offline.
//
// A page names its script by its hash, and so on down, so the page alone decides which release a tab runs. Pages come
// from the network while there is one, and hashed files from any kept release. An old release stays for as long as a
// tab may be running it.

/** From the bundler. `entries` are the files with no hash, each with a text that only this release's has. */
declare const RELEASE: { id: string; entries: Record<string, string>; hashed: string[] };

type Waiting = { waitUntil(work: Promise<unknown>): void };
/** The little of a service worker's scope that is used, since its types cannot be loaded beside the DOM's. */
interface Scope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: object): Promise<unknown[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: Waiting) => void): void;
  addEventListener(type: "message", listener: (event: Waiting & { data: unknown }) => void): void;
  addEventListener(
    type: "fetch",
    listener: (event: { request: Request; respondWith(response: Promise<Response>): void }) => void,
  ): void;
}

const scope = self as unknown as Scope;
const folder = scope.registration.scope;
/** Several sites may share an origin. */
const PREFIX = `ajar ${folder} `;
const OWN = PREFIX + RELEASE.id;
const HASHED = /^[\w-]+-[A-Z0-9]{8}\.(js|wasm)$/;
/** A network that takes longer than this over a page counts as none. */
const PATIENCE_MS = 4000;

async function keep(name: string, cache: Cache): Promise<void> {
  const mark = RELEASE.entries[name];
  const kept = mark === undefined ? await caches.match(folder + name) : undefined;
  const response = kept ?? (await fetch(folder + name, { cache: mark === undefined ? "default" : "reload" }));
  // Some hosts answer every address with their front page.
  const isOwn =
    mark === undefined
      ? !response.headers.get("content-type")?.includes("html")
      : (await response.clone().text()).includes(mark);
  if (!response.ok || !isOwn) throw new Error(`${name} is not of this release`);
  // A response that was redirected cannot answer a navigation.
  await cache.put(folder + name, new Response(response.body, response));
}

/** If it fails, the release before stays in use, and the next visit tries again. */
async function install(): Promise<void> {
  const cache = await caches.open(OWN);
  await Promise.all([...Object.keys(RELEASE.entries), ...RELEASE.hashed].map((name) => keep(name, cache)));
  await scope.skipWaiting();
}

async function fresh(request: Request, name: string): Promise<Response> {
  const kept = await caches.match(folder + name, { cacheName: OWN });
  const signal = new AbortController();
  const timer = kept && setTimeout(() => signal.abort(), PATIENCE_MS);
  try {
    const response = await fetch(request, { cache: "no-cache", signal: signal.signal });
    return response.status >= 500 && kept ? kept : response;
  } catch {
    return kept ?? Response.error();
  } finally {
    clearTimeout(timer);
  }
}

/** Drops the other releases if the only tab, whose script is at `script`, runs this one. */
async function tidy(script: unknown): Promise<void> {
  const tabs = await scope.clients.matchAll({ type: "window" });
  const isCurrent = RELEASE.hashed.some((name) => folder + name === script);
  if (!isCurrent || tabs.length > 1 || scope.registration.installing) return;
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== OWN) await caches.delete(name);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
scope.addEventListener("message", (event) => event.waitUntil(tidy(event.data)));
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(folder)) return;
  const name = request.url.slice(folder.length).replace(/[?#].*/, "") || "index.html";
  if (Object.hasOwn(RELEASE.entries, name)) event.respondWith(fresh(request, name));
  else if (HASHED.test(name)) event.respondWith(caches.match(folder + name).then((kept) => kept ?? fetch(request)));
});

export {};
