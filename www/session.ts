// One running explorer: its canvas, its workers, and the loop that keeps the picture up to date.

import type { Address, Explorer } from "#webgpu";
import type { Chunk } from "./chunks.ts";
import { delay } from "./delay.ts";
import type { Backend } from "./element/types.ts";
import { connect, type Surface } from "./graphics/connect.ts";
import { Pacing } from "./graphics/pacing.ts";
import { reconnect } from "./graphics/reconnect.ts";
import { watchStart } from "./graphics/start-watch.ts";
import { whenCompiled } from "./late-programs.ts";
import { Pool } from "./pool.ts";
import { backends, Program, preload } from "./program.ts";

/** The least time that each frame gives to uploads, and the share of a slow frame that it may give. */
const UPLOAD_BUDGET_MS = 3;
const UPLOAD_SHARE = 0.15;
/** The same while nothing is being drawn. */
const IDLE_BUDGET_MS = 25;
/** The least time between two pipelines that are compiled ahead of need. */
const COMPILE_PERIOD_MS = 150;
/** A device that is lost this often in this time is taken to be out of memory, which is how phones report that. */
const REPEATED_LOSSES = 3;
const LOSS_PERIOD_MS = 60_000;

const SLOW_START = "The city is slow to start on this device, so Ajar is trying a lower quality.";
const NO_START =
  "The city has not started, even at the lowest quality. Close other tabs, or turn on hardware acceleration in " +
  "this browser's settings.";
const NO_WORKERS =
  "Ajar's workers did not start, so the city will grow slowly. Their script is missing, or the page's " +
  "Content-Security-Policy blocks it.";
const LOW_MEMORY = "The graphics device ran out of memory, so Ajar now draws less.";
const DEVICE_LOST = "The graphics device was lost and has not come back. Please reload the page.";
const NO_MEMORY = "The graphics device has too little free memory. Close other tabs, and reload the page.";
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
  /** While there is no session yet: what it is waiting for. */
  wait(text: string): void;
  warn(text: string): void;
  /** WebGPU's device is gone for good. A host that cannot open a session on WebGL2 in its place fails instead. */
  changeToWebGl?(): void;
  fail(error: Error): void;
}

export interface SessionOptions {
  /** For when the key `seed` is unset. Without it, one is picked. */
  seed?: string | undefined;
  /** The key `seed`, so that no other city is made first. */
  linkSeed?: string | undefined;
  /** A chunk of the program to have from the start. */
  chunk?: Chunk | undefined;
  /** A back end that has stopped working. */
  avoid?: Backend | undefined;
}

export class Session {
  readonly program: Program;
  readonly explorer: Explorer;
  readonly pool: Pool;
  /** The main thread's time for the last frame. */
  cpuMs = 0;
  /** How many frames have been drawn. */
  frames = 0;
  /** Hears of what the visitor has changed. */
  onEdits: ((edits: [Address, Uint8Array][]) => void) | undefined;

  readonly #host: SessionHost;
  readonly #resizes = new ResizeObserver(() => this.wake());
  readonly #idle = new MessageChannel();
  readonly #stop = new AbortController();
  readonly #pacing: Pacing;
  #canvas: HTMLCanvasElement | undefined;
  #waiters: { resolve(): void; reject(error: Error): void }[] = [];
  #animation: number | undefined;
  #isIdleWorkDue = false;
  #hasPlayed = false;
  #hasInteriors = false;
  /** Whether any chunk has been asked for. */
  #isLoading = false;
  /** Ends the wait for the first picture, while there is one. */
  #hurry: (() => void) | undefined;
  #lastTick: number | undefined;
  /** When the last frame was drawn, if the picture has been changing ever since. */
  #lastDraw: number | undefined;
  #lastCompile = 0;
  /** When devices have lately been lost. */
  #losses: number[] = [];
  /** After a stall, whatever there is is worth showing. */
  #hasStalled = false;
  #recovery: Promise<void> | undefined;
  /** Until the pipelines that the view needs are there. */
  #compiling: Promise<void> | undefined;
  #ended: Error | undefined;

