// What the bundler provides: see `scripts/bundle.ts`.

/** The workers' scripts, beside this one. */
declare const IMPORT_WORKER_FILE: string;
declare const QUEST_WORKER_FILE: string;
declare const STUDIO_WORKER_FILE: string;
declare const WORKER_FILE: string;

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*-wasm" {
  /** Relative to the script that imports it. */
  const address: string;
  export default address;
}
