// Builds the parts of a player and wires them together.

import { ContentManager } from '../content/content-manager.ts';
import { NotificationMemory } from '../input/notification-memory.ts';
import { reportBug } from '../playback/report-bug.ts';
import { TestValues } from '../playback/test-values.ts';
import type { PlayerOptions } from '../settings/options.ts';
import { type Settings, settingsOf } from '../settings/resolve.ts';
import { systemClock } from '../shared/clock.ts';
import { coalesced, Emitter } from '../shared/emitter.ts';
import { FaultHistory, FaultList, messageOf } from '../shared/faults.ts';
import { IndexedDbTable } from '../shared/indexed-db-table.ts';
import { createPageLog } from '../shared/log.ts';
import { unknownWindowMessage } from '../smil/layout.ts';
import { CorrectedClock } from '../sync/corrected-clock.ts';
import type { Peers } from '../sync/peers.ts';
import type { EventDispatcher } from './event-dispatcher.ts';
import type { ScreenParts } from './screen-parts.ts';
import { statusEventsOf } from './status-of.ts';

/** The optional parts come a moment later: the options may be a promise, and the screen's code has to be loaded. */
export interface PlayerParts {
  readonly faults: FaultList;
  readonly faultHistory: FaultHistory;
  readonly clock: CorrectedClock;
  readonly tests: TestValues;
  readonly notificationMemory: NotificationMemory;
  settings?: Settings;
  content?: ContentManager;
  screen?: ScreenParts | undefined;
  /** The page itself would load with no network. */
  isPageStored: boolean;
  joinGroup(peers: Peers): void;
}

/** Starts a player, which runs until the signal aborts. */
export function createPlayerParts(
  container: HTMLElement,
  options: PlayerOptions | Promise<PlayerOptions>,
  events: EventDispatcher,
  signal: AbortSignal,
): PlayerParts {
  let log = createPageLog('warn');
  const faultChanges = new Emitter();
  const faults = new FaultList(coalesced(() => signal.aborted || faultChanges.emit()));
  const faultHistory = new FaultHistory(systemClock, ({ code, message }) => {
    // A bug is logged where it is caught, with its stack.
    if (code !== 'player/error') log.warn(`${message} (${code})`);
  });
  const clock = new CorrectedClock(systemClock, faults);
  const tests = new TestValues(container, { clock, faults, signal });
  const notificationMemory = new NotificationMemory(clock, faults);
  const joinGroup = (peers: Peers) => void screenReady.then((screen) => screen.joinGroup(peers)).catch(onError);
  const parts: PlayerParts = { faults, faultHistory, clock, tests, notificationMemory, isPageStored: false, joinGroup };

  const statusMayHaveChanged = statusEventsOf(parts, events, signal);
  faults.recordIn(faultHistory);
  faultChanges.subscribe(statusMayHaveChanged);

  // The screen's code is loaded while the playlist is being fetched and read.
  const settingsReady = Promise.resolve(options).then(applySettings);
  const screenReady = settingsReady.then(startScreen);
  Promise.all([screenReady, settingsReady.then(startContent)]).catch(onError);
  return parts;

  function applySettings(given: PlayerOptions): Settings {
    void awaitPageStored(given.pageStored);
    const settings = settingsOf(given, (name, message) => faults.report({ code: 'player/bad-setting', message }, name));
    parts.settings = settings;
    log = createPageLog(settings.logLevel);
    tests.applySettings(settings.tests, settings.view.rotate);
    clock.noteAnchor(settings.playback.anchorEpochMs);
    followTimeSource(settings, settings.playback.anchorEpochMs !== undefined);
    openNotifications(settings, given);
    return settings;
  }

  /** A page that is a screen keeps its notifications whatever it plays. Players within one page must not share theirs. */
  function openNotifications({ playlistUrl, playback }: Settings, { pageStored, playerId = '' }: PlayerOptions): void {
    const key = pageStored ? `${new URL('.', document.baseURI)} ${playback.playerId}` : `${playlistUrl} ${playerId}`;
    const table = new IndexedDbTable('placard-notifications', 'facts');
    void notificationMemory.open({ read: () => table.get(key), write: (facts) => table.set(key, facts) });
  }

  async function startScreen(settings: Settings): Promise<ScreenParts> {
    const { createScreenParts } = await import('./screen-parts.ts');
    const context = { settings, clock, log, faults, faultChanges, tests, notificationMemory, events, signal };
    const screen = await createScreenParts(container, context);
    signal.throwIfAborted();
    parts.screen = screen;
    signal.addEventListener('abort', () => {
      parts.screen = undefined;
    });
    screen.playback.frames.subscribe(statusMayHaveChanged);
    screen.fallback.changes.subscribe(statusMayHaveChanged);
    statusMayHaveChanged();
    return screen;
  }

  async function startContent(settings: Settings): Promise<void> {
    const { playlistUrl, relayUrl, dialect, identity, playback, view } = settings;
    if (!playlistUrl) return faults.report({ code: 'playlist/none', message: 'No playlist was given' });

    const isAnchored = playback.anchorEpochMs !== undefined;
    parts.content = new ContentManager({
      settings: { playlistUrl, relayUrl, dialect, identity, isAnchored },
      clock: systemClock,
      timeOfDay: clock,
      faults,
      log,
      signal,
    });
    parts.content.addEventListener('change', statusMayHaveChanged);
    await parts.content.run({
      environment: () => tests.environment,
      play(playlists, document) {
        playlists.files.faults.recordIn(faultHistory);
        followTimeSource(settings, document.isSynced);
        const message = unknownWindowMessage(document.layout, view.window);
        if (message) playlists.files.faults.report({ code: 'player/bad-setting', message });
        return screenReady.then(({ navigator }) => navigator.open(playlists, document)).catch(onError);
      },
      betweenItems: (callback) => (parts.screen ? parts.screen.playback.betweenItems(callback) : callback()),
      reread: () => void screenReady.then(({ navigator }) => navigator.reread('always')).catch(onError),
    });
  }

  /** The default time source is used only by a screen that plays in step. */
  function followTimeSource({ timeSourceUrl, defaultTimeSourceUrl }: Settings, isInStep: boolean): void {
    const url = timeSourceUrl ?? (isInStep ? defaultTimeSourceUrl : undefined);
    if (url) clock.followTimeSource(url, { isDefault: !timeSourceUrl }, signal).catch(onError);
  }

  async function awaitPageStored(pageStored: Promise<unknown> | undefined): Promise<void> {
    try {
      await pageStored;
      parts.isPageStored = true;
      statusMayHaveChanged();
    } catch (error) {
      const message = `The page itself cannot be stored: ${messageOf(error)}`;
      faults.report({ code: 'storage/unavailable', message }, 'page');
    }
  }

  /** Whatever is under way rejects when the player is destroyed, and that is no fault. */
  function onError(error: unknown): void {
    if (!signal.aborted) reportBug(error, { faults, log });
  }
}
