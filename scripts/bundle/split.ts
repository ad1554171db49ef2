// Cuts the finished explorer into a first module and one for each chunk. See `src/chunk`.
//
//   first module ──► memory, tables, globals, and the functions that chunks call
//        ▲                          │ imports
//        │ calls through the table  ▼
//        └──────────────────── each chunk, which fills in its own slots of the table and bytes of the memory
//
// binaryen's wasm-split does as much for functions, but moves no constants and no function pointers without a profile.

import { CHUNKS } from "../../www/chunks.ts";
import { ranks } from "./function-order.ts";
import { type Reference, references } from "./instructions.ts";
import type { Reachability } from "./reachability.ts";
import {
  HEADER,
  KINDS,
  leb128,
  Module,
  type Reader,
  SECTIONS,
  section,
  segmentAt,
  signedLeb128,
  sized,
  text,
  vector,
} from "./wasm.ts";

/** A segment of memory is not worth starting to leave out fewer bytes than this. */
const MIN_GAP_BYTES = 24;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

interface Func {
  type: number;
  /** An import has none. */
  body?: Buffer;
  references: Reference[];
  chunk: number;
  /** Its name among the exports, if a later chunk needs it. */
  sharedAs?: string;
}

/** A table, the memory or a global. */
interface Store {
  kind: number;
  index: number;
  type: Buffer;
}

/** Never one of wasm-bindgen's, which are longer. */
const shortName = (index: number): string =>
  (index < LETTERS.length ? "" : shortName(Math.floor(index / LETTERS.length) - 1)) + LETTERS[index % LETTERS.length];

function readStores(program: Module): Store[] {
  const limits = (reader: Reader): number[] =>
    reader.byte() & 1 ? [reader.number(), reader.number()] : [reader.number()];
  const types = {
    table: program.read(SECTIONS.table).vector((reader) => reader.span(() => [reader.byte(), limits(reader)])),
    memory: program.read(SECTIONS.memory).vector((reader) => reader.span(() => limits(reader))),
    global: program.read(SECTIONS.global).vector((reader) => {
      const type = reader.span(() => [reader.byte(), reader.byte()]);
      // Its first value: an instruction, a whole number and the end.
      reader.span(() => [reader.byte(), reader.number(), reader.byte()]);
      return type;
    }),
  };
  return (["table", "memory", "global"] as const).flatMap((name) =>
    types[name].map((type, index) => ({ kind: KINDS[name], index, type })),
  );
}

/** Each function is in the earliest chunk that calls it or may have a pointer to it. */
function readFunctions(program: Module, slots: Reachability["slots"]): Func[] {
  const types = program.read(SECTIONS.function).vector((reader) => reader.number());
  const functions: Func[] = [
    ...program.imports.map(({ type }) => ({ type, references: [], chunk: 0 })),
    ...program.bodies.map((body, index) => ({
      type: types[index] ?? 0,
      body,
      references: references(body),
      chunk: Infinity,
    })),
  ];
  const reach = (root: number, chunk: number): void => {
    const queue = [root];
    for (const index of queue) {
      const func = functions[index];
      if (!func || func.chunk <= chunk) continue;
      func.chunk = chunk;
      for (const { kind, index } of func.references) if (kind === "function") queue.push(index);
    }
  };
  for (const { kind, index } of program.exports) if (kind === KINDS.function) reach(index, 0);
  if (program.sections.has(SECTIONS.start)) reach(program.read(SECTIONS.start).number(), 0);
  for (const [slot, index] of program.slots) reach(index, slots.get(slot) ?? 0);
  return functions;
}

/** The stretches in which `isWanted` holds, joined where fewer than `gap` places lie between. */
function runs(length: number, gap: number, isWanted: (at: number) => boolean): { start: number; end: number }[] {
  const found: { start: number; end: number }[] = [];
  for (let at = 0; at < length; at++) {
    if (!isWanted(at)) continue;
    const last = found.at(-1);
    if (last && at - last.end < gap) last.end = at + 1;
    else found.push({ start: at, end: at + 1 });
  }
  return found;
}

/** The data segments of each chunk. Memory starts as zeros, and no chunk writes a byte that an earlier one may use. */
function splitData(program: Module, chunkAt: Uint8Array): Buffer[][] {
  const image = Buffer.alloc(Math.max(chunkAt.length, ...program.data.map((it) => it.address + it.bytes.length)));
  for (const { address, bytes } of program.data) bytes.copy(image, address);
  const owners = new Uint8Array(image.length);
  owners.set(chunkAt);
  // An earlier chunk may take what a later one needs. The zeros that the first lies among may be padding, or variables.
  return [0, ...CHUNKS.map((_, index) => index + 1)].map((chunk) => {
    const isOwn = (at: number): boolean => owners[at] === chunk;
    const mayWrite = (at: number): boolean => (owners[at] ?? 0) >= chunk;
    return runs(image.length, 1, mayWrite).flatMap((free) =>
      runs(free.end - free.start, MIN_GAP_BYTES, (at) => isOwn(free.start + at) && image[free.start + at] !== 0).map(
        (run) => {
          const [start, end] = [free.start + run.start, free.start + run.end];
          owners.fill(chunk, start, end);
          return Buffer.concat([segmentAt(start), sized(image.subarray(start, end))]);
        },
      ),
    );
  });
}

