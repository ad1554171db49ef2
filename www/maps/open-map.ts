// A baked city while it is on screen: its archive, the fetching of its tiles, its credit, and its buildings' names.

import { Compression, PMTiles, SharedPromiseCache } from "pmtiles";
import { delay } from "../delay.ts";
import { LOCAL_MAP } from "../link.ts";
import { inflate, readUpTo } from "../packing.ts";
import type { Feed, Task } from "../pool.ts";
import { h } from "../ui/dom.ts";
import type { PartHost } from "../ui/host.ts";
import { findLocal } from "./local.ts";
import { FileRanges, HttpRanges, MAGIC, MAX_PART_BYTES, PartTooLarge, startsArchive } from "./ranges.ts";

/** See `src/gis/archive.rs`. */
interface Catalog {
  format: string;
  version: number;
  world: string;
  start: [number, number];
  facing: [number, number];
  attribution: string;
  styles: string[];
}

const FINEST_ZOOM = 14;
/** The level of the largest tiles that an archive holds. */
const OVERVIEW_LEVEL = 2;
/** Tiles on their way or waiting for a worker. More would go stale as the camera moves. */
const MAX_FETCHES = 8;
/** The wait after a tile's first failure, which doubles with each further one up to the second figure. */
const RETRY_MS = [250, 8000] as const;
/** The visitor is told after this many failures of one tile. */
const TELL_AFTER = 3;
/** A tile's job, its near LOD and the main thread all want its bytes, one soon after another. */
const KEPT_TILES = 96;
const AIM_PERIOD_MS = 200;
/** How far away a building tells its name, in metres. */
const AIM_RANGE = 150;
const MAX_SHOWN_TAGS = 8;
/** The limits of the style files and models that a city names. */
const [MAX_STYLE_FILES, MAX_STYLE_BYTES] = [256, 64 << 20];

async function unpacked(bytes: ArrayBuffer, compression: Compression): Promise<ArrayBuffer> {
  if (compression !== Compression.Gzip) return bytes;
  const part = await inflate(new Blob([bytes]), "gzip", MAX_PART_BYTES);
  if (part.size > MAX_PART_BYTES) throw new PartTooLarge();
  return part.arrayBuffer();
}

const newCache = (): SharedPromiseCache => new SharedPromiseCache(undefined, undefined, unpacked);

function isCatalog(metadata: Partial<Catalog> | null): metadata is Catalog {
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite);
  const texts = [
    metadata?.world,
    metadata?.attribution,
    ...(Array.isArray(metadata?.styles) ? metadata.styles : [null]),
  ];
  return (
    metadata?.format === "ajar" &&
    isPair(metadata.start) &&
    isPair(metadata.facing) &&
    texts.every((text) => typeof text === "string")
  );
}

export class OpenMap implements Feed {
  readonly styles = new Map<string, Uint8Array<ArrayBuffer>>();
  readonly address: string;

  readonly #host: PartHost;
  readonly #archive: PMTiles;
  readonly #catalog: Catalog;
  readonly #tiles = new Map<string, Promise<Uint8Array>>();
  readonly #arrived: Task[] = [];
  readonly #nearby = new Set<string>();
  readonly #credit: HTMLElement;
  readonly #aimed = h("div", { class: "panel aimed", hidden: "" });
  #fetches = 0;
  #aim = { at: 0, tags: "" };
  #isClosed = false;

