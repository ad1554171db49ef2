// Writes the element's types and its custom-elements manifest, both from its source.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
// @ts-expect-error Its package declares the types of plugins alone.
import { create, ts } from "@custom-elements-manifest/analyzer";

/** All that the element's public members are made of, in `www`. */
const PUBLIC = ["element/types", "quest/view", "element/attributes", "element", "ajar"];
const EMITTED = "target/declarations";

interface Declaration {
  name: string;
  tagName?: string;
  members?: { name: string; inheritedFrom?: unknown }[];
  events?: { description?: string }[];
  attributes?: { inheritedFrom?: unknown }[];
}

function types(): string {
  const options = ["--noCheck", "--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--rootDir", "."];
  execFileSync("tsc", [...options, "--outDir", EMITTED], { stdio: "inherit" });
  const text = PUBLIC.map((name) => readFileSync(`${EMITTED}/www/${name}.d.ts`, "utf8")).join("");
  // One module now, whose only value is the element.
  const joined = text.replace(/^(import .*|export (type \*|\{).*|(\/\*\*.*\n)?export declare function .*)\n/gm, "");
  return `${joined.replace("export declare class AjarAttributes", "declare class AjarAttributes")}export {};\n`;
}

function manifest(): object {
  const parse = (name: string) =>
    ts.createSourceFile(`www/${name}.ts`, readFileSync(`www/${name}.ts`, "utf8"), ts.ScriptTarget.Latest, true);
  const found: { schemaVersion: string; modules: { declarations: Declaration[] }[] } = create({
    modules: PUBLIC.map(parse),
  });
  const city = found.modules.flatMap((module) => module.declarations).find(({ name }) => name === "AjarCity");
  if (!city?.tagName) throw new Error("The analyser found no element.");
  const own = <T extends { inheritedFrom?: unknown }>({ inheritedFrom: _, ...item }: T) => item;
  const members = city.members
    ?.filter(({ name }) => !/^#|EventListener$|^observedAttributes$|^adoptedStyleSheets$/.test(name))
    .map(own);
  const superclass = { name: "HTMLElement", package: "global:" };
  const declaration = { name: city.name, module: "dist/ajar.js" };
  const exports = [
    { kind: "js", name: city.name, declaration },
    { kind: "custom-element-definition", name: city.tagName, declaration },
  ];
  // It also takes the name of a variable for an event's.
  const events = city.events?.filter(({ description }) => description);
  const declarations = [{ ...city, superclass, members, events, attributes: city.attributes?.map(own) }];
  return {
    schemaVersion: found.schemaVersion,
    modules: [{ kind: "javascript-module", path: declaration.module, declarations, exports }],
  };
}

export function writeDeclarations(site: string): void {
  writeFileSync(join(site, "ajar.d.ts"), types());
  writeFileSync(join(site, "custom-elements.json"), JSON.stringify(manifest(), null, 1));
}
