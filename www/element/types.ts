// What the element takes and gives.

export type Backend = "webgpu" | "webgl2";

/** Metres east, up and south; then yaw and pitch in degrees. */
export interface Pose {
  pos: [number, number, number];
  look: [number, number];
}

/** `lot`, `level` and `room` are `null` outdoors. */
export interface Whereabouts extends Pose {
  lot: string | null;
  level: number | null;
  room: string | null;
}

/** Counted from the last frame. */
export interface Stats {
  backend: Backend;
  workers: number;
  /** In the frustum. */
  buildings: number;
  /** Those of them that were left out, as nearer ones hide them. */
  hiddenBuildings: number;
  rooms: number;
  /** In all passes, and in the busiest one. */
  drawCalls: number;
  passDrawCalls: number;
  triangles: number;
  /** Of models, in all passes. */
  instances: number;
  /** Those who walk in view. */
  people: number;
  /** What went to the GPU since the frame before, with the tiles that arrived. */
  uploadedBytes: number;
  /** The main thread's time. */
  cpuMs: number;
  gpuBytes: number;
  /** Of the main thread and the workers together. */
  wasmBytes: number;
}

/** Colours are `#rrggbb`. An object is `at` a point of its building's frame, with its height above the floor. */
export interface Room {
  id: string;
  type: string;
  color: string;
  light: boolean;
  objects: { id: string; type: string; color: string; at: [number, number, number]; turn: number; note: string }[];
}

export type Face = "walls" | "floor" | "ceiling";

export interface PaintOptions {
  /** The walls, unless given. */
  face?: Face;
  material?: string;
  /** The paint fades after this long. */
  seconds?: number;
}

/** Why a room or a door has changed. */
export type Cause = "edit" | "undo" | "redo" | "reset" | "import" | "other-tab";

export interface CameraChange extends Whereabouts {
  /** Whether the camera was put there, by an attribute, `teleport` or a control, and did not travel. */
  jumped: boolean;
}

export interface AjarErrorEvent extends ErrorEvent {
  /** Whether the element has stopped. If not, it goes on with a default or a slower way. */
  readonly fatal: boolean;
}

export interface AjarCityEventMap extends Omit<HTMLElementEventMap, "change" | "error" | "progress"> {
  load: Event;
  progress: CustomEvent<{ progress: number }>;
  error: AjarErrorEvent;
  "camera-change": CustomEvent<CameraChange>;
  enter: CustomEvent<{ lot: string }>;
  leave: CustomEvent<{ lot: string }>;
  change: CustomEvent<{ cause: Cause; lots: string[] }>;
}
