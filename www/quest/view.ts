// What `src/quest/game/journal.rs` answers.

export type Move = "strike" | "parry" | "dodge" | "flee";

/** A line of the journal or the inventory. */
export interface Line {
  title: string;
  text: string;
  isDone: boolean;
}

export interface Mark {
  kind: string;
  name: string;
  /** Metres east and south. */
  at: [number, number];
  /** For a town that can be travelled to, its index. */
  town: number | null;
}

export interface Fight {
  enemy: string;
  /** What is left, and what there was. */
  health: [number, number];
  enemyHealth: [number, number];
  tell: string;
  report: string;
}

export interface QuestView {
  act: string;
  aim: string;
  /** What dealing with the thing within reach would do. */
  prompt: string | null;
  speech: { who: string; text: string } | null;
  fight: Fight | null;
  story: Line[];
  sidequests: Line[];
  hints: Line[];
  inventory: Line[];
  marks: Mark[];
  ending: string | null;
}
