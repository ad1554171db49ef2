// The vertices or triangles of the selected node. Changing a cell adds a node that makes the change.

import { pathButton } from "../ui/buttons.ts";
import { h } from "../ui/dom.ts";
import type { Draft } from "./draft.ts";
import { Cancelled, type Engine } from "./engine.ts";
import type { GraphNode } from "./graph.ts";
import type { Table } from "./messages.ts";

const PAGE = 50;

export class TableView {
  readonly element: HTMLElement;

  readonly #draft: Draft;
  readonly #engine: Engine;
  readonly #domain = h("select", { "aria-label": "Rows" }, h("option", {}, "vertices"), h("option", {}, "triangles"));
  readonly #first = h("input", { type: "text", inputmode: "numeric", "aria-label": "First row", value: "0" });
  readonly #total = h("span");
  readonly #body = h("div", { class: "cells" });
  #count = 0;
  #round = 0;

  constructor(draft: Draft, engine: Engine) {
    this.#draft = draft;
    this.#engine = engine;
    const turn = (by: number) => () => {
      const first = Math.max(0, Number(this.#first.value) + by);
      if (first < this.#count) this.#first.value = String(first);
      this.draw();
    };
    const pages = [
      pathButton("M15 6l-6 6 6 6", "Earlier rows", turn(-PAGE)),
      pathButton("M9 6l6 6-6 6", "Later rows", turn(PAGE)),
    ];
    const header = h("header", {}, this.#domain, this.#first, this.#total, ...pages);
    header.addEventListener("change", () => this.draw());
    this.element = h("section", { class: "table", "aria-label": "Table" }, header, this.#body);
  }

  /** Call it once the worker has the graph as it now is. */
  async draw(): Promise<void> {
    const [{ node }, round] = [this.#draft, ++this.#round];
    const first = Math.max(0, Math.floor(Number(this.#first.value)) || 0);
    if (this.element.clientWidth === 0) return;
    if (!node) return this.#say("Select a node to see its vertices.");
    try {
      const table = await this.#engine.ask(
        "table",
        this.#draft.pathOf(node),
        this.#domain.value === "triangles",
        first,
        PAGE,
      );
      if (round !== this.#round) return;
      this.#first.value = String(first < table.total ? first : 0);
      if (table.total === 0) return this.#say("This node gives nothing.");
      if (first >= table.total) return this.draw();
      this.#show(node, table, first);
    } catch (error) {
      if (round === this.#round) this.#say(error instanceof Cancelled ? "Cancelled." : (error as Error).message);
    }
  }

  #say(text: string): void {
    this.#total.textContent = "";
    this.#body.replaceChildren(h("p", {}, text));
  }

  #show(node: GraphNode, { columns, rows, total }: Table, first: number): void {
    const on = this.#domain.value;
    const cell = (row: number, name: string, value: string): HTMLElement => {
      const field = h("input", { value, "aria-label": `${name} of row ${row}`, spellcheck: "false" });
      field.addEventListener("change", () => {
        const source = this.#draft.scope.find(({ id }) => id === node.id);
        if (source) this.#draft.insertAfter(source, "attribute", `edit ${name}`, { on, name, value: field.value, row });
      });
      return h("td", {}, field);
    };
    const line = (values: string[], index: number) =>
      h(
        "tr",
        {},
        h("th", {}, String(first + index)),
        ...values.map((value, column) => cell(first + index, columns[column] ?? "", value)),
      );
    const head = h("thead", {}, h("tr", {}, ...["row", ...columns].map((name) => h("th", {}, name))));
    this.#count = total;
    this.#total.textContent = `of ${total.toLocaleString("en")}`;
    this.#body.replaceChildren(h("table", {}, head, h("tbody", {}, ...rows.map(line))));
  }
}
