import type { Medium, Surface } from './medium.ts';
import type { Pages } from './pages.ts';
import { type Files, type Recipe, recipeOf, type Want } from './recipe.ts';
import type { SoundPolicy } from './sound-policy.ts';

const LOAD_DEADLINE_SECONDS = 15;
/** A medium that breaks down while playing is opened again, unless it was opened again less than this long ago. */
const RELAPSE_MS = 60_000;

export interface PoolObserver {
  /** A ticker has no URL. */
  onLoad(url: string | undefined, medium: Medium): void;
  onFailure(url: string | undefined, error: Error): void;
}

/** A decoder answered neither yes nor no. */
export class LoadTimeoutError extends Error {}

interface Entry {
  readonly lifetime: AbortController;
  isLoading: boolean;
  /** Its load is seen through, wanted or not. A page with a short slot would otherwise never be found at fault. */
  readonly isPage: boolean;
  medium?: Medium;
  /** Its decoder has died. Its last frame may still be on the screen. */
  isBroken?: boolean;
  /** When it took over from a broken one. */
  readonly reopenedAtMs: number | undefined;
}

/** The one owner of every decoded medium: it loads what is wanted and releases what no longer is. */
export class MediaPool {
  readonly #entries = new Map<string, Entry>();
  readonly #files: Files;
  readonly #sound: SoundPolicy;
  readonly #pages: Pages;
  readonly #observer: PoolObserver;
  #breakdowns = 0;

  constructor(files: Files, sound: SoundPolicy, pages: Pages, observer: PoolObserver) {
    this.#files = files;
    this.#sound = sound;
    this.#pages = pages;
    this.#observer = observer;
  }

  /** Starts to load it, unless that has been done. False once it is ready, and for what will never be. */
  awaits(want: Want): boolean {
    return this.#entryOf(want)?.isLoading ?? false;
  }

  surfaceOf(want: Want): Surface | undefined {
    return this.#entryOf(want)?.medium?.surface;
  }

  /** These play as their cues say, and all others stand still. Returns what a `syncMaster` asks of the clock. */
  follow(wants: readonly Want[]): number | undefined {
    const cues = new Map(wants.map((want) => [this.#entryOf(want), want.cue]));
    let slipMs: number | undefined;
    for (const entry of this.#entries.values()) {
      const cue = cues.get(entry);
      const playback = entry.medium?.playback;
      if (cue) slipMs = playback?.follow(cue) ?? slipMs;
      else playback?.hold();
    }
    return slipMs;
  }

  /** Loads these, and releases all others but those whose surfaces are still on the screen. */
  keepOnly(wants: readonly Want[], onScreen: ReadonlySet<Surface | undefined> = new Set()): void {
    const wanted = new Set(wants.map((want) => this.#entryOf(want)));
    for (const [id, entry] of this.#entries) {
      const surface = entry.medium?.surface;
      if (wanted.has(entry) || (surface && onScreen.has(surface)) || (entry.isPage && entry.isLoading)) continue;
      entry.lifetime.abort();
      this.#entries.delete(id);
    }
  }

  releaseAll(): void {
    for (const { lifetime } of this.#entries.values()) lifetime.abort();
    this.#entries.clear();
  }

  #entryOf(want: Want): Entry | undefined {
    const recipe = recipeOf(want, this.#files, this.#pages);
    if (!recipe) return undefined;
    let entry = this.#entries.get(recipe.id);
    if (!entry || entry.isBroken) {
      // Under an id that nothing wants, it goes as soon as it has left the screen.
      if (entry) this.#entries.set(`broken ${this.#breakdowns++}`, entry);
      entry = {
        lifetime: new AbortController(),
        isLoading: true,
        isPage: want.cue.kind === 'page',
        reopenedAtMs: entry && performance.now(),
      };
      this.#entries.set(recipe.id, entry);
      void this.#load(entry, recipe, want);
    }
    return entry;
  }

  async #load(entry: Entry, { make }: Recipe, { cue }: Want): Promise<void> {
    const { url } = cue;
    const released = entry.lifetime.signal;
    const onError = (error: Error) => {
      entry.isLoading = false;
      const isRelapse = performance.now() - (entry.reopenedAtMs ?? -Infinity) < RELAPSE_MS;
      if (entry.medium && !isRelapse) entry.isBroken = true;
      else if (!released.aborted) this.#observer.onFailure(url, error);
    };

    // Counted second by second, so that a page that was frozen meanwhile does not blame the file. Nor does a
    // hidden one, whose videos the browser leaves unloaded.
    let waitedSeconds = 0;
    const deadline = setInterval(() => {
      if (released.aborted) clearInterval(deadline);
      if (document.hidden || ++waitedSeconds < LOAD_DEADLINE_SECONDS) return;
      clearInterval(deadline);
      onError(new LoadTimeoutError(`it was not ready after ${LOAD_DEADLINE_SECONDS} s`));
    }, 1000);

    try {
      entry.medium = await make({ cue, sound: this.#sound, released, onError });
      entry.isLoading = false;
      if (!released.aborted) this.#observer.onLoad(url, entry.medium);
    } catch (error) {
      onError(error instanceof Error ? error : new Error(String(error)));
    } finally {
      clearInterval(deadline);
    }
  }
}