  /** Starts on the best back end that works. */
  static async open(host: SessionHost, { seed, linkSeed, chunk, avoid }: SessionOptions = {}): Promise<Session> {
    let cause: unknown;
    preload(chunk !== undefined);
    for await (const backend of backends()) {
      if (backend === avoid) continue;
      if (backend === "webgl2") await whenCompiled(backend, host.wait);
      const program = await Program.load(backend);
      if (chunk) await program.loadChunk(chunk);
      // The city is made and its workers start while the device is on its way.
      const surface = connect(program);
      const session = new Session(
        host,
        program,
        new program.core.Explorer(seed ?? program.core.randomSeed(), linkSeed),
      );
      try {
        session.#attach(await surface);
        session.#resizes.observe(host.stage);
        return session;
      } catch (error) {
        session.close();
        cause = error;
      }
    }
    throw new Error(avoid ? DEVICE_LOST : NO_GRAPHICS, { cause });
  }

  private constructor(host: SessionHost, program: Program, explorer: Explorer) {
    this.#host = host;
    this.program = program;
    this.explorer = explorer;
    this.#pacing = new Pacing({
      framesInFlight: () => this.explorer.send("device").framesInFlight,
      poke: () => this.explorer.send("gpu", "poke"),
    });
    this.pool = new Pool(program, this.explorer, () => this.wake());
    this.pool.onAlone = () => host.warn(NO_WORKERS);
    this.#idle.port1.onmessage = () => this.#guarded(() => this.#workWhileIdle());
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    const stir = (): void => void this.explorer.send("stir", calm.matches);
    for (const type of ["pointermove", "pointerdown", "keydown"])
      host.stage.getRootNode().addEventListener(type, stir, { signal: this.#stop.signal, passive: true });
    stir();
    document.addEventListener("visibilitychange", () => this.#hurry?.(), { signal: this.#stop.signal });
  }

  /** Loads a chunk of the program now. */
  async load(chunk: Chunk): Promise<void> {
    this.#isLoading = true;
    this.#hurry?.();
    await this.program.loadChunk(chunk);
    if (this.#ended || this.#hasInteriors) return;
    this.#hasInteriors = true;
    this.explorer.send("takeInteriors");
    this.wake();
  }

  /** Resolved once the first picture no longer needs the line, or as soon as none can come before the interiors. */
  async afterFirstPicture(): Promise<void> {
    if (!this.#areInteriorsDue()) await new Promise<void>((resolve) => (this.#hurry = resolve));
    this.#hurry = undefined;
  }

  /** Call after any change: sees to it that work goes on, and that the picture follows unless it is paused. */
  wake(): void {
    if (this.#ended || !this.#canvas) return;
    if (!this.#host.isPaused())
      this.#animation ??= requestAnimationFrame((now) => this.#guarded(() => this.#tick(now)));
    // A hidden tab gets no animation frames, a paused element asks for none, and a start should not wait for them.
    const isStarting = this.frames === 0 && !document.hidden;
    if ((this.#host.isPaused() || this.#waiters.length > 0 || isStarting) && !this.#isIdleWorkDue) {
      this.#isIdleWorkDue = true;
      this.#idle.port2.postMessage(null);
    }
  }

  /** Call it once the world is chosen. If no picture comes of it, it says so and lowers the quality. */
  watchStart(): void {
    const [isExpected, hasPicture] = [() => this.#expectsPicture(), () => this.#hasPicture()];
    const stalled = (): boolean => {
      const canDrawLess = this.explorer.send("gpu", "fallBack");
      this.#hasStalled = true;
      this.#host.warn(canDrawLess ? SLOW_START : NO_START);
      this.wake();
      return canDrawLess;
    };
    watchStart({ isExpected, hasPicture, stalled }, this.#stop.signal);
  }

  dispatchEvents(): void {
    for (const event of this.explorer.send("events")) {
      if ("edits" in event) this.onEdits?.(event.edits);
      else console.error(event.gpuError);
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
    // A new device starts with no meshes.
    if (this.#recovery) await this.#recovery.then(() => this.settled());
    if (!this.#ended && !this.#isCompiled()) await this.#compiling;
    if (this.#ended) throw this.#ended;
    const lastLoss = this.#losses.at(-1);
    const started = performance.now();
    this.#update();
    this.#draw(started, true);
    const result = this.#canvas && read?.(this.#canvas);
    this.#host.refresh();
    const frame = this.frames;
    while (
      !this.#ended &&
      !this.explorer.send("device").isLost &&
      this.#pacing.poll(performance.now()) > this.frames - frame
    )
      await delay(1);
    this.#checkDevice();
    if (this.#losses.at(-1) === lastLoss) return result;
    // That frame went with its device.
    await this.settled();
    return this.frame(read);
  }

  close(reason = new Error("The element was removed from the page.")): void {
    if (this.#ended) return;
    this.#ended = reason;
    if (this.#animation !== undefined) cancelAnimationFrame(this.#animation);
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
    this.#hurry?.();
    this.#resizes.disconnect();
    this.#stop.abort();
    this.#idle.port1.close();
    this.pool.close();
    this.#canvas?.remove();
    this.explorer.free();
  }

  #attach({ canvas, connection }: Surface): void {
    this.explorer.attach(connection);
    canvas.addEventListener("webglcontextlost", () => canvas === this.#canvas && this.#recover());
    this.#canvas?.remove();
    this.#canvas = canvas;
    this.#host.stage.prepend(canvas);
  }

  #checkDevice(): void {
    if (this.#ended) return;
    const { isLost, isOutOfMemory } = this.explorer.send("device");
    if (isLost || isOutOfMemory) this.#recover();
  }

  #recover(): void {
    if (this.#ended || this.#recovery) return;
    const { isOutOfMemory } = this.explorer.send("device");
    const now = performance.now();
    this.#losses = [...this.#losses.filter((time) => now - time < LOSS_PERIOD_MS), now];
    if (isOutOfMemory || (this.#losses.length >= REPEATED_LOSSES && !document.hidden)) {
      if (!this.explorer.send("gpu", "shedMemory")) {
        this.#host.fail(new Error(NO_MEMORY));
        return;
      }
      this.#host.warn(LOW_MEMORY);
    }
    this.explorer.attach(undefined);
    this.#recovery = this.#reconnect().finally(() => {
      this.#recovery = undefined;
      this.wake();
    });
  }

  async #reconnect(): Promise<void> {
    const surface = await reconnect(this.program, this.#stop.signal);
    if (this.#ended) surface?.connection.free();
    else if (surface) this.#attach(surface);
    else if (this.program.backend === "webgpu" && this.#host.changeToWebGl) this.#host.changeToWebGl();
    else this.#host.fail(new Error(DEVICE_LOST));
  }

  #hasArea(): boolean {
    return this.#host.stage.clientWidth * this.#host.stage.clientHeight > 0;
  }

  #expectsPicture(): boolean {
    return !this.#host.isPaused() && this.#hasArea();
  }

  #hasPicture(): boolean {
    return this.frames > this.explorer.send("device").framesInFlight;
  }

  #areInteriorsDue(): boolean {
    if (this.#ended || this.#isLoading || this.program.has("interiors") || this.#hasStalled || document.hidden)
      return true;
    const isNeeded = this.pool.parked.length > 0 || this.explorer.send("needsInteriors");
    return isNeeded || !this.#expectsPicture() || this.#hasPicture();
  }

  #isPresentable(): boolean {
    const { explorer, pool } = this;
    return explorer.send("loading").isPresentable && !pool.isMakingTextures && !explorer.send("needsInteriors");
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
    return this.explorer.send(
      "update",
      Math.round(clientWidth * devicePixelRatio),
      Math.round(clientHeight * devicePixelRatio),
    );
  }

  /** Returns whether there is more to do at once. */
  #work(budgetMs: number): boolean {
    this.#checkDevice();
    if (this.#ended) return false;
    if (this.#hurry && this.#areInteriorsDue()) this.#hurry();
    this.#update();
    const hasMore = this.pool.work(budgetMs);
    // The last tile to arrive may bring windows into view, whose rooms have yet to be made.
    if (this.#waiters.length > 0 && this.explorer.send("loading").progress === 1) this.#update();
    const { progress, isFurnishing } = this.explorer.send("loading");
    if (progress === 1 && !this.pool.isMakingTextures) for (const waiter of this.#waiters.splice(0)) waiter.resolve();
    return hasMore || isFurnishing;
  }

  #draw(started: number, isComplete: boolean): void {
    if (this.explorer.send("draw", isComplete)) {
      this.frames++;
      this.#pacing.submitted(performance.now());
    }
    this.cpuMs = performance.now() - started;
    this.dispatchEvents();
  }

  #workWhileIdle(): void {
    this.#isIdleWorkDue = false;
    if (!this.#host.isPaused()) {
      this.#beginPlay();
      this.#isCompiled();
    }
    if (this.#work(IDLE_BUDGET_MS)) this.wake();
    this.#host.refresh();
  }

  #beginPlay(): void {
    if (!this.#hasPlayed) this.explorer.send("gpu", "beginPlay");
    this.#hasPlayed = true;
  }

  /** Begins to compile what the quality and the weather need, if that is missing. */
  #isCompiled(): boolean {
    const begun = this.program.compileInBackground(() => this.explorer.send("gpu", "compileForView"));
    if (begun) {
      const all = Promise.all([begun, this.#compiling]).then(() => {
        if (this.#compiling === all) this.#compiling = undefined;
        this.wake();
      });
      this.#compiling = all;
    }
    return !this.#compiling;
  }

  /** Compiling may stop the page or the GPU, so it waits for a settled view, and is not held against the frame rate. */
  #compileAhead(now: number): void {
    if (this.frames === 0 || now - this.#lastCompile < COMPILE_PERIOD_MS || this.explorer.send("loading").progress < 1)
      return;
    this.#lastCompile = now;
    this.program.compileInBackground(() => {
      if (this.explorer.send("gpu", "compileAhead")) this.#lastDraw = undefined;
    });
  }

  #tick(now: number): void {
    const [started, elapsedMs] = [performance.now(), now - (this.#lastTick ?? now)];
    this.#animation = undefined;
    this.#lastTick = this.#host.isPaused() ? undefined : now;
    if (this.#host.isPaused()) return;

    this.#beginPlay();
    this.#host.steer(elapsedMs / 1000);
    this.#work(
      this.frames === 0 ? IDLE_BUDGET_MS : Math.max(UPLOAD_BUDGET_MS, Math.min(elapsedMs, 500) * UPLOAD_SHARE),
    );
    if (this.#ended) return;
    const isWorthShowing = this.#hasArea() && (this.frames > 0 || this.#hasStalled || this.#isPresentable());
    const isDue = (this.#isCompiled() || this.#hasStalled) && isWorthShowing && this.#update();
    if (isDue && this.#pacing.canSubmit(performance.now())) {
      this.#draw(started, false);
      if (this.#lastDraw !== undefined) this.explorer.send("gpu", { observe: (now - this.#lastDraw) / 1000 });
      this.#lastDraw = now;
    } else if (!isDue) {
      this.#lastDraw = undefined;
    }
    this.#compileAhead(now);
    this.#host.refresh();
    this.wake();
  }
}
