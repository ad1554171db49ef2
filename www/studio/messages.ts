// What the page and the studio's worker say to each other. `src/web/bin/studio.rs` makes the replies.

import type { ExportScene } from "#webgpu";

export type Vector = [number, number, number];

export type Parameter = { name: string; default: string; about: string } & (
  | { takes: "number" | "whole"; within: [number, number] }
  | { takes: "choice"; within: string[] }
  | { takes: "flag" | "any" | "color" | "text" | "file" }
);

export interface Kind {
  name: string;
  family: string;
  about: string;
  parameters: Parameter[];
  outputs: string[];
  hasInput: boolean;
  hasBody: boolean;
}

export interface NodeError {
  /** A path, such as `group/box`, or empty. */
  node: string;
  parameter: string | null;
  message: string;
}

export interface Report {
  errors: NodeError[];
  computed: [path: string, count: number][];
  triangles: number;
  vertices: number;
  size: Vector;
  spilledBytes: number;
}

export interface Picture {
  min: Vector;
  max: Vector;
  isSimplified: boolean;
  product: Uint8Array;
}

export interface Table {
  columns: string[];
  rows: string[][];
  total: number;
}

export interface Written {
  triangles: number;
  files: { ending: string; blob: Blob }[];
}

export type Scene = ExportScene & ({ x: number; z: number; radius: number } | { lot: string });

/** What the worker can be asked. */
export interface Commands {
  /** The kinds of node, and the stage's floor for each level of tile. */
  start(): { kinds: Kind[]; floors: Uint8Array[] };
  read(file: Uint8Array): string;
  evaluate(graph: string): Report;
  preview(triangles: number): Picture;
  table(node: string, ofTriangles: boolean, first: number, count: number): Table;
  /** Makes a piece of a world the result. */
  build(scene: Scene): void;
  /** With a stem it writes OBJ, and otherwise GLB. */
  write(stem: string | undefined, instancing: boolean): Written;
}

export interface Request {
  command: keyof Commands;
  values: unknown[];
  /** The bytes of geometry that stay in memory, and the folder that takes the rest. */
  budget: number;
  folder: string;
}

export type Reply =
  | { kind: "progress"; doing: string; share: number }
  | { kind: "done"; value: unknown }
  | { kind: "failed"; message: string; isFatal: boolean };

/** In the origin private file system. Each worker has a folder in it. */
export const SPILL_ROOT = "ajar-spill";
