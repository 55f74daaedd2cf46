import { Entry, type PoolObserver } from './entry.ts';
import { loadPlanOf, type MediaFileSource, type MediaRequest } from './load-plan.ts';
import type { Surface } from './medium.ts';
import type { Pages } from './pages.ts';
import type { SoundPolicy } from './sound-policy.ts';

/** The one owner of every decoded medium: it loads what is wanted and releases what no longer is. */
export class MediaPool {
  readonly #entries = new Map<string, Entry>();
  readonly #files: MediaFileSource;
  readonly #sound: SoundPolicy;
  readonly #pages: Pages;
  readonly #observer: PoolObserver;
  #setAside = 0;

  constructor(files: MediaFileSource, sound: SoundPolicy, pages: Pages, observer: PoolObserver) {
    this.#files = files;
    this.#sound = sound;
    this.#pages = pages;
    this.#observer = observer;
  }

  /** Starts to load it, unless that has been done. False once it is ready, and for what will never be. */
  awaits(want: MediaRequest): boolean {
    return this.#dueEntryOf(want)?.state === 'loading';
  }

  surfaceOf(want: MediaRequest): Surface | undefined {
    return this.#dueEntryOf(want)?.medium?.surface;
  }

  /** These play as their cues say, and all others stand still. Returns what a `syncMaster` asks of the clock. */
  follow(wants: readonly MediaRequest[]): number | undefined {
    const cues = new Map(wants.map((want) => [this.#dueEntryOf(want), want.cue]));
    const isStartingCold = this.#isStartingCold;
    let slipMs: number | undefined;
    for (const [id, entry] of [...this.#entries]) {
      const cue = cues.get(entry);
      const playback = entry.medium?.playback;
      if (cue) slipMs = playback?.follow(cue) ?? slipMs;
      else playback?.hold();
      if (!cue && isStartingCold && entry.holdsDecoder) {
        entry.retire();
        this.#putAside(id, entry);
      }
    }
    return slipMs;
  }

  /** Loads these, and releases all others but those whose surfaces are still on the screen. */
  keepOnly(wants: readonly MediaRequest[], onScreen: ReadonlySet<Surface | undefined> = new Set()): void {
    const wanted = new Set(wants.map((want) => this.#entryOf(want, true)));
    for (const [id, entry] of this.#entries) {
      const surface = entry.medium?.surface;
      // What comes from the network would never be found at fault if its slot were shorter than its load.
      const isSeenThrough = entry.state === 'loading' && ['page', 'stream'].includes(entry.recipe.nature);
      if (wanted.has(entry) || (surface && onScreen.has(surface)) || isSeenThrough) continue;
      entry.release();
      this.#entries.delete(id);
    }
  }

  releaseAll(): void {
    for (const entry of this.#entries.values()) entry.release();
    this.#entries.clear();
  }

  get #isStartingCold(): boolean {
    for (const { isCold, state } of this.#entries.values()) if (isCold && state === 'loading') return true;
    return false;
  }

  #dueEntryOf(want: MediaRequest): Entry | undefined {
    return this.#entryOf(want, false);
  }

  #entryOf(want: MediaRequest, isAhead: boolean): Entry | undefined {
    const recipe = loadPlanOf(want, this.#files, this.#pages);
    if (!recipe) return undefined;
    const last = this.#entries.get(recipe.id) ?? this.#takeSpare(want, recipe.id);
    if (last && last.state !== 'broken' && (isAhead || !last.needsColdStart)) return last;
    if (isAhead && recipe.nature === 'decoder' && this.#isStartingCold) return undefined;

    if (last?.state === 'broken') this.#putAside(recipe.id, last);
    else last?.release();
    const entry = new Entry(recipe, want.cue, { isAhead, after: last, sound: this.#sound, observer: this.#observer });
    this.#entries.set(recipe.id, entry);
    return entry;
  }

  /** What was loaded in case an input should bring it up goes by this id from now on. */
  #takeSpare({ cue, ...want }: MediaRequest, id: string): Entry | undefined {
    if (cue.spareKey === undefined) return undefined;
    const recipe = loadPlanOf({ ...want, cue: { ...cue, key: cue.spareKey } }, this.#files, this.#pages);
    const spare = recipe && this.#entries.get(recipe.id);
    if (!spare) return undefined;
    this.#entries.delete(recipe.id);
    this.#entries.set(id, spare);
    return spare;
  }

  /** Under an id that nothing wants, it goes as soon as it has left the screen. */
  #putAside(id: string, entry: Entry): void {
    this.#entries.delete(id);
    this.#entries.set(`aside ${this.#setAside++}`, entry);
  }
}
