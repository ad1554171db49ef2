// The little of WebAssembly's binary format that the bundler reads and writes.

export const HEADER = Buffer.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

export const SECTIONS = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
};

/** What is imported or exported. */
export const KINDS = { function: 0, table: 1, memory: 2, global: 3 };

const [I32_CONST, END] = [0x41, 0x0b];

export function leb128(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), leb128(value >>> 7)]);
}

/** Of a number that is not negative, where the format expects a signed one. */
export function signedLeb128(value: number): Buffer {
  return value < 64 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), signedLeb128(value >>> 7)]);
}

/** With its length before it. */
export const sized = (...parts: Buffer[]): Buffer => {
  const bytes = Buffer.concat(parts);
  return Buffer.concat([leb128(bytes.length), bytes]);
};

/** With their count before them. */
export const vector = (items: Buffer[]): Buffer => Buffer.concat([leb128(items.length), ...items]);

export const text = (name: string): Buffer => sized(Buffer.from(name));

export const section = (id: number, payload: Buffer): Buffer => Buffer.concat([Buffer.of(id), sized(payload)]);

/** The start of a segment for the first table or the memory. */
export const segmentAt = (offset: number): Buffer =>
  Buffer.concat([Buffer.of(0, I32_CONST), signedLeb128(offset), Buffer.of(END)]);

export class Reader {
  at = 0;
  readonly bytes: Buffer;

  constructor(bytes: Buffer = Buffer.of(0)) {
    this.bytes = bytes;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  /** It passes over a signed number too, and reads one that is not negative. */
  number(): number {
    const byte = this.byte();
    return byte < 128 ? byte : (byte & 127) + this.number() * 128;
  }

  sized(): Buffer {
    const length = this.number();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  vector<T>(read: (reader: this) => T): T[] {
    return Array.from({ length: this.number() }, () => read(this));
  }

  /** The bytes that `read` passes over. */
  span(read: () => unknown): Buffer {
    const start = this.at;
    read();
    return this.bytes.subarray(start, this.at);
  }

  /** Reads what `segmentAt` writes. */
  segmentOffset(): number {
    const [flags, opcode, offset, end] = [this.byte(), this.byte(), this.number(), this.byte()];
    if (flags !== 0 || opcode !== I32_CONST || end !== END) throw new Error("A segment has no fixed place.");
    return offset;
  }
}

/** A module's sections, and the entries of those that say what its functions and its memory hold. */
export class Module {
  readonly sections = new Map<number, Buffer>();
  readonly customSections = new Map<string, Buffer>();
  readonly imports: { module: string; name: string; type: number }[];
  readonly exports: { name: string; kind: number; index: number }[];
  /** Of the functions that are not imported, whose indices follow the imports'. */
  readonly bodies: Buffer[];
  /** The function in each slot of the first table. */
  readonly slots = new Map<number, number>();
  readonly data: { address: number; bytes: Buffer }[];

  constructor(wasm: Buffer) {
    for (const reader = new Reader(wasm.subarray(HEADER.length)); !reader.isDone; ) {
      const [id, payload] = [reader.byte(), new Reader(reader.sized())];
      if (id === SECTIONS.custom) this.customSections.set(String(payload.sized()), payload.bytes.subarray(payload.at));
      else this.sections.set(id, payload.bytes);
    }
    this.imports = this.read(SECTIONS.import).vector((reader) => {
      const [module, name] = [String(reader.sized()), String(reader.sized())];
      if (reader.byte() !== KINDS.function) throw new Error(`The import ${name} is no function.`);
      return { module, name, type: reader.number() };
    });
    this.exports = this.read(SECTIONS.export).vector((reader) => ({
      name: String(reader.sized()),
      kind: reader.byte(),
      index: reader.number(),
    }));
    this.bodies = this.read(SECTIONS.code).vector((reader) => reader.sized());
    this.read(SECTIONS.element).vector((reader) => {
      let slot = reader.segmentOffset();
      reader.vector(() => this.slots.set(slot++, reader.number()));
    });
    this.data = this.read(SECTIONS.data).vector((reader) => ({
      address: reader.segmentOffset(),
      bytes: reader.sized(),
    }));
  }

  /** A section that is missing reads as empty. */
  read(id: number): Reader {
    return new Reader(this.sections.get(id));
  }
}
