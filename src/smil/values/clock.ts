// Clock values, offsets and clip times, and the units of time.

import type { Syntax } from '../attributes.ts';
import type { ClipTime } from '../document.ts';

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
export const WEEK_MS = 7 * DAY_MS;

const METRICS_MS: Readonly<Record<string, number>> = { h: HOUR_MS, min: MINUTE_MS, s: SECOND_MS, ms: 1 };

/** `02:30:03`, `02:33`, `3.2h`, `45min`, `30s`, `5ms` or `12.467`, in milliseconds. */
export function parseClockMs(text: string): number | undefined {
  const timecount = /^(\d+(?:\.\d*)?|\.\d+)(h|min|s|ms)?$/.exec(text);
  if (timecount) return tidy(Number(timecount[1]) * (METRICS_MS[timecount[2] ?? 's'] ?? SECOND_MS));

  const clock = /^(?:(\d+):)?([0-5]?\d):([0-5]\d(?:\.\d+)?)$/.exec(text);
  if (!clock) return undefined;
  return tidy(Number(clock[1] ?? 0) * HOUR_MS + Number(clock[2]) * MINUTE_MS + Number(clock[3]) * SECOND_MS);
}

/** Rounds away what binary fractions leave behind: 1.1 × 1000 is not quite 1100. */
function tidy(ms: number): number | undefined {
  const rounded = Math.round(ms * 1e4) / 1e4;
  return Number.isFinite(rounded) ? rounded : undefined;
}

export function parseOffsetMs(text: string): number | undefined {
  const ms = parseClockMs(text.replace(/^[+-]\s*/, ''));
  return ms && text.startsWith('-') ? -ms : ms;
}

export const CLOCK_MS: Syntax<number> = { expected: 'a time such as 5s, 500ms or 01:30', parse: parseClockMs };

export const CLIP_TIME: Syntax<ClipTime> = {
  expected: 'a time such as 5s, npt=5s, smpte=00:00:05:12 or marker=#name',
  parse(text) {
    const [, metric = 'npt', value = ''] = /^(?:([\w-]+)\s*=\s*)?(.*)$/s.exec(text) ?? [];
    if (metric === 'marker') return value ? { marker: value.replace(/^#/, '') } : undefined;
    const ms = metric === 'npt' ? parseClockMs(value) : parseSmpteMs(metric, value);
    return ms === undefined ? undefined : { ms };
  },
};

function parseSmpteMs(metric: string, text: string): number | undefined {
  const code = /^(\d+):([0-5]\d):([0-5]\d)(?::(\d\d(?:\.\d\d)?))?$/.exec(text);
  if (!code) return undefined;
  const minutes = Number(code[1]) * 60 + Number(code[2]);
  const seconds = minutes * 60 + Number(code[3]);
  const frames = Number(code[4] ?? 0);

  if (metric === 'smpte-25' && frames < 25) return tidy((seconds + frames / 25) * SECOND_MS);
  if ((metric === 'smpte' || metric === 'smpte-30-drop') && frames < 30) {
    // NTSC runs at 30000/1001 frames a second and skips two frame numbers in nine minutes out of ten.
    const dropped = 2 * (minutes - Math.floor(minutes / 10));
    return tidy(((seconds * 30 + frames - dropped) * 1001) / 30);
  }
  return undefined;
}
