// A file as the value of a link's key: deflated (zlib), and in base64url.

export async function pack(file: Blob): Promise<string> {
  const deflated = await new Response(file.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const letters = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(""));
  return letters.replace(/[+/=]/g, (sign) => ({ "+": "-", "/": "_" })[sign] ?? "");
}

/** It stops once it has more than `limit` bytes, since a few packed ones can hold very many. */
export async function inflate(packed: Blob, format: CompressionFormat, limit: number): Promise<Blob> {
  const reader = packed.stream().pipeThrough(new DecompressionStream(format)).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, next = await reader.read(); !next.done && size <= limit; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
  }
  return new Blob(chunks);
}

export async function unpack(text: string, limit: number): Promise<Blob> {
  try {
    const letters = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    return await inflate(new Blob([Uint8Array.from(letters, (letter) => letter.charCodeAt(0))]), "deflate", limit);
  } catch {
    throw new Error("the link is cut short or damaged");
  }
}
