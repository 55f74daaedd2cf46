import type { Cue } from '../scene/types.ts';
import { stillOf, UNLOAD_DELAY_MS } from './element.ts';
import { asError, FontError, MediumError } from './errors.ts';
import type { LoadPlan } from './load-plan.ts';
import type { Medium } from './medium.ts';
import type { SoundPolicy } from './sound-policy.ts';

const LOAD_DEADLINE_SECONDS = 15;
/** A decoder that was opened ahead this long ago and has not answered is probably waiting for another's place. */
const PRELOAD_PATIENCE_SECONDS = 3;
/** A medium that breaks down is opened again, unless that keeps happening within this long of its opening. */
const RELAPSE_MS = 60_000;
const REOPENINGS = { file: 1, stream: 3 };

export interface PoolObserver {
  /** A ticker has no URL. */
  onLoad(url: string | undefined, medium: Medium): void;
  onFailure(url: string | undefined, error: Error): void;
  /** Something wants to be followed again now. */
  onChange(): void;
}

/** One try at one medium, from its loading to its release. */
export class Entry {
  readonly recipe: LoadPlan;
  /**
   * A `broken` one died while it was playing, and is to be opened again. One that is `put off` failed ahead of its
   * time, perhaps only for want of a second decoder, and gets another try when it is due.
   */
  state: 'loading' | 'ready' | 'broken' | 'put off' | 'failed' = 'loading';
  medium: Medium | undefined;
  /** It is the second try of one that was put off. */
  readonly isCold: boolean;
  readonly #observer: PoolObserver;
  readonly #url: string | undefined;
  readonly #openedAtMs = performance.now();
  /** Breakdowns in a row before it. */
  readonly #relapses: number;
  /** It was opened before it was due. */
  readonly #isAhead: boolean;
  #lifetime = new AbortController();
  #waitedSeconds = 0;

  constructor(recipe: LoadPlan, cue: Cue, { isAhead, after, sound, observer }: Circumstances) {
    this.recipe = recipe;
    this.isCold = after !== undefined && after.state !== 'broken';
    this.#isAhead = isAhead;
    this.#observer = observer;
    this.#url = cue.url;
    this.#relapses = after?.state === 'broken' ? after.#breakdowns + 1 : 0;
    void this.#load(cue, sound);
  }

  /** Now that it is due, it should be started afresh with the decoders to itself. */
  get needsColdStart(): boolean {
    const isStuck = this.state === 'loading' && this.#waitedSeconds >= PRELOAD_PATIENCE_SECONDS;
    return this.state === 'put off' || (isStuck && this.#mayBePutOff);
  }

  get holdsDecoder(): boolean {
    const isOpen = this.state === 'loading' || this.medium?.playback !== undefined;
    return isOpen && (this.recipe.nature === 'decoder' || this.recipe.nature === 'stream');
  }

  /** Gives up its decoder. If its picture is on the screen, a still of it stays there. */
  retire(): void {
    const surface = this.medium?.surface;
    const afterlife = new AbortController();
    const still = surface && stillOf(surface, afterlife.signal);
    if (surface && still) surface.heir = still;
    this.release();
    this.state = 'failed';
    this.#lifetime = afterlife;
    this.medium = still && { surface: still };
  }

  release(): void {
    this.#lifetime.abort();
  }

  get #mayBePutOff(): boolean {
    return this.#isAhead && this.recipe.nature === 'decoder';
  }

  get #breakdowns(): number {
    return performance.now() - this.#openedAtMs < RELAPSE_MS ? this.#relapses : 0;
  }

  async #load(cue: Cue, sound: SoundPolicy): Promise<void> {
    const released = this.#lifetime.signal;
    const onError = (error: Error) => released.aborted || this.#fail(error);
    const onChange = () => this.#observer.onChange();
    let isQueued = false;
    const onQueue = (isNowQueued: boolean) => {
      isQueued = isNowQueued;
    };

    // Counted second by second, so that a page that was frozen meanwhile does not blame the file. Nor does a
    // hidden one, whose videos the browser leaves unloaded.
    const deadline = setInterval(() => {
      if (document.hidden || isQueued || ++this.#waitedSeconds < LOAD_DEADLINE_SECONDS) return;
      onError(new MediumError('media/timed-out', `it was not ready after ${LOAD_DEADLINE_SECONDS} s`));
    }, 1000);
    const stopCounting = () => clearInterval(deadline);
    released.addEventListener('abort', stopCounting);

    try {
      // The decoders that have made way for it take a moment to close.
      if (this.isCold) await new Promise((resolve) => setTimeout(resolve, 2 * UNLOAD_DELAY_MS));
      const medium = await this.recipe.make({
        cue,
        sound,
        released,
        isReopening: this.#relapses > 0,
        onChange,
        onQueue,
        onError,
      });
      if (released.aborted) return;
      this.medium = medium;
      this.state = 'ready';
      if (this.recipe.fontUrl) this.#observer.onLoad(this.recipe.fontUrl, {});
      this.#observer.onLoad(this.#url, medium);
    } catch (error) {
      onError(asError(error));
    } finally {
      stopCounting();
      released.removeEventListener('abort', stopCounting);
    }
  }

  #fail(error: Error): void {
    const { state, recipe } = this;
    if (state !== 'loading' && state !== 'ready') return;
    if (state === 'loading') this.release();

    const reopenings = REOPENINGS[recipe.nature === 'stream' ? 'stream' : 'file'];
    if (state === 'ready') this.state = this.#breakdowns < reopenings ? 'broken' : 'failed';
    else this.state = this.#mayBePutOff ? 'put off' : 'failed';

    if (this.state !== 'failed') this.#observer.onChange();
    else if (error instanceof FontError) this.#observer.onFailure(error.url, error.cause);
    else this.#observer.onFailure(this.#url, error);
  }
}

interface Circumstances {
  /** It is not due yet. */
  readonly isAhead: boolean;
  /** The try that it takes over from. */
  readonly after: Entry | undefined;
  readonly sound: SoundPolicy;
  readonly observer: PoolObserver;
}
