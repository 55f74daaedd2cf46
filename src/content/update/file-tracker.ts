import { NoRoomError } from '../../offline/download.ts';
import { type FailedFile, isStored, type StoredFile } from '../../offline/release.ts';
import { EndlessBodyError, RequestError, type RequestOptions } from '../../offline/request.ts';
import { isSameFile } from '../../smil/signatures.ts';
import { type DownloadContext, FileFetcher } from './file-fetcher.ts';
import type { NeededFile } from './needed-files.ts';
import { pollDelayMs, urgentRetryDelayMs } from './retry-delays.ts';
import { runPlayCheck } from './signageos-checks.ts';
import { verifyStored } from './verify.ts';

const FETCHABLE = /^(https?|data|blob):/;
/** Polls come a little unevenly, and a file that is nearly due should not have to wait for the next one. */
const DUE_SLACK_MS = 250;
/** The wait after a failure that a quick retry would not mend, such as a lack of room. */
const LONG_WAIT_MS = 1_800_000;
const DAY_MS = 86_400_000;

interface FileCheckOptions extends Pick<RequestOptions, 'signal' | 'bitsPerSecond' | 'onProgress'> {
  /** When this round of checks began. The next check is timed from it. */
  readonly roundStartedMs: number;
  readonly isInCurrentRelease: boolean;
  /** Other files have just shown that this file's server does not answer. */
  readonly isServerDown: boolean;
}

/** A check's failure, with the wait that it calls for if that is not the usual one. */
interface CheckResult {
  readonly failure: FailedFile | undefined;
  readonly waitMs?: number | undefined;
}

/** Remembers one file's best copy and last failure, and decides when to check it again. Its times are monotonic. */
export class FileTracker {
  /** The newest good copy. A failed check never removes it. */
  copy: StoredFile | undefined;
  /** While there is no copy, the file of a former address. It becomes the copy if the server sends the same bytes. */
  twin: StoredFile | undefined;
  /** What went wrong with the last check. */
  failure: FailedFile | undefined;
  failingSinceMs = 0;
  dueAtMs = 0;
  /** The time from the last check to the next. */
  waitMs = 0;
  /** In the last check, the server gave no answer at all. */
  isUnanswered = false;
  /** Set if the last download did not fit. */
  lack: Pick<NoRoomError, 'neededBytes' | 'freeBytes'> | undefined;

  readonly #context: DownloadContext;
  #url: string;
  #fetcher: FileFetcher;
  /** The address that the last check went to, with its signature. */
  #checkedUrl: string | undefined;
  #isEndless = false;
  #needed: NeededFile | undefined;
  #failures = 0;
  /** The key of the copy that was last found undamaged, and of the one last compared with the server's bytes. */
  #verifiedKey: string | undefined;
  #comparedKey: string | undefined;
  #isSuspect = false;
  #withheldReason: string | undefined;

  constructor(url: string, context: DownloadContext) {
    this.#url = url;
    this.#context = context;
    this.#fetcher = new FileFetcher(url, context);
  }

  /** The file's entry in a release. */
  get file(): StoredFile | FailedFile {
    return this.copy ?? this.failure ?? { failure: 'unreachable', reason: 'it has not been fetched yet' };
  }

  /** Set while the playlist's own checks forbid playing the file, even if it is stored. */
  get withheld(): FailedFile | undefined {
    return this.#withheldReason === undefined ? undefined : { failure: 'withheld', reason: this.#withheldReason };
  }

  /** The last check failed in such a way that an early retry would be useless or costly. */
  get isInLongWait(): boolean {
    return this.waitMs >= LONG_WAIT_MS && this.failure !== undefined;
  }

