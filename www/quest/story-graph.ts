// Draws a story as the paper does: each node a box, with what it holds nested in it and lines between what is joined.

import { svg } from "../ui/dom.ts";

export interface StoryNode {
  name: string;
  kind?: string;
  children: StoryNode[];
  /** Pairs of indices into `children`. */
  edges?: [number, number][];
}

/** In pixels. */
const [LETTER, LABEL, PADDING, GAP] = [6.6, 20, 5, 14];
const COLORS: Record<string, string> = {
  act: "#ffc861",
  town: "#e8937a",
  dungeon: "#b9a2e8",
  sidequest: "#5cd8c0",
  gate: "#f08a24",
  portal: "#d878f0",
  toll: "#86c2e8",
  enemy: "#f0685c",
  person: "#7ca8ff",
};

interface Drawing {
  element: SVGElement;
  width: number;
  height: number;
  /** Whether it is an act or holds one. */
  hasAct: boolean;
}

/** Acts follow each other downwards, and all else to the right. */
function draw(node: StoryNode, isRoot = false): Drawing {
  // A run of choices with one outcome each, such as Barrier, GateBarrier and Fire, is one box.
  const names = [node.name];
  let { kind, children, edges = [] } = node;
  for (let only = children[0]; only && children.length === 1 && !kind && !isRoot; only = children[0]) {
    names.push(only.name);
    ({ kind, children, edges = [] } = only);
  }
  const parts = children.map((child) => draw(child));
  const isDown = isRoot || parts.some((part) => part.hasAct);
  const lines =
    isRoot || names.length < 3 ? [names.join(" › ")] : [`${names.slice(0, -1).join(" › ")} ›`, names.at(-1) ?? ""];
  const head = LABEL + (lines.length - 1) * 13;
  const lengths = parts.map((part) => (isDown ? part.height : part.width));
  const along = lengths.reduce((sum, length) => sum + length + GAP, -GAP);
  const across = Math.max(0, ...parts.map((part) => (isDown ? part.width : part.height)));
  const bow = edges.some(([from, to]) => to - from > 1) ? GAP : 0;
  const width = Math.max(...lines.map((line) => line.length * LETTER), isDown ? across + bow : along) + 2 * PADDING;
  const height = head + (parts.length > 0 ? (isDown ? along : across + bow) + PADDING : 0);

  let next = isDown ? head : (width - along) / 2;
  const boxes = parts.map((part, index) => {
    const [x, y] = isDown ? [(width - bow - part.width) / 2, next] : [next, head + (across - part.height) / 2];
    next += (lengths[index] ?? 0) + GAP;
    part.element.setAttribute("transform", `translate(${x} ${y})`);
    return { x, y, right: x + part.width, bottom: y + part.height, cx: x + part.width / 2, cy: y + part.height / 2 };
  });
  const joins = edges.map(([from, to]) => {
    const [a, b] = [boxes[from], boxes[to]];
    if (!a || !b) return "";
    if (to - from === 1) return isDown ? `M${a.cx} ${a.bottom}V${b.y}` : `M${a.right} ${a.cy}H${b.x}`;
    return isDown
      ? `M${a.right} ${a.cy}H${width - PADDING}V${b.cy}H${b.right}`
      : `M${a.cx} ${a.bottom}V${height - PADDING}H${b.cx}V${b.bottom}`;
  });
  const [color, isBarrier] = [COLORS[kind ?? ""] ?? "#8d98a5", ["gate", "portal", "toll"].includes(kind ?? "")];
  const element = svg(
    "g",
    {},
    svg("rect", { width, height, rx: isBarrier ? 0 : 9, fill: `${color}${kind ? "26" : "0d"}`, stroke: color }),
    ...lines.map((line, index) => svg("text", { x: width / 2, y: 14 + index * 13, fill: color }, line)),
    svg("path", { d: joins.join(""), stroke: "#dfe5ec", fill: "none" }),
    ...parts.map((part) => part.element),
  );
  return { element, width, height, hasAct: kind === "act" || parts.some((part) => part.hasAct) };
}

export function storyGraph(story: StoryNode): SVGElement {
  const { element, width, height } = draw(story, true);
  const size = { viewBox: `-1 -1 ${width + 2} ${height + 2}`, role: "img", "aria-label": "Story graph" };
  const drawing = svg("svg", size, element);
  drawing.style.width = `${width + 2}px`;
  return drawing;
}
