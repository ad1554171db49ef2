// Keeps the result in step with the graph, and takes it out of the studio.

import { textButton } from "../ui/buttons.ts";
import { counted } from "../ui/counted.ts";
import { h } from "../ui/dom.ts";
import type { Draft } from "./draft.ts";
import { Cancelled, type Engine } from "./engine.ts";
import { write } from "./graph.ts";
import type { Report, Written } from "./messages.ts";
import type { Stage } from "./stage.ts";

/** Work that has gone on this long gives way to an edit, and shows its progress after the second. */
const [PATIENCE_MS, QUIET_MS] = [4000, 250];
const VIEW_TRIANGLES = matchMedia("(any-pointer: fine)").matches ? 1_000_000 : 400_000;

export class Runner {
  readonly element = h("div", { class: "panel figures-line", role: "status", "aria-busy": "true" }, "Loading…");
  report: Report | undefined;

  readonly #draft: Draft;
  readonly #engine: Engine;
  readonly #stage: Stage;
  readonly #onReport: () => void;
  readonly #bar = h("progress", { max: "1", "aria-label": "Progress" });
  readonly #doing = h("span");
  /** What the worker last ran, but for where its nodes lie. */
  #made: string | undefined;
  #figures: (HTMLElement | string)[] = [];
  #work: { since: number; isExport: boolean; done: Promise<unknown> } | undefined;

  constructor(draft: Draft, engine: Engine, stage: Stage, onReport: () => void) {
    this.#draft = draft;
    this.#engine = engine;
    this.#stage = stage;
    this.#onReport = onReport;
    engine.onWait = (text) => this.element.replaceChildren(text);
    engine.onProgress = (doing, share) => {
      this.#doing.textContent = doing;
      this.#bar.value = share;
    };
  }

  /** Ends work that is slow and no longer wanted. */
  interrupt(patience = PATIENCE_MS): void {
    if (this.#work && !this.#work.isExport && performance.now() - this.#work.since > patience) this.#engine.cancel();
  }

  /** Resolved when the view shows the graph as it now is, or the work has stopped. */
  async update(): Promise<void> {
    if (this.#made !== this.#meaning()) this.interrupt();
    while (this.#work) await this.#work.done;
    const meaning = this.#meaning();
    if (this.#made === meaning) return;
    this.#made = meaning;
    await this.#busy(false, () => this.#evaluate()).catch(() => {});
  }

  async write(stem: string | undefined, instancing: boolean): Promise<Written> {
    await this.update();
    const [error] = this.#draft.errors;
    if (error) throw new Error(`First mend “${error.node}”: ${error.message}`);
    return this.#busy(true, () => this.#engine.ask("write", stem, instancing));
  }

  #meaning(): string {
    const { seed, nodes, files } = this.#draft.graph;
    return JSON.stringify([seed, nodes, files], (key, value) => (key === "at" ? undefined : value));
  }

  async #evaluate(): Promise<void> {
    const started = performance.now();
    const report = await this.#engine.ask("evaluate", write(this.#draft.graph));
    const milliseconds = Math.round(performance.now() - started);
    [this.report, this.#draft.errors] = [report, report.errors];
    this.#onReport();
    const picture = await this.#engine.ask("preview", VIEW_TRIANGLES);
    this.#stage.show(picture);
    const [error] = report.errors;
    const path = error?.node.split("/") ?? [];
    const goTo = () => this.#draft.enter(path.slice(0, -1), ...path.slice(-1));
    const notes = [
      `${report.size.map((side) => Number(side.toPrecision(3))).join(" × ")} m`,
      `${counted(report.computed.length, "node")} in ${milliseconds} ms`,
      ...(report.spilledBytes > 0 ? [`${Math.ceil(report.spilledBytes / 2 ** 20)} MB spilled`] : []),
      ...(picture.isSimplified ? ["view simplified"] : []),
    ];
    this.#figures = [
      h("strong", {}, counted(report.triangles, "triangle")),
      error
        ? textButton(`${error.node}: ${error.message}`, goTo, { class: "error" })
        : h("span", {}, notes.join(" · ")),
    ];
  }

  #busy<T>(isExport: boolean, work: () => Promise<T>): Promise<T> {
    const cancel = textButton("Cancel", () => this.#engine.cancel());
    const timer = setTimeout(() => this.element.replaceChildren(this.#bar, this.#doing, cancel), QUIET_MS);
    this.element.ariaBusy = "true";
    const result = work();
    const stopped = (error: Error): void => {
      this.#made = undefined;
      this.#figures = [
        h("span", {}, error instanceof Cancelled ? "Cancelled" : error.message),
        textButton("Run again", () => this.update()),
      ];
    };
    const done = result.catch(stopped).then(() => {
      clearTimeout(timer);
      this.#work = undefined;
      this.element.replaceChildren(...this.#figures);
      this.element.ariaBusy = "false";
    });
    this.#work = { since: performance.now(), isExport, done };
    return done.then(() => result);
  }
}
