import { fingerprintOf } from '../../offline/compare-bytes.ts';
import { download } from '../../offline/download.ts';
import type { HttpClient } from '../../offline/http-client.ts';
import type { PartialDownload, PartialDownloads } from '../../offline/partial-downloads.ts';
import type { FailedFile, StoredFile, Validators } from '../../offline/release.ts';
import { RemoteFile, type RemoteVersion, SMALL_BODY_BYTES } from '../../offline/remote-file.ts';
import { type RequestOptions, request, type UnknownLengthLimit } from '../../offline/request.ts';
import { areSameWithoutQuery } from '../../offline/route.ts';
import { StorageError, type Store } from '../../offline/store.ts';
import { contradict, NO_VALIDATORS } from '../../offline/validators.ts';
import { PROBE_VERSION, probe } from '../../probe/probe.ts';
import type { Clock } from '../../shared/clock.ts';
import { evictAbandonedRelease } from './eviction.ts';
import { asPlaylist, isPlaylist, type NeededFile } from './needed-files.ts';
import { newSignaturesIn } from './sameness.ts';
import { runUpdateCheck } from './signageos-checks.ts';
import { whyUnusable } from './verify.ts';

const MIB = 1024 * 1024;

// A live stream looks just like a slow file of unstated length. So the first try is short, the release goes ahead
// without the file, and it then gets one long try while that release plays.
const FIRST_TRY_LIMIT: UnknownLengthLimit = { ms: 15_000, bytes: 256 * MIB, isFinal: false };
const LAST_TRY_LIMIT: UnknownLengthLimit = { ms: 600_000, bytes: 2048 * MIB, isFinal: true };
/** An address that is probably a web page may hold up the other files for this long. */
const PAGE_TIMEOUT_MS = 2000;
/** The average bandwidth that one file may use for downloads that turn out to be useless. */
const WASTED_BYTES_PER_MS = 100;
const LONGEST_THROTTLE_MS = 86_400_000;

const WEB_PAGE: FailedFile = { failure: 'unneeded', reason: 'it is a web page' };
const PREFETCHED_PART: FailedFile = { failure: 'unneeded', reason: 'only a part of it is to be prefetched' };

/** Where downloads come from and where they go. All the files of one store share it. */
export interface DownloadContext {
  readonly client: HttpClient;
  readonly clock: Clock;
  readonly store: Store;
  readonly partials: PartialDownloads;
}

/** What earlier checks of a file have left. */
interface FileHistory {
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** Where none is held, the file of a former address that may have the same bytes. */
  readonly twin: StoredFile | undefined;
  /** The held copy would not play, so its bytes are to be compared with the server's. */
  readonly isSuspect: boolean;
  /** How many tries in a row have failed. */
  readonly failures: number;
  /** The current release already names the file, so no update is waiting for it. */
  readonly isInCurrentRelease: boolean;
}

/** Decides whether one file must be downloaded, downloads it, and checks that what arrived is usable. */
export class FileFetcher {
  readonly #remote: RemoteFile;
  readonly #context: DownloadContext;
  /** Set after a useless download. Until then only `HEAD` is sent, unless its reply contradicts these validators. */
  #throttle: { readonly untilMs: number; readonly validators: Validators } | undefined;

  constructor(url: string, context: DownloadContext) {
    this.#remote = new RemoteFile(url);
    this.#context = context;
  }

