// Reads a player's `Status` from its parts, and tells listeners when that has changed.

import type { ContentManager } from '../content/content-manager.ts';
import { NO_CONTENT } from '../content/content-manager.ts';
import type { NotificationTracker } from '../input/notification-tracker.ts';
import type { FallbackImage } from '../playback/fallback-image.ts';
import type { PlaybackController } from '../playback/playback-controller.ts';
import type { Presentation } from '../playback/presentation.ts';
import { playingItemsOf } from '../playback/presented-frame.ts';
import type { Compositor } from '../render/compositor.ts';
import type { Settings } from '../settings/resolve.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { coalesced } from '../shared/emitter.ts';
import type { FaultCode, FaultList } from '../shared/faults.ts';
import type { CorrectedClock } from '../sync/corrected-clock.ts';
import type { EventDispatcher } from './event-dispatcher.ts';
import type { Status } from './status.ts';

/** With one of these faults and nothing on the screen, nothing is on its way either. */
const BLOCKING_FAULTS: readonly FaultCode[] = [
  'playlist/none',
  'playlist/unreachable',
  'playlist/unreadable',
  'player/error',
];

/** The parts that the status is read from. */
interface StatusSources {
  readonly faults: FaultList;
  readonly clock: Pick<CorrectedClock, 'offsetMs'>;
  readonly isPageStored: boolean;
  readonly settings?: Settings;
  readonly content?: Pick<ContentManager, 'status'>;
  readonly screen?:
    | {
        readonly compositor: Compositor;
        readonly playback: PlaybackController;
        readonly fallback: FallbackImage;
        readonly notifications: NotificationTracker;
      }
    | undefined;
}

export function statusOf({ faults, clock, isPageStored, settings, content, screen }: StatusSources): Status {
  const presentation = screen?.playback.current;
  const files = presentation?.files;
  const items = presentation?.lastFrame ? playingItemsOf(presentation.lastFrame) : [];
  const anchorEpochMs = presentation?.playhead.anchorEpochMs;
  const fallbackShown = screen?.fallback.isShown ?? false;
  return {
    state: fallbackShown || hasNothingToPlay(presentation, faults) ? 'fallback' : presentation ? 'playing' : 'loading',
    fallbackShown,
    offlineReady: isPageStored && files?.isDurable === true && !screen?.fallback.isPending,
    renderer: screen?.compositor.rendererName ?? null,
    playing: items.map((item) => ({ ...item, src: item.src && withoutCredentials(item.src) })),
    notifications:
      screen?.notifications.up.map(({ name, epochMs }) => ({ name, at: new Date(epochMs).toJSON() })) ?? [],
    faults: [...faults.all, ...(files?.faults.all ?? [])],
    ...(content?.status ?? NO_CONTENT),
    playerId: settings?.playback.playerId ?? null,
    playerName: settings?.playback.playerName ?? null,
    timeZone: settings?.playback.timeZone ?? null,
    anchor: anchorEpochMs === undefined ? null : new Date(anchorEpochMs).toJSON(),
    clockOffsetMs: clock.offsetMs ?? null,
  };
}

export function isBlank({ screen }: StatusSources): boolean {
  return screen?.playback.current?.lastFrame?.frame.scene.isBlank ?? false;
}

/** Nothing can be played, and nothing is on its way. */
export function hasNothingToPlay(presentation: Presentation | undefined, faults: FaultList): boolean {
  if (faults.all.some(({ code }) => code === 'clock/before-anchor')) return true;
  return presentation?.files.hasNothingToPlay ?? faults.all.some(({ code }) => BLOCKING_FAULTS.includes(code));
}

/**
 * Returns a function to call whenever the status may have changed. It fires `blankchange` and `statuschange` where
 * they are due, in a microtask, so that a listener never finds the player half-way through a step.
 */
export function statusEventsOf(sources: StatusSources, events: EventDispatcher, signal: AbortSignal): () => void {
  let wasBlank = false;
  let lastStatus = '';
  return coalesced(() => {
    if (signal.aborted) return;
    if (isBlank(sources) !== wasBlank) {
      wasBlank = !wasBlank;
      events.dispatch(new Event('blankchange'));
    }
    // These two change with every poll, which is not worth an event.
    const status = JSON.stringify({ ...statusOf(sources), checkedAt: null, clockOffsetMs: null });
    if (status === lastStatus) return;
    lastStatus = status;
    events.dispatch(new Event('statuschange'));
  });
}
