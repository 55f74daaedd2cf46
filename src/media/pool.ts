import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { LoadAttempt, type PoolObserver } from './load-attempt.ts';
import { type LoadPlan, loadPlanOf, type MediaFileSource, type MediaRequest } from './load-plan.ts';
import type { Surface } from './medium.ts';
import type { PageHost } from './page-host.ts';
import type { SoundPolicy } from './sound-policy.ts';

export interface MediaPoolOptions {
  readonly files: MediaFileSource;
  readonly sound: SoundPolicy;
  readonly pages: Pick<PageHost, 'load'>;
  readonly clock: Clock;
  readonly log: Log;
}

/** Owns every decoded medium: it loads those that are requested, and releases them when they no longer are. */
export class MediaPool {
  /** By the id of their plan. */
  readonly #attempts = new Map<string, LoadAttempt>();
  readonly #options: MediaPoolOptions;
  readonly #observer: PoolObserver;
  #detachedCount = 0;
  #lender: MediaPool | undefined;

  constructor(options: MediaPoolOptions, observer: PoolObserver) {
    this.#options = options;
    this.#observer = observer;
  }

  /** Starts to load a medium that is due, if need be. False once it is ready, and if it has failed. */
  isLoading(request: MediaRequest): boolean {
    return this.#attemptFor(request)?.state === 'loading';
  }

  surfaceOf(request: MediaRequest): Surface | undefined {
    return this.#attemptFor(request)?.medium?.surface;
  }

  /** Plays these media as their cues say, and pauses all others. Returns how far a `syncMaster` asks the clock to move. */
  follow(requests: readonly MediaRequest[]): number | undefined {
    const cues = new Map(requests.map((request) => [this.#attemptFor(request), request.cue]));
    const needsDecoders = this.#isRetryingExclusively;
    let slipMs: number | undefined;
    for (const [id, attempt] of [...this.#attempts]) {
      const cue = cues.get(attempt);
      const playback = attempt.medium?.playback;
      if (cue) slipMs = playback?.follow(cue) ?? slipMs;
      else playback?.hold();
      if (!cue && needsDecoders && attempt.holdsDecoder) {
        attempt.freeDecoder();
        this.#detach(id, attempt);
      }
    }
    return slipMs;
  }

  /** Preloads these media, and releases all others except those whose surfaces are still on the screen. */
  keepOnly(requests: readonly MediaRequest[], onScreen: ReadonlySet<Surface | undefined> = new Set()): void {
    const requested = new Set(requests.map((request) => this.#attemptFor(request, { isPreload: true })));
    for (const [id, attempt] of this.#attempts) {
      const surface = attempt.medium?.surface;
      if (requested.has(attempt) || (surface && onScreen.has(surface)) || attempt.mustFinishLoading) continue;
      attempt.release();
      this.#attempts.delete(id);
    }
  }

  /** Until `takeBorrowed`, what the other pool holds counts as loaded here too, and stays under its control. */
  borrowFrom(lender: MediaPool): void {
    this.#lender = lender;
  }

  /** Takes all of the lender's media as they are, so that a video among them plays on. */
  takeBorrowed(): void {
    const lender = this.#lender;
    this.#lender = undefined;
    if (!lender) return;
    for (const [id, attempt] of lender.#attempts) {
      if (attempt.state !== 'ready' && (attempt.state !== 'loading' || this.#attempts.has(id))) continue;
      this.#attempts.get(id)?.release();
      this.#attempts.set(id, attempt);
      lender.#attempts.delete(id);
      attempt.reportTo(this.#observer);
    }
    this.#detachedCount += lender.#detachedCount;
  }

  releaseAll(): void {
    for (const attempt of this.#attempts.values()) attempt.release();
    this.#attempts.clear();
  }

  get #isRetryingExclusively(): boolean {
    for (const { isExclusiveRetry, state } of this.#attempts.values()) {
      if (isExclusiveRetry && state === 'loading') return true;
    }
    return false;
  }

  #planFor(request: MediaRequest): LoadPlan | undefined {
    return loadPlanOf(request, this.#options.files, this.#options.pages);
  }

  /** Finds the attempt that serves a request, or starts one. */
  #attemptFor(request: MediaRequest, { isPreload = false } = {}): LoadAttempt | undefined {
    const plan = this.#planFor(request);
    if (!plan) return undefined;
    const borrowed = this.#lender ? this.#lender.#attempts.get(plan.id) : undefined;
    if (borrowed?.state === 'ready') return borrowed;
    const previous = this.#attempts.get(plan.id) ?? this.#takeSpare(request, plan.id);
    if (previous && previous.state !== 'broken' && (isPreload || !previous.needsExclusiveRetry)) return previous;
    if (isPreload && plan.resource === 'decoder' && this.#isRetryingExclusively) return undefined;

    if (previous?.state === 'broken') this.#detach(plan.id, previous);
    else previous?.release();
    const { sound, clock, log } = this.#options;
    const attempt = new LoadAttempt(plan, request.cue, {
      isPreload,
      previous,
      sound,
      clock,
      log,
      observer: this.#observer,
    });
    this.#attempts.set(plan.id, attempt);
    return attempt;
  }

  /** A medium that an input might start is preloaded under its cue's `spareKey`. This moves it to its real id. */
  #takeSpare({ cue, ...request }: MediaRequest, id: string): LoadAttempt | undefined {
    if (cue.spareKey === undefined) return undefined;
    const plan = this.#planFor({ ...request, cue: { ...cue, key: cue.spareKey } });
    const spare = plan && this.#attempts.get(plan.id);
    if (!spare) return undefined;
    this.#attempts.delete(plan.id);
    this.#attempts.set(id, spare);
    return spare;
  }

  /** Moves an attempt to an id that no request has, so that it is released as soon as it has left the screen. */
  #detach(id: string, attempt: LoadAttempt): void {
    this.#attempts.delete(id);
    this.#attempts.set(`detached ${this.#detachedCount++}`, attempt);
  }
}
