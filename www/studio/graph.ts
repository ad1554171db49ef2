// A graph file, and the edits that touch more than one of its nodes. `src/modeller/graph.rs` reads the same.

import type { Kind } from "./messages.ts";

export type Point = [number, number];

export interface GraphNode {
  id: string;
  type: string;
  /** Each is an id, or an id, a colon and the name of an output. */
  inputs: string[];
  parameters: Record<string, unknown>;
  visible: boolean;
  at: Point;
  nodes: GraphNode[];
}

export interface Graph {
  name: string;
  seed: string;
  nodes: GraphNode[];
  files: Record<string, string>;
}

/** From one node to the next, in pixels. */
export const PITCH: Point = [208, 84];

const kinds = new Map<string, Kind>();

export function learnKinds(known: Kind[]): void {
  for (const kind of known) kinds.set(kind.name, kind);
}

export const allKinds = (): Kind[] => [...kinds.values()];
export const kindOf = (node: GraphNode): Kind | undefined => kinds.get(node.type.trim().toLowerCase());
export const sourceOf = (wire: string): string => wire.split(":")[0] ?? "";
export const everyNode = (nodes: GraphNode[]): GraphNode[] => nodes.flatMap((node) => [node, ...everyNode(node.nodes)]);

export function outputsOf(node: GraphNode): string[] {
  const own = node.nodes.filter((inner) => inner.type === "output").map(({ id }) => id);
  return own.length > 0 ? own : (kindOf(node)?.outputs ?? ["out"]);
}

export const outputOf = (source: GraphNode, wire: string): number =>
  Math.max(0, outputsOf(source).indexOf(wire.split(":")[1] ?? ""));
export const wireFrom = (source: GraphNode, output: number): string =>
  output === 0 ? source.id : `${source.id}:${outputsOf(source)[output]}`;

/** `text` comes from the worker's reader, which gives every field. */
export function parse(text: string): Graph {
  const { name, seed, nodes, files } = JSON.parse(text) as Graph;
  for (const scope of [nodes, ...everyNode(nodes).map((node) => node.nodes)]) {
    if (scope.some((node) => !node.at)) arrange(scope);
  }
  return { name, seed, nodes, files };
}

/** One node a line, without what is as it would be by default. */
export function write({ name, seed, nodes, files }: Graph): string {
  const lines = (nodes: GraphNode[], indent: string): string => {
    const line = ({ id, type, inputs, parameters, visible, at, nodes }: GraphNode): string => {
      const sorted = Object.fromEntries(Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1)));
      const rest = Object.entries({ inputs, parameters: sorted, at }).filter(
        ([, value]) => Object.keys(value).length > 0,
      );
      const head = JSON.stringify({ id, type, ...Object.fromEntries(rest), ...(visible && { visible }) });
      return `\n${indent}  ${nodes.length > 0 ? `${head.slice(0, -1)},"nodes":${lines(nodes, `${indent}  `)}}` : head}`;
    };
    return `[${nodes.map(line).join(",")}\n${indent}]`;
  };
  const used = new Set(everyNode(nodes).map((node) => node.parameters.file));
  const held = JSON.stringify(Object.fromEntries(Object.entries(files).filter(([name]) => used.has(name))));
  const head = JSON.stringify({ ajar: "graph", format: 1, name, seed }, null, 2).slice(0, -2);
  return `${head},\n  "nodes": ${lines(nodes, "  ")},\n  "files": ${held}\n}\n`;
}

/** The ids of a node and of all that it reads, however indirectly. */
export function upstream(scope: GraphNode[], ...ids: string[]): Set<string> {
  const [byId, found] = [new Map(scope.map((node) => [node.id, node])), new Set(ids)];
  for (const id of found) for (const wire of byId.get(id)?.inputs ?? []) found.add(sourceOf(wire));
  return found;
}

/** The ids of a node and of all that read it, however indirectly. */
export function downstream(scope: GraphNode[], first: string): Set<string> {
  const [readers, found] = [new Map(scope.map(({ id }) => [id, [] as string[]])), new Set([first])];
  for (const { id, inputs } of scope) for (const wire of inputs) readers.get(sourceOf(wire))?.push(id);
  for (const id of found) for (const reader of readers.get(id) ?? []) found.add(reader);
  return found;
}

