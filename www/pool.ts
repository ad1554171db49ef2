// Hands an explorer's jobs to workers, and replaces those that crash. Where none can start, it does the same jobs
// itself, in slices.

import webgl2Worker from "#webgl2-worker";
import type { Explorer, Job, TileGenerator, WorldJob } from "#webgpu";
import webgpuWorker from "#webgpu-worker";
import type { Program } from "./program.ts";
import { spawn } from "./spawn.ts";

export type ToWorker =
  | { kind: "start"; module: WebAssembly.Module }
  | { kind: "chunk"; module: WebAssembly.Module | undefined }
  | { kind: "textures" }
  | { kind: "setup"; setup: Uint8Array }
  | { kind: "job"; job: Job; tile?: Uint8Array | undefined };

export type FromWorker =
  | { kind: "started" }
  | { kind: "textures"; textures: Uint8Array }
  | { kind: "result"; result: Uint8Array; hasMissedChunk: boolean; wasmBytes: number; notice?: string | undefined };

const MAX_WORKERS = 4;
/** One job in hand and one waiting keep a worker busy; more would go stale as the camera moves. */
const JOBS_PER_WORKER = 2;
/** After this many crashes with no result between them, workers are given up. */
const MAX_CRASHES = 6;
/** A worker that is silent for this long has died without a word. Each time it happens, the wait doubles. */
const FIRST_PATIENCE_MS = 10_000;

/** A timer that is this late has been held up. */
const STALL_MS = 1500;

export interface Task extends WorldJob {
  /** For a baked city, the job's tile from its archive. */
  tile?: Uint8Array | undefined;
}

/** Fetches what the jobs of a baked city need. */
export interface Feed {
  /** A job whose tile has arrived. */
  take(): Task | undefined;
  /** Fetches the tiles around the visitor, and gives them to the explorer. */
  tend(): void;
  /** Takes a notice about a tile that is damaged. */
  report(notice: string): void;
}

interface WorkerSlot {
  worker: Worker;
  isStarted: boolean;
  /** How many of the program's chunks it has been sent. */
  chunks: number;
  isMakingTextures?: boolean;
  epoch?: number;
  tasks: Task[];
  wasmBytes: number;
  watchdog?: number;
}

export class Pool {
  feed: Feed | undefined;
  /** Called once, if the pool has to do without workers. */
  onAlone: (() => void) | undefined;
  readonly #program: Program;
  readonly #explorer: Explorer;
  readonly #onProgress: () => void;
  readonly #slots = new Set<WorkerSlot>();
  readonly #finished: (Task & { result: Uint8Array })[] = [];
  /** Jobs to give back once the chunk of interiors is there, which they have lacked. */
  readonly parked: Task[] = [];
  /** They are asked for once. Where that fails, the explorer makes them itself. */
  #hasAskedForTextures = false;
  /** They may come before the device does. */
  #textures: Uint8Array | undefined;
  #crashes = 0;
  #patienceMs = FIRST_PATIENCE_MS;
  #own?: { generator: TileGenerator; epoch: number; job?: Job | undefined };

  /** `onProgress` is called when `work` has something new to do. */
  constructor(program: Program, explorer: Explorer, onProgress: () => void) {
    this.#program = program;
    this.#explorer = explorer;
    this.#onProgress = onProgress;
    // One core is left to the page, unless there are only two.
    const cores = navigator.hardwareConcurrency || 2;
    for (let count = Math.min(cores > 2 ? cores - 1 : cores, MAX_WORKERS); count > 0; count--) this.#spawn();
  }

