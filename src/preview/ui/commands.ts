// What the author can do from the keyboard. The buttons and the list of keys are made from the same table.

import type { Signal } from '@preact/signals';
import { nearestCutMs } from '../../analysis/lanes.ts';
import { SECOND_MS } from '../../smil/values/clock.ts';
import { isForPlaylist, isNavigationKey } from '../playlist-keys.ts';
import { SPEEDS } from '../screen-clock.ts';
import type { Session } from '../session.ts';

interface PageCommand {
  readonly label: string;
  /** As `keyOf` names them. The first is the one that is shown. */
  readonly keys: readonly [string, ...string[]];
  run(session: Session): void;
}

const command = (label: string, keys: PageCommand['keys'], run: PageCommand['run']): PageCommand => ({
  label,
  keys,
  run,
});

export const COMMANDS = {
  play: command('Play or pause', ['Space', 'K'], ({ screenClock }) => screenClock.play()),
  frameBack: command('A frame back', ['←'], ({ screenClock }) => screenClock.step(-1)),
  frameForward: command('A frame forward', ['→'], ({ screenClock }) => screenClock.step(1)),
  secondBack: command('A second back', ['Shift ←'], ({ screenClock }) =>
    screenClock.seek(screenClock.nowMs - SECOND_MS),
  ),
  secondForward: command('A second forward', ['Shift →'], ({ screenClock }) =>
    screenClock.seek(screenClock.nowMs + SECOND_MS),
  ),
  cutBack: command('Previous cut', ['↑'], (session) => goToCut(session, -1)),
  cutForward: command('Next cut', ['↓'], (session) => goToCut(session, 1)),
  dayBack: command('A day back', ['PageUp'], ({ screenClock }) => screenClock.jumpByDays(-1)),
  dayForward: command('A day forward', ['PageDown'], ({ screenClock }) => screenClock.jumpByDays(1)),
  slower: command('Slower', ['J'], (session) => shiftSpeed(session, -1)),
  faster: command('Faster', ['L'], (session) => shiftSpeed(session, 1)),
  start: command('Back to the start', ['Home'], ({ screenClock }) => screenClock.seek(0)),
  goTo: command('Go to a date and time', ['G'], () => document.getElementById('go-to')?.focus()),
  now: command('Go to the present', ['N'], ({ screenClock }) => screenClock.jumpToPresent()),
  zoomIn: command('Zoom in', ['+', '='], ({ viewport }) => viewport.zoom(2)),
  zoomOut: command('Zoom out', ['-'], ({ viewport }) => viewport.zoom(1 / 2)),
  week: command('Timeline or week', ['W'], ({ panel }) => {
    panel.value = panel.value === 'week' ? 'timeline' : 'week';
  }),
  outlines: command('Region outlines', ['O'], ({ showsOutlines }) => toggle(showsOutlines)),
  rotate: command('Rotate the screen', ['R'], ({ screen, playable }) => screen.rotate(playable.value?.document.layout)),
  touch: command('Touch the screen', ['T'], ({ isTouchOn }) => toggle(isTouchOn)),
  picture: command('Focus the picture', ['P'], () => document.getElementById('picture')?.focus()),
  mute: command('Mute', ['M'], ({ player }) => toggle(player.isMuted)),
  find: command('Find an item', ['/'], () => document.getElementById('find')?.focus()),
  deselect: command('Select nothing', ['Escape'], (session) => session.select(undefined)),
  help: command('Keyboard shortcuts', ['?'], () => document.querySelector('dialog')?.showModal()),
};

const KEY_NAMES: Readonly<Record<string, string>> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
};

export function onKeyDown(event: KeyboardEvent, session: Session): void {
  const target = event.target as HTMLElement;
  if (event.defaultPrevented || event.metaKey || event.ctrlKey !== event.altKey || target.closest('dialog')) return;
  const key = keyOf(event);
  if (target.matches('input, select')) {
    if (key === 'Escape') return target.blur();
    if (!target.matches('[type=range]') || /[←→↑↓]|Home|Page/.test(key)) return;
  }
  if (sendToPlaylist(event, session)) return event.preventDefault();
  if (key === 'Space' && target.matches('button')) return;
  const found = Object.values(COMMANDS).find(({ keys }) => keys.includes(key));
  if (!found) return;
  event.preventDefault();
  found.run(session);
}

/** Returns whether the playlist has taken the key. */
function sendToPlaylist({ key, target, repeat }: KeyboardEvent, session: Session): boolean {
  const atPicture =
    (target as Element).closest('#picture') !== null || (session.isTouchOn.value && target === document.body);
  if (!isForPlaylist(key, session.controls.value, { atPicture })) return false;
  if (repeat || session.player.input({ key })) return true;
  // As on a screen, an Enter that nothing hears still presses what has the focus.
  if (isNavigationKey(key)) return false;
  session.showNotice(`Nothing listens for the key ${key} at this time.`);
  return true;
}

function keyOf({ key, shiftKey }: KeyboardEvent): string {
  const name = KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return shiftKey && key.startsWith('Arrow') ? `Shift ${name}` : name;
}

function toggle(flag: Signal<boolean>): void {
  flag.value = !flag.value;
}

function shiftSpeed({ screenClock }: Session, by: 1 | -1): void {
  screenClock.setSpeed(SPEEDS[SPEEDS.indexOf(screenClock.speed.value) + by] ?? screenClock.speed.value);
}

/** If the lanes hold no such cut, it goes to where they end. */
function goToCut({ screenClock, laneBuilder }: Session, direction: 1 | -1): void {
  const built = laneBuilder.built.value;
  if (!built) return;
  screenClock.play(false);
  const { nowMs } = screenClock;
  const edgeMs = direction > 0 ? Math.max(nowMs, built.untilMs) : Math.min(nowMs, built.fromMs);
  screenClock.seek(nearestCutMs(built.lanes, nowMs, direction) ?? edgeMs);
}
