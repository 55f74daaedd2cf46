// "Did you mean…?" hints for misspelt names.

/** One typo is allowed in a short name, and two in a longer one. */
const LETTERS_PER_TYPO = 3;
const MAX_TYPOS = 2;
const MAX_LENGTH = 200;

/** A sentence to end a message with, or nothing. It is computed on demand, since only the first messages get one. */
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

/** The known name that is closest, ignoring case and accents. Undefined if none is close, or if two are equally so. */
export function nearest(written: string, known: Iterable<string | undefined>): string | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const plain = withoutMarks(written);
  let fewest = Math.min(MAX_TYPOS, Math.floor(plain.length / LETTERS_PER_TYPO));
  const found = new Set<string>();
  for (const name of known) {
    if (name === undefined) continue;
    const typos = editDistance(plain, withoutMarks(name), fewest);
    if (typos < fewest) found.clear();
    if (typos <= fewest) found.add(name);
    fewest = Math.min(fewest, typos);
  }
  return found.size === 1 ? [...found][0] : undefined;
}

function withoutMarks(name: string): string {
  return name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** How many letters are added, dropped, changed or swapped. Any result above `most` only means "too many". */
function editDistance(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return 1;

  const after = (inA: number, inB: number) => editDistance(a.slice(same + inA), b.slice(same + inB), most - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return 1 + Math.min(after(1, 0), after(0, 1), after(1, 1), isSwap ? after(2, 2) : most);
}