  get workers(): number {
    return [...this.#slots].filter((slot) => slot.isStarted).length;
  }

  get isMakingTextures(): boolean {
    return this.#textures !== undefined || [...this.#slots].some((slot) => slot.isMakingTextures);
  }

  get wasmBytes(): number {
    return [...this.#slots].reduce((sum, slot) => sum + slot.wasmBytes, 0);
  }

  /** Uploads results and hands out jobs for about `budgetMs`. Returns whether there is more to do at once. */
  work(budgetMs: number): boolean {
    const deadline = performance.now() + budgetMs;
    if (this.#textures) this.#explorer.send("textures", this.#textures);
    this.#textures = undefined;
    this.feed?.tend();
    if (this.parked.length > 0 && this.#program.has("interiors")) this.#release(this.parked.splice(0));
    for (let task = this.#finished.shift(); task; task = this.#finished.shift()) {
      if (task.epoch === this.#explorer.send("epoch")) this.#explorer.send("endJob", task.job, task.result);
      if (performance.now() > deadline) break;
    }
    for (const slot of this.#slots) this.#dispatch(slot);
    return (this.#slots.size === 0 && this.#workAlone(deadline)) || this.#finished.length > 0;
  }

  close(): void {
    for (const slot of this.#slots) this.#terminate(slot);
    this.#own?.generator.free();
  }

  #spawn(): void {
    let worker: Worker;
    try {
      worker = spawn(this.#program.backend === "webgpu" ? webgpuWorker : webgl2Worker);
      this.#send(worker, { kind: "start", module: this.#program.module });
    } catch {
      return;
    }
    const slot: WorkerSlot = { worker, isStarted: false, chunks: 0, tasks: [], wasmBytes: 0 };
    this.#slots.add(slot);
    this.#watch(slot);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(slot, data);
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      this.#replace(slot);
    };
  }

  #send(worker: Worker, message: ToWorker): void {
    worker.postMessage(message);
  }

  #receive(slot: WorkerSlot, message: FromWorker): void {
    slot.isStarted = true;
    if (message.kind === "textures") {
      slot.isMakingTextures = false;
      this.#textures = message.textures;
    } else if (!this.#hasAskedForTextures) {
      slot.isMakingTextures = this.#hasAskedForTextures = true;
      this.#send(slot.worker, { kind: "textures" });
    }
    const task = message.kind === "result" ? slot.tasks.shift() : undefined;
    if (task && message.kind === "result") {
      if (message.hasMissedChunk) this.parked.push(task);
      else this.#finished.push({ ...task, result: message.result });
      slot.wasmBytes = message.wasmBytes;
      if (message.notice) this.feed?.report(message.notice);
      this.#crashes = 0;
    }
    this.#watch(slot);
    this.#dispatch(slot);
    this.#onProgress();
  }

  #take(): Task | undefined {
    return this.feed ? this.feed.take() : this.#explorer.send("takeJob");
  }

  #dispatch(slot: WorkerSlot): void {
    const epoch = this.#explorer.send("epoch");
    while (slot.isStarted && !slot.isMakingTextures && slot.tasks.length < JOBS_PER_WORKER) {
      const task = this.#take();
      if (!task) return;
      while (slot.chunks < this.#program.chunks.length)
        this.#send(slot.worker, { kind: "chunk", module: this.#program.chunks[slot.chunks++] });
      if (slot.epoch !== epoch) this.#send(slot.worker, { kind: "setup", setup: this.#explorer.send("setup") });
      slot.epoch = epoch;
      this.#send(slot.worker, { kind: "job", job: task.job, tile: task.tile });
      if (slot.tasks.push(task) === 1) this.#watch(slot);
    }
  }

  #watch(slot: WorkerSlot): void {
    clearTimeout(slot.watchdog);
    if (slot.isStarted && slot.tasks.length === 0 && !slot.isMakingTextures) return;
    const due = performance.now() + this.#patienceMs;
    slot.watchdog = window.setTimeout(() => {
      // If it was the page that stood still, the worker's reply may be waiting behind this timer.
      if (performance.now() - due > STALL_MS) return this.#watch(slot);
      this.#patienceMs *= 2;
      this.#replace(slot, true);
    }, this.#patienceMs);
  }

  #terminate(slot: WorkerSlot): void {
    clearTimeout(slot.watchdog);
    slot.worker.onmessage = slot.worker.onerror = slot.worker.onmessageerror = null;
    slot.worker.terminate();
    this.#slots.delete(slot);
  }

  /** Has them handed out again. */
  #release(tasks: Task[]): void {
    for (const task of tasks) {
      if (task.epoch === this.#explorer.send("epoch")) this.#explorer.send("endJob", task.job, undefined);
    }
  }

  /** One that refuses to start would refuse again; one that is late may only have had a busy machine. */
  #replace(slot: WorkerSlot, isLate = false): void {
    this.#terminate(slot);
    this.#release(slot.tasks);
    if ((slot.isStarted || isLate) && ++this.#crashes < MAX_CRASHES) this.#spawn();
    this.#onProgress();
  }

  /** Returns whether it stopped for lack of time. */
  #workAlone(deadline: number): boolean {
    if (!this.#own) queueMicrotask(() => this.onAlone?.());
    const epoch = this.#explorer.send("epoch");
    if (this.#own?.epoch !== epoch) {
      this.#own?.generator.free();
      this.#own = { generator: new this.#program.core.TileGenerator(this.#explorer.send("setup")), epoch };
    }
    const own = this.#own;
    do {
      const task = own.job ? undefined : this.#take();
      const notice = task?.tile && own.generator.supply(task.job, task.tile);
      if (notice) this.feed?.report(notice);
      own.job ??= task?.job;
      if (!own.job) return false;
      const result = own.generator.step(own.job);
      if (result) {
        if (own.generator.hasMissedChunk) this.parked.push({ job: own.job, epoch });
        else this.#explorer.send("endJob", own.job, result);
        own.generator.hasMissedChunk = false;
        own.job = undefined;
      }
    } while (performance.now() < deadline);
    return true;
  }
}
