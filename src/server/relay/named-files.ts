import { withoutSignature } from '../../smil/signatures.ts';
import type { FileReference } from '../listing.ts';

/**
 * How long a file may stay allowed after its listing has dropped it. A stream plays on while the next release is
 * downloaded, and a player lags behind a live manifest.
 */
const GRACE_MS = 10 * 60_000;
const STREAM_KINDS = new Set<FileReference['kind']>(['stream', 'manifest', 'segment']);
/**
 * Some servers put a new stamp in each address of each answer, while the page still downloads those of an earlier one.
 * The addresses of this many earlier answers stay allowed.
 */
const STAMPED_ANSWERS = 20;

interface AllowListEntry {
  readonly url: string;
  readonly kind: FileReference['kind'];
  /** Set once its listing has dropped it: when it stops being allowed, and how many more answers it outlasts. */
  readonly grace?: { readonly untilMs: number; readonly answers: number };
}

/** The files that one copy of a listing names, and those of earlier copies that a page may still be using. */
export class NamedFiles {
  readonly #byUrl = new Map<string, AllowListEntry>();
  readonly #byUnsignedUrl = new Map<string, AllowListEntry>();

  constructor(names: readonly FileReference[], earlier: NamedFiles | undefined, nowMs: number) {
    for (const { url, kind } of names) {
      const file = { url, kind };
      this.#byUrl.set(url, file);
      this.#byUnsignedUrl.set(withoutSignature(url), file);
    }
    const paths = new Set(names.map(({ url }) => withoutQuery(url)));
    for (const file of earlier?.all() ?? []) {
      if (this.find(file.url)) continue;
      const { untilMs, answers } = file.grace ?? { untilMs: nowMs + GRACE_MS, answers: answersOutlasted(file, paths) };
      if (untilMs > nowMs && answers > 0)
        this.#byUrl.set(file.url, { ...file, grace: { untilMs, answers: answers - 1 } });
    }
  }

  get size(): number {
    return this.#byUrl.size;
  }

  all(): Iterable<AllowListEntry> {
    return this.#byUrl.values();
  }

  urls(): Iterable<string> {
    return this.#byUrl.keys();
  }

  has(url: string): boolean {
    return this.#byUrl.has(url);
  }

  /** A file that is signed is found whatever its signature, since a server may make a new one for each answer. */
  find(url: string, unsignedUrl = withoutSignature(url)): AllowListEntry | undefined {
    const exact = this.#byUrl.get(url);
    if (exact || unsignedUrl === url) return exact;
    const signed = this.#byUnsignedUrl.get(unsignedUrl);
    return signed?.url === unsignedUrl ? undefined : signed;
  }
}

function answersOutlasted({ url, kind }: AllowListEntry, namedPaths: ReadonlySet<string>): number {
  if (STREAM_KINDS.has(kind)) return Infinity;
  return namedPaths.has(withoutQuery(url)) ? STAMPED_ANSWERS : 0;
}

function withoutQuery(url: string): string {
  return url.replace(/\?.*/s, '');
}
