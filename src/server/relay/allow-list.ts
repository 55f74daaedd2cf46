import type { Clock } from '../../shared/clock.ts';
import { type FileReference, isListing, MAX_LISTINGS } from '../listing.ts';

/**
 * How long a stream's files stay allowed after their listing has dropped them. A stream plays on while the next release
 * is downloaded, and a player lags behind a live manifest.
 */
const STREAM_GRACE_MS = 10 * 60_000;
const STREAM_KINDS = new Set<FileReference['kind']>(['stream', 'manifest', 'segment']);
const MAX_ALIASES = 10_000;

interface AllowListEntry {
  readonly kind: FileReference['kind'];
  /** When it stops being allowed. Set once its listing has dropped it. */
  readonly untilMs?: number;
}

export interface AllowedUrl {
  /** The URL as its listing names it, even if it was asked for by the target of its redirect. */
  readonly url: string;
  readonly kind: FileReference['kind'];
}

/** The URLs that the relay may fetch: those that one playlist names, directly or through the listings read so far. */
export class AllowList {
  readonly #playlistUrl: string;
  readonly #fallbackUrl: string | undefined;
  readonly #clock: Clock;
  readonly #listings = new Map<string, ReadonlyMap<string, AllowListEntry>>();
  /** From the target of a redirect to the allowed URL that led there, oldest first. */
  readonly #aliases = new Map<string, string>();

  constructor(playlistUrl: string, clock: Clock, fallbackUrl?: string) {
    this.#playlistUrl = playlistUrl;
    this.#fallbackUrl = fallbackUrl;
    this.#clock = clock;
  }

  find(url: string): AllowedUrl | undefined {
    // Low-latency HLS adds these to a manifest's URL.
    const plain = url.replace(/[?&]_HLS_(msn|part|skip)=\w*(?=&_HLS_|$)/g, '');
    const named = this.#findExactly(url) ?? this.#findExactly(this.#aliases.get(url));
    if (named || plain === url) return named;
    const manifest = this.find(plain);
    return manifest && this.hasRead(manifest.url) ? manifest : undefined;
  }

  hasRead(url: string): boolean {
    return this.#listings.has(url);
  }

  /** Listings that are named and have not been read. */
  *unread(): Generator<string> {
    if (!this.hasRead(this.#playlistUrl)) yield this.#playlistUrl;
    for (const entries of this.#listings.values()) {
      for (const [url, entry] of entries) if (isListing(entry) && !this.hasRead(url)) yield url;
    }
  }

  /** Replaces what a listing names. */
  learn(url: string, names: readonly FileReference[]): void {
    if (!this.hasRead(url) && this.#listings.size >= MAX_LISTINGS) return;
    const nowMs = this.#clock.monotonicMs();
    const entries = new Map<string, AllowListEntry>();
    for (const [dropped, { kind, untilMs = nowMs + STREAM_GRACE_MS }] of this.#listings.get(url) ?? []) {
      if (STREAM_KINDS.has(kind) && untilMs > nowMs) entries.set(dropped, { kind, untilMs });
    }
    for (const name of names) entries.set(name.url, { kind: name.kind });
    this.#listings.set(url, entries);
    this.#forgetOrphans();
  }

  /** Also allows the target to which an allowed URL redirects. */
  alias(target: string, url: string): void {
    this.#aliases.delete(target);
    this.#aliases.set(target, url);
    const [oldest] = this.#aliases.keys();
    if (oldest !== undefined && this.#aliases.size > MAX_ALIASES) this.#aliases.delete(oldest);
  }

  #findExactly(url: string | undefined): AllowedUrl | undefined {
    if (url === undefined) return undefined;
    if (url === this.#playlistUrl) return { url, kind: 'playlist' };
    if (url === this.#fallbackUrl) return { url, kind: 'image' };
    let found: AllowedUrl | undefined;
    for (const entries of this.#listings.values()) {
      const entry = entries.get(url);
      if (!entry || (entry.untilMs ?? Infinity) <= this.#clock.monotonicMs()) continue;
      // One playlist may merely prefetch a file that another plays as a listing, and the listing must win.
      if (!found || isListing(entry)) found = { url, kind: entry.kind };
    }
    return found;
  }

  /** Drops the listings to which the playlist no longer leads. */
  #forgetOrphans(): void {
    const orphans = new Set(this.#listings.keys());
    const reached = [this.#playlistUrl];
    orphans.delete(this.#playlistUrl);
    for (const url of reached) {
      const entries = this.#listings.get(url) ?? new Map<string, AllowListEntry>();
      // Either may have thousands, so the smaller is walked.
      const candidates = entries.size < orphans.size ? entries.keys() : orphans;
      for (const each of candidates) if (entries.has(each) && orphans.delete(each)) reached.push(each);
    }
    for (const url of orphans) this.#listings.delete(url);
  }
}
