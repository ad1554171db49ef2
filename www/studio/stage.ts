// The live view: the explorer's own renderer, in an empty world whose tiles the studio answers for.

import type { Job } from "#webgpu";
import { capturePointer } from "../input/capture.ts";
import { Session } from "../session.ts";
import { h } from "../ui/dom.ts";
import type { Picture, Vector } from "./messages.ts";

const DEGREES_PER_PIXEL = 0.4;
/** From the point that is looked at, in metres. */
const DISTANCES = [0.5, 600] as const;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export class Stage {
  readonly element = h("div", { class: "stage", tabindex: "0", role: "application", "aria-label": "3D view" });

  #session: Session | undefined;
  #floors: Uint8Array[] = [];
  #picture: Picture | undefined;
  /** The jobs for the tiles at the origin, by level, which each new picture answers again. */
  readonly #jobs = new Map<number, Job>();
  readonly #pointers = new Map<number, PointerEvent>();
  #orbit = { target: [100, 0, 100] as Vector, yaw: 325, pitch: -20, distance: 40 };
  /** Until the user moves the camera, it follows the result. */
  #isFollowing = true;
  #isStale = false;
  #hour = 15;

  async start(floors: Uint8Array[], fail: (error: Error) => void, warn: (text: string) => void): Promise<void> {
    this.#floors = floors;
    const session = await Session.open(
      {
        stage: this.element,
        isPaused: () => false,
        steer() {},
        refresh() {},
        wait: warn,
        warn,
        fail,
      },
      { chunk: "tools" },
    );
    const { explorer, pool } = session;
    pool.close();
    pool.onAlone = undefined;
    pool.feed = { take: () => undefined, report() {}, tend: () => this.#answer(session) };
    explorer.send("openMap", { world: "studio", version: 1, start: [0, 0], facing: [0, -1] });
    explorer.send("set", "mode", "fly");
    explorer.send("set", "quality", "high");
    this.#session = session;
    session.watchStart();
    this.#listen();
    this.setHour(this.#hour);
    this.#look();
  }

  show(picture: Picture): void {
    [this.#picture, this.#isStale] = [picture, true];
    if (this.#isFollowing) this.frame();
    this.#session?.wake();
  }

  /** Brings all of the result into view. */
  frame(): void {
    this.#isFollowing = true;
    if (!this.#picture) return;
    const { min, max } = this.#picture;
    const [width = 1, height = 1, depth = 1] = max.map((high, axis) => high - (min[axis] ?? 0));
    const narrowness = Math.max(1, this.element.clientHeight / Math.max(1, this.element.clientWidth));
    this.#orbit.target = max.map((high, axis) => (high + (min[axis] ?? 0)) / 2) as Vector;
    this.#orbit.pitch = height > Math.max(width, depth) ? -12 : -30;
    this.#orbit.distance = Math.hypot(width * 0.8, height * 1.1, depth * 0.8) * narrowness * 1.05;
    // The near side looks larger, and the figures lie over it.
    this.#orbit.target[1] -= this.#orbit.distance * 0.08;
    this.#look();
  }

  setHour(hour: number): void {
    this.#hour = hour;
    this.#session?.explorer.send("set", "time", String(hour));
    this.#session?.wake();
  }

  /** Resolved when the last picture has been drawn. */
  async drawn(): Promise<void> {
    await this.#session?.settled();
    await this.#session?.frame();
  }

  #answer({ explorer }: Session): void {
    for (const tile of explorer.send("lackingTiles")) explorer.send("supply", { tile: [tile, new Uint8Array()] });
    const answer = (job: Job, product?: Uint8Array) =>
      explorer.send("endJob", job, product ?? this.#floors[job.key.level] ?? new Uint8Array());
    if (this.#isStale) for (const job of this.#jobs.values()) answer(job, this.#picture?.product);
    this.#isStale = false;
    for (let task = explorer.send("takeJob"); task; task = explorer.send("takeJob")) {
      const { key, isNearLod } = task.job;
      const isHome = key.x === 0 && key.z === 0 && !isNearLod;
      if (isHome) this.#jobs.set(key.level, task.job);
      answer(task.job, isHome ? this.#picture?.product : undefined);
    }
  }

  #look(): void {
    const { target, yaw, pitch, distance } = this.#orbit;
    const [turn, tilt] = [(yaw * Math.PI) / 180, (pitch * Math.PI) / 180];
    const back = [-Math.sin(turn) * Math.cos(tilt), -Math.sin(tilt), Math.cos(turn) * Math.cos(tilt)];
    const [x = 0, y = 0, z = 0] = target.map((axis, index) => axis + (back[index] ?? 0) * distance);
    this.#session?.explorer.send("set", "pos", [x, Math.max(y, 0.3), z].map((axis) => axis.toFixed(3)).join());
    this.#session?.explorer.send("set", "look", `${yaw.toFixed(2)},${pitch.toFixed(2)}`);
    this.#session?.wake();
  }

  #move({ turn = [0, 0], slide = [0, 0], zoom = 1 }): void {
    const [orbit, [right = 0, down = 0]] = [this.#orbit, slide];
    const [step, angle] = [(orbit.distance * 1.15) / this.element.clientHeight, (orbit.yaw * Math.PI) / 180];
    // Seen from above, sliding down brings the ground nearer; seen from the side, it lifts the eye.
    const [ahead, up] = orbit.pitch < -25 ? [down * step * 1.4, 0] : [0, down * step];
    const [x, y, z] = orbit.target;
    orbit.target = [
      clamp(x - Math.cos(angle) * right * step + Math.sin(angle) * ahead, 0, 200),
      clamp(y + up, -50, 200),
      clamp(z - Math.sin(angle) * right * step - Math.cos(angle) * ahead, 0, 200),
    ];
    orbit.yaw = (orbit.yaw + (turn[0] ?? 0) * DEGREES_PER_PIXEL + 360) % 360;
    orbit.pitch = clamp(orbit.pitch - (turn[1] ?? 0) * DEGREES_PER_PIXEL, -89, 30);
    orbit.distance = clamp(orbit.distance * zoom, ...DISTANCES);
    this.#isFollowing = false;
    this.#look();
  }

  #listen(): void {
    const [stage, pointers] = [this.element, this.#pointers];
    const apart = (a: PointerEvent, b: PointerEvent) =>
      Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));
    stage.addEventListener("contextmenu", (event) => event.preventDefault());
    stage.addEventListener("pointerdown", (event) => {
      if (capturePointer(stage, event)) pointers.set(event.pointerId, event);
    });
    stage.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
    stage.addEventListener("pointermove", (event) => {
      const [last, other] = [
        pointers.get(event.pointerId),
        [...pointers.values()].find((it) => it.pointerId !== event.pointerId),
      ];
      if (!last) return;
      pointers.set(event.pointerId, event);
      const by = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (other) this.#move({ slide: by.map((pixels) => pixels / 2), zoom: apart(last, other) / apart(event, other) });
      else this.#move(event.shiftKey || event.buttons > 1 ? { slide: by } : { turn: by });
    });
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      this.#move({ zoom: Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -300, 300) / 800) });
    };
    stage.addEventListener("wheel", zoom, { passive: false });
    stage.addEventListener("dblclick", () => this.frame());
    stage.addEventListener("keydown", (event) => {
      const turn = { ArrowLeft: [25, 0], ArrowRight: [-25, 0], ArrowUp: [0, 15], ArrowDown: [0, -15] }[event.key];
      const zoom = { "+": 0.85, "=": 0.85, "-": 1.18 }[event.key];
      if (event.ctrlKey || event.metaKey) return;
      if (turn) this.#move({ turn });
      else if (zoom) this.#move({ zoom });
      else if (event.key === "f") this.frame();
      else return;
      event.stopPropagation();
    });
  }
}
