// A quest's progress as change records. `docs/quests.md` gives the format.
//
// Each deed is a note of its own, in a building that stands for the quest. So progress is exported, imported, reset and
// shared between tabs with all other changes, and needs no format of its own there.

import { ADDED, type Building, type Change } from "../changes/change.ts";
import type { Changes } from "../changes/changes.ts";
import { writeThing } from "../changes/writing.ts";

export const QUEST_BUILDING = "progress";
/** Stands in the records as their layout. A later format takes another number, and must go on reading this one. */
const FORMAT = 1;

export class Progress {
  readonly #changes: Changes;
  readonly #building: Building;
  readonly #note: Uint8Array;

  /** `at` is the quest's start. */
  constructor(changes: Changes, at: [number, number]) {
    const { core } = changes.host.session.program;
    const [item, surface] = [core.itemNames().indexOf("note"), core.surfaceNames().indexOf("plain")];
    this.#changes = changes;
    this.#building = { id: QUEST_BUILDING, layout: FORMAT, kind: "quest", at };
    this.#note = writeThing({
      item,
      surface,
      color: "#f6dc6a",
      at: [0, 0, 0],
      turn: 0,
      stretch: 1,
      note: "Your deeds",
    });
  }

  /** The numbers of the deeds in the present world. */
  async read(): Promise<Uint32Array> {
    const saved = await this.#changes.run((keeper) => keeper.saver.read(QUEST_BUILDING));
    const isDeed = ({ building, slot, value }: Change) => building.layout === FORMAT && slot >= ADDED && value?.length;
    return Uint32Array.from([...saved.values()].filter(isDeed), ({ slot }) => slot - ADDED);
  }

  /** They go past the history of edits: undoing a coat of paint must not shut a gate. */
  save(deeds: Uint32Array): void {
    if (deeds.length === 0) return;
    const record = { building: this.#building, region: "0_0_0", until: 0, value: this.#note };
    const changes = Array.from(deeds, (deed): Change => ({ ...record, slot: ADDED + deed }));
    this.#changes.attempt(this.#changes.run(async (keeper) => keeper.saver.save(changes)));
  }
}
