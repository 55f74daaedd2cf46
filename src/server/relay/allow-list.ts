import type { Clock } from '../../shared/clock.ts';
import { withoutSignature } from '../../smil/signatures.ts';
import { type FileReference, isListing, MAX_LISTINGS } from '../listing.ts';
import { NamedFiles } from './named-files.ts';

const MAX_ALIASES = 10_000;

export interface AllowedUrl {
  /** The URL as its listing names it, even if it was asked for by the target of its redirect, or with an older signature. */
  readonly url: string;
  readonly kind: FileReference['kind'];
}

/** The URLs that the relay may fetch: those that one playlist names, directly or through the listings read so far. */
export class AllowList {
  readonly #playlistUrl: string;
  readonly #fallbackUrl: string | undefined;
  readonly #clock: Clock;
  readonly #listings = new Map<string, NamedFiles>();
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
    const named = this.#findNamed(url) ?? this.#findNamed(this.#aliases.get(url));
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
    for (const files of this.#listings.values()) {
      for (const file of files.all()) if (isListing(file) && !file.grace && !this.hasRead(file.url)) yield file.url;
    }
  }

  /** Replaces what a listing names. */
  learn(url: string, names: readonly FileReference[]): void {
    if (!this.hasRead(url) && this.#listings.size >= MAX_LISTINGS) return;
    const earlier = this.#listings.get(url);
    const files = new NamedFiles(names, earlier, this.#clock.monotonicMs());
    this.#listings.set(url, files);
    // A listing that has been signed anew names what it did before, until it is read again.
    for (const { url: oldUrl } of earlier?.all() ?? []) {
      const named = this.#listings.get(oldUrl);
      const newUrl = named && files.find(oldUrl)?.url;
      if (newUrl && !this.hasRead(newUrl)) this.#listings.set(newUrl, named);
    }
    this.#forgetOrphans();
  }

  /** Also allows the target to which an allowed URL redirects. */
  alias(target: string, url: string): void {
    this.#aliases.delete(target);
    this.#aliases.set(target, url);
    const [oldest] = this.#aliases.keys();
    if (oldest !== undefined && this.#aliases.size > MAX_ALIASES) this.#aliases.delete(oldest);
  }

  #findNamed(url: string | undefined): AllowedUrl | undefined {
    if (url === undefined) return undefined;
    if (url === this.#playlistUrl) return { url, kind: 'playlist' };
    if (url === this.#fallbackUrl) return { url, kind: 'image' };
    let found: AllowedUrl | undefined;
    const unsignedUrl = withoutSignature(url);
    for (const files of this.#listings.values()) {
      const file = files.find(url, unsignedUrl);
      if (!file || (file.grace?.untilMs ?? Infinity) <= this.#clock.monotonicMs()) continue;
      // One playlist may merely prefetch a file that another plays as a listing, and the listing must win.
      if (!found || isListing(file)) found = { url: file.url, kind: file.kind };
    }
    return found;
  }

  /** Drops the listings to which the playlist no longer leads. */
  #forgetOrphans(): void {
    const orphans = new Set(this.#listings.keys());
    const reached = [this.#playlistUrl];
    orphans.delete(this.#playlistUrl);
    for (const url of reached) {
      const files = this.#listings.get(url);
      if (!files) continue;
      // Either may have thousands, so the smaller is walked.
      const candidates = files.size < orphans.size ? files.urls() : orphans;
      for (const each of candidates) if (files.has(each) && orphans.delete(each)) reached.push(each);
    }
    for (const url of orphans) this.#listings.delete(url);
  }
}
