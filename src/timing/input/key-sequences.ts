import type { Listeners, TimingListener } from '../plan.ts';

/** signageOS's limit for the keys of one sequence. */
const MAX_GAP_MS = 200;

/** Recognises the sequences of characters that `typed(…)` events wait for. */
export class KeySequenceMatcher {
  private text = '';
  private lastMs = -Infinity;

  /** The listeners of the sequence that this key completes. Undefined if the key can be part of none. */
  press(key: string, nowMs: number, screenListeners: Listeners): readonly TimingListener[] | undefined {
    const sequences = [...screenListeners.keys()].flatMap((event) => /^typed\((.+)\)$/s.exec(event)?.[1] ?? []);
    // Shift and its like type nothing, but a remote control's button can be a sequence by itself.
    const isCharacter = [...key].length === 1;
    if (sequences.length === 0 || !(isCharacter || sequences.includes(key))) return undefined;

    const longest = Math.max(...sequences.map(({ length }) => length));
    this.text = ((nowMs - this.lastMs > MAX_GAP_MS ? '' : this.text) + key).slice(-longest);
    this.lastMs = nowMs;
    const [typed] = sequences.filter((each) => this.text.endsWith(each)).sort((a, b) => b.length - a.length);
    if (typed === undefined) return [];
    // One sequence can be the start of a longer one.
    if (!sequences.some((each) => each !== typed && each.startsWith(typed))) this.text = '';
    return screenListeners.get(`typed(${typed})`);
  }
}
