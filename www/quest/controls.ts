// What lies over a quest's picture: the aim, what is within reach, what is said, a fight, the ending and the book.

import { button, textButton } from "../ui/buttons.ts";
import { adopt, h, sheet, steerAfterClick } from "../ui/dom.ts";
import { Book, PAGES } from "./book.ts";
import type { Chart } from "./chart.ts";
import type { OpenQuest } from "./open-quest.ts";
import style from "./quest.css";
import type { QuestHost } from "./quests.ts";
import type { Fight, Move, QuestView } from "./view.ts";

const SHEET = sheet(style);
const PAGE_KEYS = { Map: "M", Journal: "O", Inventory: "V" } as const;
const MOVES: [Move, string][] = [
  ["strike", "Strike"],
  ["parry", "Parry"],
  ["dodge", "Dodge"],
  ["flee", "Flee"],
];

function action(label: string, onClick: () => void, key: string): HTMLButtonElement {
  const element = textButton(label, onClick);
  element.prepend(h("kbd", { "aria-hidden": "true" }, key));
  return element;
}

function health(name: string, [left, most]: [number, number]): HTMLElement {
  return h("label", {}, h("strong", {}, name), h("progress", { max: `${most}`, value: `${left}` }), `${left}`);
}

export class QuestControls {
  readonly #host: QuestHost;
  readonly #quest: OpenQuest;
  readonly #book: Book;
  readonly #aim = h("div", { role: "status" });
  readonly #speech = h("div", { class: "panel speech", role: "status", hidden: "" });
  readonly #prompt = h("div", { class: "panel prompt", hidden: "" });
  readonly #foes = h("div", { role: "status" });
  readonly #fight = h("div", { class: "panel fight", role: "group", "aria-label": "Fight", hidden: "" }, this.#foes);
  readonly #ending = h("section", { class: "panel quest-ending", "aria-label": "The end", hidden: "" });
  /** What each part last showed. */
  readonly #shown = new Map<HTMLElement, string>();

  /** All is taken away again when `signal` ends. */
  constructor(host: QuestHost, quest: OpenQuest, chart: Chart, signal: AbortSignal) {
    const { root, layer, stage, commands } = host;
    this.#host = host;
    this.#quest = quest;
    this.#book = new Book(host, quest, chart);
    const pages = PAGES.map((page) => action(page, () => this.#book.toggle(page), PAGE_KEYS[page]));
    const moves = MOVES.map(([move, label], index) => action(label, () => quest.interact(move), `${index + 1}`));
    this.#fight.append(h("div", { class: "moves" }, ...moves));
    const tracker = h(
      "section",
      { class: "panel quest-aim", "aria-label": "Quest" },
      this.#aim,
      h("nav", {}, ...pages),
    );
    const dealings = h("div", { class: "quest-dealings" }, this.#speech, this.#prompt, this.#fight);
    const parts = [tracker, dealings, this.#book.element, this.#ending];
    steerAfterClick(stage, ...parts);
    adopt(root, SHEET);
    layer.querySelector(".toolbar")?.before(...parts);
    layer.querySelector(".help")?.setAttribute("hidden", "");
    layer.classList.add("questing");

    const usual = new Map(commands);
    const keys = new Map<string, () => void>([
      ["KeyE", () => quest.interact() || usual.get("KeyE")?.()],
      ["KeyT", () => {}],
      ...PAGES.map((page) => [`Key${PAGE_KEYS[page]}`, () => this.#book.toggle(page)] as const),
      ...MOVES.map(([move], index) => [`Digit${index + 1}`, () => quest.interact(move)] as const),
    ]);
    for (const [code, run] of keys) commands.set(code, run);
    signal.addEventListener("abort", () => {
      for (const code of keys.keys()) commands.delete(code);
      for (const [code, run] of usual) if (keys.has(code)) commands.set(code, run);
      for (const part of parts) part.remove();
      layer.classList.remove("questing", "grounded");
    });
  }

  show(view: QuestView): void {
    const [quest, isFirst] = [this.#quest, this.#shown.size === 0];
    this.#host.layer.classList.toggle("grounded", view.ending === null);
    this.#fill(this.#aim, [view.act, view.aim], ([act = "", aim = ""]) => [h("strong", {}, act), h("p", {}, aim)]);
    this.#fill(this.#prompt, view.prompt, (prompt) => [action(prompt, () => quest.interact(), "E")]);
    this.#fill(this.#speech, view.speech, ({ who, text }) => [
      h("p", {}, ...(who ? [h("strong", {}, who)] : []), text),
      button("close", "Dismiss", () => quest.dismiss()),
    ]);
    this.#fight.hidden = !view.fight;
    this.#fill(this.#foes, view.fight, (fight: Fight) => [
      health(fight.enemy, fight.enemyHealth),
      health("You", fight.health),
      h("p", {}, fight.report),
      h("p", { class: "tell" }, fight.tell),
    ]);
    // Someone who comes back to a finished quest has read its ending.
    this.#fill(this.#ending, view.ending !== null || null, () => this.#endingParts(view.ending ?? ""));
    if (isFirst) this.#ending.hidden = true;
    else if (!this.#ending.hidden) document.exitPointerLock?.();
    this.#book.show(view);
  }

  moved(): void {
    this.#book.drawMap();
  }

  /** Draws a part again if its value has changed, and hides one that has none. */
  #fill<T>(part: HTMLElement, value: T | null, draw: (value: T) => Node[]): void {
    if (this.#shown.get(part) === JSON.stringify(value)) return;
    this.#shown.set(part, JSON.stringify(value));
    part.hidden = value === null;
    part.replaceChildren(...(value === null ? [] : draw(value)));
  }

  #endingParts(text: string): Node[] {
    const { city, session } = this.#host;
    const choice = (label: string, run: () => void) =>
      textButton(label, () => {
        this.#ending.hidden = true;
        this.#quest.dismiss();
        run();
      });
    const fly = (): void => {
      const [x, y, z] = city.where().pos;
      city.setAttribute("mode", "fly");
      city.teleport({ pos: [x, y + 90, z], look: [270, -25] });
    };
    const another = (): void => {
      for (const key of ["pos", "look", "mode"]) city.removeAttribute(key);
      city.setAttribute("seed", session.program.core.randomSeed());
    };
    const choices = [choice("Fly over it all", fly), choice("Another quest", another), choice("Stay", () => {})];
    return [h("h2", {}, "The end"), h("p", {}, text), h("div", {}, ...choices)];
  }
}
