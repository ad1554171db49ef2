// Puts a program's similar functions side by side. gzip finds a repeat only within 32 KB, so the download shrinks.

/** A run of bytes that so many functions have says nothing of which are alike. */
const COMMON = 60;
/** How many bytes back a function's likeness has faded to a third. */
const MEMORY_BYTES = 8000;
/** Added to each size, so that one shared run does not put a tiny function first. */
const SMALL_BYTES = 50;

/** A hash of each different run of eight bytes. */
function shingles(body: Buffer): Set<number> {
  const found = new Set<number>();
  for (let at = 0; at + 8 <= body.length; at++)
    found.add(Math.imul(body.readUInt32LE(at), 0x9e3779b1) ^ Math.imul(body.readUInt32LE(at + 4), 0x85ebca6b));
  return found;
}

/** Each body's place. The next is always the one that shares most with those just placed. */
export function ranks(bodies: Buffer[]): number[] {
  const functions = bodies.map((body) => ({ size: body.length, shingles: shingles(body), likeness: 0, rank: 0 }));
  const owners = new Map<number, typeof functions>();
  for (const owner of functions)
    for (const shingle of owner.shingles) owners.get(shingle)?.push(owner) ?? owners.set(shingle, [owner]);

  const score = ({ likeness, size }: { likeness: number; size: number }): number => likeness / (size + SMALL_BYTES);
  let waiting = functions;
  for (let rank = 0; rank < functions.length; rank++) {
    const next = waiting.reduce((best, other) => (score(other) > score(best) ? other : best));
    next.rank = rank;
    waiting = waiting.filter((other) => other !== next);
    const fade = Math.exp(-next.size / MEMORY_BYTES);
    for (const other of waiting) other.likeness *= fade;
    for (const shingle of next.shingles) {
      const sharers = owners.get(shingle) ?? [];
      if (sharers.length < COMMON) for (const other of sharers) other.likeness += 1 / sharers.length;
    }
  }
  return functions.map(({ rank }) => rank);
}
