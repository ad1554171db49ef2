// Bytes on their way in and out: packed for a link, unpacked, and read within a limit.

/** A file as the value of a link's key: deflated (zlib), and in base64url. */
export async function pack(file: Blob): Promise<string> {
  const deflated = await new Response(file.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const letters = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(""));
  return letters.replace(/[+/=]/g, (sign) => ({ "+": "-", "/": "_" })[sign] ?? "");
}

/** Stops once it has more than `limit` bytes, since a download or a packed file does not say its size beforehand. */
export async function readUpTo(stream: ReadableStream<Uint8Array<ArrayBuffer>> | null, limit: number): Promise<Blob> {
  const [reader, chunks] = [stream?.getReader(), [] as Uint8Array<ArrayBuffer>[]];
  for (let size = 0; reader && size <= limit; ) {
    const next = await reader.read();
    if (next.done) break;
    chunks.push(next.value);
    size += next.value.length;
  }
  await reader?.cancel().catch(() => {});
  return new Blob(chunks);
}

export const inflate = (packed: Blob, format: CompressionFormat, limit: number): Promise<Blob> =>
  readUpTo(packed.stream().pipeThrough(new DecompressionStream(format)), limit);

export async function unpack(text: string, limit: number): Promise<Blob> {
  try {
    const letters = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    return await inflate(new Blob([Uint8Array.from(letters, (letter) => letter.charCodeAt(0))]), "deflate", limit);
  } catch {
    throw new Error("the link is cut short or damaged");
  }
}
