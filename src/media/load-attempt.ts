import type { Cue } from '../scene/types.ts';
import { type Clock, sleep } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { asError, FontError, MediumError } from './errors.ts';
import type { LoadPlan } from './load-plan.ts';
import type { Medium } from './medium.ts';
import type { SoundPolicy } from './sound-policy.ts';
import { snapshotOf, UNLOAD_DELAY_MS } from './video-element.ts';

const LOAD_TIMEOUT_SECONDS = 15;
/** A preloaded video or sound that is still not ready after this long is probably waiting for a free decoder. */
const PRELOAD_TIMEOUT_SECONDS = 3;
/** A medium that fails while playing is reopened, but only this often in a row. */
const MAX_REOPENINGS = { file: 1, stream: 3 };
/** Once a medium has been open for this long, its earlier failures no longer count. */
const STABLE_AFTER_MS = 60_000;

export interface PoolObserver {
  /** The URL is undefined for a ticker, which has no file. */
  onLoad(url: string | undefined, medium: Medium): void;
  onFailure(url: string | undefined, error: Error): void;
  /** A medium has changed, and `MediaPool.follow` should be called again now. */
  onChange(): void;
}

interface AttemptOptions {
  /** The medium is not due yet. */
  readonly isPreload: boolean;
  /** The attempt that this one replaces. */
  readonly previous: LoadAttempt | undefined;
  readonly sound: SoundPolicy;
  readonly clock: Clock;
  readonly log: Log;
  readonly observer: PoolObserver;
}

/** One attempt to load and play a medium, from the start of loading to its release. */
export class LoadAttempt {
  readonly plan: LoadPlan;
  /**
   * `broken`: it failed while playing, and will be reopened. `deferred`: it failed while preloading, perhaps only
   * because the device has no second decoder, and will be tried again when it is due.
   */
  state: 'loading' | 'ready' | 'broken' | 'deferred' | 'failed' = 'loading';
  medium: Medium | undefined;
  /** This is the retry of a preload that failed or hung. Idle decoders are closed to make room for it. */
  readonly isExclusiveRetry: boolean;
  #options: Omit<AttemptOptions, 'previous'>;
  readonly #url: string | undefined;
  readonly #openedAtMs: number;
  /** How many attempts in a row broke before this one. */
  readonly #reopenings: number;
  #lifetime = new AbortController();
  #waitedSeconds = 0;

  constructor(plan: LoadPlan, cue: Cue, { previous, ...options }: AttemptOptions) {
    this.plan = plan;
    this.isExclusiveRetry = previous !== undefined && previous.state !== 'broken';
    this.#options = options;
    this.#url = cue.url;
    this.#openedAtMs = options.clock.monotonicMs();
    this.#reopenings = previous?.state === 'broken' ? previous.#recentReopenings + 1 : 0;
    void this.#load(cue);
  }

  /** The preload failed or hangs, so it should be started again once the medium is due. */
  get needsExclusiveRetry(): boolean {
    const isStuck = this.state === 'loading' && this.#waitedSeconds >= PRELOAD_TIMEOUT_SECONDS;
    return this.state === 'deferred' || (isStuck && this.#canBeDeferred);
  }

  /**
   * A page or stream finishes loading, or its failure would go unreported whenever its slot is shorter than that. In a
   * hidden page it might never finish, and each pass of a loop would leave one more connection open.
   */
  get mustFinishLoading(): boolean {
    return this.state === 'loading' && ['page', 'stream'].includes(this.plan.resource) && !globalThis.document?.hidden;
  }

  get holdsDecoder(): boolean {
    const isOpen = this.state === 'loading' || this.medium?.playback !== undefined;
    return isOpen && (this.plan.resource === 'decoder' || this.plan.resource === 'stream');
  }

  /** Closes its decoder. If the video is on the screen, a snapshot of its last frame stays there. */
  freeDecoder(): void {
    const surface = this.medium?.surface;
    const snapshotLifetime = new AbortController();
    const snapshot = surface && snapshotOf(surface, snapshotLifetime.signal);
    if (surface && snapshot) surface.replacement = snapshot;
    this.release();
    this.state = 'failed';
    this.#lifetime = snapshotLifetime;
    this.medium = snapshot && { surface: snapshot };
  }

  /** Another pool has taken it over. Only a stream has to be reported again, since it alone knows its size. */
  reportTo(observer: PoolObserver): void {
    this.#options = { ...this.#options, observer };
    if (this.medium?.streamFacts) this.#reportLoad(this.medium);
  }

  release(): void {
    this.#lifetime.abort();
  }

  get #canBeDeferred(): boolean {
    return this.#options.isPreload && this.plan.resource === 'decoder';
  }

  get #recentReopenings(): number {
    return this.#options.clock.monotonicMs() - this.#openedAtMs < STABLE_AFTER_MS ? this.#reopenings : 0;
  }

  async #load(cue: Cue): Promise<void> {
    const { sound, clock } = this.#options;
    const released = this.#lifetime.signal;
    const onError = (error: Error) => released.aborted || this.#fail(error);
    let isQueued = false;

    // The wait is counted in ticks, so that time during which the page was frozen is not held against the file.
    // Neither is time during which it was hidden, when the browser loads no videos.
    const stopCounting = clock.every(1000, () => {
      if (globalThis.document?.hidden || isQueued || ++this.#waitedSeconds < LOAD_TIMEOUT_SECONDS) return;
      onError(new MediumError('media/timed-out', `it was not ready after ${LOAD_TIMEOUT_SECONDS} s`));
    });
    released.addEventListener('abort', stopCounting);

    try {
      // The decoders that were freed for this retry take a moment to close.
      if (this.isExclusiveRetry) await sleep(clock, 2 * UNLOAD_DELAY_MS, released);
      const medium = await this.plan.load({
        cue,
        sound,
        clock,
        released,
        isReopening: this.#reopenings > 0,
        onChange: () => this.#options.observer.onChange(),
        onQueue(isNowQueued) {
          isQueued = isNowQueued;
        },
        onError,
      });
      if (released.aborted) return;
      this.medium = medium;
      this.state = 'ready';
      this.#reportLoad(medium);
    } catch (error) {
      onError(asError(error));
    } finally {
      stopCounting();
      released.removeEventListener('abort', stopCounting);
    }
  }

  #reportLoad(medium: Medium): void {
    const { observer } = this.#options;
    if (this.plan.fontUrl) observer.onLoad(this.plan.fontUrl, {});
    observer.onLoad(this.#url, medium);
  }

  #fail(error: Error): void {
    const { observer, log } = this.#options;
    const isExpected = error instanceof MediumError || error instanceof FontError;
    // A `data:` URL can be megabytes long.
    if (!isExpected) log.warn(`Could not play ${this.#url?.slice(0, 200) ?? 'a ticker'}.`, error);

    if (this.state === 'loading') {
      this.release();
      this.state = this.#canBeDeferred ? 'deferred' : 'failed';
    } else if (this.state === 'ready') {
      const maxReopenings = MAX_REOPENINGS[this.plan.resource === 'stream' ? 'stream' : 'file'];
      this.state = this.#recentReopenings < maxReopenings ? 'broken' : 'failed';
    } else return;

    if (this.state !== 'failed') observer.onChange();
    else if (error instanceof FontError) observer.onFailure(error.url, error.cause);
    else observer.onFailure(this.#url, error);
  }
}
