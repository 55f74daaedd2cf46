// Turns the player's status into the rows of the service overlay.

import type { Drawing, Status } from '../../index.ts';
import type { Clock } from '../../shared/clock.ts';

const STATES = { loading: 'Loading', playing: 'Playing', fallback: 'Nothing to play' };
const VIDEO_PATHS = { textures: 'Copied into the picture', planes: 'Shown directly' };
const MAX_ITEMS = 4;
const MAX_NAME_CHARACTERS = 60;
const MAX_GOOD_OFFSET_MS = 60_000;

export type StatusRow = readonly [name: string, value: string, tone?: 'good' | 'bad' | ''];

export function statusRowsOf(status: Status, drawing: Drawing | null, clock: Clock): Record<string, StatusRow[]> {
  return {
    Release: releaseRows(status),
    Storage: storageRows(status),
    Screen: screenRows(status, clock),
    Drawing: drawingRows(status, drawing),
  };
}

/** Formats a time in the schedules' time zone. The Swedish locale is used because it writes dates as ISO 8601 does. */
export function timeOf(instant: string | number, { timeZone }: Status): string {
  return new Date(instant).toLocaleString('sv', { timeZone: timeZone ?? undefined });
}

function releaseRows(status: Status): StatusRow[] {
  const { state, playlist, release, checkedAt, playing } = status;
  return [
    ['State', STATES[state], state === 'fallback' ? 'bad' : 'good'],
    ['Playlist', playlist ?? 'None'],
    ['Stored', release?.storedAt ? timeOf(release.storedAt, status) : 'Not yet'],
    ['Checked', checkedAt ? timeOf(checkedAt, status) : 'Not since the start'],
    ['On screen', namesOf(playing)],
  ];
}

/**
 * Names only the last few items, since the first are usually the background. A `data:` URL is not shown, as it is no
 * name.
 */
function namesOf(playing: Status['playing']): string {
  const all = playing.flatMap(({ src, id }) => (src?.startsWith('data:') ? id : (src ?? id)) ?? []);
  const names = [...new Set(all)].slice(-MAX_ITEMS).map((name) => name.slice(-MAX_NAME_CHARACTERS));
  if (names.length === 0) return playing.length > 0 ? `${playing.length} unnamed` : 'Nothing';
  const more = playing.length - names.length;
  return `${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

function storageRows({ offlineReady, release, storage }: Status): StatusRow[] {
  return [
    ['Offline', offlineReady ? 'Ready to restart' : 'Not ready', offlineReady ? 'good' : 'bad'],
    ['Files', release ? `${release.files} (${sizeOf(release.bytes)})` : 'None'],
    [
      'Used',
      storage
        ? sizeOf(storage.usageBytes) + (storage.isQuotaNominal ? '' : ` of ${sizeOf(storage.quotaBytes)}`)
        : 'Unknown',
    ],
    ['Kept', storage ? (storage.isPersistent ? 'For good' : 'Until the disk runs short') : 'Unknown'],
    ['Network', navigator.onLine ? 'Connected' : 'Disconnected', navigator.onLine ? '' : 'bad'],
  ];
}

function screenRows(status: Status, clock: Clock): StatusRow[] {
  const { timeZone, clockOffsetMs, playerId } = status;
  return [
    ['Clock', timeOf(clock.epochMs(), status)],
    ['Drift', driftOf(clockOffsetMs), Math.abs(clockOffsetMs ?? 0) > MAX_GOOD_OFFSET_MS ? 'bad' : ''],
    ['Zone', timeZone ?? 'Unknown'],
    ['Up for', durationOf(clock.monotonicMs())],
    ['Player id', playerId ?? 'None'],
  ];
}

function drawingRows({ renderer }: Status, drawing: Drawing | null): StatusRow[] {
  const pixels = [innerWidth, innerHeight].map((length) => Math.round(length * devicePixelRatio)).join('×');
  const { frameTimes, videoPath, videos = [] } = drawing ?? {};
  const times =
    frameTimes && `Every ${Math.round(frameTimes.medianMs)} ms; one in 20 takes ${Math.round(frameTimes.slowMs)} ms`;
  return [
    ['Renderer', `${renderer ?? 'None yet'}, ${pixels}`],
    ['Frames', times ?? 'Nothing has moved yet'],
    ['Videos', videoPath ? VIDEO_PATHS[videoPath] : 'Unknown'],
    ...videos.slice(0, MAX_ITEMS).map(({ isInHardware, frames, droppedFrames }): StatusRow => {
      const where = isInHardware === null ? 'Unknown' : `In ${isInHardware ? 'hardware' : 'software'}`;
      return ['Decoding', `${where}, ${droppedFrames} of ${frames} dropped`, droppedFrames > frames / 100 ? 'bad' : ''];
    }),
  ];
}

function driftOf(offsetMs: number | null): string {
  if (offsetMs === null) return 'Unknown';
  if (offsetMs === 0) return 'In step with the server';
  return `${durationOf(Math.abs(offsetMs))} ${offsetMs > 0 ? 'behind' : 'ahead of'} the server`;
}

function sizeOf(bytes: number): string {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGT'[power]}B`;
}

function durationOf(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  const minutes = Math.floor(ms / 60_000);
  const hours = Math.floor(minutes / 60);
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${Math.round(ms / 1000)} s`;
}
