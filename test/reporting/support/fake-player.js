import { onTestFinished } from 'vitest';

/** As much of a `Player` as reporting and the fleet use. `faults` has each fault's message by its code and subject. */
export function fakePlayer(members = {}) {
  const lifetime = new AbortController();
  onTestFinished(() => lifetime.abort());
  const status = {
    ...{ state: 'playing', offlineReady: true, playing: [], faults: [], storage: null, clockOffsetMs: null },
    ...{ playlist: 'http://localhost/index.smil', release: { storedAt: null, files: 0, bytes: 0 } },
    ...{ playerId: 'till', playerName: null, timeZone: 'UTC', renderer: 'canvas' },
  };
  const faults = new Map();
  const player = new EventTarget();
  return Object.assign(player, {
    signal: lifetime.signal,
    subscriptions: [],
    faults,
    status: () => status,
    currentPlays: () => [],
    faultHistory: () => [],
    holdings: () => [],
    capture: () => null,
    setFault: (code, subject, message) =>
      message === undefined ? faults.delete(`${code} ${subject}`) : faults.set(`${code} ${subject}`, message),
    changeStatus(changes) {
      Object.assign(status, changes);
      player.dispatchEvent(new Event('statuschange'));
    },
    endPlay: (detail) => player.dispatchEvent(new CustomEvent('playend', { detail })),
    ...members,
  });
}
