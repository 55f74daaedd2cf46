// What one element asks about the storing of its file: `prefetch`, `cacheControl`, `systemCache` and signageOS's checks.

import { type Attributes, BOOLEAN, type Syntax } from './attributes.ts';
import type { Expression, Media, Prefetch } from './document.ts';
import { resolveUrl } from './media.ts';
import { INTERVAL } from './refresh.ts';
import { parseClockMs } from './values/clock.ts';

export interface Caching {
  /** Asked in the file's place whether it has changed. */
  readonly checkUrl?: string;
  readonly checkEveryMs?: number;
  /** It is checked with every poll of the playlist, whatever that costs. */
  readonly isAlwaysChecked?: boolean;
  /** It is skipped while its server cannot be asked. */
  readonly needsServer?: boolean;
  /** Asked whether it may play. */
  readonly playCheckUrl?: string;
  readonly needsPlayCheck?: boolean;
  /** How much of it a `prefetch` wants. */
  readonly portion?: Amount;
  readonly bitsPerSecond?: number;
}

export type Amount = { readonly count: number } | { readonly fraction: number };

const CHECK_ATTRIBUTES = new Set(['updateCheckUrl', 'updateCheckInterval', 'allowLocalFallback', 'playCheckUrl']);

function amounts(expected: string, parseCount: (text: string) => number | undefined): Syntax<Amount> {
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

/** Adds an element's wishes to those of the others that name its file. */
export function noteCaching(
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
    // Neither a file's length in time nor the speed of the line is known beforehand.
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