  static async load(source: string, host: PartHost): Promise<OpenMap> {
    const isLocal = source.startsWith(LOCAL_MAP);
    const address = isLocal ? source : new URL(source, document.baseURI).href;
    const onWhole = (defect: string): void =>
      void host.notify(`The city's server ${defect}, so all of it was downloaded.`);
    const ranges = isLocal ? new FileRanges(await findLocal(address)) : new HttpRanges(address, onWhole);
    if (!startsArchive((await ranges.getBytes(0, MAGIC.length)).data))
      throw new Error("it is not a baked city. Bake a map with `ajar import -o`, or drop it on this page.");
    const archive = new PMTiles(ranges, newCache(), unpacked);
    const catalog = (await archive.getMetadata()) as Partial<Catalog> | null;
    if (!isCatalog(catalog)) throw new Error("it is a PMTiles archive, but not of a city that Ajar baked.");
    if (catalog.version !== 1) throw new Error("it was baked by a newer Ajar. Update Ajar to open it.");
    if (catalog.styles.length > MAX_STYLE_FILES) throw new Error(`it names more than ${MAX_STYLE_FILES} style files.`);

    const map = new OpenMap(host, archive, catalog, address);
    let room = MAX_STYLE_BYTES;
    for (const name of catalog.styles) {
      const file = await map.#fetchStyle(name, room);
      if (file) map.styles.set(name, file);
      room -= file?.length ?? 0;
    }
    return map;
  }

  private constructor(host: PartHost, archive: PMTiles, catalog: Catalog, address: string) {
    this.#host = host;
    this.#archive = archive;
    this.#catalog = catalog;
    this.address = address;
    const link = { href: "https://www.openstreetmap.org/copyright", target: "_blank", rel: "noopener" };
    const isOsm = catalog.attribution.includes("OpenStreetMap");
    this.#credit = h(isOsm ? "a" : "span", { class: "credit", ...(isOsm && link) }, catalog.attribution);
  }

  /** The credit shows whatever the `ui` attribute says; the names go with the other controls. */
  show(): void {
    const { session, root, layer } = this.#host;
    const { world, start, facing } = this.#catalog;
    // That is all that an archive of this format can hold.
    session.explorer.send("openMap", { world, version: 1, start, facing });
    session.pool.feed = this;
    if (this.#catalog.attribution) root.append(this.#credit);
    layer.prepend(this.#aimed);
  }

  close(): void {
    this.#isClosed = true;
    this.#host.session.pool.feed = undefined;
    this.#credit.remove();
    this.#aimed.remove();
  }

  take(): Task | undefined {
    const { explorer } = this.#host.session;
    const epoch = explorer.send("epoch");
    while (this.#fetches + this.#arrived.length < MAX_FETCHES) {
      const wanted = explorer.send("takeJob");
      if (!wanted) break;
      this.#fetchForJob(wanted);
    }
    const task = this.#arrived.shift();
    return task && task.epoch !== epoch ? this.take() : task;
  }

  tend(): void {
    const { session } = this.#host;
    for (const [x, z] of session.explorer.send("lackingTiles")) {
      if (this.#nearby.has(`${x},${z}`)) continue;
      this.#nearby.add(`${x},${z}`);
      this.#tile(0, x, z).then((bytes) => {
        this.#nearby.delete(`${x},${z}`);
        const notice = this.#isClosed ? undefined : session.explorer.send("supply", { tile: [[x, z], bytes] });
        if (notice) this.report(notice);
        session.wake();
      });
    }
  }

  report(notice: string): void {
    this.#host.notify(`Part of the city is left empty: ${notice}.`, "warning");
  }

  /** Shows the name and tags of the building in the middle of the view. */
  refresh(): void {
    if (performance.now() - this.#aim.at < AIM_PERIOD_MS && !this.#host.city.paused) return;
    const pairs = this.#host.session.explorer.send("pick", [0, 0], 1, AIM_RANGE)?.tags ?? [];
    const isNew = this.#aim.tags !== pairs.join();
    this.#aim = { at: performance.now(), tags: pairs.join() };
    if (!isNew) return;
    const tags = new Map(pairs);
    const address = [tags.get("addr:street"), tags.get("addr:housenumber")].filter(Boolean).join(" ");
    const title = tags.get("name") ?? (address || `Building ${tags.get("@id")}`);
    const rows = [...tags]
      .filter(([key]) => key !== "name" && !/^(name:|source|ref:)/.test(key))
      .slice(0, MAX_SHOWN_TAGS);
    this.#aimed.hidden = pairs.length === 0;
    this.#aimed.replaceChildren(
      h("strong", {}, title),
      h("dl", {}, ...rows.flatMap(([key, value]) => [h("dt", {}, key), h("dd", {}, value)])),
    );
  }

  async #fetchForJob({ job, epoch }: Task): Promise<void> {
    this.#fetches++;
    const { level, x, z } = job.key;
    const bytes = level > OVERVIEW_LEVEL ? this.#fetchParts(level, x, z) : this.#tile(level, x, z);
    // A tile that is being retried must not hold up the others.
    await Promise.race([bytes, delay(RETRY_MS[0] * 8)]);
    this.#fetches--;
    this.#host.session.wake();
    this.#arrived.push({ job, epoch, tile: await bytes });
    this.#host.session.wake();
  }

