// Starts workers, wherever their scripts are hosted.

export interface WorkerFiles {
  script: URL;
  /** The wasm program that it runs. The explorer's is sent that, and finds its bindings here. */
  program: URL;
}

interface Policy {
  createScriptURL(address: string): string;
}

let policy: Policy | undefined;
/** One address for each script. None is revoked: WebKit reads it only some time after the worker is made. */
const shims = new Map<string, string>();

/** For pages that require Trusted Types. Where they allow no policy of this name, it throws. */
function trusted(address: string): string {
  const { trustedTypes } = globalThis as { trustedTypes?: { createPolicy(name: string, rules: Policy): Policy } };
  policy ??= trustedTypes?.createPolicy("ajar", { createScriptURL: (address) => address });
  return policy?.createScriptURL(address) ?? address;
}

export function spawn({ script, program }: WorkerFiles): Worker {
  // Another bundler may rename the program without looking into the worker, so the worker is told where it is.
  const start = (address: string): Worker => new Worker(trusted(address), { type: "module", name: program.href });
  if (script.origin === self.origin) return start(script.href);
  // A worker's own script must come from the page's origin, but what it imports need not.
  const shim = `import ${JSON.stringify(script)}`;
  if (self.origin === "null") return start(`data:text/javascript,${encodeURIComponent(shim)}`);
  const address = shims.get(shim) ?? URL.createObjectURL(new Blob([shim], { type: "text/javascript" }));
  shims.set(shim, address);
  return start(address);
}
