// Works out which chunk of the explorer first needs each function pointer and each constant. See `src/chunk`.
//
// Only the linker's output says which numbers are addresses: it has relocations, as the WebAssembly tool conventions
// describe them. wasm-bindgen and wasm-opt rewrite the code, but move no slot of the table and no byte of memory, so
// what is found here holds for the finished program.

import { CHUNKS } from "../../www/chunks.ts";
import { KINDS, Module, Reader, SECTIONS } from "./wasm.ts";

const SYMBOL_TABLE = 8;
const SYMBOL_KINDS = { function: 0, data: 1, section: 3 };
const [IS_UNDEFINED, HAS_OWN_NAME] = [0x10, 0x40];
const [CALL_RELOCATION, TYPE_RELOCATION] = [0, 6];
const RELOCATIONS_WITH_ADDEND = [3, 4, 5, 8, 9, 11, 14, 15, 16, 17, 21, 22, 23, 25];

/** A function or a constant. */
export interface Item {
  name: string;
  bytes: Buffer;
  /** Of a constant. */
  address?: number;
  /** What it calls, and what it takes the address of. */
  uses: { item: Item; isCall: boolean }[];
  /** 0 is the first module, and the others follow in the order of `CHUNKS`. */
  chunk: number;
  /** The item that brought it into that chunk. */
  user?: Item;
}

export interface Reachability {
  items: Item[];
  /** The chunk of each slot of the table, and of each byte of memory. What is not listed is the first module's. */
  slots: Map<number, number>;
  memory: Uint8Array;
}

/** The chunk whose gate a function is, or else 0. */
const gateOf = ({ name }: Item): number =>
  1 + CHUNKS.findIndex((chunk) => new RegExp(`^_[ZR]N.*5chunk\\d+${chunk}_gate`).test(name));

/** They word only what a bug, or a script's wrong argument after `ready`, can bring about. */
const ERROR_FORMATTERS = /^_[ZR].*(Unexpected.*Display|(TextureFormat|StringError|3fmt5float).*Debug)/;

/** A panic's file, line and column. Before they have arrived, its message names no place. */
const isPanicLocation = ({ address, bytes, uses }: Item): boolean =>
  address !== undefined && bytes.length === 16 && uses.length === 1 && /\.rs\0?$/.test(String(uses[0]?.item.bytes));

/** The first chunk that may follow a pointer to an item. */
const earliestUse = (item: Item): number =>
  ERROR_FORMATTERS.test(item.name) || isPanicLocation(item) ? 1 : gateOf(item);

/** Each symbol's item, if it has one. A constant's is made here. */
function readSymbols(linked: Module, functions: Item[]): (Item | undefined)[] {
  const linking = linked.customSections.get("linking");
  if (!linking) throw new Error("The program was linked without relocations, so it cannot be split.");
  const subsections = new Reader(linking);
  // After the version.
  for (subsections.number(); subsections.byte() !== SYMBOL_TABLE; ) subsections.sized();
  return new Reader(subsections.sized()).vector((reader) => {
    const [kind, flags] = [reader.byte(), reader.number()];
    if (kind === SYMBOL_KINDS.data) {
      const name = String(reader.sized());
      if (flags & IS_UNDEFINED) return undefined;
      const [segment, offset, size] = [linked.data[reader.number()], reader.number(), reader.number()];
      const bytes = segment?.bytes.subarray(offset, offset + size) ?? Buffer.of();
      return { name, bytes, address: (segment?.address ?? 0) + offset, uses: [], chunk: Infinity };
    }
    const index = reader.number();
    const hasName = kind !== SYMBOL_KINDS.section && (!(flags & IS_UNDEFINED) || flags & HAS_OWN_NAME);
    const name = hasName ? String(reader.sized()) : "";
    const item = kind === SYMBOL_KINDS.function ? functions[index - linked.imports.length] : undefined;
    return item && Object.assign(item, { name });
  });
}

/** Adds the relocations of a section to the `owners` that they lie in, or else to `root`. */
function readUses(linked: Module, name: "code" | "data", owners: Item[], symbols: (Item | undefined)[], root: Item) {
  const relocations = new Reader(linked.customSections.get(`reloc.${name.toUpperCase()}`));
  const base = linked.sections.get(SECTIONS[name])?.byteOffset ?? 0;
  const uses = new Map<number, Item["uses"][number]>();
  // After the section's index.
  relocations.number();
  relocations.vector((reader) => {
    const [type, offset, item] = [reader.byte(), reader.number(), symbols[reader.number()]];
    if (RELOCATIONS_WITH_ADDEND.includes(type)) reader.number();
    if (item && type !== TYPE_RELOCATION) uses.set(base + offset, { item, isCall: type === CALL_RELOCATION });
  });
  const unowned = new Map(uses);
  for (const owner of owners) {
    for (let at = owner.bytes.byteOffset, end = at + owner.bytes.length; at < end; at++) {
      const use = uses.get(at);
      if (!use) continue;
      owner.uses.push(use);
      unowned.delete(at);
    }
  }
  root.uses.push(...unowned.values());
}

/** Moves an item into `chunk` if it is in a later one, and with it all that it uses, but for what lies behind a gate. */
function spread(root: Item, chunk: number): void {
  root.chunk = chunk;
  const queue = [root];
  for (const user of queue) {
    for (const { item, isCall } of user.uses) {
      const earliest = Math.max(user.chunk, isCall ? 0 : earliestUse(item));
      if (earliest >= item.chunk) continue;
      queue.push(Object.assign(item, { chunk: earliest, user }));
    }
  }
}

export function findReachability(wasm: Buffer): Reachability {
  const linked = new Module(wasm);
  const functions = linked.bodies.map((bytes): Item => ({ name: "", bytes, uses: [], chunk: Infinity }));
  const functionAt = (index: number): Item | undefined => functions[index - linked.imports.length];
  const symbols = readSymbols(linked, functions);
  const constants = symbols.filter((item): item is Item => item?.address !== undefined);

  const root: Item = { name: "exports", bytes: Buffer.of(), uses: [], chunk: 0 };
  readUses(linked, "code", functions, symbols, root);
  readUses(linked, "data", constants, symbols, root);
  for (const { kind, index } of linked.exports) {
    const item = kind === KINDS.function && functionAt(index);
    if (item) root.uses.push({ item, isCall: true });
  }
  spread(root, 0);
  // The linker has kept these for a reason that no relocation shows.
  const items = [...functions, ...constants];
  for (const item of items) if (item.chunk === Infinity) spread(item, 0);

  const memory = new Uint8Array(Math.max(0, ...linked.data.map(({ address, bytes }) => address + bytes.length)));
  // Constants may overlap, as strings with the same ending do, so the earliest chunk has the last word.
  for (const { address = 0, bytes, chunk } of constants.toSorted((a, b) => b.chunk - a.chunk))
    memory.fill(chunk, address, address + bytes.length);
  const slots = new Map([...linked.slots].map(([slot, index]) => [slot, functionAt(index)?.chunk ?? 0]));
  return { items, slots, memory };
}
