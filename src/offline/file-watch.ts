import { pollDelayMs, retryDelayMs } from './backoff.ts';
import { audit, downloadFile, type Need } from './download.ts';
import type { Drafts } from './drafts.ts';
import { type FailedFile, isStored, type StoredFile } from './release.ts';
import { EndlessError, RequestError, type RequestOptions } from './request.ts';
import { Resource } from './resource.ts';
import type { Store } from './store.ts';
import { NoRoomError } from './transfer.ts';
import { askLeaveToPlay } from './vendor-checks.ts';

const FETCHABLE = /^(https?|data|blob):/;
/** Polls come a little unevenly, and a file that is nearly due should not have to wait for the next one. */
const SLACK_MS = 250;
const NO_ROOM_REST_MS = 1_800_000;
const DAY_MS = 86_400_000;

export interface CheckOptions extends RequestOptions {
  readonly store: Store;
  readonly drafts: Drafts;
  /** When this round of checks began, on the monotonic clock. */
  readonly startedMs: number;
  readonly isOverdue: boolean;
  /** Other files have just shown that its server does not answer. */
  readonly isHopeless: boolean;
}

/** What is known of one file from check to check, and when to ask about it next. */
export class FileWatch {
  /** The newest good copy. It is never given up for a failure. */
  copy: StoredFile | undefined;
  /** What went wrong with the last check. */
  trouble: FailedFile | undefined;
  /** On the monotonic clock, like the next. */
  troubledSinceMs = 0;
  dueAtMs = 0;
  /** From the last check to the next. */
  waitMs = 0;
  /** Its server gave no answer at all. */
  isUnanswered = false;
  /** Of the last download that did not fit. */
  neededBytes = 0;

  readonly #resource: Resource;
  #failures = 0;
  #auditedKey: string | undefined;
  #isSuspect = false;
  #comparedKey: string | undefined;
  #withheld: string | undefined;

  constructor(url: string) {
    this.#resource = new Resource(url);
  }

  /** As a release holds it. */
  get file(): StoredFile | FailedFile {
    return this.copy ?? this.trouble ?? { failure: 'unreachable', reason: 'it has not been fetched yet' };
  }

  /** Set while it is not to be played, though it may be stored. */
  get withheld(): FailedFile | undefined {
    return this.#withheld === undefined ? undefined : { failure: 'withheld', reason: this.#withheld };
  }

  /** Asking again soon would be of no use, or would cost much. */
  get isResting(): boolean {
    return this.waitMs >= NO_ROOM_REST_MS && this.trouble !== undefined;
  }

  isDue(nowMs: number): boolean {
    return nowMs + SLACK_MS >= this.dueAtMs;
  }

  /** Its copy would not play. That is looked into each time, but fetched for comparison only once. */
  suspect(): void {
    this.#auditedKey = undefined;
    this.#isSuspect = this.copy !== undefined && this.copy.key !== this.#comparedKey;
    if (this.#isSuspect) this.dueAtMs = 0;
  }

  /** Settles which copy is held: its own if that is still there and sound, or else the release's. */
  async hold(stored: StoredFile | FailedFile | undefined, present: ReadonlySet<string>, store: Store): Promise<void> {
    const hadCopy = this.copy !== undefined;
    const candidate = [this.copy, stored].filter(isStored).find(({ key }) => present.has(key));
    this.copy = candidate?.key === this.#auditedKey ? candidate : candidate && (await audit(candidate, store));
    this.#auditedKey = this.copy?.key;
    if (hadCopy && !this.copy) {
      this.#resource.wake();
      this.dueAtMs = 0;
    }
  }

  /** Rejects only if the store fails or the signal aborts. */
  async check(need: Need, options: CheckOptions): Promise<void> {
    const { caching, refresh } = need;
    const { url } = this.#resource;
    let restMs: number | undefined;
    let trouble = unfetchable(url);
    this.isUnanswered = false;
    try {
      if (trouble) restMs = Infinity;
      else trouble = await this.#download(need, options);
      if (trouble?.failure === 'unneeded' && !this.copy) restMs = DAY_MS;
    } catch (error) {
      if (error instanceof NoRoomError) {
        trouble = { failure: 'no-room', reason: error.message };
        this.neededBytes = error.neededBytes ?? 0;
        restMs = NO_ROOM_REST_MS;
      } else if (error instanceof RequestError) {
        const failure = need.use.kind === 'page' ? 'unneeded' : error.isTransient ? 'unreachable' : 'missing';
        trouble = { failure, reason: error.message };
        this.isUnanswered = error.status === undefined && failure === 'unreachable';
        if (error instanceof EndlessError && !error.isTransient) restMs = DAY_MS;
        // Most web pages refuse a script's request, and always will.
        if (failure === 'unneeded' && !this.copy && this.#failures > 1) restMs = NO_ROOM_REST_MS;
      } else {
        throw error;
      }
    }

    if (trouble && !this.trouble) this.troubledSinceMs = performance.now();
    this.trouble = trouble;
    this.#failures = trouble && trouble.failure !== 'withheld' ? this.#failures + 1 : 0;
    const isWithheld = trouble?.failure === 'withheld' || (caching.needsServer && trouble?.failure === 'unreachable');
    this.#withheld = isWithheld
      ? trouble?.reason
      : await askLeaveToPlay(caching, refresh, { ...options, timeoutMs: refresh.timeoutMs, onProgress: undefined });
    this.waitMs = restMs ?? this.#nextWaitMs(need);
    this.dueAtMs = options.startedMs + this.waitMs;
  }

  /** Returns what is wrong with the server's version, if anything. */
  async #download(need: Need, options: CheckOptions): Promise<FailedFile | undefined> {
    if (options.isHopeless && this.copy) throw new RequestError('the server does not answer', true);
    const { store, drafts, isOverdue } = options;
    const [resource, held, isSuspect, failures] = [this.#resource, this.copy, this.#isSuspect, this.#failures];
    const order = { ...need, resource, store, drafts, held, isSuspect, failures, isOverdue };
    const file = await downloadFile(order, options);

    if (isStored(file)) {
      this.copy = file;
      this.#auditedKey = file.key;
      if (isSuspect) this.#comparedKey = file.key;
    }
    this.#isSuspect = false;
    // With no copy, no news means that the last download, which was of no use, is still the server's version.
    return isStored(file) ? undefined : (file ?? (held ? undefined : this.trouble));
  }

  #nextWaitMs({ use, caching, refresh }: Need): number {
    const { playlistMs, filesMs } = refresh;
    if (this.copy && !this.#resource.url.startsWith('http')) return Infinity;
    // A nested playlist is a playlist, and a file that is lacking is asked for even where the others are not.
    const isPolled = caching.isAlwaysChecked || use.kind === 'playlist' || this.trouble !== undefined;
    const intervalMs = caching.checkEveryMs ?? (isPolled ? Math.min(playlistMs, filesMs) : filesMs);
    const waitMs = this.#failures > 0 ? pollDelayMs(intervalMs, this.#failures, 0) : intervalMs;
    const mayComeSoon = !this.copy && this.trouble && this.trouble.failure !== 'withheld';
    return mayComeSoon ? retryDelayMs(this.#failures, waitMs) : waitMs;
  }
}

function unfetchable(url: string): FailedFile | undefined {
  if (!URL.canParse(url)) return { failure: 'missing', reason: 'it is not a usable address' };
  if (!FETCHABLE.test(url)) return { failure: 'missing', reason: `a page cannot fetch ${new URL(url).protocol} URLs` };
  return undefined;
}
