export const statusWith = (changes) => ({
  sentEpochMs: Date.now(),
  version: '0.1.0',
  state: 'playing',
  offlineReady: true,
  playing: [{ id: 'menu', src: 'media/menu.png', region: 'main' }],
  faults: [],
  playlist: 'https://signs.example/menu.smil',
  release: { storedAt: '2026-06-01T06:00:00.000Z', files: 24, bytes: 310e6 },
  storage: { usageBytes: 320e6, quotaBytes: 8e9 },
  clockOffsetMs: 0,
  timeZone: 'Europe/Berlin',
  renderer: 'webgl',
  playerId: '2f6c1f0e-7a55-4b0e-9a53-0c1d6f3b8e21',
  uptimeMs: 86_400_000,
  queuedPlays: 0,
  ...changes,
});

export function playWith({ beganAtMs = Date.UTC(2026, 5, 1, 12), ...changes }) {
  const item = { itemId: 'spot', src: 'spot.mp4', region: 'main', contentId: null };
  return {
    ...item,
    beganAtMs,
    endedAtMs: beganAtMs + 10_000,
    shownMs: 10_000,
    completed: true,
    fault: null,
    ...changes,
  };
}
