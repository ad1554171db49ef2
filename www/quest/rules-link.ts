// Rules as the value of a link's key: the format's number, a dot, and the text, deflated and in base64url.

const PREFIX = "1.";
/** As `graph_grammar::MAX_RULE_BYTES`. */
export const MAX_RULE_BYTES = 64 << 10;

export async function packRules(rules: string): Promise<string> {
  const deflated = new Blob([rules]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + letters.replace(/[+/=]/g, (sign) => ({ "+": "-", "/": "_" })[sign] ?? "");
}

/** An attribute may also hold the rules themselves. */
export async function unpackRules(value: string): Promise<string> {
  if (!/^\d+\./.test(value)) return value;
  if (!value.startsWith(PREFIX)) throw new Error("they come from a newer Ajar");
  let text = "";
  try {
    const letters = atob(value.slice(PREFIX.length).replace(/[-_]/g, (sign) => (sign === "-" ? "+" : "/")));
    const packed = new Blob([Uint8Array.from(letters, (letter) => letter.charCodeAt(0))]).stream();
    const reader = packed
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    // Past the limit the program refuses them anyway, and a short link can hold very much.
    for (let next = await reader.read(); !next.done && text.length <= MAX_RULE_BYTES; next = await reader.read()) {
      text += next.value;
    }
  } catch {
    throw new Error("the link is cut short or damaged");
  }
  return text;
}
