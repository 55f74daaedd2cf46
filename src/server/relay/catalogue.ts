import { isListing, MAX_LISTINGS, type Name } from '../listing.ts';

/** A stream goes on playing while the release that drops it is downloaded, and a player lags behind a live manifest. */
const GRACE_MS = 10 * 60_000;
const LIVE = new Set<Name['kind']>(['stream', 'manifest', 'segment']);
const MAX_ALIASES = 10_000;

interface Entry {
  readonly kind: Name['kind'];
  /** Set once its listing has dropped it. */
  readonly untilMs?: number;
}

export interface Named {
  /** As its listing has it, where a redirect has given it another. */
  readonly url: string;
  readonly kind: Name['kind'];
}

/** The URLs that one playlist names, directly or through the listings that have been read so far. */
export class Catalogue {
  readonly #playlistUrl: string;
  readonly #fallbackUrl: string | undefined;
  readonly #now: () => number;
  readonly #listings = new Map<string, ReadonlyMap<string, Entry>>();
  /** Named URLs by where they redirect to, oldest first. */
  readonly #aliases = new Map<string, string>();

  constructor(playlistUrl: string, fallbackUrl?: string, now = () => performance.now()) {
    this.#playlistUrl = playlistUrl;
    this.#fallbackUrl = fallbackUrl;
    this.#now = now;
  }

  find(url: string): Named | undefined {
    // Low-latency HLS adds these to a manifest's URL.
    const plain = url.replace(/[?&]_HLS_(msn|part|skip)=\w*(?=&_HLS_|$)/g, '');
    const named = this.#findExactly(url) ?? this.#findExactly(this.#aliases.get(url));
    if (named || plain === url) return named;
    const manifest = this.find(plain);
    return manifest && this.has(manifest.url) ? manifest : undefined;
  }

  /** Whether this listing has been read. */
  has(url: string): boolean {
    return this.#listings.has(url);
  }

  /** Listings that are named and have not been read. */
  *unread(): Generator<string> {
    if (!this.has(this.#playlistUrl)) yield this.#playlistUrl;
    for (const entries of this.#listings.values()) {
      for (const [url, entry] of entries) if (isListing(entry) && !this.has(url)) yield url;
    }
  }

  /** Replaces what a listing names. */
  learn(url: string, names: readonly Name[]): void {
    if (!this.has(url) && this.#listings.size >= MAX_LISTINGS) return;
    const nowMs = this.#now();
    const entries = new Map<string, Entry>();
    for (const [dropped, { kind, untilMs = nowMs + GRACE_MS }] of this.#listings.get(url) ?? []) {
      if (LIVE.has(kind) && untilMs > nowMs) entries.set(dropped, { kind, untilMs });
    }
    for (const name of names) entries.set(name.url, { kind: name.kind });
    this.#listings.set(url, entries);
    this.#forgetOrphans();
  }

  /** Lets the place that a named URL leads to be asked for directly. */
  alias(target: string, url: string): void {
    this.#aliases.delete(target);
    this.#aliases.set(target, url);
    const [oldest] = this.#aliases.keys();
    if (oldest !== undefined && this.#aliases.size > MAX_ALIASES) this.#aliases.delete(oldest);
  }

  #findExactly(url: string | undefined): Named | undefined {
    if (url === undefined) return undefined;
    if (url === this.#playlistUrl) return { url, kind: 'playlist' };
    if (url === this.#fallbackUrl) return { url, kind: 'image' };
    let found: Named | undefined;
    for (const entries of this.#listings.values()) {
      const entry = entries.get(url);
      if (!entry || (entry.untilMs ?? Infinity) <= this.#now()) continue;
      // One playlist may only prefetch what another plays.
      if (!found || isListing(entry)) found = { url, kind: entry.kind };
    }
    return found;
  }

  #forgetOrphans(): void {
    const orphans = new Set(this.#listings.keys());
    const reached = [this.#playlistUrl];
    orphans.delete(this.#playlistUrl);
    for (const url of reached) {
      const entries = this.#listings.get(url);
      for (const orphan of orphans) if (entries?.has(orphan) && orphans.delete(orphan)) reached.push(orphan);
    }
    for (const url of orphans) this.#listings.delete(url);
  }
}
