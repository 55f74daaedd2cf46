// `placard:weight`: the order of one pass of a `seq` in which some children play several times.

/**
 * Lists each item as often as its weight says, spread evenly. The list is made to be looped, and begins with the
 * first item. Items of equal weight keep their order.
 */
export function spreadByWeight<T>(items: readonly T[], weightOf: (item: T) => number): readonly T[] {
  if (items.every((item) => weightOf(item) === 1)) return items;
  let lineup: T[] = [];
  // The heaviest come last, so that nothing is put among them afterwards to make their spacing uneven.
  for (const weight of [...new Set(items.map(weightOf))].sort((a, b) => a - b)) {
    const peers = items.filter((item) => weightOf(item) === weight);
    lineup = interleave(Array.from({ length: weight }, () => peers).flat(), lineup);
  }
  const start = lineup.indexOf(items[0] as T);
  return [...lineup.slice(start), ...lineup.slice(0, start)];
}

/** Follows each of `added` with an equal share of `others`. */
function interleave<T>(added: readonly T[], others: readonly T[]): T[] {
  const shareStart = (index: number) => Math.ceil((index * others.length) / added.length);
  return added.flatMap((item, index) => [item, ...others.slice(shareStart(index), shareStart(index + 1))]);
}
