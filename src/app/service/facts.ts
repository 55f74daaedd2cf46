// What the service overlay says, in words.

import type { Status } from '../../index.ts';

const STATES = { loading: 'Loading', playing: 'Playing', fallback: 'Nothing to play' };

export type Fact = readonly [name: string, value: string, tone?: 'good' | 'bad' | ''];

/** What the browser knows, and the player does not. */
export interface Surroundings extends StorageEstimate {
  readonly isPersistent?: boolean;
}

export async function surroundings(): Promise<Surroundings> {
  try {
    return { ...(await navigator.storage.estimate()), isPersistent: await navigator.storage.persisted() };
  } catch {
    return {};
  }
}

export function topicsOf(status: Status, { usage, quota, isPersistent }: Surroundings) {
  const { state, playing, offlineReady, renderer } = status;
  const topics: Record<string, Fact[]> = {
    Release: [
      ['State', STATES[state], state === 'fallback' ? 'bad' : 'good'],
      [
        'On screen',
        playing
          .map(({ src, id }) => src ?? id)
          .filter(Boolean)
          .join(', ')
          .slice(0, 200) || 'Nothing',
      ],
    ],
    Storage: [
      ['Offline', offlineReady ? 'Ready to restart' : 'Not ready', offlineReady ? 'good' : 'bad'],
      ['Used', usage === undefined || quota === undefined ? 'Unknown' : `${sizeOf(usage)} of ${sizeOf(quota)}`],
      ['Kept', isPersistent ? 'For good' : 'Until the disk runs short'],
      ['Network', navigator.onLine ? 'Connected' : 'Disconnected', navigator.onLine ? '' : 'bad'],
    ],
    Screen: [
      ['Clock', timeOf(Date.now(), status)],
      ['Zone', zoneOf(status)],
      [
        'Renderer',
        `${renderer ?? 'None yet'}, ${innerWidth}×${innerHeight} at ${Number(devicePixelRatio.toFixed(2))}×`,
      ],
      ['Up for', spanOf(performance.now())],
    ],
  };
  return Object.entries(topics).map(([title, facts]) => ({ title, facts }));
}

/** In the zone of the schedules. Swedes write dates as ISO does. */
export function timeOf(instant: string | number, status: Status): string {
  return new Date(instant).toLocaleString('sv', { timeZone: zoneOf(status) });
}

function zoneOf(_status: Status): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

function sizeOf(bytes: number): string {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGT'[power]}B`;
}

function spanOf(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  const hours = Math.floor(minutes / 60);
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${Math.round(ms / 1000)} s`;
}
