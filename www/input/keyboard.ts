// Keys are read by their position, so that the same four walk on QWERTY, AZERTY and Dvorak.

import type { Wish } from "./controls.ts";

const TURN_DEGREES_PER_SECOND = 100;

const AXES = {
  forward: { more: ["KeyW", "ArrowUp"], less: ["KeyS", "ArrowDown"] },
  right: { more: ["KeyD"], less: ["KeyA"] },
  up: { more: ["Space"], less: ["KeyC"] },
  yaw: { more: ["ArrowRight"], less: ["ArrowLeft"] },
  pitch: { more: ["PageUp"], less: ["PageDown"] },
};
const HURRY = ["ShiftLeft", "ShiftRight"];
const STEERING = new Set([...Object.values(AXES).flatMap(({ more, less }) => [...more, ...less]), ...HURRY]);

export class Keyboard {
  readonly #held = new Set<string>();

  constructor(stage: HTMLElement, commands: Map<string, () => void>, signal: AbortSignal) {
    const onDown = (event: KeyboardEvent): void => {
      // With a modifier down a key is the browser's, and its release may never be reported.
      if (event.ctrlKey || event.metaKey || event.altKey) {
        this.#held.clear();
        return;
      }
      if (STEERING.has(event.code)) this.#held.add(event.code);
      else if (!commands.has(event.code)) return;
      else if (!event.repeat) commands.get(event.code)?.();
      event.preventDefault();
    };
    stage.addEventListener("keydown", onDown, { signal });
    stage.addEventListener("keyup", (event) => this.#held.delete(event.code), { signal });
    stage.addEventListener("blur", () => this.#held.clear(), { signal });
  }

  addTo(wish: Wish, seconds: number): void {
    const isHeld = (codes: string[]): boolean => codes.some((code) => this.#held.has(code));
    const axis = (name: keyof typeof AXES): number => Number(isHeld(AXES[name].more)) - Number(isHeld(AXES[name].less));
    for (const name of ["forward", "right", "up"] as const) wish[name] += axis(name);
    for (const name of ["yaw", "pitch"] as const) wish[name] += axis(name) * TURN_DEGREES_PER_SECOND * seconds;
    wish.hurry ||= isHeld(HURRY);
  }
}
