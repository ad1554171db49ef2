// The `ajar` command, as a second witness of what the page should show.

import { execFileSync } from "node:child_process";

/** In metres above the floor. */
export const EYE = 1.65;

/** The JSON that the command prints for the tests' seed. */
export const ajar = (...words) =>
  JSON.parse(execFileSync("cargo", ["run", "--quiet", "--", ...words, "--seed=harbour"], { maxBuffer: 1e9 }));
