// Formats numbers, times and statuses for the dashboard.

import type { StatusMessage } from '../protocol/messages.ts';
import { isScreenName } from '../protocol/topics.ts';

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

const counts = new Intl.NumberFormat('en');
const dateTimes = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export const formatCount = (number: number): string => counts.format(number);

export const formatScreenCount = (number: number): string => `${formatCount(number)} screen${number === 1 ? '' : 's'}`;

function formatUnit(number: number, unit: string): string {
  return number.toLocaleString('en', { style: 'unit', unit, maximumFractionDigits: number < 10 ? 1 : 0 });
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return formatUnit(Math.round(ms), 'millisecond');
  const [unit, unitMs] = UNITS.find(([, each]) => ms >= 2 * each) ?? ['second', 1000];
  return formatUnit(Math.round(ms / unitMs), unit);
}

export const formatAgo = (epochMs: number, nowEpochMs: number): string =>
  nowEpochMs - epochMs < 5000 ? 'just now' : `${formatDuration(nowEpochMs - epochMs)} ago`;

export const formatBytes = (bytes: number): string =>
  bytes < 1e9 ? formatUnit(bytes / 1e6, 'megabyte') : formatUnit(bytes / 1e9, 'gigabyte');

/** The instant comes from a screen, and so may be no valid date. */
export function formatDateTime(instant: string | number | null | undefined): string {
  const date = new Date(instant ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? 'Not stored' : dateTimes.format(date);
}

export function describeClock({ clockOffsetMs: ms }: StatusMessage): string {
  if (ms === null) return 'Unknown';
  return ms === 0 ? 'On time' : `${formatDuration(Math.abs(ms))} ${ms > 0 ? 'slow' : 'fast'}`;
}

export function fileNameOf(address: string): string {
  return (
    address
      .replace(/[?#].*/s, '')
      .split('/')
      .findLast(Boolean) ?? address
  );
}

export function describePlaying({ state, playing }: StatusMessage): string {
  if (state !== 'playing') return state === 'loading' ? 'Loading' : 'Nothing to play';
  return (
    [...new Set(playing.map(({ id, src }) => (src ? fileNameOf(src) : (id ?? 'unnamed'))))].join(', ') || 'Nothing'
  );
}

export function describeScope(scope: string): string {
  if (scope === '') return 'every screen';
  return isScreenName(scope) ? scope : `the group ${scope}`;
}
