// Makes the tiles of one quest, in the order in which they are asked for.

import type { Quest } from "#quest";
import { loadCore } from "./program.ts";

/** The level, x and z of a tile, and whether it needs more than a walker meets. */
export type TileRequest = [number, number, number, boolean];
export type ToQuestWorker = { seed: string; rules: string } | TileRequest;

let quest: Promise<Quest> | undefined;

self.addEventListener("message", ({ data }: MessageEvent<ToQuestWorker>) => {
  if (!Array.isArray(data)) {
    quest = loadCore().then((core) => new core.Quest(data.seed, data.rules));
    return;
  }
  const reply = (bytes: Uint8Array): void => self.postMessage(bytes, { transfer: [bytes.buffer] });
  // Reported, an error reaches the page, which then makes the tiles itself; a mere rejection would not.
  quest?.then((quest) => reply(quest.tile(...data))).catch(reportError);
});
