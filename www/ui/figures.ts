import type { AjarCity } from "../element.ts";
import type { Session } from "../session.ts";
import { h } from "./dom.ts";

const PERIOD_MS = 500;

/** The overlay of `stats()`. */
export class Figures {
  readonly element = h("dl", { class: "panel figures", "aria-label": "Figures", hidden: "" });
  readonly #city: AjarCity;
  readonly #session: Session;
  #last = { at: Number.NEGATIVE_INFINITY, frames: 0 };

  constructor(city: AjarCity, session: Session) {
    this.#city = city;
    this.#session = session;
  }

  toggle(): void {
    this.element.hidden = !this.element.hidden;
    this.refresh();
  }

  refresh(): void {
    const [last, now] = [this.#last, { at: performance.now(), frames: this.#session.frames }];
    if (this.element.hidden || now.at - last.at < PERIOD_MS) return;
    this.#last = now;
    const stats = this.#city.stats();
    const rate = ((now.frames - last.frames) * 1000) / (now.at - last.at);
    const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
    const rows = {
      "Frames a second": rate > 0 ? rate.toFixed(rate < 10 ? 1 : 0) : "still",
      "Main thread": `${stats.cpuMs.toFixed(1)} ms`,
      Buildings: stats.buildings.toLocaleString(),
      Rooms: stats.rooms.toLocaleString(),
      Draws: stats.drawCalls.toLocaleString(),
      Triangles: stats.triangles.toLocaleString(),
      "GPU memory": megabytes(stats.gpuBytes),
      "Wasm memory": megabytes(stats.wasmBytes),
      Workers: String(stats.workers),
      "Drawn with": stats.backend === "webgpu" ? "WebGPU" : "WebGL2",
    };
    this.element.replaceChildren(
      ...Object.entries(rows).flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
    );
  }
}
