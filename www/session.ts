// One running explorer: its canvas, its workers, and the loop that keeps the picture up to date.

import type { Connection, Explorer } from "#webgpu";
import { Pool } from "./pool.ts";
import { backends, load, type Program } from "./program.ts";

/** The least time that each frame gives to uploads, and the share of a slow frame that it may give. */
const UPLOAD_BUDGET_MS = 3;
const UPLOAD_SHARE = 0.15;
/** The same while nothing is being drawn. */
const IDLE_BUDGET_MS = 25;
/** The GPU is never given more frames than this ahead of time. */
const MAX_FRAMES_IN_FLIGHT = 2;
/** How long to wait before each try at a new device. */
const RECONNECT_DELAYS_MS = [0, 500, 2000, 5000];

const NO_GRAPHICS =
  "Ajar needs WebGPU or WebGL2, and this browser offers neither. Turn on hardware acceleration in its settings, " +
  "or open this page in a current Chrome, Edge, Firefox or Safari.";

export interface SessionHost {
  /** The element that holds the canvas, and whose size it takes. */
  stage: HTMLElement;
  isPaused(): boolean;
  /** Before each frame of a running session: move the visitor on by `seconds`. */
  steer(seconds: number): void;
  /** After the view or its progress may have changed. */
  refresh(): void;
  fail(error: Error): void;
}

interface Link {
  canvas: HTMLCanvasElement;
  connection: Connection;
}

async function connect(program: Program): Promise<Link> {
  // A canvas keeps the first kind of context that it is asked for, and a lost one for good.
  const canvas = document.createElement("canvas");
  return { canvas, connection: await program.core.Connection.open(canvas) };
}

