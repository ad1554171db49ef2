// Gives a program's imports short names. wasm-bindgen's end in hashes, which do not compress, and each is downloaded
// three times: in the program, in its bindings, and in its worker's copy of those.

import { HEADER, KINDS, leb128, Module, SECTIONS, section, text, vector } from "./wasm.ts";

interface Program {
  bindings: string;
  wasm: Buffer;
}

export function shortenImports({ bindings, wasm }: Program): Program {
  const [program, names] = [new Module(wasm), new Map<string, string>()];
  const imports = program.imports.map(({ module, name, type }, index) => {
    const short = names.get(name) ?? `$${index.toString(36)}`;
    if (!bindings.includes(`${name}:`)) throw new Error(`The bindings do not define the import ${name}.`);
    names.set(name, short);
    return Buffer.concat([text(module), text(short), Buffer.of(KINDS.function), leb128(type)]);
  });
  program.sections.set(SECTIONS.import, vector(imports));
  const sections = [...program.sections].map(([id, payload]) => section(id, payload));
  // They make a stack trace readable.
  const functionNames = program.customSections.get("name");
  if (functionNames) sections.push(section(SECTIONS.custom, Buffer.concat([text("name"), functionNames])));
  return {
    bindings: bindings.replace(/\b\w+(?=:)/g, (name) => names.get(name) ?? name),
    wasm: Buffer.concat([HEADER, ...sections]),
  };
}
