// Reads parts of an archive, from a file or with HTTP range requests.

import { EtagMismatch, type RangeResponse, type Source } from "pmtiles";
import { readUpTo } from "../packing.ts";

/** A request that takes longer has failed. */
const TIMEOUT_MS = 30_000;
/** The most that is downloaded whole from a server that gives no usable ranges. */
const MAX_WHOLE_BYTES = 256 << 20;

/** The most in a tile, a directory or the metadata, packed or unpacked, as in `src/gis/archive.rs`. */
export const MAX_PART_BYTES = 32 << 20;

export const MAGIC = "PMTiles";

export const startsArchive = (bytes: ArrayBuffer | Uint8Array): boolean =>
  new TextDecoder().decode(bytes.slice(0, MAGIC.length)) === MAGIC;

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

/**
 * Some static hosts give ranges of the compressed file. Chrome then fails the request, Firefox the reading of its body,
 * and otherwise the bytes are no archive. So if the first range is bad in any way, the file is fetched whole.
 */
export class HttpRanges implements Source {
  readonly #address: string;
  readonly #onWhole: (defect: string) => void;
  /** The whole archive, once the server has failed to give a range. */
  #whole: Promise<FileRanges> | undefined;
  #hasGivenRange = false;

  /** `onWhole` hears what the server does that made it download the whole archive. */
  constructor(address: string, onWhole: (defect: string) => void) {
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
      const range = await this.#fetchRange(offset, length, stop.signal).catch((error) => {
        if (this.#hasGivenRange || stop.signal.aborted) throw stop.signal.reason ?? error;
        return undefined;
      });
      const tag = range && strongTag(range.response);
      if (etag && tag && tag !== etag) throw new EtagMismatch("the archive has changed");
      if (range?.data && (offset > 0 || startsArchive(range.data))) {
        this.#hasGivenRange = true;
        return { data: range.data, ...(tag && { etag: tag }) };
      }
      // Some servers refuse a range that runs past the end of a small file.
      const { ok = true, status = 206 } = range?.response ?? {};
      if (!ok && status !== 416) throw new Error(`its server answered ${status}`);
      clearTimeout(timer);
      const defect =
        status === 206 ? "spoils range requests, as when it compresses the file" : "ignores range requests";
      this.#whole ??= this.#download(status === 200 ? range?.response : undefined, defect, stop);
      return (await this.#whole).getBytes(offset, length);
    } finally {
      clearTimeout(timer);
    }
  }

  /** There is `data` if the server has sent a range. */
  async #fetchRange(
    offset: number,
    length: number,
    signal: AbortSignal,
  ): Promise<{ response: Response; data?: ArrayBuffer }> {
    // Browsers' caches have mixed up ranges of one file, and make requests for it wait on each other.
    const headers = { range: `bytes=${offset}-${offset + length - 1}` };
    const response = await this.#fetch({ headers, cache: "no-store", signal });
    if (response.status !== 206) return { response };
    return { response, data: await (await readUpTo(response.body, length)).slice(0, length).arrayBuffer() };
  }

  #fetch(options: RequestInit): Promise<Response> {
    return fetch(this.#address, options).catch((cause) => {
      throw new Error("its server cannot be reached, or does not allow this page (CORS)", { cause });
    });
  }

  /** `sent` is the whole archive, if the server has begun to send that. `defect` says what the server does. */
  async #download(sent: Response | undefined, defect: string, stop: AbortController): Promise<FileRanges> {
    const tooLarge = new Error(
      `its server ${defect}, and it is over ${MAX_WHOLE_BYTES >> 20} MB. Serve it with \`ajar serve\` or from an object store`,
    );
    try {
      const response = sent ?? (await this.#fetch({ signal: stop.signal }));
      if (!response.ok) throw new Error(`its server answered ${response.status}`);
      let bytes = 0;
      const limit = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          const isOtherFile = !sent && bytes === 0 && chunk.length >= MAGIC.length && !startsArchive(chunk);
          bytes += chunk.length;
          controller.enqueue(chunk);
          // The first range was bad because this is no archive at all, and its start is enough to refuse it by.
          if (isOtherFile) controller.terminate();
          else if (Math.max(bytes, Number(response.headers.get("content-length"))) > MAX_WHOLE_BYTES)
            stop.abort(tooLarge);
        },
      });
      const file = await new Response(response.body?.pipeThrough(limit)).blob();
      if (startsArchive(await file.slice(0, MAGIC.length).arrayBuffer())) this.#onWhole(defect);
      return new FileRanges(file);
    } catch (cause) {
      this.#whole = undefined;
      throw stop.signal.reason ?? cause;
    }
  }
}

/** A weak ETag says nothing of the bytes, and one host may give it for one range and a strong one for the next. */
function strongTag({ headers }: Response): string | undefined {
  const tag = headers.get("etag");
  return tag && !tag.startsWith("W/") ? tag : undefined;
}
