// Rules as the value of a link's key: the format's number, a dot, and the packed text.

import { pack, unpack } from "../packing.ts";

const PREFIX = "1.";
/** As `graph_grammar::MAX_RULE_BYTES`. */
export const MAX_RULE_BYTES = 64 << 10;

export async function packRules(rules: string): Promise<string> {
  return PREFIX + (await pack(new Blob([rules])));
}

/** An attribute may also hold the rules themselves. The program refuses what is past the limit. */
export async function unpackRules(value: string): Promise<string> {
  if (!/^\d+\./.test(value)) return value;
  if (!value.startsWith(PREFIX)) throw new Error("they come from a newer Ajar");
  return (await unpack(value.slice(PREFIX.length), MAX_RULE_BYTES)).text();
}
