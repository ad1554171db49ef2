import { button } from "./buttons.ts";

/** Fills the screen with `city`, or the window where that is not allowed, as on an iPhone. */
export function fullscreenButton(city: HTMLElement, signal: AbortSignal): HTMLButtonElement {
  const isFull = (): boolean => city.matches(":fullscreen") || city.hasAttribute("popover");
  const show = (): void => element.setAttribute("aria-pressed", String(isFull()));
  const leave = (): void => {
    if (city.matches(":fullscreen")) document.exitFullscreen();
    city.removeAttribute("popover");
    show();
  };
  const fillWindow = (): void => {
    city.popover = "manual";
    city.showPopover();
    show();
  };
  const enter = (): unknown => (document.fullscreenEnabled ? city.requestFullscreen().catch(fillWindow) : fillWindow());
  const element = button("fullscreen", "Full screen", () => (isFull() ? leave() : enter()));
  document.addEventListener("fullscreenchange", show, { signal });
  city.addEventListener("keydown", (event) => event.key === "Escape" && city.popover && leave(), { signal });
  signal.addEventListener("abort", leave);
  show();
  return element;
}
