// Finds the functions and the types that a function's body names.

import { Reader } from "./wasm.ts";

export interface Reference {
  kind: "function" | "type" | "block type";
  index: number;
  /** Where the index is written in the body. */
  start: number;
  end: number;
}

const within = (opcode: number, first: number, last: number): boolean => opcode >= first && opcode <= last;

/** How many numbers follow each instruction of the 0xfc group. Those for passive segments are not among them. */
const EXTENDED_OPERANDS: Record<number, number> = { 10: 2, 11: 1, 14: 2, 15: 1, 16: 1, 17: 1 };

/** How many numbers follow an instruction that has nothing else. It throws for one that the compiler never wrote. */
function operandCount(opcode: number): number {
  const isBare = [0x00, 0x01, 0x05, 0x0b, 0x0f, 0x1a, 0x1b, 0xd1].includes(opcode);
  if (isBare || within(opcode, 0x45, 0xc4)) return 0;
  if ([0x0c, 0x0d, 0xd0].includes(opcode) || within(opcode, 0x20, 0x26) || within(opcode, 0x3f, 0x42)) return 1;
  if (within(opcode, 0x28, 0x3e)) return 2;
  throw new Error(`The bundler does not know the instruction 0x${opcode.toString(16)}.`);
}

export function references(body: Buffer): Reference[] {
  const [reader, found] = [new Reader(body), [] as Reference[]];
  const note = (kind: Reference["kind"]) =>
    found.push({ kind, start: reader.at, index: reader.number(), end: reader.at });
  const skip = (count: number): void => {
    for (let left = count; left > 0; left--) reader.number();
  };
  // Its locals, each run with a count and a type.
  skip(2 * reader.number());
  while (!reader.isDone) {
    const opcode = reader.byte();
    switch (opcode) {
      case 0x02: // block
      case 0x03: // loop
      case 0x04: // if
        // A single result, or none, is written as a small negative number.
        if (within(body.readUInt8(reader.at), 0x40, 0x7f)) reader.byte();
        else note("block type");
        break;
      case 0x0e: // br_table
        skip(reader.number() + 1);
        break;
      case 0x10: // call
        note("function");
        break;
      case 0x11: // call_indirect
        note("type");
        skip(1);
        break;
      case 0x1c: // select, with types
        skip(reader.number());
        break;
      case 0x43: // f32.const
      case 0x44: // f64.const
        reader.at += opcode === 0x43 ? 4 : 8;
        break;
      case 0xfc: {
        const second = reader.number();
        skip(second < 8 ? 0 : (EXTENDED_OPERANDS[second] ?? operandCount(0xfc00 + second)));
        break;
      }
      default:
        skip(operandCount(opcode));
    }
  }
  return found;
}
