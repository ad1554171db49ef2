// Serves a built site on loopback: for `scripts/run`, the tests, the benchmarks and screenshots.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/** The element alone, with nothing started: a script adds what it wants. */
const BARE_PAGE =
  '<!doctype html><link rel="icon" href="data:,"><body style="margin:0"><script type="module" src="ajar.js"></script>';

export interface Site {
  url: string;
  /** Each file that has been served, with its size when gzipped. Filled only if `weigh` was asked for. */
  weights: Map<string, number>;
  close(): void;
}

export interface Hosting {
  /** 0 takes any free one. */
  port?: number;
  weigh?: boolean;
  /** The path of the site on its host. */
  base?: string;
  headers?: Record<string, string>;
  /** More files, by name. */
  files?: Record<string, string | Buffer>;
}

export async function serve(folder: string, hosting: Hosting = {}): Promise<Site> {
  const { port = 0, weigh = false, base = "/", headers = {} } = hosting;
  const files: Hosting["files"] = { "bare.html": BARE_PAGE, ...hosting.files };
  const weights = new Map<string, number>();
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "/", "http://site").pathname));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const name = (path.endsWith("/") ? `${path}index.html` : path).slice(base.length);
      const body = files[name] ?? (await readFile(join(folder, name)));
      if (weigh) weights.set(name, gzipSync(body, { level: 9 }).length);
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "access-control-allow-origin": "*", ...headers }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  const close = (): void => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`, weights, close };
}
