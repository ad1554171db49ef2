// The canvas of nodes and wires. Nodes are plain elements, so that they take the keyboard and read aloud.

import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { pathButton } from "../ui/buttons.ts";
import { h, svg } from "../ui/dom.ts";
import { connect, type Draft } from "./draft.ts";
import { type GraphNode, kindOf, outputOf, outputsOf, type Point, sourceOf, wireFrom } from "./graph.ts";

/** In pixels, as in `studio.css`. */
const [WIDTH, HEIGHT, PORT_Y, ROW] = [164, 56, 18, 20];
const SCALES: Point = [0.15, 2];
/** Fitting stops here, where names can still be read, and shows the graph's end. */
const LEAST_FIT = 0.5;
const DRAG_PIXELS = 4;
const EYE = "M2 12s4-7 10-7 10 7 10 7-4 7-10 7S2 12 2 12zM12 9a3 3 0 1 0 .01 0";

function curve([x0, y0]: Point, [x1, y1]: Point): string {
  const pull = Math.max(30, Math.abs(x1 - x0) / 2);
  return `M${x0} ${y0}C${x0 + pull} ${y0} ${x1 - pull} ${y1} ${x1} ${y1}`;
}

const inlet = ({ at }: GraphNode): Point => [at[0], at[1] + PORT_Y];
const outlet = (node: GraphNode, output: number): Point => [
  node.at[0] + WIDTH,
  node.at[1] + (outputsOf(node).length > 1 ? HEIGHT + ROW * output + 5 : PORT_Y),
];

export class Board {
  readonly element = h("div", { class: "board", tabindex: "0", role: "group", "aria-label": "Nodes" });
  /** A selected wire: the node that it leads to, and its place among that node's. */
  wire: { node: string; index: number } | undefined;

  readonly #draft: Draft;
  readonly #search: (at: Point, wire?: string) => void;
  readonly #plane = h("div", { class: "plane" });
  readonly #wires = svg("svg", { class: "wires" });
  readonly #zoom = zoom<HTMLDivElement, unknown>().scaleExtent(SCALES);
  readonly #cards = new Map<string, { element: HTMLElement; shown: string }>();
  #transform: ZoomTransform = zoomIdentity;

