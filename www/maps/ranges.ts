// Reads parts of an archive, from a file or with HTTP range requests.

import { EtagMismatch, type RangeResponse, type Source } from "pmtiles";
import { readUpTo } from "../packing.ts";

/** A request that takes longer has failed. */
const TIMEOUT_MS = 30_000;
/** The most that is downloaded whole from a server that ignores ranges. */
const MAX_WHOLE_BYTES = 256 << 20;

/** The most in a tile, a directory or the metadata, packed or unpacked, as in `src/gis/archive.rs`. */
export const MAX_PART_BYTES = 32 << 20;

/** Trying again will not help. */
export class PartTooLarge extends Error {
  constructor() {
    super(`a part of it is larger than ${MAX_PART_BYTES >> 20} MB`);
  }
}

export class FileRanges implements Source {
  readonly #file: Blob;

  constructor(file: Blob) {
    this.#file = file;
  }

  getKey(): string {
    return "file";
  }

  async getBytes(offset: number, length: number): Promise<RangeResponse> {
    if (length > MAX_PART_BYTES) throw new PartTooLarge();
    return { data: await this.#file.slice(offset, offset + length).arrayBuffer() };
  }
}

export class HttpRanges implements Source {
  readonly #address: string;
  readonly #onWhole: () => void;
  /** The whole archive, once the server has sent that in place of a range. */
  #whole: Promise<FileRanges> | undefined;

  constructor(address: string, onWhole: () => void) {
    this.#address = address;
    this.#onWhole = onWhole;
  }

  getKey(): string {
    return this.#address;
  }

  async getBytes(offset: number, length: number, _signal?: AbortSignal, etag?: string): Promise<RangeResponse> {
    if (length > MAX_PART_BYTES) throw new PartTooLarge();
    if (this.#whole) return (await this.#whole).getBytes(offset, length);
    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(new Error("the server did not answer in time")), TIMEOUT_MS);
    try {
      // Browsers' caches have mixed up ranges of one file, and make requests for it wait on each other.
      const headers = { range: `bytes=${offset}-${offset + length - 1}` };
      const response = await fetch(this.#address, { headers, cache: "no-store", signal: stop.signal }).catch(
        (cause) => {
          throw (
            stop.signal.reason ??
            new Error("its server cannot be reached, or does not allow this page (CORS)", { cause })
          );
        },
      );
      const tag = response.headers.get("etag") ?? undefined;
      if (etag && tag && tag !== etag) throw new EtagMismatch("the archive has changed");
      if (response.status === 206) {
        const data = await (await readUpTo(response.body, length)).slice(0, length).arrayBuffer();
        return { data, ...(tag && { etag: tag }) };
      }
      // Some servers refuse a range that runs past the end of a small file.
      if (!response.ok && response.status !== 416) throw new Error(`its server answered ${response.status}`);
      clearTimeout(timer);
      this.#whole ??= this.#download(response.ok ? response : await fetch(this.#address), stop);
      return (await this.#whole).getBytes(offset, length);
    } finally {
      clearTimeout(timer);
    }
  }

  async #download(response: Response, stop: AbortController): Promise<FileRanges> {
    let bytes = 0;
    const tooLarge = new Error(
      `its server ignores range requests, and it is over ${MAX_WHOLE_BYTES >> 20} MB. Serve it with \`ajar serve\` or from an object store`,
    );
    const limit = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        bytes += chunk.length;
        if (Math.max(bytes, Number(response.headers.get("content-length"))) > MAX_WHOLE_BYTES) stop.abort(tooLarge);
        controller.enqueue(chunk);
      },
    });
    try {
      const file = await new Response(response.body?.pipeThrough(limit)).blob();
      this.#onWhole();
      return new FileRanges(file);
    } catch (cause) {
      this.#whole = undefined;
      throw stop.signal.reason ?? cause;
    }
  }
}
