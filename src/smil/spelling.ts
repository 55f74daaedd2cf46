// What was probably meant by a name that is not known.

/** One slip in a short name, and two in a longer one. */
const LETTERS_PER_SLIP = 3;
const MAX_SLIPS = 2;
const MAX_LENGTH = 200;

/** A sentence to end a message with, or nothing. It is a function, since only a report's first messages need one. */
export type Hint = () => string;

export function didYouMean(
  written: string,
  known: () => Iterable<string | undefined>,
  quote = (name: string) => `"${name}"`,
): Hint {
  return () => {
    const name = nearest(written, known());
    return name === undefined ? '' : ` Did you mean ${quote(name)}?`;
  };
}

/** Undefined if none is near, or if two are equally so. Case and accents count for nothing. */
export function nearest(written: string, known: Iterable<string | undefined>): string | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const plain = withoutMarks(written);
  let fewest = Math.min(MAX_SLIPS, Math.floor(plain.length / LETTERS_PER_SLIP));
  const found = new Set<string>();
  for (const name of known) {
    if (name === undefined) continue;
    const slips = slipsBetween(plain, withoutMarks(name), fewest);
    if (slips < fewest) found.clear();
    if (slips <= fewest) found.add(name);
    fewest = Math.min(fewest, slips);
  }
  return found.size === 1 ? [...found][0] : undefined;
}

function withoutMarks(name: string): string {
  return name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Letters added, dropped, changed or swapped. Past `most`, only that it is more. */
function slipsBetween(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return 1;

  const after = (inA: number, inB: number) => slipsBetween(a.slice(same + inA), b.slice(same + inB), most - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return 1 + Math.min(after(1, 0), after(0, 1), after(1, 1), isSwap ? after(2, 2) : most);
}
