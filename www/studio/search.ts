// Finds a kind of node to add, or a node of the graph to go to.

import { h } from "../ui/dom.ts";
import { choice, showDialog } from "./dialog.ts";
import type { Draft } from "./draft.ts";
import { allKinds, type GraphNode } from "./graph.ts";
import type { Kind } from "./messages.ts";

const MAX_FOUND = 8;

export function search(draft: Draft, add: (type: string) => void, needsInput: boolean): void {
  const field = h("input", {
    type: "text",
    placeholder: "Search",
    "aria-label": "Search",
    autofocus: "",
    spellcheck: "false",
  });
  const list = h("div", { class: "choices" });
  const paths = (nodes: GraphNode[], path: string[]): string[][] =>
    nodes.flatMap(({ id, nodes }) => [[...path, id], ...paths(nodes, [...path, id])]);
  const fill = (): void => {
    const text = field.value.trim().toLowerCase();
    const rank = ({ name, about, family }: Kind) =>
      [name.startsWith(text), name.includes(text), `${about} ${family}`.toLowerCase().includes(text)].indexOf(true);
    const suits = ({ name, hasInput }: Kind) =>
      (hasInput || !needsInput) && (draft.path.length > 0 || !["input", "output"].includes(name));
    const kinds = allKinds()
      .filter((kind) => rank(kind) >= 0 && suits(kind))
      .sort((a, b) => rank(a) - rank(b));
    const rows = kinds.flatMap(({ name, about, family }, index) => {
      const row = choice(name, about, () => add(name));
      row.dataset.family = family;
      return text || kinds[index - 1]?.family === family ? [row] : [h("h2", {}, family), row];
    });
    const found = paths(draft.graph.nodes, []).filter((path) => text && path.at(-1)?.toLowerCase().includes(text));
    const goTo = (path: string[]) =>
      choice(path.join(" › "), "", () => draft.enter(path.slice(0, -1), ...path.slice(-1)));
    if (found.length > 0) rows.push(h("h2", {}, "In this graph"), ...found.slice(0, MAX_FOUND).map(goTo));
    list.replaceChildren(...(rows.length > 0 ? rows : [h("p", {}, "No node matches that.")]));
  };
  field.addEventListener("input", fill);
  fill();
  showDialog("Add a node", field, list).addEventListener("keydown", (event) => {
    const stops = [field, ...list.querySelectorAll("button")];
    const [at, step] = [stops.indexOf(event.target as HTMLButtonElement), { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (step) stops[at + step]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else return;
    event.preventDefault();
  });
}
