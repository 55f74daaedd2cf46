// Reads how a playlist asks to be kept up to date: the Refresh meta, with signageOS's attributes.

import { type Attributes, BOOLEAN, numbers, type Syntax } from './attributes.ts';
import type { Caching } from './caching.ts';
import type { Document } from './document.ts';
import { MINUTE_MS, parseClockMs, SECOND_MS, WEEK_MS } from './values/clock.ts';
import type { XmlElement } from './xml/tree.ts';

export interface Refresh {
  /** How often the playlist is checked for changes. */
  readonly playlistMs: number;
  /** How often its files are. `Infinity` where they are checked only along with a changed playlist. */
  readonly filesMs: number;
  /** How long a check waits for the server's answer, if the playlist says. */
  readonly timeoutMs: number | undefined;
  /** A file is skipped while its check gives one of these. */
  readonly skipStatuses: readonly number[];
  /** A file is fetched whenever its check gives one of these. */
  readonly updateStatuses: readonly number[];
  /** A file is skipped while its `playCheckUrl` gives one of these. */
  readonly skipPlaybackStatuses: readonly number[];
  /** A file counts as changed when its check redirects to another address than before. */
  readonly goesByLocation: boolean;
  /** By URL, for the files whose elements have caching attributes. */
  readonly files: ReadonlyMap<string, Caching>;
}

export const DEFAULT_REFRESH: Refresh = {
  playlistMs: MINUTE_MS,
  filesMs: MINUTE_MS,
  timeoutMs: undefined,
  skipStatuses: [],
  updateStatuses: [],
  skipPlaybackStatuses: [],
  goesByLocation: false,
  files: new Map(),
};

export const INTERVAL: Syntax<number> = {
  expected: 'a number of seconds above 0',
  parse(text) {
    // As in HTML, an address may follow.
    const ms = parseClockMs(text.replace(/\s*;.*/s, ''));
    return ms ? Math.min(Math.max(ms, SECOND_MS), WEEK_MS) : undefined;
  },
};

const MILLISECONDS = numbers('a number of milliseconds above 0', (ms) => ms > 0 && ms <= WEEK_MS);

const STATUSES: Syntax<number[]> = {
  expected: 'a list of HTTP statuses such as 403,404',
  parse(text) {
    const statuses = text.split(/[\s,]+/).filter(Boolean);
    // A 5xx status is about the server and not the file, so it is left out.
    return statuses.every((status) => /^[1-5]\d\d$/.test(status))
      ? statuses.map(Number).filter((status) => status < 500)
      : undefined;
  },
};

export function readRefresh(
  head: XmlElement | undefined,
  attributesOf: (element: XmlElement) => Attributes,
  files: Refresh['files'],
): Refresh {
  const xml = head?.children.findLast(
    ({ name, attributes }) =>
      name === 'meta' && /^\s*refresh\s*$/i.test(attributes.get('http-equiv') ?? attributes.get('name') ?? ''),
  );
  if (!xml) return { ...DEFAULT_REFRESH, files };

  const meta = attributesOf(xml);
  const filesMs = meta.read('contentRefresh', INTERVAL) ?? meta.read('content', INTERVAL) ?? DEFAULT_REFRESH.filesMs;
  return {
    playlistMs: meta.read('smilFileRefresh', INTERVAL) ?? filesMs,
    filesMs: meta.read('onlySmilUpdate', BOOLEAN) === 'true' ? Infinity : filesMs,
    timeoutMs: meta.read('timeOut', MILLISECONDS),
    skipStatuses: meta.read('skipContentOnHttpStatus', STATUSES) ?? [],
    updateStatuses: meta.read('updateContentOnHttpStatus', STATUSES) ?? [],
    skipPlaybackStatuses: meta.read('skipPlaybackOnHttpStatus', STATUSES) ?? [],
    goesByLocation: meta.text('updateMechanism')?.toLowerCase() === 'location',
    files,
  };
}

/** Every `updateCheckUrl` and `playCheckUrl` of a playlist. */
export function checkUrlsOf({ refresh }: Document): string[] {
  const urls = [...refresh.files.values()].flatMap(({ checkUrl, playCheckUrl }) => [checkUrl, playCheckUrl]);
  return [...new Set(urls.filter((url) => url !== undefined))];
}
