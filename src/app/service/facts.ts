// What the service overlay says, in words.

import type { Drawing, Status } from '../../index.ts';

const STATES = { loading: 'Loading', playing: 'Playing', fallback: 'Nothing to play' };
const MAX_ITEMS = 4;
const MAX_NAME_CHARACTERS = 60;
const CLOCK_ASTRAY_MS = 60_000;

export type Fact = readonly [name: string, value: string, tone?: 'good' | 'bad' | ''];

export function topicsOf(status: Status, drawing: Drawing | null): Record<string, Fact[]> {
  return {
    Release: releaseFacts(status),
    Storage: storageFacts(status),
    Screen: screenFacts(status),
    Drawing: drawingFacts(status, drawing),
  };
}

/** In the zone of the schedules. Swedes write dates as ISO does. */
export function timeOf(instant: string | number, { timeZone }: Status): string {
  return new Date(instant).toLocaleString('sv', { timeZone: timeZone ?? undefined });
}

function releaseFacts(status: Status): Fact[] {
  const { state, playlist, release, checkedAt, playing } = status;
  const names = new Set(playing.map(({ src, id }) => (src ?? id ?? 'unnamed').slice(0, MAX_NAME_CHARACTERS)));
  return [
    ['State', STATES[state], state === 'fallback' ? 'bad' : 'good'],
    ['Playlist', playlist ?? 'None'],
    ['Stored', release?.storedAt ? timeOf(release.storedAt, status) : 'Not yet'],
    ['Checked', checkedAt ? timeOf(checkedAt, status) : 'Not since the start'],
    ['On screen', [...names].slice(0, MAX_ITEMS).join(', ') || 'Nothing'],
  ];
}

function storageFacts({ offlineReady, release, storage }: Status): Fact[] {
  return [
    ['Offline', offlineReady ? 'Ready to restart' : 'Not ready', offlineReady ? 'good' : 'bad'],
    ['Files', release ? `${release.files} (${sizeOf(release.bytes)})` : 'None'],
    ['Used', storage ? `${sizeOf(storage.usageBytes)} of ${sizeOf(storage.quotaBytes)}` : 'Unknown'],
    ['Kept', storage ? (storage.isPersistent ? 'For good' : 'Until the disk runs short') : 'Unknown'],
    ['Network', navigator.onLine ? 'Connected' : 'Disconnected', navigator.onLine ? '' : 'bad'],
  ];
}

function screenFacts(status: Status): Fact[] {
  const { timeZone, clockOffsetMs, playerId } = status;
  return [
    ['Clock', timeOf(Date.now(), status)],
    ['Drift', driftOf(clockOffsetMs), Math.abs(clockOffsetMs ?? 0) > CLOCK_ASTRAY_MS ? 'bad' : ''],
    ['Zone', timeZone ?? 'Unknown'],
    ['Up for', spanOf(performance.now())],
    ['Player id', playerId ?? 'None'],
  ];
}

function drawingFacts({ renderer }: Status, drawing: Drawing | null): Fact[] {
  const pixels = [innerWidth, innerHeight].map((length) => Math.round(length * devicePixelRatio)).join('×');
  const { frameTimes, videoPath = 'Unknown', videos = [] } = drawing ?? {};
  const times =
    frameTimes && `${frameTimes.medianMs.toFixed(1)} ms; one in 20 takes ${frameTimes.slowMs.toFixed(1)} ms`;
  return [
    ['Renderer', `${renderer ?? 'None yet'}, ${pixels}`],
    ['Frames', times ?? 'Nothing has moved yet'],
    ['Videos as', videoPath],
    ...videos.slice(0, MAX_ITEMS).map(({ isInHardware, frames, droppedFrames }): Fact => {
      const where = isInHardware === null ? 'Unknown' : `In ${isInHardware ? 'hardware' : 'software'}`;
      return ['Decoding', `${where}, ${droppedFrames} of ${frames} dropped`, droppedFrames > frames / 100 ? 'bad' : ''];
    }),
  ];
}

function driftOf(offsetMs: number | null): string {
  if (offsetMs === null) return 'Unknown';
  if (offsetMs === 0) return 'In step with the server';
  return `${spanOf(Math.abs(offsetMs))} ${offsetMs > 0 ? 'behind' : 'ahead of'} the server`;
}

function sizeOf(bytes: number): string {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGT'[power]}B`;
}

function spanOf(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  const minutes = Math.floor(ms / 60_000);
  const hours = Math.floor(minutes / 60);
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${Math.round(ms / 1000)} s`;
}