  /** A tile's bytes, however many tries it takes; none if the archive leaves it out. */
  #tile(level: number, x: number, z: number): Promise<Uint8Array> {
    const key = [level, x, z].join();
    const bytes = this.#tiles.get(key) ?? this.#fetchTile(FINEST_ZOOM - level, x, z);
    this.#tiles.delete(key);
    this.#tiles.set(key, bytes);
    if (this.#tiles.size > KEPT_TILES) this.#tiles.delete(this.#tiles.keys().next().value ?? key);
    return bytes;
  }

  /** The overviews that fill a larger tile, each after its length. They are fetched a row at a time. */
  async #fetchParts(level: number, x: number, z: number): Promise<Uint8Array> {
    const side = 2 ** (level - OVERVIEW_LEVEL);
    const sections: Uint8Array[] = [];
    let length = 0;
    for (let row = 0; row < side; row++) {
      const fetchPart = (_: unknown, column: number): Promise<Uint8Array> =>
        this.#fetchTile(FINEST_ZOOM - OVERVIEW_LEVEL, x * side + column, z * side + row);
      for (const part of await Promise.all(Array.from({ length: side }, fetchPart))) {
        const fits = length + part.length <= MAX_PART_BYTES;
        if (!fits) this.report(new PartTooLarge().message);
        sections.push(fits ? part : new Uint8Array());
        length += fits ? part.length : 0;
      }
    }
    const message = new Uint8Array(length + 4 * sections.length);
    let offset = 0;
    for (const section of sections) {
      new DataView(message.buffer).setUint32(offset, section.length, true);
      message.set(section, offset + 4);
      offset += 4 + section.length;
    }
    return message;
  }

  async #fetchTile(zoom: number, x: number, z: number): Promise<Uint8Array> {
    const half = 2 ** (zoom - 1);
    for (let failures = 0; !this.#isClosed && [x, z].every((index) => index >= -half && index < half); failures++) {
      try {
        return new Uint8Array((await this.#archive.getZxy(zoom, x + half, z + half))?.data ?? new ArrayBuffer(0));
      } catch (error) {
        if (error instanceof PartTooLarge) {
          this.report(error.message);
          break;
        }
        if (failures + 1 === TELL_AFTER)
          this.#host.notify(`Part of the city has not come (${(error as Error).message}). Still trying.`, "warning");
        // The library would otherwise remember a directory that failed.
        this.#archive.cache = newCache();
        await delay(Math.min(RETRY_MS[0] * 2 ** failures, RETRY_MS[1]));
      }
    }
    return new Uint8Array();
  }

  async #fetchStyle(name: string, room: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
    try {
      if (this.address.startsWith(LOCAL_MAP)) throw new Error("open it in the style editor");
      const response = await fetch(new URL(name, this.address));
      if (!response.ok) throw new Error(`its server answered ${response.status}`);
      const file = await readUpTo(response.body, room);
      if (file.size > room) throw new Error(`a city's style files may hold ${MAX_STYLE_BYTES >> 20} MB together`);
      return new Uint8Array(await file.arrayBuffer());
    } catch (error) {
      this.#host.notify(`The city's style file ${name} did not load (${(error as Error).message}).`, "warning");
      return undefined;
    }
  }
}
