import { MediumError } from '../media/errors.ts';
import type { MediaFileSource } from '../media/load-plan.ts';
import type { StreamFacts } from '../media/medium.ts';

import { type FailedFile, isStored, keyOf, type Playlist, type StoredFile } from '../offline/release.ts';
import { routeOf } from '../offline/route.ts';
import type { ReadableStore } from '../offline/store.ts';
import type { FileFacts } from '../probe/probe.ts';
import { type FaultCode, FaultList } from '../shared/faults.ts';
import type { Document, Source } from '../smil/document.ts';
import { isFile, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts, MediaFactsSource } from '../timing/types.ts';
import { type Inventory, inventoryOf, objectionTo } from './inventory.ts';

/** A decoder that failed may only have been busy, or have crashed, and a screen is not restarted for months. */
const FIRST_BAN_MS = 30_000;
const LONGEST_BAN_MS = 600_000;
/** A stream's server may be back at any moment. */
const STREAM_BAN_MS = 5000;
/** A still in a `video` would never end. This is what `placard timeline` assumes for it. */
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

class LostFileError extends Error {}

/**
 * The files of one release as the timeline and the decoders see them. Fires `change` when an answer changes, and
 * `files` when it is complete or a file comes after that.
 */
export class PlayableFiles extends EventTarget implements MediaFactsSource, MediaFileSource {
  readonly faults = new FaultList(() => this.#changed());
  readonly #uses = new Map<string, SourceUse>();
  /** Of the document that was served last. */
  #inventory: Inventory;
  /** These two span the documents, since the last one plays on until the next is ready. */
  readonly #standingPages = new WeakSet<Source>();
  readonly #selfTimed = new WeakSet<Source>();
  readonly #store: ReadableStore;
  readonly #relayUrl: string | undefined;
  readonly #keepsSlots: boolean;
  readonly #files = new Map<string, StoredFile | FailedFile>();
  /** Why a file did not play when it was last tried. */
  readonly #troubles = new Map<string, FaultCode>();
  /** Stored, but not to be tried now. */
  readonly #banned = new Set<string>();
  readonly #nextBanMs = new Map<string, number>();
  readonly #discoveries = new Map<string, StreamFacts>();
  #isComplete = false;

  /** With `keepsSlots`, a failed file takes its usual time where that is known, so that screens stay in step. */
  constructor(document: Document, store: ReadableStore, keepsSlots: boolean, relayUrl?: string) {
    super();
    this.#relayUrl = relayUrl;
    this.#store = store;
    this.#keepsSlots = keepsSlots;
    this.#inventory = this.#takeStock(document);
  }

  /** Says which of the release's documents is played from now on. Only the files that one has used can be at fault. */
  serve(document: Document): void {
    if (document !== this.#inventory.document) this.#inventory = this.#takeStock(document);
  }

  /** A restart with no network would find all of it. */
  get isDurable(): boolean {
    return this.#isComplete && this.#store.isDurable && !this.hasLostFiles;
  }

  get hasLostFiles(): boolean {
    return [...this.#troubles.values()].includes('storage/lost');
  }

  /** Of the stored files that would not open or play, and so may be damaged. */
  get suspectUrls(): string[] {
    const isSuspect = (code: FaultCode) => code === 'storage/lost' || code === 'media/decode-failed';
    return [...this.#troubles].filter(([url, code]) => isSuspect(code) && this.versionOf(url)).map(([url]) => url);
  }

  /** Nothing in it can be seen or heard, at any time. */
  get isBarren(): boolean {
    if (!this.#isComplete || this.#inventory.isSelfSufficient) return false;
    for (const url of this.#inventory.playableUrls) {
      if (this.#factsAt(url) && !this.#troubles.has(url)) return false;
    }
    return true;
  }

  add(url: string, file: StoredFile | FailedFile): void {
    if (keyOf(file) !== this.versionOf(url)) {
      this.#banned.delete(url);
      this.#nextBanMs.delete(url);
      this.#forgive(url);
    }
    this.#files.set(url, file);
    this.#inspect(url);
    this.#changed();
    if (this.#isComplete) this.dispatchEvent(new Event('files'));
  }

  /** No more files will come. */
  complete(): void {
    this.#isComplete = true;
    this.#changed();
    this.dispatchEvent(new Event('files'));
  }

  /** Takes a stored file or a web page out of the presentation for a while. Its fault stands until it has been loaded. */
  reject(url: string, error: Error): void {
    if (this.#banned.has(url)) return;
    this.#ban(url, codeOf(error), error.message);
    this.#changed();

    const banMs = this.isStream(url) ? STREAM_BAN_MS : (this.#nextBanMs.get(url) ?? FIRST_BAN_MS);
    this.#nextBanMs.set(url, Math.min(banMs * 2, LONGEST_BAN_MS));
    setTimeout(() => {
      this.#banned.delete(url);
      this.#changed();
    }, banMs);
  }

  /** The file has been decoded. */
  accept(url: string, discovery?: StreamFacts): void {
    if (!this.#banned.has(url)) this.#forgive(url);
    if (!discovery || JSON.stringify(discovery) === JSON.stringify(this.#discoveries.get(url))) return;
    this.#discoveries.set(url, discovery);
    this.#changed();
  }

  isStream(url: string): boolean {
    return this.#factsAt(url)?.kind === 'stream';
  }

  routeOf(url: string): string {
    return routeOf(url, this.#relayUrl);
  }

  /** Where a stored file's redirects led. */
  finalUrlOf(url: string): string {
    const file = this.#files.get(url);
    return (isStored(file) && file.finalUrl) || url;
  }

  versionOf(url: string | undefined): string | undefined {
    return url === undefined ? undefined : keyOf(this.#files.get(url));
  }

  isComplete(): boolean {
    return this.#isComplete;
  }

  factsOf(source: Source): MediaFacts {
    const { url } = source;
    const facts = this.#factsAt(url);
    if (!facts && !this.#files.has(url)) return { state: this.#isComplete ? 'failed' : 'pending' };
    const discovery = this.#discoveries.get(url);
    if (this.#standingPages.has(source)) return { ...discovery, state: 'ready' };

    const durationMs = facts?.durationMs ?? (facts?.kind === 'image' ? STILL_AS_VIDEO_MS : undefined);
    const keepsSlot = this.#keepsSlots && (facts !== undefined || this.#selfTimed.has(source));
    return { ...facts, durationMs, ...discovery, state: keepsSlot || this.playableFactsOf(url) ? 'ready' : 'failed' };
  }

  storedFactsOf(url: string): FileFacts | undefined {
    const file = this.#files.get(url);
    return isStored(file) ? file.facts : undefined;
  }

  playableFactsOf(url: string): FileFacts | undefined {
    return this.#banned.has(url) ? undefined : this.#factsAt(url);
  }

  async open(url: string): Promise<Blob> {
    const file = this.#files.get(url);
    const blob = isStored(file) ? await this.#store.bodies.read(file.key).catch(() => undefined) : undefined;
    if (!blob) throw new LostFileError('it has gone from storage');
    return blob;
  }

  /** A nested or linked playlist. Undefined, with a fault, if it is not there. */
  async playlistAt(url: string): Promise<Playlist | undefined> {
    const file = this.#files.get(url);
    if (!isStored(file)) return undefined;
    try {
      return { url: file.finalUrl ?? url, bytes: new Uint8Array(await (await this.open(url)).arrayBuffer()) };
    } catch {
      this.reject(url, new LostFileError('it has gone from storage'));
      return undefined;
    }
  }

  #takeStock(document: Document): Inventory {
    const inventory = inventoryOf(document);
    for (const source of inventory.standingPages) this.#standingPages.add(source);
    for (const source of inventory.selfTimed) this.#selfTimed.add(source);
    for (const fault of inventory.faults) this.faults.report(fault);
    for (const use of sourcesOf(document)) {
      const isNew = this.#uses.get(use.source.url)?.kind !== use.kind;
      this.#uses.set(use.source.url, use);
      if (isNew) this.#inspect(use.source.url);
    }
    return inventory;
  }

  #inspect(url: string): void {
    const [file, use] = [this.#files.get(url), this.#uses.get(url)];
    if (!file || !use) return;
    const objection = isStored(file)
      ? objectionTo(file.facts, use.kind)
      : file.failure !== 'unneeded' && { code: FAULT_CODES[file.failure], message: file.reason };
    if (objection) this.#ban(url, objection.code, objection.message);
  }

  /** Undefined for a file that is not stored. */
  #factsAt(url: string): FileFacts | undefined {
    const use = this.#uses.get(url);
    if (use && !isFile(use)) return use.kind === 'stream' ? STREAM : NO_FACTS;
    const file = this.#files.get(url);
    if (!isStored(file)) return undefined;
    // A text that happens to begin as an image does has no size of its own.
    return use?.kind === 'text' ? NO_FACTS : file.facts;
  }

  #ban(url: string, code: FaultCode, reason: string): void {
    if (this.#troubles.get(url) !== code) this.#forgive(url);
    this.#banned.add(url);
    this.#troubles.set(url, code);
    const src = this.#srcOf(url);
    this.faults.report({ code, message: `${src} is skipped: ${reason}`, src, ...this.#uses.get(url)?.location });
  }

  #forgive(url: string): void {
    const code = this.#troubles.get(url);
    this.#troubles.delete(url);
    if (code) this.faults.withdraw(code, this.#srcOf(url));
  }

  #srcOf(url: string): string {
    return this.#uses.get(url)?.source.src ?? url;
  }

  #changed(): void {
    this.dispatchEvent(new Event('change'));
  }
}

function codeOf(error: Error): FaultCode {
  if (error instanceof LostFileError) return 'storage/lost';
  return error instanceof MediumError ? error.code : 'media/decode-failed';
}
