// Reads how an element wants its file stored and checked: `prefetch`, `cacheControl`, `systemCache` and signageOS's checks.

import { type Attributes, BOOLEAN, type Syntax } from './attributes.ts';
import type { Expression, Media, Prefetch } from './document.ts';
import { resolveUrl } from './media.ts';
import { INTERVAL } from './refresh.ts';
import { parseClockMs } from './values/clock.ts';

export interface Caching {
  /** The address to ask whether the file has changed, in place of the file's own. */
  readonly checkUrl?: string;
  readonly checkEveryMs?: number;
  /** The file is checked at every poll of the playlist, even if that means downloading it. */
  readonly isAlwaysChecked?: boolean;
  /** The file is skipped while its server cannot be reached. */
  readonly needsServer?: boolean;
  /** The address to ask whether the file may play. */
  readonly playCheckUrl?: string;
  /** The file is skipped while `playCheckUrl` cannot be reached. */
  readonly needsPlayCheck?: boolean;
  /** How much of the file a `prefetch` asks for. */
  readonly portion?: PrefetchAmount;
  readonly bitsPerSecond?: number;
}

export type PrefetchAmount = { readonly count: number } | { readonly fraction: number };

const CHECK_ATTRIBUTES = new Set(['updateCheckUrl', 'updateCheckInterval', 'allowLocalFallback', 'playCheckUrl']);

function amounts(expected: string, parseCount: (text: string) => number | undefined): Syntax<PrefetchAmount> {
  return {
    expected: `${expected} or a percentage`,
    parse(text) {
      // SMIL takes 0% as if it had not been written.
      if (/^\d+(\.\d+)?%$/.test(text)) return { fraction: Math.min(Number.parseFloat(text) / 100, 1) || 1 };
      const count = parseCount(text);
      return count ? { count } : undefined;
    },
  };
}

const whole = (text: string) => (/^\d+$/.test(text) ? Number(text) : undefined);
const MEDIA_SIZE = amounts('a number of bytes', whole);
const MEDIA_TIME = amounts('a time', parseClockMs);
const BANDWIDTH = amounts('bits per second', whole);

/** Merges an element's caching attributes into `files`, with those of other elements that name the same file. */
export function collectCaching(
  element: Media | Prefetch,
  attributes: Attributes,
  baseUrl: string,
  files: Map<string, Caching>,
): void {
  const caching = element.type === 'prefetch' ? readPrefetch(attributes) : readChecks(element, attributes, baseUrl);
  if (!caching || !element.source) return;
  const stated = Object.entries(caching).filter(([, value]) => value);
  const { url } = element.source;
  if (stated.length > 0) files.set(url, { ...files.get(url), ...Object.fromEntries(stated) });
}

function readPrefetch(attributes: Attributes): Caching {
  const time = attributes.read('mediaTime', MEDIA_TIME);
  const bandwidth = attributes.read('bandwidth', BANDWIDTH);
  return {
    // A time, or a share of the bandwidth, cannot be turned into bytes before the download.
    portion: attributes.read('mediaSize', MEDIA_SIZE) ?? (time && 'fraction' in time ? time : undefined),
    bitsPerSecond: bandwidth && 'count' in bandwidth ? bandwidth.count : undefined,
  };
}

function readChecks({ params }: Media, attributes: Attributes, baseUrl: string): Caching | undefined {
  const isAlwaysChecked = params.get('cacheControl')?.trim().toLowerCase() === 'nocache';
  if (!isAlwaysChecked && !attributes.hasAny(CHECK_ATTRIBUTES)) return undefined;
  const url = urls(baseUrl);
  return {
    isAlwaysChecked,
    checkUrl: attributes.read('updateCheckUrl', url),
    checkEveryMs: attributes.read('updateCheckInterval', INTERVAL),
    needsServer: attributes.read('allowLocalFallback', BOOLEAN) === 'false',
    playCheckUrl: attributes.read('playCheckUrl', url),
    needsPlayCheck: attributes.read('playCheckSkipOnError', BOOLEAN) === 'true',
  };
}

function urls(baseUrl: string): Syntax<string> {
  return { expected: 'an address', parse: (text) => resolveUrl(text, baseUrl) };
}

/** `systemCache` is one more condition on an element: that the file which it names is stored. */
export function withSystemCache(
  expr: Expression | undefined,
  attributes: Attributes,
  baseUrl: string,
): Expression | undefined {
  const src = attributes.text('systemCache');
  if (src === undefined) return expr;
  const source = { src, url: resolveUrl(src, baseUrl) ?? src };
  return {
    source: expr?.source ?? `smil-cache('${src}')`,
    holds: (context) => context.isStored(source) && (expr?.holds(context) ?? true),
    lastsForMs: (context) => expr?.lastsForMs(context) ?? Infinity,
    weeklyForMs: (context) => expr?.weeklyForMs(context) ?? Infinity,
  };
}
