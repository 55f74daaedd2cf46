import { MediumError } from '../media/errors.ts';
import type { MediaFileSource } from '../media/load-plan.ts';
import type { StreamFacts } from '../media/medium.ts';
import type { NewestAddresses } from '../offline/newest-addresses.ts';
import { type FailedFile, isStored } from '../offline/release.ts';
import { routeOf } from '../offline/route.ts';
import type { FileFacts } from '../probe/probe.ts';
import type { BackoffPolicy } from '../shared/backoff.ts';
import type { Clock } from '../shared/clock.ts';
import { type Fault, type FaultCode, FaultList } from '../shared/faults.ts';
import type { Document, Source } from '../smil/document.ts';
import { isFile, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts, MediaFactsSource } from '../timing/types.ts';
import { inventoryOf, type MediaInventory, whyUnsuitable } from './media-inventory.ts';
import { LostFileError, type ReleaseContents } from './release-contents.ts';
import { SkippedFiles } from './skipped-files.ts';

/** A decoder that failed may only have been busy, or have crashed, and a screen is not restarted for months. */
const FILE_RETRY: BackoffPolicy = { firstMs: 30_000, longestMs: 600_000 };
/** A stream's server may be back at any moment. */
const STREAM_RETRY: BackoffPolicy = { firstMs: 5000, longestMs: 5000 };
/** A still in a `video` element would never end. `placard timeline` assumes the same length for it. */
const STILL_AS_VIDEO_MS = 10_000;

const FAULT_CODES = {
  unreachable: 'media/unreachable',
  missing: 'media/missing',
  'not-media': 'media/decode-failed',
  'no-room': 'storage/full',
  withheld: 'media/withheld',
} as const satisfies Record<Exclude<FailedFile['failure'], 'unneeded'>, FaultCode>;

const NO_FACTS: FileFacts = { kind: 'unknown' };
const STREAM: FileFacts = { kind: 'stream' };

interface PlayableFilesOptions {
  readonly clock: Clock;
  /** Ends the retries of files that have failed. */
  readonly signal?: AbortSignal | undefined;
  readonly relayUrl?: string | undefined;
  readonly addresses?: NewestAddresses | undefined;
  /** A failed file takes its usual time where that is known, so that screens stay in step. */
  readonly keepsSlots?: boolean;
}

