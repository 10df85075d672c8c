const KEY_DIGITS = 7;

export type HashFinder = (bytes: Uint8Array, start: number) => number | undefined;

/**
 * A function that finds a commit by a hash in a buffer. A Map would need a string for each hash,
 * which takes several times as long. The commits' own hashes begin at `starts` in `output`.
 */
export function indexHashes(output: Uint8Array, starts: Uint32Array, width: number): HashFinder {
  // Open addressing, at most half full. A slot holds its commit plus one.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(starts.length * 2 + 1)));
  const mask = slots.length - 1;

  const firstSlot = (bytes: Uint8Array, start: number): number => {
    let key = 0;
    for (let at = start; at < start + KEY_DIGITS; at++) {
      const char = bytes[at] ?? 0;
      // The value of a hexadecimal digit, from its character code.
      key = key * 16 + (char & 15) + (char >> 6) * 9;
    }
    return key & mask;
  };

  const isAt = (commit: number, bytes: Uint8Array, start: number): boolean => {
    const own = starts[commit] ?? 0;
    for (let i = 0; i < width; i++) if (output[own + i] !== bytes[start + i]) return false;
    return true;
  };

  starts.forEach((start, commit) => {
    let slot = firstSlot(output, start);
    while (slots[slot]) slot = (slot + 1) & mask;
    slots[slot] = commit + 1;
  });

  return (bytes, start) => {
    for (let slot = firstSlot(bytes, start), held; (held = slots[slot]); slot = (slot + 1) & mask) {
      if (isAt(held - 1, bytes, start)) return held - 1;
    }
    return undefined;
  };
}
