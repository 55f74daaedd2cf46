// Seeded hashing and shuffling, so that every screen and every run makes the same choices.

const scratch = new Float64Array(1);
const words = new Uint32Array(scratch.buffer);

/** Folds a number into a 52-bit hash. */
export function mix(hash: number, value: number): number {
  scratch[0] = value + 0; // -0 and 0 are one time
  const low = scramble(scramble(hash % 2 ** 32, words[0] ?? 0), words[1] ?? 0);
  const high = scramble(scramble(Math.floor(hash / 2 ** 32), low), words[1] ?? 0);
  return (high >>> 12) * 2 ** 32 + low;
}

function scramble(state: number, word: number): number {
  let bits = (state ^ word) + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The same order for the same seed, on every screen. */
export function shuffled<T>(items: readonly T[], seed: number): T[] {
  return items
    .map((item, index) => ({ item, sortKey: mix(seed, index) }))
    .sort((a, b) => a.sortKey - b.sortKey)
    .map(({ item }) => item);
}

/** A list of one item, chosen by the seed. */
export function oneOf<T>(items: readonly T[], seed: number): T[] {
  const index = seed % items.length;
  return items.slice(index, index + 1);
}