  /** `search` asks which node to add at a place. */
  constructor(draft: Draft, search: (at: Point, wire?: string) => void) {
    this.#draft = draft;
    this.#search = search;
    this.#plane.append(this.#wires);
    this.element.append(this.#plane);
    this.#zoom
      .filter(
        (event) => event.type === "wheel" || (event.target === this.element && !event.shiftKey && event.button !== 2),
      )
      .clickDistance(DRAG_PIXELS)
      .on("zoom", ({ transform }) => {
        const { x, y, k } = transform as ZoomTransform;
        this.#transform = transform;
        this.#plane.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
        Object.assign(this.element.style, {
          backgroundPosition: `${x}px ${y}px`,
          backgroundSize: `${28 * k}px ${28 * k}px`,
        });
      });
    select(this.element).call(this.#zoom).on("dblclick.zoom", null);
    this.element.addEventListener("pointerdown", (event) => event.button === 0 && this.#press(event));
    this.element.addEventListener(
      "click",
      (event) => event.target === this.element && !event.shiftKey && this.#pick([]),
    );
    this.element.addEventListener("dblclick", (event) => {
      const node = this.#nodeAt(event);
      if (event.target === this.element) search(this.#point(event));
      else if (node && kindOf(node)?.hasBody && !(event.target as Element).closest("button"))
        draft.enter([...draft.path, node.id]);
    });
    // A focused node that is out of sight would scroll the board.
    this.element.addEventListener("scroll", () => this.element.scrollTo(0, 0));
  }

  /** The point of the graph in the middle of the board. */
  get middle(): Point {
    const [x, y] = this.#transform.invert([this.element.clientWidth / 2, this.element.clientHeight / 2]);
    return [Math.round(x - WIDTH / 2), Math.round(y - HEIGHT / 2)];
  }

  /** Shows `nodes`, as many as can be read unless `isWhole`. */
  fit(nodes = this.#draft.scope, isWhole = false): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (nodes.length === 0) select(this.element).call(this.#zoom.transform, zoomIdentity);
    if (nodes.length === 0 || width === 0) return;
    const span = (axis: 0 | 1): Point => [
      Math.min(...nodes.map(({ at }) => at[axis])),
      Math.max(...nodes.map(({ at }) => at[axis])),
    ];
    const [[left, right], [top, bottom]] = [span(0), span(1)];
    const [across, down] = [right - left + WIDTH, bottom - top + HEIGHT + ROW];
    const k = Math.max(isWhole ? SCALES[0] : LEAST_FIT, Math.min(1, (width - 48) / across, (height - 80) / down));
    const [x, y] = [
      Math.min((width - across * k) / 2, width - 24 - across * k),
      Math.max(56, (height + 40 - down * k) / 2),
    ];
    select(this.element).call(this.#zoom.transform, zoomIdentity.translate(x - left * k, y - top * k).scale(k));
  }

  /** Pans until a node is in sight. */
  reveal({ at }: GraphNode): void {
    const [[x, y], { k }] = [this.#transform.apply(at), this.#transform];
    const shift = (from: number, least: number, most: number): number =>
      (Math.max(least, Math.min(most, from)) - from) / k;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width > 0)
      select(this.element).call(
        this.#zoom.translateBy,
        shift(x, 16, width - WIDTH * k - 16),
        shift(y, 56, height - HEIGHT * k - 16),
      );
  }

  draw(): void {
    const { scope, selection } = this.#draft;
    const ids = new Set(scope.map(({ id }) => id));
    for (const [id, { element }] of this.#cards) if (!ids.has(id) && this.#cards.delete(id)) element.remove();
    for (const node of scope) {
      const element = this.#card(node);
      element.style.translate = `${node.at[0]}px ${node.at[1]}px`;
      element.classList.toggle("selected", selection.has(node.id));
    }
    if (selection.size > 0) this.wire = undefined;
    const byId = new Map(scope.map((node) => [node.id, node]));
    const wiresOf = (node: GraphNode) =>
      node.inputs.flatMap((wire, index) => {
        const source = byId.get(sourceOf(wire));
        if (!source) return [];
        const isChosen = this.wire?.node === node.id && this.wire.index === index;
        const state = isChosen ? "chosen" : selection.has(node.id) || selection.has(source.id) ? "near" : "";
        const [d, both] = [
          curve(outlet(source, outputOf(source, wire)), inlet(node)),
          svg("g", { class: `wire ${state}` }),
        ];
        both.append(svg("path", { d, class: "grip" }), svg("path", { d }));
        both.addEventListener("pointerdown", () => this.#pick([], { node: node.id, index }));
        return both;
      });
    this.#wires.replaceChildren(...scope.flatMap(wiresOf));
  }

  /** A card is kept while it says the same, so that it keeps the focus and takes a double click. */
  #card(node: GraphNode): HTMLElement {
    const [kind, outputs, [error]] = [kindOf(node), outputsOf(node), this.#draft.errorsOf(node)];
    const values = Object.entries(node.parameters).map(([name, value]) =>
      name === node.type ? `${value}` : `${name} ${value}`,
    );
    const summary = [
      node.id === node.type ? [] : node.type,
      kind?.hasBody ? `${node.nodes.length} inside` : [],
      values,
    ].flat();
    const shown = JSON.stringify([node.type, summary, outputs, node.visible, error]);
    const card = this.#cards.get(node.id) ?? { element: this.#newCard(node.id), shown: "" };
    this.#cards.set(node.id, card);
    if (card.shown === shown) return card.element;
    card.shown = shown;
    const eye = pathButton(EYE, `Show ${node.id}`, () =>
      this.#draft.edit((scope) =>
        Object.assign(scope.find(({ id }) => id === node.id) ?? {}, { visible: !node.visible }),
      ),
    );
    eye.ariaPressed = String(node.visible);
    const port = (index: number) => h("i", { class: "port out", "data-output": String(index) });
    card.element.dataset.family = kind?.family ?? "";
    card.element.classList.toggle("failed", Boolean(error));
    card.element.classList.toggle("holder", Boolean(kind?.hasBody));
    card.element.replaceChildren(
      h("header", {}, h("strong", {}, node.id), eye),
      h("small", {}, summary.join(" · ") || (kind?.about ?? "")),
      ...(kind?.hasInput === false ? [] : [h("i", { class: "port in" })]),
      ...(outputs.length > 1 ? outputs.map((name, index) => h("p", {}, name, port(index))) : [port(0)]),
      ...(error ? [h("em", {}, error.parameter ? `${error.parameter}: ${error.message}` : error.message)] : []),
    );
    return card.element;
  }

  #newCard(id: string): HTMLElement {
    const element = h("div", {
      class: "node",
      tabindex: "0",
      role: "group",
      "aria-label": `Node ${id}`,
      "data-id": id,
    });
    element.addEventListener("focus", () => {
      if (!element.matches(":focus-visible") || element.matches(":active") || this.#draft.selection.has(id)) return;
      this.#pick([id]);
      if (this.#draft.node) this.reveal(this.#draft.node);
    });
    this.#plane.append(element);
    return element;
  }

  #pick(ids: Iterable<string>, wire?: Board["wire"]): void {
    this.wire = wire;
    this.element.focus({ preventScroll: true });
    this.#draft.select(ids);
  }

  #point({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return this.#transform.invert([clientX - left, clientY - top]).map(Math.round) as Point;
  }

  #nodeAt({ clientX, clientY }: MouseEvent): GraphNode | undefined {
    const id = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>(".node")?.dataset.id;
    return this.#draft.scope.find((node) => node.id === id);
  }

  /** Follows a pointer until it lifts. `end` gets no event if it never moved, or was taken away. */
  #follow(press: PointerEvent, move: (at: Point) => void, end: (event?: PointerEvent) => void): void {
    const stop = new AbortController();
    let hasMoved = false;
    const listen = (event: PointerEvent): void => {
      if (event.pointerId !== press.pointerId) return;
      hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > DRAG_PIXELS;
      if (event.type !== "pointermove") {
        stop.abort();
        end(hasMoved && event.type === "pointerup" ? event : undefined);
      } else if (hasMoved) move(this.#point(event));
    };
    for (const type of ["pointermove", "pointerup", "pointercancel"] as const)
      addEventListener(type, listen, { signal: stop.signal });
  }

  #press(event: PointerEvent): void {
    const [target, node] = [event.target as HTMLElement, this.#nodeAt(event)];
    if (target === this.element && event.shiftKey) this.#lasso(event);
    else if (!node || target.closest("button")) return;
    else if (target.matches(".port")) this.#pull(event, node, target.dataset.output);
    else this.#carry(event, node);
  }

  #lasso(press: PointerEvent): void {
    const [[x0, y0], frame, before] = [this.#point(press), h("div", { class: "lasso" }), [...this.#draft.selection]];
    const move = ([x1, y1]: Point): void => {
      const [left, top, width, height] = [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0)];
      frame.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
      const isIn = ({ at: [x, y] }: GraphNode) =>
        x + WIDTH > left && x < left + width && y + HEIGHT > top && y < top + height;
      this.#pick([...before, ...this.#draft.scope.filter(isIn).map(({ id }) => id)]);
    };
    this.#plane.append(frame);
    this.#follow(press, move, () => frame.remove());
  }

  #carry(press: PointerEvent, node: GraphNode): void {
    const [draft, from, isAdding] = [this.#draft, this.#point(press), press.shiftKey || press.ctrlKey || press.metaKey];
    const [wasSelected, others] = [draft.selection.has(node.id), [...draft.selection].filter((id) => id !== node.id)];
    if (!wasSelected) this.#pick(isAdding ? [...others, node.id] : [node.id]);
    const starts = draft.selected.map((each) => [each, each.at] as const);
    const shift = ([x, y]: Point): void => {
      for (const [each, at] of starts) each.at = [at[0] + x - from[0], at[1] + y - from[1]];
      this.draw();
    };
    this.#follow(press, shift, (event) => {
      shift(from);
      if (event) draft.edit(() => shift(this.#point(event)));
      else if (wasSelected) this.#pick(isAdding ? others : [node.id]);
    });
  }

  /** Draws a wire out of an output, or backwards out of an input. */
  #pull(press: PointerEvent, node: GraphNode, output: string | undefined): void {
    const loose = svg("path", { class: "loose" });
    const move = (at: Point): void => {
      loose.setAttribute("d", output ? curve(outlet(node, Number(output)), at) : curve(at, inlet(node)));
      this.#wires.append(loose);
    };
    this.#follow(press, move, (event) => {
      loose.remove();
      if (!event) return;
      const [other, under] = [
        this.#nodeAt(event),
        document.elementFromPoint(event.clientX, event.clientY) as HTMLElement | null,
      ];
      if (other && output) this.#draft.edit((scope) => connect(scope, wireFrom(node, Number(output)), other));
      else if (other)
        this.#draft.edit((scope) => connect(scope, wireFrom(other, Number(under?.dataset.output ?? 0)), node));
      else if (output && under === this.element) this.#search(this.#point(event), wireFrom(node, Number(output)));
    });
  }
}
