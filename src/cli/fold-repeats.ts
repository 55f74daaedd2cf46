// Finds the loops in a listing, so that a week of slides can be read.

/**
 * A row can come up several times within one pass, so the distances to several of its later occurrences are tried as
 * the period.
 */
const MAX_PERIODS_TRIED = 50;
/** Comparisons per row. This bounds the search through a listing that keeps nearly repeating. */
const MAX_COMPARISONS = 200;

/** Stands for further passes of the rows before it. */
export interface Repeats<T> {
  readonly length: number;
  readonly times: number;
  /** The last row that it stands for. */
  readonly last: T;
}

/** Keeps the first pass of anything that comes three times or more at an even pace. */
export function foldRepeats<T extends { readonly beginMs: number }>(
  rows: readonly T[],
  keyOf: (row: T) => string,
): (T | Repeats<T>)[] {
  const keys = rows.map(keyOf);
  const nextOccurrences = nextOccurrencesOf(keys);
  const beginAt = (index: number) => rows[index]?.beginMs ?? Number.NaN;
  let comparisonsLeft = MAX_COMPARISONS * rows.length;

  /** Whole passes after the first. */
  function repeatsOf(first: number, length: number): number {
    const periodMs = beginAt(first + length) - beginAt(first);
    const comesBack = (at: number) =>
      comparisonsLeft-- > 0 && keys[at] === keys[at + length] && beginAt(at + length) - beginAt(at) === periodMs;
    let at = first;
    if (comesBack(first + 2 * length - 1)) while (comesBack(at)) at++;
    return Math.floor((at - first) / length);
  }

  const folded: (T | Repeats<T>)[] = [];
  for (let first = 0; first < rows.length; ) {
    let best = { length: 1, times: 0 };
    for (
      let tries = 0, at = nextOccurrences[first];
      at !== undefined && tries < MAX_PERIODS_TRIED;
      tries++, at = nextOccurrences[at]
    ) {
      const length = at - first;
      // A multiple of a period that has been found is no better than it.
      if (length <= best.length * best.times) continue;
      const times = repeatsOf(first, length);
      if (times >= 2) best = { length, times };
    }
    for (const row of rows.slice(first, first + best.length)) folded.push(row);
    first += best.length * (best.times + 1);
    const last = rows[first - 1];
    if (best.times > 0 && last) folded.push({ ...best, last });
  }
  return folded;
}

/** For each key, where it next comes. */
function nextOccurrencesOf(keys: readonly string[]): (number | undefined)[] {
  const next = new Map<string, number>();
  const nextOccurrences = new Array<number | undefined>(keys.length);
  for (let at = keys.length - 1; at >= 0; at--) {
    nextOccurrences[at] = next.get(keys[at] ?? '');
    next.set(keys[at] ?? '', at);
  }
  return nextOccurrences;
}
