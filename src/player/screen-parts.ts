// Builds and wires the parts of a player that draw, play sound and take input. `parts.ts` loads this file on demand.

import { ExternalPage } from '../input/external-page.ts';
import { KeyboardFocus } from '../input/focus.ts';
import { IdleTimer } from '../input/idle-timer.ts';
import { blockable, InputRouter } from '../input/input-router.ts';
import { listenToKeys } from '../input/keyboard.ts';
import { LinkFollower } from '../input/link-follower.ts';
import type { NotificationMemory } from '../input/notification-memory.ts';
import { NotificationTracker } from '../input/notification-tracker.ts';
import { PointerInput } from '../input/pointer.ts';
import { PageHost } from '../media/page-host.ts';
import { MediaPool } from '../media/pool.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import { FallbackImage } from '../playback/fallback-image.ts';
import { PlaybackController } from '../playback/playback-controller.ts';
import { PlaybackFaults } from '../playback/playback-faults.ts';
import { PlaylistNavigator } from '../playback/playlist-navigator.ts';
import { reportBug } from '../playback/report-bug.ts';
import { ScreenReaderOutput } from '../playback/screen-reader-output.ts';
import type { TestValues } from '../playback/test-values.ts';
import { Compositor } from '../render/compositor.ts';
import type { RenderFault } from '../render/renderer-supervisor.ts';
import { type OutputFaults, PlayTracker } from '../reporting/play-tracker.ts';
import type { Settings } from '../settings/resolve.ts';
import { Emitter } from '../shared/emitter.ts';
import type { FaultList } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import type { CorrectedClock } from '../sync/corrected-clock.ts';
import type { Peers } from '../sync/peers.ts';
import type { EventDispatcher } from './event-dispatcher.ts';
import { hasNothingToPlay } from './status-of.ts';

/** The parts that exist before the screen's do. */
interface PlayerContext {
  readonly settings: Settings;
  readonly clock: CorrectedClock;
  readonly log: Log;
  readonly faults: FaultList;
  readonly faultChanges: Emitter;
  readonly tests: TestValues;
  readonly notificationMemory: NotificationMemory;
  readonly events: EventDispatcher;
  readonly signal: AbortSignal;
}

export interface ScreenParts {
  readonly compositor: Compositor;
  readonly playback: PlaybackController;
  readonly navigator: PlaylistNavigator;
  readonly inputs: InputRouter;
  readonly notifications: NotificationTracker;
  readonly idleTimer: IdleTimer;
  readonly fallback: FallbackImage;
  readonly playTracker: PlayTracker;
  joinGroup(peers: Peers): Promise<void>;
}