function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export class Session {
  readonly program: Program;
  readonly explorer: Explorer;
  readonly pool: Pool;
  /** The main thread's time for the last frame. */
  cpuMs = 0;
  /** How many frames have been drawn. */
  frames = 0;

  readonly #host: SessionHost;
  readonly #resizes = new ResizeObserver(() => this.wake());
  readonly #idle = new MessageChannel();
  readonly #stop = new AbortController();
  #canvas!: HTMLCanvasElement;
  #waiters: { resolve(): void; reject(error: Error): void }[] = [];
  #animation: number | undefined;
  #isIdleWorkDue = false;
  #hasPlayed = false;
  #lastTick: number | undefined;
  /** When the last frame was drawn, if the picture has been changing ever since. */
  #lastDraw: number | undefined;
  #recovery: Promise<void> | undefined;
  #ended: Error | undefined;

  /** Starts on the best back end that works. */
  static async open(host: SessionHost): Promise<Session> {
    let cause: unknown;
    for await (const backend of backends()) {
      const program = await load(backend);
      try {
        return new Session(host, program, await connect(program));
      } catch (error) {
        cause = error;
      }
    }
    throw new Error(NO_GRAPHICS, { cause });
  }

  private constructor(host: SessionHost, program: Program, link: Link) {
    this.#host = host;
    this.program = program;
    this.explorer = new program.core.Explorer(program.core.randomSeed());
    this.pool = new Pool(program, this.explorer, () => this.wake());
    this.#attach(link);
    this.#idle.port1.onmessage = () => this.#guarded(() => this.#workWhileIdle());
    this.#resizes.observe(host.stage);
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    const stir = (): void => this.explorer.stir(calm.matches);
    for (const type of ["pointermove", "pointerdown", "keydown"])
      host.stage.getRootNode().addEventListener(type, stir, { signal: this.#stop.signal, passive: true });
    stir();
  }

  /** Call after any change: sees to it that work goes on, and that the picture follows unless it is paused. */
  wake(): void {
    if (this.#ended) return;
    if (!this.#host.isPaused())
      this.#animation ??= requestAnimationFrame((now) => this.#guarded(() => this.#tick(now)));
    // A hidden tab gets no animation frames, and a paused element asks for none.
    if ((this.#host.isPaused() || this.#waiters.length > 0) && !this.#isIdleWorkDue) {
      this.#isIdleWorkDue = true;
      this.#idle.port2.postMessage(null);
    }
  }

  settled(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      this.#waiters.push({ resolve, reject });
      this.wake();
    });
  }

  /** Draws one frame and waits for the GPU. `read` gets the canvas while it still holds that frame. */
  async frame<T>(read?: (canvas: HTMLCanvasElement) => T): Promise<T | undefined> {
    this.#checkDevice();
    if (this.#recovery) await this.#recovery;
    if (this.#ended) throw this.#ended;
    const started = performance.now();
    this.#update();
    this.#draw(started, true);
    const result = read?.(this.#canvas);
    this.#host.refresh();
    const frame = this.frames;
    while (!this.#ended && !this.explorer.isLost() && this.explorer.framesInFlight() > this.frames - frame)
      await delay(1);
    return result;
  }

  close(reason = new Error("The element was removed from the page.")): void {
    if (this.#ended) return;
    this.#ended = reason;
    if (this.#animation !== undefined) cancelAnimationFrame(this.#animation);
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
    this.#resizes.disconnect();
    this.#stop.abort();
    this.#idle.port1.close();
    this.pool.close();
    this.#canvas.remove();
    this.explorer.free();
  }

  #attach({ canvas, connection }: Link): void {
    this.explorer.attach(connection);
    canvas.addEventListener("webglcontextlost", () => canvas === this.#canvas && this.#recover());
    this.#canvas?.remove();
    this.#canvas = canvas;
    this.#host.stage.prepend(canvas);
  }

  #checkDevice(): void {
    if (!this.#ended && this.explorer.isLost()) this.#recover();
  }

  #recover(): void {
    if (this.#ended || this.#recovery) return;
    this.explorer.detach();
    this.#recovery = this.#reconnect().finally(() => {
      this.#recovery = undefined;
      this.wake();
    });
  }

  async #reconnect(): Promise<void> {
    for (const milliseconds of RECONNECT_DELAYS_MS) {
      await delay(milliseconds);
      const link = await connect(this.program).catch(() => undefined);
      if (this.#ended) return link?.connection.free();
      if (link) return this.#attach(link);
    }
    this.#host.fail(new Error("The graphics device was lost and has not come back. Please reload the page."));
  }

  #guarded(step: () => void): void {
    try {
      if (!this.#ended) step();
    } catch (cause) {
      this.#host.fail(new Error(`Ajar has stopped (${cause}). Please reload the page.`, { cause }));
    }
  }

  /** Returns whether the picture is out of date. */
  #update(): boolean {
    const { clientWidth, clientHeight } = this.#host.stage;
    return this.explorer.update(
      Math.round(clientWidth * devicePixelRatio),
      Math.round(clientHeight * devicePixelRatio),
    );
  }

  /** Returns whether there is more to do at once. */
  #work(budgetMs: number): boolean {
    this.#checkDevice();
    this.#update();
    const hasMore = this.pool.work(budgetMs);
    // The last tile to arrive may bring windows into view, whose rooms have yet to be made.
    if (this.#waiters.length > 0 && this.explorer.progress() === 1) this.#update();
    if (this.explorer.progress() === 1) for (const waiter of this.#waiters.splice(0)) waiter.resolve();
    return hasMore || this.explorer.isFurnishing();
  }

  #draw(started: number, isAlone: boolean): void {
    if (this.explorer.draw(isAlone)) this.frames++;
    this.cpuMs = performance.now() - started;
    for (const error of this.explorer.takeErrors()) console.error(error);
  }

  #workWhileIdle(): void {
    this.#isIdleWorkDue = false;
    if (this.#work(IDLE_BUDGET_MS)) this.wake();
    this.#host.refresh();
  }

  #tick(now: number): void {
    const [started, elapsedMs] = [performance.now(), now - (this.#lastTick ?? now)];
    this.#animation = undefined;
    this.#lastTick = this.#host.isPaused() ? undefined : now;
    if (this.#host.isPaused()) return;

    if (!this.#hasPlayed) this.explorer.beginPlay();
    this.#hasPlayed = true;
    this.#host.steer(elapsedMs / 1000);
    this.#work(
      this.frames === 0 ? IDLE_BUDGET_MS : Math.max(UPLOAD_BUDGET_MS, Math.min(elapsedMs, 500) * UPLOAD_SHARE),
    );
    const isWorthShowing =
      this.#host.stage.clientWidth * this.#host.stage.clientHeight > 0 &&
      (this.frames > 0 || this.explorer.isPresentable());
    const isDue = isWorthShowing && this.#update();
    if (isDue && this.explorer.framesInFlight() < MAX_FRAMES_IN_FLIGHT) {
      this.#draw(started, false);
      if (this.#lastDraw !== undefined) this.explorer.observeFrame((now - this.#lastDraw) / 1000);
      this.#lastDraw = now;
    } else if (!isDue) {
      this.#lastDraw = undefined;
    }
    this.#host.refresh();
    this.wake();
  }
}