/** Lays nodes out in columns, each as near to its readers as it can be. */
export function arrange(scope: GraphNode[]): void {
  const [byId, columns] = [new Map(scope.map((node) => [node.id, node])), new Map<GraphNode, number>()];
  const readers = new Map(scope.map((node) => [node, 0]));
  const sources = (node: GraphNode) => node.inputs.flatMap((wire) => byId.get(sourceOf(wire)) ?? []);
  for (const source of scope.flatMap(sources)) readers.set(source, (readers.get(source) ?? 0) + 1);
  const order = scope.filter((node) => readers.get(node) === 0);
  for (const node of order) {
    for (const source of sources(node)) {
      columns.set(source, Math.max(columns.get(source) ?? 0, (columns.get(node) ?? 0) + 1));
      readers.set(source, (readers.get(source) ?? 0) - 1);
      if (readers.get(source) === 0) order.push(source);
    }
  }
  const [bottoms, wishes] = [new Map<number, number>(), new Map<GraphNode, number>()];
  for (const node of new Set([...order, ...scope])) {
    const column = columns.get(node) ?? 0;
    const y = Math.max(bottoms.get(column) ?? 0, wishes.get(node) ?? 0);
    node.at = [-column * PITCH[0] || 0, y];
    bottoms.set(column, y + PITCH[1] + (outputsOf(node).length > 1 ? outputsOf(node).length * 20 : 0));
    for (const source of sources(node)) if (!wishes.has(source)) wishes.set(source, y);
  }
}

/** Gives a function that turns each wish into an id that neither `scope` nor an earlier wish has. */
function namer(scope: GraphNode[]): (wish: string) => string {
  const [taken, numbers] = [new Set(scope.map(({ id }) => id)), new Map<string, number>()];
  return (wish) => {
    let id = wish;
    for (const stem = wish.replace(/ \d+$/, ""); taken.has(id); id = `${stem} ${numbers.get(stem)}`)
      numbers.set(stem, (numbers.get(stem) ?? 1) + 1);
    taken.add(id);
    return id;
  };
}

export function addNode(scope: GraphNode[], type: string, at: Point, inputs: string[] = [], id = type): GraphNode {
  const node: GraphNode = {
    id: namer(scope)(id),
    type,
    inputs,
    parameters: {},
    visible: false,
    at: [...at],
    nodes: [],
  };
  const covers = ({ at: [x, y] }: GraphNode) => Math.abs(x - node.at[0]) < 160 && Math.abs(y - node.at[1]) < 60;
  while (scope.some(covers)) node.at[1] += PITCH[1];
  scope.push(node);
  return node;
}

/** Replaces each wire by those that `change` gives. */
export function rewire(nodes: GraphNode[], change: (wire: string) => string | string[]): void {
  for (const node of nodes) node.inputs = node.inputs.flatMap(change);
}

/** Removes nodes. What read one that had a single wire now reads that wire. */
export function removeNodes(scope: GraphNode[], ids: Set<string>): void {
  const [gone, kept] = [scope.filter(({ id }) => ids.has(id)), scope.filter(({ id }) => !ids.has(id))];
  const through = new Map(gone.map(({ id, inputs }) => [id, inputs.length === 1 ? inputs[0] : undefined]));
  /** The wire that stands for `wire`. Each node on the way is given it, and none while a cycle could come back. */
  const follow = (wire: string | undefined): string | undefined => {
    const passed: string[] = [];
    while (wire !== undefined && ids.has(sourceOf(wire))) {
      const id = sourceOf(wire);
      wire = through.get(id);
      through.set(id, undefined);
      passed.push(id);
    }
    for (const id of passed) through.set(id, wire);
    return wire;
  };
  const shown = new Set(gone.filter(({ visible }) => visible).map(({ id }) => follow(id)));
  for (const node of kept) node.visible ||= shown.has(node.id);
  rewire(kept, (wire) => follow(wire) ?? []);
  scope.splice(0, scope.length, ...kept);
}

