// The panel of the selected node's parameters and wires. It is built from the node's kind.

import { capturePointer } from "../input/capture.ts";
import { button, textButton } from "../ui/buttons.ts";
import { h } from "../ui/dom.ts";
import { fileInput } from "../ui/file-input.ts";
import { connect, type Draft } from "./draft.ts";
import { downstream, everyNode, type GraphNode, kindOf, outputsOf, wireFrom } from "./graph.ts";
import type { Parameter } from "./messages.ts";
import { base64 } from "./model-file.ts";

const PIXELS_PER_STEP = 5;
const KEYS = [
  ["A", "add a node"],
  ["Shift-drag", "select several"],
  ["Ctrl G", "group"],
  ["V", "show or hide"],
  ["F", "fit"],
];

const isNumber = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));

export class Inspector {
  readonly element = h("aside", { class: "inspector", "aria-label": "Parameters" });

  readonly #draft: Draft;
  readonly #warn: (error: Error) => void;
  /** Each brings one field up to date. Fields are kept while their node is selected, and so keep the focus. */
  #updates: (() => void)[] = [];
  #shown: unknown[] = [];

  constructor(draft: Draft, warn: (error: Error) => void) {
    this.#draft = draft;
    this.#warn = warn;
  }

  draw(): void {
    const { node, graph, selection } = this.#draft;
    const shown = [graph, node, selection.size, node?.inputs.join("/")];
    if (shown.some((part, index) => part !== this.#shown[index])) {
      // What is being typed belongs to the node that is leaving.
      if (this.element.contains(document.activeElement)) (document.activeElement as HTMLElement).blur();
      [this.#shown, this.#updates] = [shown, []];
      this.element.replaceChildren(...(node ? this.#ofNode(node) : this.#ofGraph()));
    }
    for (const update of this.#updates) update();
  }

  #text(label: string, read: () => string, write: (text: string) => void): HTMLInputElement {
    const field = h("input", { type: "text", "aria-label": label, spellcheck: "false", autocapitalize: "off" });
    let shown: string | undefined;
    const commit = (): void => {
      if (field.value === shown) return;
      shown = field.value;
      write(field.value);
    };
    field.addEventListener("change", commit);
    this.#updates.push(() => {
      if (read() !== shown) field.value = shown = read();
    });
    return field;
  }

  #ofGraph(): HTMLElement[] {
    const { graph, selection } = this.#draft;
    const field = (key: "name" | "seed", label: string) =>
      this.#text(
        label,
        () => graph[key],
        (text) => this.#draft.edit(() => Object.assign(graph, { [key]: text })),
      );
    const roll = () => this.#draft.edit(() => Object.assign(graph, { seed: Math.random().toString(36).slice(2, 8) }));
    const count = h("p");
    this.#updates.push(() => {
      count.textContent =
        selection.size > 1
          ? `${selection.size} nodes are selected.`
          : everyNode(graph.nodes).length > 0
            ? "Select a node to change it."
            : "Add a node to begin.";
    });
    return [
      h("h2", {}, "Graph"),
      h("div", { class: "field" }, h("span", {}, "name"), field("name", "Graph's name")),
      h("div", { class: "field" }, h("span", {}, "seed"), field("seed", "Seed"), button("dice", "Another seed", roll)),
      count,
      h(
        "p",
        {},
        "Any parameter takes a formula, such as ",
        h("code", {}, "2 + i * 3"),
        " or ",
        h("code", {}, "rand(4, 9)"),
        ". Drag its name to change a number.",
      ),
      h(
        "dl",
        { class: "keys" },
        ...KEYS.flatMap(([key = "", what = ""]) => [h("dt", {}, h("kbd", {}, key)), h("dd", {}, what)]),
      ),
    ];
  }

  #ofNode(node: GraphNode): HTMLElement[] {
    const [draft, kind, errors] = [this.#draft, kindOf(node), h("div", { class: "error" })];
    const name = this.#text(
      "Node's name",
      () => node.id,
      (text) => draft.rename(node, text),
    );
    const parameters = kind?.parameters ?? [];
    const strays = Object.keys(node.parameters).filter((key) => !parameters.some(({ name }) => name === key));
    this.#updates.push(() => {
      const isAtField = (error: (typeof draft.errors)[number]) =>
        error.node === draft.pathOf(node) && parameters.some(({ name }) => name === error.parameter);
      errors.textContent = draft
        .errorsOf(node)
        .filter((error) => !isAtField(error))
        .map(({ message }) => message)
        .join("\n");
    });
    return [
      h("div", { class: "title", "data-family": kind?.family ?? "" }, name, h("span", {}, node.type)),
      h("p", {}, kind?.about ?? ""),
      errors,
      ...(kind?.hasBody
        ? [textButton("Go inside", () => draft.enter([...draft.path, node.id]), { class: "outlined" })]
        : []),
      ...parameters.map((parameter) => this.#field(node, parameter)),
      ...strays.map((name) => this.#field(node, { name, default: "", about: "Empty it to remove it.", takes: "any" })),
      ...(kind?.hasInput || node.inputs.length > 0 ? this.#wires(node) : []),
    ];
  }

  #field(node: GraphNode, parameter: Parameter): HTMLElement {
    const { name, takes, about } = parameter;
    const isFormula = ["number", "whole", "flag", "any"].includes(takes);
    const read = (): string => {
      const value = node.parameters[name] ?? parameter.default;
      return typeof value === "string" ? value : JSON.stringify(value);
    };
    const write = (text: string, run = ""): void =>
      this.#draft.edit(() => {
        if (text.trim() === "" || text === parameter.default) delete node.parameters[name];
        else node.parameters[name] = isFormula && isNumber(text) ? Number(text) : text;
      }, run);
    const [label, text, note] = [h("span", {}, name), this.#text(name, read, write), h("small")];
    const row = h("div", { class: "field" }, label, text);
    this.#updates.push(() => {
      const error = this.#draft.errors.find((it) => it.node === this.#draft.pathOf(node) && it.parameter === name);
      note.textContent = error?.message ?? about;
      text.ariaInvalid = String(Boolean(error));
    });
    const beside = (control: HTMLElement, value: () => string, show: () => void, type = "change"): void => {
      control.ariaLabel = `Choose ${name}`;
      control.addEventListener(type, () => write(value(), name));
      this.#updates.push(show);
      row.append(control);
    };

    if (parameter.takes === "number" || parameter.takes === "whole") {
      this.#nudgeBy(label, text, parameter, read, (value) => write(value, name));
    } else if (parameter.takes === "choice") {
      const list = h("select", {}, ...parameter.within.map((option) => h("option", {}, option)));
      beside(
        list,
        () => list.value,
        () => Object.assign(list, { value: read() }),
      );
    } else if (takes === "color") {
      const well = h("input", { type: "color" });
      beside(
        well,
        () => well.value,
        () => Object.assign(well, { value: /#[\da-f]{6}/i.exec(read())?.[0] ?? "#808080" }),
        "input",
      );
    } else if (takes === "flag") {
      const box = h("input", { type: "checkbox" });
      beside(
        box,
        () => String(box.checked),
        () => Object.assign(box, { checked: read() === "true", indeterminate: !/^(true|false)$/.test(read()) }),
      );
    } else if (takes === "file") {
      const chooser = fileInput([".obj", ".glb"]);
      chooser.addEventListener("change", async () => {
        const [file] = chooser.files ?? [];
        const held = file && (await base64(file).catch(this.#warn));
        chooser.value = "";
        if (!file || held === undefined) return;
        this.#draft.edit(() => {
          this.#draft.graph.files[file.name] = held;
          node.parameters[name] = file.name;
        });
      });
      row.append(
        textButton("Choose", () => chooser.click(), { class: "outlined" }),
        chooser,
      );
    }
    row.append(note);
    return row;
  }

  /** Lets a drag of the label, or an arrow key, change a plain number. */
  #nudgeBy(
    label: HTMLElement,
    text: HTMLElement,
    parameter: Parameter & { within: [number, number] },
    read: () => string,
    write: (text: string) => void,
  ): void {
    const nudge = (from: number, steps: number): void => {
      const step =
        parameter.takes === "whole" || /degrees/.test(parameter.about)
          ? 1
          : Math.max(0.01, 10 ** Math.floor(Math.log10(Math.abs(from) || 1) - 1));
      const value = Math.min(parameter.within[1], Math.max(parameter.within[0], from + steps * step));
      if (String(Number(value.toFixed(4))) !== read()) write(String(Number(value.toFixed(4))));
    };
    let drag: { x: number; from: number } | undefined;
    label.className = "nudges";
    label.addEventListener("pointerdown", (event) => {
      drag = isNumber(read()) ? { x: event.clientX, from: Number(read()) } : undefined;
      capturePointer(label, event);
    });
    label.addEventListener("pointermove", (event) => {
      if (drag && label.hasPointerCapture(event.pointerId))
        nudge(drag.from, Math.round((event.clientX - drag.x) / PIXELS_PER_STEP));
    });
    text.addEventListener("keydown", (event) => {
      const steps = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!steps || !isNumber(read())) return;
      event.preventDefault();
      nudge(Number(read()), steps);
    });
  }

  #wires(node: GraphNode): HTMLElement[] {
    const draft = this.#draft;
    const rows = node.inputs.map((wire, index) => {
      const earlier = button("up", `Move ${wire} earlier`, () =>
        draft.edit(() => void node.inputs.splice(index - 1, 0, ...node.inputs.splice(index, 1))),
      );
      const cut = button("close", `Cut ${wire}`, () => draft.edit(() => void node.inputs.splice(index, 1)));
      return h("li", {}, h("span", {}, wire.replace(":", " › ")), ...(index > 0 ? [earlier] : []), cut);
    });
    const readers = downstream(draft.scope, node.id);
    const sources = draft.scope.filter(({ id }) => !readers.has(id));
    const wires = sources.flatMap((source) => outputsOf(source).map((_, output) => wireFrom(source, output)));
    const options = wires.map((wire) => h("option", { value: wire }, wire));
    const list = h(
      "select",
      { "aria-label": "Add a wire" },
      h("option", { value: "" }, "Add a wire from…"),
      ...options,
    );
    list.addEventListener("change", () => list.value && draft.edit((scope) => connect(scope, list.value, node)));
    return [h("h2", {}, "Wires"), h("ol", { start: "0" }, ...rows), list];
  }
}
