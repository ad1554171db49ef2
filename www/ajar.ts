// Defines <ajar-city>.

import { AjarCity } from "./element.ts";

export type { Room } from "./changes/changes.ts";
export type { Pose, Stats, Whereabouts } from "./element.ts";
export { AjarCity };

declare global {
  interface HTMLElementTagNameMap {
    "ajar-city": AjarCity;
  }
}

if (!customElements.get("ajar-city")) customElements.define("ajar-city", AjarCity);