  /** Resolves to undefined if the server has nothing new. Rejects with a `RequestError` or a `StorageError`. */
  async fetch(
    needed: NeededFile,
    history: FileHistory,
    options: RequestOptions,
  ): Promise<StoredFile | FailedFile | undefined> {
    const { use, caching, refresh } = needed;
    const { held, twin, isSuspect } = history;
    const { store, partials, clock } = this.#context;

    const { withheld, mark, isForced } = await runUpdateCheck(needed, { ...options, timeoutMs: refresh.timeoutMs });
    if (withheld) return { failure: 'withheld', reason: withheld };
    const hasNewMark = mark !== undefined && mark !== held?.mark;
    if (held && mark !== undefined && !hasNewMark && !isForced && !isSuspect) return undefined;

    if (held && (hasNewMark || isSuspect || caching.isAlwaysChecked)) this.endThrottle();
    const limited = { ...options, ...limitsFor(needed, history) };
    if (await this.#isThrottled(limited)) return undefined;

    const result = await download(
      {
        remote: this.#remote,
        store,
        partials,
        held,
        twin,
        isForced: isForced || hasNewMark || isSuspect,
        portion: prefetchedPortionOf(needed),
        skipsPages: use.kind === 'page',
        freeRoom: () => evictAbandonedRelease(store, clock.epochMs()),
      },
      limited,
    );
    switch (result.outcome) {
      case 'unchanged':
        return undefined;
      case 'page':
        return WEB_PAGE;
      case 'portion':
        return PREFETCHED_PART;
      case 'same': {
        if (!held) return twin && { ...twin, ...this.#versionFieldsOf(result.version), mark };
        // The validators failed to show that the file is unchanged, so only its length is worth comparing.
        const { contentLength } = result.version.validators;
        this.#throttleAfter(held.sizeBytes, { ...NO_VALIDATORS, contentLength });
        return { ...held, ...this.#versionFieldsOf(result.version), mark };
      }
      case 'new':
        return this.#accept(result.partial, needed, history, mark);
    }
  }

  /** The file's size on the server. Where that does not state it, the file is read through. Rejects with a `RequestError`. */
  async measure(options: RequestOptions): Promise<number> {
    const statedBytes = Number((await this.#remote.head(options))?.validators.contentLength);
    if (statedBytes) return statedBytes;
    return request(this.#remote.url, { ...options, unknownLengthLimit: LAST_TRY_LIMIT }, async ({ headers, body }) => {
      let sizeBytes = Number(headers.get('Content-Length'));
      if (!sizeBytes)
        await body.pipeTo(
          new WritableStream({
            write(chunk) {
              sizeBytes += chunk.length;
            },
          }),
        );
      return sizeBytes;
    });
  }

  endThrottle(): void {
    this.#throttle = undefined;
  }

  /** Turns a finished download into a stored file, or discards it. */
  async #accept(
    finished: PartialDownload,
    { use }: NeededFile,
    { held, twin, failures }: FileHistory,
    mark: string | undefined,
  ): Promise<StoredFile | FailedFile> {
    const { store, partials } = this.#context;
    const blob = await store.bodies.read(finished.key);
    if (!blob) throw new StorageError('a file vanished as soon as it was stored');
    const facts = await probe(blob, finished.contentType);
    const reason = await whyUnusable({ use, blob, facts, held: held && (await store.bodies.read(held.key)) });

    // A live manifest differs each time, and is read from its server when it plays.
    const isLive = facts.kind === 'stream' && held?.facts.kind === 'stream';
    const isPage = use.kind === 'page' && facts.mimeType === undefined;
    if (reason || isLive || isPage) {
      await partials.discard(this.#remote.url);
      this.#throttleAfter(blob.size * 2 ** failures, finished.validators);
      return isLive ? held : reason ? { failure: 'not-media', reason } : WEB_PAGE;
    }

    const earlier = held ?? twin;
    if (earlier && isPlaylist(earlier, use.kind) && (await this.#playsTheSame(earlier, blob, finished.url))) {
      await partials.discard(this.#remote.url);
      // The old validators stay with the old bytes, so that after a restart the server sends its signatures again.
      return { ...earlier, mark };
    }

    const fingerprint = await fingerprintOf(blob);
    partials.finish(this.#remote.url);
    const version = this.#versionFieldsOf(finished);
    return {
      key: finished.key,
      sizeBytes: blob.size,
      ...version,
      facts,
      probeEdition: PROBE_VERSION,
      fingerprint,
      mark,
    };
  }

  /** Whether a nested playlist differs from its stored copy only in stamps and signatures. Learns the signatures. */
  async #playsTheSame(stored: StoredFile, blob: Blob, url: string): Promise<boolean> {
    const { store, client } = this.#context;
    const storedBlob = await store.bodies.read(stored.key);
    const older = storedBlob && (await asPlaylist(storedBlob, stored.finalUrl ?? this.#remote.url));
    const signatures = older && (await newSignaturesIn(await asPlaylist(blob, url), older));
    client.addresses.renew(stored.key, signatures);
    return signatures !== undefined;
  }

  #throttleAfter(wastedBytes: number, validators: Validators): void {
    const durationMs = Math.min(wastedBytes / WASTED_BYTES_PER_MS, LONGEST_THROTTLE_MS);
    const untilMs = this.#context.clock.monotonicMs() + durationMs;
    this.#throttle = wastedBytes > SMALL_BODY_BYTES ? { untilMs, validators } : undefined;
  }

  async #isThrottled(options: RequestOptions): Promise<boolean> {
    const throttle = this.#throttle;
    if (throttle && this.#context.clock.monotonicMs() < throttle.untilMs) {
      const current = await this.#remote.head(options);
      if (!current || !contradict(current.validators, throttle.validators)) return true;
    }
    this.endThrottle();
    return false;
  }

  #versionFieldsOf({ validators, url }: RemoteVersion): Pick<StoredFile, 'validators' | 'finalUrl'> {
    return { validators, finalUrl: areSameWithoutQuery(url, this.#remote.url) ? undefined : url };
  }
}

function limitsFor({ use, refresh }: NeededFile, { held, failures, isInCurrentRelease }: FileHistory) {
  const isFirstTryOfPage = use.kind === 'page' && failures === 0;
  return {
    timeoutMs: held ? refresh.timeoutMs : isFirstTryOfPage ? PAGE_TIMEOUT_MS : undefined,
    unknownLengthLimit: held || isInCurrentRelease ? LAST_TRY_LIMIT : FIRST_TRY_LIMIT,
  };
}

/** Undefined where the whole file is wanted. */
function prefetchedPortionOf({ use, caching: { portion } }: NeededFile) {
  const isWhole = !portion || ('fraction' in portion && portion.fraction === 1);
  return use.kind === 'prefetch' && !isWhole ? portion : undefined;
}