export async function createScreenParts(container: HTMLElement, context: PlayerContext): Promise<ScreenParts> {
  const { settings, clock, log, faults, faultChanges, tests, notificationMemory, events, signal } = context;
  const { renderer, view, kiosk, dialect, fallbackUrl, relayUrl } = settings;
  // Only what follows the playlist's schedules goes by the corrected clock.
  const { device } = clock;

  // Drawing and sound.
  const resizes = new Emitter();
  const compositor = await Compositor.create(container, {
    ...view,
    renderer,
    clock: device,
    log,
    onResize: () => resizes.emit(),
    onFault: (fault) => setRenderFault(faults, fault),
  });
  if (signal.aborted) compositor.destroy();
  signal.throwIfAborted();
  const sound = new SoundPolicy(() => {
    setSoundFault(faults, sound.isBlocked);
    playback.refresh();
  }, signal);
  const idleTimer = new IdleTimer(kiosk.idleMs, device, signal);
  const pages = new PageHost(compositor.pageParent, {
    clock: device,
    log,
    isPrivate: kiosk.idleMs !== undefined,
    onSignal: (sent) => inputs.send({ notify: 'notify' in sent ? sent.notify : sent.widget }),
    onInput: idleTimer.noteActivity,
  });

  // Playback.
  const playback = new PlaybackController({
    compositor,
    createPool: (files, observer) => new MediaPool({ files, sound, pages, clock: device, log }, observer),
    clock: device,
    log,
    faults,
  });
  const navigator = new PlaylistNavigator({
    playback,
    clock,
    playheadOptions: {
      ...settings.playback,
      recordsEvents: () => events.areTimingEventsWanted,
      notifications: () => notificationMemory.facts,
    },
    readingOptions: () => ({ dialect, environment: tests.environment }),
    onError: (error) => reportBug(error, context),
  });
  const refresh = () => playback.refresh();
  resizes.subscribe(refresh);
  clock.adjustments.subscribe(refresh);
  document.addEventListener('visibilitychange', refresh, { signal });
  tests.changes.subscribe(() => void navigator.reread('if tests choose differently'));

  // Input.
  const inputs = new InputRouter(playback);
  const notifications = new NotificationTracker(notificationMemory, playback);
  inputs.notifications.subscribe((name) => notificationMemory.raise(name));
  notifications.restartsNeeded.subscribe(() => void navigator.restart());
  const externalPage = new ExternalPage(compositor.pageParent, pages, kiosk.allowances);
  const target = blockable(inputs, () => externalPage.isOpen);
  const focus = new KeyboardFocus(compositor, target);
  const pointer = new PointerInput(compositor, target, signal);
  const links = new LinkFollower({ navigator, externalPage, tests, allowances: kiosk.allowances, faults });
  const screenReader = new ScreenReaderOutput(compositor.pageParent);
  listenToKeys(container, { target, focus, links, idleTimer, signal });
  pointer.presses.subscribe((order) => focus.followTouch(order));
  focus.moves.subscribe((stop) => screenReader.announce(stop?.name));
  for (const type of ['pointerdown', 'pointermove', 'wheel']) {
    container.addEventListener(type, idleTimer.noteActivity, { signal, passive: true });
  }
  const resets = new Emitter<{ needsReload: boolean }>();
  idleTimer.timeouts.subscribe(async () => {
    externalPage.close();
    focus.clear();
    tests.forgetVisitor();
    notifications.forgetVisitor();
    const [detail] = await Promise.all([pages.forgetVisitor(), navigator.restart()]);
    resets.emit(detail);
  });
  resets.subscribe((detail) => events.dispatch(new CustomEvent('idle', { detail })));

  // What follows each frame, in this order.
  const fallback = new FallbackImage(compositor.pageParent, {
    fallbackUrl,
    relayUrl,
    clock: device,
    log,
    faults,
    signal,
  });
  const playTracker = new PlayTracker({ crop: view.crop, clock, onEvent: events.dispatch });
  const playbackFaults = new PlaybackFaults(faults, device);
  playback.frames.subscribe(({ playhead }) => playbackFaults.update(playhead));
  playback.frames.subscribe(() => notifications.update());
  playback.frames.subscribe(updateFallback);
  playback.frames.subscribe((presentation) => externalPage.holdBack(presentation));
  playback.frames.subscribe((presentation) => links.followLinksOf(presentation));
  playback.frames.subscribe(() => pointer.update());
  playback.frames.subscribe(() => focus.update());
  playback.frames.subscribe(({ lastFrame }) => screenReader.describe(lastFrame?.presences ?? []));
  playback.frames.subscribe(({ playhead }) => events.dispatchTimingEventsOf(playhead.timeline));
  playback.frames.subscribe(trackPlays);

  // A fault can bring up the fallback or interrupt a play between two frames.
  faultChanges.subscribe(updateFallback);
  faultChanges.subscribe(trackPlays);
  updateFallback();

  signal.addEventListener('abort', () => {
    externalPage.close();
    playTracker.stop();
    playback.destroy();
    compositor.destroy();
  });
  return { compositor, playback, navigator, inputs, notifications, idleTimer, fallback, playTracker, joinGroup };

  function updateFallback(): void {
    fallback.setWanted(hasNothingToPlay(playback.current, faults) || playback.current?.isInGap === true);
  }

  function trackPlays(): void {
    const frame = playback.current?.lastFrame;
    if (frame && events.arePlaysWanted) playTracker.onFrame(frame, outputFaults());
  }

  function outputFaults(): OutputFaults {
    const renderFault = faults.all.find(({ code }) => code === 'render/context-lost' || code === 'render/failed');
    const isCovered = fallback.isShown || externalPage.isOpen;
    return {
      pictureFault: document.hidden ? 'play/hidden' : isCovered ? 'play/covered' : renderFault?.code,
      soundFault: sound.isBlocked ? 'sound/blocked' : undefined,
    };
  }

  async function joinGroup(peers: Peers): Promise<void> {
    const { startGroupMember } = await import('../sync/group-member.ts');
    if (signal.aborted) return;
    const triggers = startGroupMember(peers, playback, clock, signal);
    inputs.deliverThrough((playhead, input) => triggers.deliver(playhead, input));
    triggers.notifications.subscribe(({ name, epochMs }) => notificationMemory.raiseAt(name, epochMs));
    triggers.remoteActivity.subscribe(idleTimer.noteActivity);
    resets.subscribe(() => triggers.forgetVisitor());
  }
}

/** The renderer has at most one fault at a time. */
function setRenderFault(faults: FaultList, fault: RenderFault | undefined): void {
  for (const { code } of faults.all) if (code.startsWith('render/')) faults.withdraw(code);
  if (fault) faults.report(fault);
}

function setSoundFault(faults: FaultList, isBlocked: boolean): void {
  const message = 'Playing muted: the browser forbids sound until the page is touched';
  if (isBlocked) faults.report({ code: 'sound/blocked', message });
  else faults.withdraw('sound/blocked');
}
