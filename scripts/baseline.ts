// The first release's site and command, for the benchmarks to measure beside these.

import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";

const COMMIT = "182c266";
const FOLDER = "target/release-1";

function checkOut(): void {
  mkdirSync(FOLDER, { recursive: true });
  execSync(`git archive ${COMMIT} | tar -x -C ${FOLDER}`);
}

/** The folder that AJAR_BASELINE names, or else one that is built from the history, once. */
export function baselineSite(): string {
  if (process.env.AJAR_BASELINE) return process.env.AJAR_BASELINE;
  if (!existsSync(`${FOLDER}/dist/sw.js`)) {
    console.error("Building the first release (about 8 minutes, once)");
    checkOut();
    // Its own scripts fetch no crates.
    execFileSync("bash", ["-ec", "cargo fetch --locked; scripts/build"], { cwd: FOLDER, stdio: "inherit" });
  }
  return `${FOLDER}/dist`;
}

/** The command that AJAR_BASELINE_COMMAND names, or else one that is built from the history, once. */
export function baselineCommand(): string {
  if (process.env.AJAR_BASELINE_COMMAND) return process.env.AJAR_BASELINE_COMMAND;
  const command = `${FOLDER}/target/release/ajar`;
  if (!existsSync(command)) {
    console.error("Building the first release's command (about 5 minutes, once)");
    checkOut();
    const build = ["build", "--quiet", "--locked", "--release", "--bin=ajar", "--target-dir=target"];
    execFileSync("cargo", build, { cwd: FOLDER, stdio: "inherit" });
  }
  return command;
}