/** The first module, and then each chunk's. Similar functions lie side by side in each. */
export function split(wasm: Buffer, reachability: Reachability): Buffer[] {
  const program = new Module(wasm);
  const [functions, stores] = [readFunctions(program, reachability.slots), readStores(program)];
  const functionAt = (index: number): Func => functions[index] as Func;
  const signatures = program
    .read(SECTIONS.type)
    .vector((reader) => reader.span(() => [reader.byte(), reader.sized(), reader.sized()]));
  const data = splitData(program, reachability.memory);
  let sharedCount = stores.length;

  const write = (chunk: number): Buffer => {
    const unordered = functions.filter((func) => func.body && func.chunk === chunk);
    const places = ranks(unordered.map((func) => func.body as Buffer));
    const own = unordered.toSorted((a, b) => (places[unordered.indexOf(a)] ?? 0) - (places[unordered.indexOf(b)] ?? 0));
    // A pointer that only this chunk takes may lead to an earlier one's function, and is filled in with that.
    const slots = new Map([...program.slots].filter(([, index]) => functionAt(index).chunk === chunk));
    const called = own.flatMap((func) =>
      func.references.flatMap((it) => (it.kind === "function" ? functionAt(it.index) : [])),
    );
    const imported =
      chunk === 0 ? functions.filter((func) => !func.body) : [...new Set(called.filter((func) => func.chunk < chunk))];
    const indices = new Map([...imported, ...own].map((func, index) => [func, index]));
    const indexOf = (index: number): Buffer => leb128(indices.get(functionAt(index)) as number);
    const types: number[] = [];
    const typeOf = (type: number): number => (types.includes(type) ? types.indexOf(type) : types.push(type) - 1);
    const entry = (name: string, kind: number, ...rest: Buffer[]) =>
      Buffer.concat([text(name), Buffer.of(kind), ...rest]);

    const bodies = own.map(({ body = Buffer.of(), references }) => {
      const parts = references.flatMap(({ kind, index, start }, rank) => [
        body.subarray(references[rank - 1]?.end ?? 0, start),
        kind === "function" ? indexOf(index) : (kind === "type" ? leb128 : signedLeb128)(typeOf(index)),
      ]);
      return sized(...parts, body.subarray(references.at(-1)?.end ?? 0));
    });
    const exports = [...indices].flatMap(([{ sharedAs, chunk: home }, index]) =>
      sharedAs && home === chunk ? entry(sharedAs, KINDS.function, leb128(index)) : [],
    );
    const imports = imported.map((func, index) => {
      if (chunk > 0) func.sharedAs ??= shortName(sharedCount++);
      const { module, name } = (chunk === 0 && program.imports[index]) || { module: "", name: func.sharedAs ?? "" };
      return Buffer.concat([text(module), entry(name, KINDS.function, leb128(typeOf(func.type)))]);
    });
    const payloads = new Map<number, Buffer | undefined>();
    if (chunk === 0) {
      for (const id of [SECTIONS.table, SECTIONS.memory, SECTIONS.global]) payloads.set(id, program.sections.get(id));
      if (program.sections.has(SECTIONS.start))
        payloads.set(SECTIONS.start, indexOf(program.read(SECTIONS.start).number()));
      for (const { name, kind, index } of program.exports)
        exports.push(entry(name, kind, kind === KINDS.function ? indexOf(index) : leb128(index)));
      exports.push(...stores.map(({ kind, index }, rank) => entry(shortName(rank), kind, leb128(index))));
    } else {
      imports.push(
        ...stores.map(({ kind, type }, rank) => Buffer.concat([text(""), entry(shortName(rank), kind, type)])),
      );
    }
    const elements = runs(Math.max(0, ...slots.keys()) + 1, 1, (slot) => slots.has(slot)).map(({ start, end }) => {
      const members = Array.from({ length: end - start }, (_, at) => indexOf(slots.get(start + at) as number));
      return Buffer.concat([segmentAt(start), vector(members)]);
    });
    payloads
      .set(SECTIONS.import, vector(imports))
      .set(SECTIONS.function, vector(own.map((func) => leb128(typeOf(func.type)))))
      .set(SECTIONS.export, vector(exports))
      .set(SECTIONS.element, vector(elements))
      .set(SECTIONS.code, vector(bodies))
      .set(SECTIONS.data, vector(data[chunk] ?? []))
      .set(SECTIONS.type, vector(types.map((type) => signatures[type] as Buffer)));
    const ordered = [...payloads].toSorted(([a], [b]) => a - b);
    return Buffer.concat([HEADER, ...ordered.flatMap(([id, payload]) => (payload ? section(id, payload) : []))]);
  };
  // From the last, since a module exports what the later ones have asked for.
  return data.map((_, index) => write(CHUNKS.length - index)).reverse();
}