/** Adds copies of nodes, under ids that are free. They keep their wires from nodes that are in `scope`. */
export function paste(scope: GraphNode[], nodes: GraphNode[], [dx, dy]: Point): GraphNode[] {
  const [known, ids] = [new Set(scope.map(({ id }) => id)), new Map<string, string>()];
  const [copies, freeId] = [structuredClone(nodes), namer(scope)];
  for (const copy of copies) {
    ids.set(copy.id, freeId(copy.id));
    scope.push(Object.assign(copy, { id: ids.get(copy.id), at: [copy.at[0] + dx, copy.at[1] + dy] }));
  }
  rewire(copies, (wire) => {
    const id = ids.get(sourceOf(wire));
    return id ? id + wire.slice(sourceOf(wire).length) : known.has(sourceOf(wire)) ? wire : [];
  });
  return copies;
}

/** Puts nodes into a group that gives the same result. */
export function group(scope: GraphNode[], ids: Set<string>): GraphNode {
  const [inner, outer] = [scope.filter(({ id }) => ids.has(id)), scope.filter(({ id }) => !ids.has(id))];
  const isInner = (wire: string): boolean => ids.has(sourceOf(wire));
  const entering = [...new Set(inner.flatMap(({ inputs }) => inputs).filter((wire) => !isInner(wire)))];
  if (inner.some(({ type }) => type === "input" || type === "output"))
    throw new Error("Input and output nodes must stay where they are.");
  if ([...upstream(scope, ...entering.map(sourceOf))].some(isInner))
    throw new Error("That would make a cycle: a node between these is left out.");

  const read = new Set(scope.flatMap(({ inputs }) => inputs).map(sourceOf));
  const shown = inner.filter((node) => (inner.some(({ visible }) => visible) ? node.visible : !read.has(node.id)));
  const leaving = [...new Set(outer.flatMap(({ inputs }) => inputs).filter(isInner))].map((wire) => [wire]);
  const first = shown.map(({ id }) => id);
  const outputs = first.length > 0 ? [first, ...leaving.filter((wires) => wires.join() !== first.join())] : leaving;
  const at: Point = [...(inner.at(-1)?.at ?? [0, 0])];
  scope.splice(0, scope.length, ...outer);
  const node = Object.assign(addNode(scope, "group", at, entering), { nodes: inner });
  node.visible = inner.some(({ visible }) => visible);
  for (const each of inner) each.visible = false;

  const members = [...inner];
  const entries = entering.map((_, wire) => Object.assign(addNode(inner, "input", at), { parameters: { wire } }).id);
  rewire(members, (wire) => entries[entering.indexOf(wire)] ?? wire);
  for (const wires of outputs) addNode(inner, "output", at, wires);
  rewire(outer, (wire) =>
    isInner(wire)
      ? wireFrom(
          node,
          outputs.findIndex((wires) => wires.join() === wire),
        )
      : wire,
  );
  arrange(inner);
  return node;
}

/** Puts a group's nodes in its place, and returns them. */
export function ungroup(scope: GraphNode[], node: GraphNode): GraphNode[] {
  const outer = scope.filter((other) => other !== node);
  scope.splice(scope.indexOf(node), 1, { ...node });
  const right = Math.max(...node.nodes.map(({ at }) => at[0]));
  const inner = paste(scope, node.nodes, [node.at[0] - right, node.at[1]]);
  const read = new Set(inner.flatMap(({ inputs }) => inputs).map(sourceOf));
  let outputs = inner.filter(({ type }) => type === "output");
  if (outputs.length === 0) {
    outputs = [
      addNode(
        scope,
        "sum",
        node.at,
        inner.filter(({ id }) => !read.has(id)).map(({ id }) => id),
      ),
    ];
    inner.push(...outputs);
  }
  rewire(outer, (wire) => (sourceOf(wire) === node.id ? (outputs[outputOf(node, wire)]?.id ?? []) : wire));
  if (outputs[0]) outputs[0].visible = node.visible;
  const ends = inner.filter(({ type }) => type === "input" || type === "output");
  for (const end of ends) {
    const wire = Number(end.parameters.wire ?? -1);
    if (end.type === "input") end.inputs = wire >= 0 ? node.inputs.slice(wire, wire + 1) : [...node.inputs];
    Object.assign(end, { type: "sum", parameters: {} });
  }
  scope.splice(
    scope.findIndex(({ id }) => id === node.id),
    1,
  );
  removeNodes(scope, new Set(ends.filter(({ inputs }) => inputs.length === 1).map(({ id }) => id)));
  return inner.filter((each) => scope.includes(each));
}
