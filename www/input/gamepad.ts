// The standard layout: the left stick moves, the right one turns, the triggers climb, and a stick's click hurries.

import type { Wish } from "./controls.ts";

const DEAD_ZONE = 0.16;
const TURN_DEGREES_PER_SECOND = 140;
const BUTTONS = { down: 6, up: 7, hurry: 10 };

function gamepads(): (Gamepad | null)[] {
  try {
    return navigator.getGamepads();
  } catch {
    // The page's permissions policy forbids them, or the page is not secure.
    return [];
  }
}

export function readGamepad(wish: Wish, seconds: number): void {
  for (const pad of gamepads()) {
    if (pad?.mapping !== "standard") continue;
    const axis = (index: number): number => {
      const value = pad.axes[index] ?? 0;
      return (Math.sign(value) * Math.max(Math.abs(value) - DEAD_ZONE, 0)) / (1 - DEAD_ZONE);
    };
    const pressed = (index: number): number => pad.buttons[index]?.value ?? 0;
    wish.right += axis(0);
    wish.forward -= axis(1);
    wish.yaw += axis(2) * Math.abs(axis(2)) * TURN_DEGREES_PER_SECOND * seconds;
    wish.pitch -= axis(3) * Math.abs(axis(3)) * TURN_DEGREES_PER_SECOND * seconds;
    wish.up += pressed(BUTTONS.up) - pressed(BUTTONS.down);
    wish.hurry ||= pressed(BUTTONS.hurry) > 0.5;
  }
}
