// Writes the licences of the crates and the npm packages that the site is made with, which ask to go with their code.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  license?: string;
  folder: string;
}

function crates(): Package[] {
  const flags = "--locked --format-version=1 --filter-platform=wasm32-unknown-unknown --no-default-features";
  const output = execFileSync("cargo", ["metadata", ...flags.split(" "), "--features=webgl,web-tools"], {
    maxBuffer: 1e9,
  });
  const packages: (Package & { manifest_path: string })[] = JSON.parse(String(output)).packages;
  return packages.map(({ name, license, manifest_path }) => ({ name, license, folder: dirname(manifest_path) }));
}

/** `inputs` are the paths of all the files that were bundled. */
export function writeNotices(site: string, inputs: string[]): void {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const described = (folder: string) => ({ ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")), folder });
  const users = new Map<string, Set<string>>();
  for (const { name, license, folder } of [...crates(), ...[...folders].map(described)]) {
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
    );
    const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
    for (const text of texts.length > 0 ? texts : [`Under the licence ${license}.`])
      users.set(text, (users.get(text) ?? new Set<string>()).add(name));
  }
  const sections = [...users].map(([text, names]) => `==== ${[...names].join(", ")}\n\n${text}\n\n`);
  writeFileSync(join(site, "licences.txt"), sections.join(""));
}
