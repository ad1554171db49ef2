// Compiles the shipped styles by running the explorer's own compiler, so that no visit needs that to start.

import { STYLES_SECTION } from "../../www/chunks.ts";
import { SECTIONS, section, text } from "./wasm.ts";

interface Bindings {
  initSync(options: { module: Buffer }): unknown;
  packShippedStyles(): Uint8Array;
}

/** A section to add to the end of the program's first module. */
export async function stylesSection(bindings: string, wasm: Buffer): Promise<Buffer> {
  const program: Bindings = await import(`data:text/javascript,${encodeURIComponent(bindings)}`);
  program.initSync({ module: wasm });
  return section(SECTIONS.custom, Buffer.concat([text(STYLES_SECTION), program.packShippedStyles()]));
}
