// The graph that is being edited: where in it the user is, what they have selected, and the way back.

import { addNode, type Graph, type GraphNode, kindOf, PITCH, type Point, rewire, sourceOf, upstream } from "./graph.ts";
import type { NodeError } from "./messages.ts";

const MAX_STEPS = 200;
/** Edits of one field that follow each other more closely are one step. */
const RUN_MS = 1000;

/** What has changed: another graph is open, this one is edited, another part of it shows, or only the selection. */
export type Change = "opened" | "edited" | "entered" | "selected";

interface Step {
  graph: Graph;
  path: string[];
  selection: Set<string>;
}

export class Draft {
  graph: Graph = { name: "", seed: "", nodes: [], files: {} };
  /** The ids of the groups that the user is in. */
  path: string[] = [];
  selection = new Set<string>();
  errors: NodeError[] = [];
  readonly steps: Record<"undo" | "redo", Step[]> = { undo: [], redo: [] };

  readonly #onChange: (change: Change) => void;
  readonly #refuse: (message: string) => void;
  #run = { name: "", at: 0 };

  constructor(onChange: (change: Change) => void, refuse: (message: string) => void) {
    this.#onChange = onChange;
    this.#refuse = refuse;
  }

  /** The nodes that the user sees. */
  get scope(): GraphNode[] {
    return this.path.reduce((nodes, id) => nodes.find((node) => node.id === id)?.nodes ?? [], this.graph.nodes);
  }

  get selected(): GraphNode[] {
    return this.scope.filter(({ id }) => this.selection.has(id));
  }

  /** The selected node, if there is just one. */
  get node(): GraphNode | undefined {
    return this.selection.size === 1 ? this.selected[0] : undefined;
  }

  pathOf(node: GraphNode): string {
    return [...this.path, node.id].join("/");
  }

  /** Its own, and those of the nodes inside it. */
  errorsOf(node: GraphNode): NodeError[] {
    return this.errors.filter((error) => `${error.node}/`.startsWith(`${this.pathOf(node)}/`));
  }

  open(graph: Graph): void {
    Object.assign(this, { graph, path: [], selection: new Set(), errors: [] });
    Object.assign(this.steps, { undo: [], redo: [] });
    this.#onChange("opened");
  }

  enter(path: string[], ...selection: string[]): void {
    Object.assign(this, { path, selection: new Set(selection) });
    this.#onChange("entered");
  }

  select(ids: Iterable<string>): void {
    this.selection = new Set(ids);
    this.#onChange("selected");
  }

  /** Makes an edit that can be undone. If `change` throws, nothing has changed; the nodes it returns are selected. */
  edit(change: (scope: GraphNode[]) => unknown, run = ""): void {
    const before = this.#step();
    try {
      const made = change(this.scope);
      if (Array.isArray(made)) this.selection = new Set(made.map(({ id }) => id));
      if (!run || run !== this.#run.name || performance.now() - this.#run.at > RUN_MS) this.steps.undo.push(before);
      this.#run = { name: run, at: performance.now() };
      Object.assign(this.steps, { undo: this.steps.undo.slice(-MAX_STEPS), redo: [] });
      this.#onChange("edited");
    } catch (error) {
      Object.assign(this, before);
      this.#onChange("selected");
      this.#refuse((error as Error).message);
    }
  }

  retrace(way: "undo" | "redo"): void {
    const [step, path] = [this.steps[way].pop(), this.path.join("/")];
    if (!step) return;
    this.steps[way === "undo" ? "redo" : "undo"].push(this.#step());
    this.#run.name = "";
    Object.assign(this, step);
    this.#onChange("edited");
    if (path !== this.path.join("/")) this.#onChange("entered");
  }

  /** Adds a node. One that takes input is wired to `wire`, or else to the selection. */
  add(type: string, at: Point, wire?: string): void {
    this.edit((scope) => {
      const [sources, node] = [wire ? [wire] : [...this.selection], addNode(scope, type, at)];
      node.visible = this.path.length === 0 && scope.some(({ visible }) => visible);
      if (kindOf(node)?.hasInput) for (const source of sources) connect(scope, source, node);
      if (kindOf(node)?.hasBody) {
        let last = addNode(node.nodes, "input", [0, 0]);
        if (type === "iterator")
          last = Object.assign(addNode(node.nodes, "translate", [PITCH[0], 0], [last.id]), {
            parameters: { x: "i * 2" },
          });
        addNode(node.nodes, "output", [2 * PITCH[0], 0], [last.id]);
      }
      return [node];
    });
  }

  /** Puts a new node between one and all that read its first output. */
  insertAfter(source: GraphNode, type: string, id: string, parameters: Record<string, unknown>): void {
    this.edit((scope) => {
      const others = [...scope];
      for (const other of others) if (other.at[0] > source.at[0]) other.at[0] += PITCH[0];
      const node = addNode(scope, type, [source.at[0] + PITCH[0], source.at[1]], [source.id], id);
      rewire(others, (wire) => (wire === source.id ? node.id : wire));
      Object.assign(node, { parameters, visible: source.visible });
      source.visible = false;
      return [node];
    });
  }

  rename(node: GraphNode, wish: string): void {
    const [old, id] = [node.id, wish.replace(/[/:]/g, " ").trim()];
    if (id === old) return;
    this.edit((scope) => {
      if (!id || scope.some((other) => other.id === id)) throw new Error("Each node needs a name of its own.");
      rewire(scope, (wire) => (sourceOf(wire) === old ? id + wire.slice(old.length) : wire));
      // An output node's id is the name of its group's output.
      const around = this.path
        .slice(0, -1)
        .reduce((nodes, id) => nodes.find((it) => it.id === id)?.nodes ?? [], this.graph.nodes);
      if (this.path.length > 0)
        rewire(around, (wire) => (wire === `${this.path.at(-1)}:${old}` ? `${this.path.at(-1)}:${id}` : wire));
      node.id = id;
      return [node];
    });
  }

  #step(): Step {
    const graph = { ...this.graph, nodes: structuredClone(this.graph.nodes), files: { ...this.graph.files } };
    return { graph, path: [...this.path], selection: new Set(this.selection) };
  }
}

/** Wires an output to a node, unless that would make a cycle. What showed at the source now shows further on. */
export function connect(scope: GraphNode[], wire: string, target: GraphNode): void {
  if (!kindOf(target)?.hasInput) throw new Error(`A ${target.type} node takes no input.`);
  if (upstream(scope, sourceOf(wire)).has(target.id))
    throw new Error(`That wire would make a cycle through “${target.id}”.`);
  const source = scope.find(({ id }) => id === wire);
  target.inputs.push(wire);
  if (!source?.visible) return;
  source.visible = false;
  target.visible ||= !upstream(scope, ...scope.filter(({ visible }) => visible).map(({ id }) => id)).has(target.id);
}
