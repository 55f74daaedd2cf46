// Times are milliseconds. `Infinity` stands for both of SMIL's "indefinite" and "unresolved": they sort and combine
// alike, and every time is computed again when something that it depends on changes.

/**
 * Rounds to 1/1024 ms. Sums of such numbers are exact for 270 years, so a loop that is stepped and one that is
 * skipped by multiplication agree to the last bit, and simultaneous things stay simultaneous.
 */
export function snap(ms: number): number {
  return Math.round(ms * 1024) / 1024;
}

/** The order of things that are due at one instant. */
export const Phase = {
  end: 0,
  repeat: 1,
  /** The first of the begins, so that nothing reacts to a begin that an `excl` then defers or blocks. */
  beginInExcl: 2,
  /** Before media, so that a container's children are listening when media raise `beginEvent`. */
  beginContainer: 3,
  beginLeaf: 4,
  /** Last, so that a transition that begins now can still keep the outgoing picture. */
  unfreeze: 5,
} as const;

export type Phase = (typeof Phase)[keyof typeof Phase];
