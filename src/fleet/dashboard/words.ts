// Figures and names as people read them.

import type { StatusMessage } from '../protocol/messages.ts';
import { isScreenName } from '../protocol/topics.ts';

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

const counts = new Intl.NumberFormat('en');
const moments = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export const countOf = (number: number): string => counts.format(number);

export const screensOf = (number: number): string => `${countOf(number)} screen${number === 1 ? '' : 's'}`;

function amountOf(number: number, unit: string): string {
  return number.toLocaleString('en', { style: 'unit', unit, maximumFractionDigits: number < 10 ? 1 : 0 });
}

export function lengthOf(ms: number): string {
  if (ms < 1000) return amountOf(Math.round(ms), 'millisecond');
  const [unit, unitMs] = UNITS.find(([, each]) => ms >= 2 * each) ?? ['second', 1000];
  return amountOf(Math.round(ms / unitMs), unit);
}

export const agoOf = (epochMs: number, nowEpochMs: number): string =>
  nowEpochMs - epochMs < 5000 ? 'just now' : `${lengthOf(nowEpochMs - epochMs)} ago`;

export const bytesOf = (bytes: number): string =>
  bytes < 1e9 ? amountOf(bytes / 1e6, 'megabyte') : amountOf(bytes / 1e9, 'gigabyte');

/** A screen may say anything. */
export function momentOf(instant: string | number | null | undefined): string {
  const date = new Date(instant ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? 'Not stored' : moments.format(date);
}

export function clockOf({ clockOffsetMs: ms }: StatusMessage): string {
  if (ms === null) return 'Unknown';
  return ms === 0 ? 'On time' : `${lengthOf(Math.abs(ms))} ${ms > 0 ? 'slow' : 'fast'}`;
}

export function fileOf(address: string): string {
  return (
    address
      .replace(/[?#].*/s, '')
      .split('/')
      .findLast(Boolean) ?? address
  );
}

export function playingOf({ state, playing }: StatusMessage): string {
  if (state !== 'playing') return state === 'loading' ? 'Loading' : 'Nothing to play';
  return [...new Set(playing.map(({ id, src }) => (src ? fileOf(src) : (id ?? 'unnamed'))))].join(', ') || 'Nothing';
}

export function scopeOf(scope: string): string {
  if (scope === '') return 'every screen';
  return isScreenName(scope) ? scope : `the group ${scope}`;
}