/** Tells the timeline and the decoders which of a release's files can be played now. Fires `change`. */
export class PlayableFiles extends EventTarget implements MediaFactsSource, MediaFileSource {
  readonly contents: ReleaseContents;
  /** What is wrong with this release. The faults leave the screen with it. */
  readonly faults = new FaultList(() => this.#changed());

  readonly #options: PlayableFilesOptions;
  readonly #skipped: SkippedFiles;
  /** By URL, how the documents so far use each file, and the version of it that was last inspected. */
  readonly #uses = new Map<string, SourceUse>();
  readonly #versions = new Map<string, string | undefined>();
  readonly #streamFacts = new Map<string, StreamFacts>();
  /** These two cover every document so far, since the last one plays on until the next is ready. */
  readonly #neverSkipped = new WeakSet<Source>();
  readonly #selfTimed = new WeakSet<Source>();
  #inventory: MediaInventory;
  #documentFaults: readonly Fault[] = [];

  constructor(document: Document, contents: ReleaseContents, options: PlayableFilesOptions) {
    super();
    this.contents = contents;
    this.#options = options;
    this.#skipped = new SkippedFiles(this.faults, options, () => this.#changed());
    this.#inventory = this.#register(document);
    this.setDocument(document);
    contents.addEventListener('file', (event) => {
      this.#inspect((event as CustomEvent<string>).detail);
      // Once the release is complete, an `update` follows.
      if (!contents.isComplete) this.#changed();
    });
    contents.addEventListener('update', () => this.#changed());
  }

  /** Says which of the release's documents is played from now on. Its faults replace those of the last one. */
  setDocument(document: Document, nestingFaults: readonly Fault[] = []): void {
    if (document !== this.#inventory.document) this.#inventory = this.#register(document);
    const faults = [...this.#inventory.faults, ...nestingFaults];
    for (const { code, src } of this.#documentFaults) {
      if (!faults.some((fault) => fault.code === code && fault.src === src)) this.faults.withdraw(code, src);
    }
    this.#documentFaults = faults;
    for (const fault of faults) this.faults.report(fault);
  }

  /** A restart with no network would find all of the release. */
  get isDurable(): boolean {
    const { isComplete, store } = this.contents;
    return isComplete && store.isDurable && this.#skipped.urlsWith('storage/lost').length === 0;
  }

  /** The stored files that would not open or play, and so may be damaged. */
  get suspectUrls(): string[] {
    return this.#skipped.urlsWith('storage/lost', 'media/decode-failed').filter((url) => this.versionOf(url));
  }

  /** Nothing in the document can be seen or heard, at any time. */
  get hasNothingToPlay(): boolean {
    if (!this.contents.isComplete || this.#inventory.needsNoFile) return false;
    for (const url of this.#inventory.playableUrls) {
      if (this.#factsAt(url) && !this.#skipped.hasFault(url)) return false;
    }
    return true;
  }

  /** A stored file, a stream or a web page has failed to play. It is skipped for a while, and then tried again. */
  reject(url: string, error: Error): void {
    if (this.#skipped.has(url) || this.contents.isOutgoing(url)) return;
    this.#skip(url, faultCodeOf(error), error.message, this.isStream(url) ? STREAM_RETRY : FILE_RETRY);
    this.#changed();
  }

  /** The file has loaded. A stream tells its size and length only now. */
  accept(url: string, streamFacts?: StreamFacts): void {
    this.#skipped.noteLoaded(url);
    if (!streamFacts || JSON.stringify(streamFacts) === JSON.stringify(this.#streamFacts.get(url))) return;
    this.#streamFacts.set(url, streamFacts);
    this.#changed();
  }

  factsOf(source: Source): MediaFacts {
    const { url } = source;
    const facts = this.#factsAt(url);
    if (!facts && !this.contents.fileAt(url)) return { state: this.contents.isComplete ? 'failed' : 'pending' };
    const streamFacts = this.#streamFacts.get(url);
    if (this.#neverSkipped.has(source)) return { ...streamFacts, state: 'ready' };

    const durationMs = facts?.durationMs ?? (facts?.kind === 'image' ? STILL_AS_VIDEO_MS : undefined);
    const keepsSlot = this.#options.keepsSlots && (facts !== undefined || this.#selfTimed.has(source));
    return { ...facts, durationMs, ...streamFacts, state: keepsSlot || this.playableFactsOf(url) ? 'ready' : 'failed' };
  }

  playableFactsOf(url: string): FileFacts | undefined {
    return this.#skipped.has(url) ? undefined : this.#factsAt(url);
  }

  isStream(url: string): boolean {
    return this.#factsAt(url)?.kind === 'stream';
  }

  isComplete(): boolean {
    return this.contents.isComplete;
  }

  open(url: string): Promise<Blob> {
    return this.contents.open(url);
  }

  versionOf(url: string | undefined): string | undefined {
    return url === undefined ? undefined : this.contents.versionOf(url);
  }

  newestAddressOf(url: string): string {
    return this.#options.addresses?.of(url) ?? url;
  }

  routeOf(url: string): string {
    return routeOf(url, this.#options.relayUrl);
  }

  /** Learns how a document uses its files. A file that no document has used yet has no fault. */
  #register(document: Document): MediaInventory {
    const inventory = inventoryOf(document);
    for (const source of inventory.neverSkipped) this.#neverSkipped.add(source);
    for (const source of inventory.selfTimed) this.#selfTimed.add(source);
    for (const use of sourcesOf(document)) {
      const isNew = this.#uses.get(use.source.url)?.kind !== use.kind;
      this.#uses.set(use.source.url, use);
      if (isNew) this.#inspect(use.source.url);
    }
    return inventory;
  }

  /** Gives a new version of a file a fresh start, and skips a file that is missing or does not suit its element. */
  #inspect(url: string): void {
    const version = this.versionOf(url);
    if (version !== this.#versions.get(url)) this.#skipped.forget(url);
    this.#versions.set(url, version);

    const [file, use] = [this.contents.fileAt(url), this.#uses.get(url)];
    if (!file || !use) return;
    const problem = isStored(file)
      ? whyUnsuitable(file.facts, use.kind)
      : file.failure !== 'unneeded' && { code: FAULT_CODES[file.failure], message: file.reason };
    if (problem) this.#skip(url, problem.code, problem.message);
  }

  /** Undefined for a file that should be stored and is not. */
  #factsAt(url: string): FileFacts | undefined {
    const use = this.#uses.get(url);
    if (use && !isFile(use)) return use.kind === 'stream' ? STREAM : NO_FACTS;
    const facts = this.contents.storedFactsOf(url);
    // A text that happens to begin as an image does has no size of its own.
    return facts && use?.kind === 'text' ? NO_FACTS : facts;
  }

  #skip(url: string, code: FaultCode, reason: string, retry?: BackoffPolicy): void {
    const use = this.#uses.get(url);
    const src = use?.source.src ?? url;
    this.#skipped.skip(url, { code, message: `${src} is skipped: ${reason}`, src, ...use?.location }, retry);
  }

  #changed(): void {
    this.dispatchEvent(new Event('change'));
  }
}

function faultCodeOf(error: Error): FaultCode {
  if (error instanceof LostFileError) return 'storage/lost';
  return error instanceof MediumError ? error.code : 'media/decode-failed';
}
