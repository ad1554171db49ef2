import { execFileSync } from "node:child_process";

/** Builds `scripts/benches/TOPIC.rs` against the library, and runs it. AJAR_PROFILE=dev spares the release build. */
export function runNative(topic: string): void {
  const profile = process.env.AJAR_PROFILE ?? "release";
  const built = execFileSync(
    "cargo",
    ["build", "--quiet", "--lib", "--features=internals", `--profile=${profile}`, "--message-format=json"],
    {
      encoding: "utf8",
      maxBuffer: 1e9,
    },
  );
  const files: string[] = built.split("\n").flatMap((line) => JSON.parse(line || "{}").filenames ?? []);
  const library = (name: string): string =>
    files.find((file) => new RegExp(`/lib${name}(-\\w+)?\\.rlib$`).test(file)) ?? "";
  const [folder, program] = [library("glam").replace(/\/[^/]*$/, ""), `target/${topic}-bench`];
  const crates = ["ajar", "glam"].flatMap((name) => ["--extern", `${name}=${library(name)}`]);
  const options = ["--edition=2024", "-O", ...(profile === "release" ? ["-Clto", "-Cpanic=abort"] : [])];
  execFileSync("rustc", [...options, "-L", folder, ...crates, "-o", program, `scripts/benches/${topic}.rs`], {
    stdio: "inherit",
  });
  console.log(`native, ${profile} profile`);
  execFileSync(program, { stdio: "inherit" });
}
