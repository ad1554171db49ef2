// What the board's buttons, the keys and the clipboard do to the selection.

import type { Board } from "./board.ts";
import type { Draft } from "./draft.ts";
import type { Engine } from "./engine.ts";
import {
  arrange,
  type GraphNode,
  group,
  kindOf,
  PITCH,
  type Point,
  parse,
  paste,
  removeNodes,
  ungroup,
  write,
} from "./graph.ts";
import { search } from "./search.ts";

const NUDGES: Record<string, Point> = {
  ArrowLeft: [-16, 0],
  ArrowRight: [16, 0],
  ArrowUp: [0, -16],
  ArrowDown: [0, 16],
};

/** From `nodes` to a place below them where no earlier copy of them lies. */
function below(scope: GraphNode[], nodes: GraphNode[]): Point {
  const [rows, taken] = [nodes.map(({ at }) => at[1]), new Set(scope.map(({ at }) => at.join()))];
  const [[x = 0, y = 0] = [], step] = [nodes[0]?.at, Math.max(...rows) - Math.min(...rows) + PITCH[1]];
  let down = step;
  for (let tries = taken.size; tries > 0 && taken.has([x, y + down].join()); tries--) down += step;
  return [0, down];
}

export class Commands {
  readonly #draft: Draft;
  readonly #board: Board;

  constructor(draft: Draft, board: Board, engine: Engine, save: () => void) {
    this.#draft = draft;
    this.#board = board;
    const isTyping = ({ target }: Event) =>
      target instanceof Element &&
      target.closest("input:not([type=checkbox], [type=range], [type=color]), select, dialog");
    addEventListener("keydown", (event) => {
      const key = `${event.ctrlKey || event.metaKey ? "Ctrl " : ""}${event.key.length === 1 ? event.key.toLowerCase() : event.key}`;
      const command = key === "Ctrl s" ? save : isTyping(event) || event.altKey ? undefined : this.#ofKey(key, event);
      if (!command) return;
      event.preventDefault();
      command();
    });
    for (const type of ["copy", "cut"] as const) {
      addEventListener(type, (event) => {
        if (isTyping(event) || draft.selection.size === 0 || String(getSelection())) return;
        event.preventDefault();
        event.clipboardData?.setData("text/plain", write({ ...draft.graph, nodes: draft.selected }));
        if (type === "cut") this.remove();
      });
    }
    addEventListener("paste", async (event) => {
      const text = isTyping(event) ? undefined : event.clipboardData?.getData("text/plain");
      const read = text && (await engine.ask("read", new TextEncoder().encode(text)).catch(() => ""));
      if (!read) return;
      const { nodes, files } = parse(read);
      draft.edit((scope) => {
        draft.graph.files = { ...files, ...draft.graph.files };
        return paste(
          scope,
          nodes.map((node) => ({ ...node, visible: node.visible && draft.path.length === 0 })),
          below(scope, nodes),
        );
      });
      if (draft.selected[0]) board.reveal(draft.selected[0]);
    });
  }

  add(at?: Point, wire?: string): void {
    const [draft, last] = [this.#draft, this.#draft.selected.at(-1)];
    const add = (type: string): void => {
      draft.add(type, at ?? (last ? [last.at[0] + PITCH[0], last.at[1]] : this.#board.middle), wire);
      if (draft.node) this.#board.reveal(draft.node);
      this.#board.element.focus({ preventScroll: true });
    };
    search(draft, add, wire !== undefined);
  }

  remove(): void {
    const [{ wire }, { selection }] = [this.#board, this.#draft];
    if (!wire && selection.size === 0) return;
    this.#board.wire = undefined;
    this.#draft.edit((scope) => {
      if (wire) scope.find(({ id }) => id === wire.node)?.inputs.splice(wire.index, 1);
      removeNodes(scope, selection);
      return [];
    });
  }

  duplicate(): void {
    const { selected } = this.#draft;
    if (selected.length > 0) this.#draft.edit((scope) => paste(scope, selected, below(scope, selected)));
  }

  /** Groups the selection, or takes a selected group apart. */
  group(): void {
    const { node, selection } = this.#draft;
    if (selection.size > 0)
      this.#draft.edit((scope) => (node?.type === "group" ? ungroup(scope, node) : [group(scope, selection)]));
  }

  tidy(): void {
    this.#draft.edit(arrange);
    this.#board.fit();
  }

  #ofKey(key: string, event: KeyboardEvent): (() => unknown) | undefined {
    const [draft, nudge, { node, selected, path }] = [this.#draft, NUDGES[key], this.#draft];
    const isOnBoard = event.target instanceof Element && event.target.matches(".board, .node");
    const each = (change: (node: (typeof selected)[number]) => object, run = "") =>
      selected.length > 0 && draft.edit(() => void selected.map((node) => Object.assign(node, change(node))), run);
    if (nudge && isOnBoard) return () => each(({ at }) => ({ at: [at[0] + nudge[0], at[1] + nudge[1]] }), "nudge");
    if (key === "Enter" && isOnBoard && node && kindOf(node)?.hasBody) return () => draft.enter([...path, node.id]);
    return {
      a: () => this.add(),
      "/": () => this.add(),
      f: () => this.#board.fit(selected.length > 0 ? selected : draft.scope, true),
      v: () => each(({ visible }) => ({ visible: !visible })),
      Delete: () => this.remove(),
      Backspace: () => this.remove(),
      Escape: () =>
        selected.length > 0 || path.length === 0 ? draft.select([]) : draft.enter(path.slice(0, -1), ...path.slice(-1)),
      "Ctrl a": () => draft.select(draft.scope.map(({ id }) => id)),
      "Ctrl d": () => this.duplicate(),
      "Ctrl g": () => this.group(),
      "Ctrl y": () => draft.retrace("redo"),
      "Ctrl z": () => draft.retrace(event.shiftKey ? "redo" : "undo"),
    }[key];
  }
}
