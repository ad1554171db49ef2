// What the bundler provides: see `scripts/bundle/programs.ts`.

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*-wasm" {
  const address: URL;
  export default address;
}

declare module "*-chunks" {
  const addresses: URL[];
  export default addresses;
}

declare module "*-worker" {
  const files: import("./spawn.ts").WorkerFiles;
  export default files;
}