  /** The last check failed for a reason that may pass: a 5xx, silence or a lack of room. */
  get isFailurePassing(): boolean {
    const kind = this.failure?.failure;
    return kind === 'no-room' || (kind === 'unreachable' && !this.#isEndless);
  }

  /** A file that is checked only along with a changed playlist is checked when its signature changes, too. */
  isDue(nowMs: number): boolean {
    if (this.waitMs === Infinity && this.#checkedUrl !== this.#context.client.addresses.of(this.#url)) return true;
    return nowMs + DUE_SLACK_MS >= this.dueAtMs;
  }

  /** The file has a new address. Unless only the signature is new, its bytes have to show that it is the same file. */
  moveTo(url: string): void {
    if (!isSameFile(this.#url, url)) {
      this.twin = this.copy ?? this.twin;
      this.copy = undefined;
      this.makeDue();
    }
    this.#url = url;
    this.#fetcher = new FileFetcher(url, this.#context);
  }

  makeDue(): void {
    this.dueAtMs = 0;
  }

  /** The copy would not play. It is verified again each time, but compared with the server's bytes only once. */
  suspect(): void {
    this.#verifiedKey = undefined;
    this.#isSuspect = this.copy !== undefined && this.copy.key !== this.#comparedKey;
    if (this.#isSuspect) this.makeDue();
  }

  /** Keeps its own copy if that is among `presentKeys`, or else takes the release's. Drops a damaged one. */
  async chooseCopy(inRelease: StoredFile | FailedFile | undefined, presentKeys: ReadonlySet<string>): Promise<void> {
    const hadCopy = this.copy !== undefined;
    const found = [this.copy, inRelease].filter(isStored).find(({ key }) => presentKeys.has(key));
    this.copy = !found || found.key === this.#verifiedKey ? found : await verifyStored(found, this.#context.store);
    this.#verifiedKey = this.copy?.key;
    if (hadCopy && !this.copy) {
      this.#fetcher.endThrottle();
      this.makeDue();
    }
  }

  /** Asks the server, and schedules the next check. Rejects only if the store fails or the signal aborts. */
  async check(needed: NeededFile, options: FileCheckOptions): Promise<void> {
    const { client, clock } = this.#context;
    const { caching, refresh } = needed;
    this.isUnanswered = false;
    this.lack = undefined;
    this.#needed = needed;
    this.#isEndless = false;
    this.#checkedUrl = client.addresses.of(this.#url);
    const { failure, waitMs } = await this.#fetch(needed, options).catch((error) => this.#classify(error, needed));

    if (failure && !this.failure) this.failingSinceMs = clock.monotonicMs();
    this.failure = failure;
    this.#failures = failure && failure.failure !== 'withheld' ? this.#failures + 1 : 0;
    const isWithheld = failure?.failure === 'withheld' || (caching.needsServer && failure?.failure === 'unreachable');
    this.#withheldReason = isWithheld
      ? failure?.reason
      : await runPlayCheck(needed, { client, clock, signal: options.signal, timeoutMs: refresh.timeoutMs });
    this.waitMs = waitMs ?? this.#usualWaitMs(needed);
    this.dueAtMs = options.roundStartedMs + this.waitMs;
  }

  /** Repeats the last check now. */
  async checkAgain(signal: AbortSignal): Promise<void> {
    const roundStartedMs = this.#context.clock.monotonicMs();
    const options = { signal, roundStartedMs, isInCurrentRelease: true, isServerDown: false };
    if (this.#needed) await this.check(this.#needed, options);
  }

  /** Brings the size in `lack` up to date. Resolves to false if the server does not answer for the file. */
  async askForSize(signal: AbortSignal): Promise<boolean> {
    const { client, clock } = this.#context;
    try {
      const neededBytes = await this.#fetcher.measure({ client, clock, signal });
      this.lack = { neededBytes, freeBytes: this.lack?.freeBytes };
      return true;
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return false;
    }
  }

  async #fetch(needed: NeededFile, options: FileCheckOptions): Promise<CheckResult> {
    const { client, clock } = this.#context;
    const { signal, bitsPerSecond, onProgress, isInCurrentRelease, isServerDown } = options;
    const badUrl = whyUnfetchable(this.#url);
    if (badUrl) return { failure: { failure: 'missing', reason: badUrl }, waitMs: Infinity };
    if (isServerDown && this.copy) throw new RequestError('the server does not answer', true);

    const { copy: held, twin } = this;
    const history = { held, twin, isSuspect: this.#isSuspect, failures: this.#failures, isInCurrentRelease };
    const file = await this.#fetcher.fetch(needed, history, { client, clock, signal, bitsPerSecond, onProgress });
    this.#isSuspect = false;
    if (isStored(file)) {
      this.copy = file;
      this.twin = undefined;
      this.#verifiedKey = file.key;
      if (history.isSuspect) this.#comparedKey = file.key;
      return { failure: undefined };
    }
    // With no copy, "nothing new" means that the server still has the version that was found unusable.
    const failure = file ?? (this.copy ? undefined : this.failure);
    return { failure, waitMs: failure?.failure === 'unneeded' && !this.copy ? DAY_MS : undefined };
  }

  /** Turns an error that concerns only this file into a failure, and rethrows any other. */
  #classify(error: unknown, { use }: NeededFile): CheckResult {
    if (error instanceof NoRoomError) {
      this.lack = error;
      return { failure: { failure: 'no-room', reason: error.message }, waitMs: LONG_WAIT_MS };
    }
    if (!(error instanceof RequestError)) throw error;

    const kind = use.kind === 'page' ? 'unneeded' : error.isTransient ? 'unreachable' : 'missing';
    const failure = { failure: kind, reason: error.message } as const;
    this.isUnanswered = error.status === undefined && kind === 'unreachable';
    this.#isEndless = error instanceof EndlessBodyError;
    // Most web pages refuse a script's request, and always will.
    if (kind === 'unneeded' && !this.copy && this.#failures > 1) return { failure, waitMs: LONG_WAIT_MS };
    return { failure, waitMs: this.#isEndless && !error.isTransient ? DAY_MS : undefined };
  }

  #usualWaitMs({ use, caching, refresh }: NeededFile): number {
    const { playlistMs, filesMs } = refresh;
    // The content of a `data:` or `blob:` URL cannot change.
    if (this.copy && !this.#url.startsWith('http')) return Infinity;
    // A nested playlist, and a file that has failed, are checked with each poll even where other files are not.
    const isPolled = caching.isAlwaysChecked || use.kind === 'playlist' || this.failure !== undefined;
    const intervalMs = caching.checkEveryMs ?? (isPolled ? Math.min(playlistMs, filesMs) : filesMs);
    const waitMs = this.#failures > 0 ? pollDelayMs(intervalMs, this.#failures, 0) : intervalMs;
    const mayComeSoon = !this.copy && this.failure && this.failure.failure !== 'withheld';
    return mayComeSoon ? urgentRetryDelayMs(this.#failures, waitMs) : waitMs;
  }
}

function whyUnfetchable(url: string): string | undefined {
  if (!URL.canParse(url)) return 'it is not a usable address';
  return FETCHABLE.test(url) ? undefined : `a page cannot fetch ${new URL(url).protocol} URLs`;
}
