// What the author can do from the keyboard. The buttons and the list of keys are made from the same table.

import type { Signal } from '@preact/signals';
import { nearestCutMs } from '../../analysis/lanes.ts';
import { SECOND_MS } from '../../smil/values/clock.ts';
import { SPEEDS } from '../screen-clock.ts';
import type { Session } from '../session.ts';

export interface Command {
  readonly label: string;
  /** As `keyOf` names them. The first is the one that is shown. */
  readonly keys: readonly [string, ...string[]];
  run(session: Session): void;
}

const command = (label: string, keys: Command['keys'], run: Command['run']): Command => ({ label, keys, run });

export const COMMANDS = {
  play: command('Play or pause', ['Space', 'K'], ({ screenClock }) => screenClock.play()),
  frameBack: command('A frame back', ['←'], ({ screenClock }) => screenClock.step(-1)),
  frameForward: command('A frame on', ['→'], ({ screenClock }) => screenClock.step(1)),
  secondBack: command('A second back', ['Shift ←'], ({ screenClock }) =>
    screenClock.seek(screenClock.nowMs - SECOND_MS),
  ),
  secondForward: command('A second on', ['Shift →'], ({ screenClock }) =>
    screenClock.seek(screenClock.nowMs + SECOND_MS),
  ),
  cutBack: command('Previous cut', ['↑'], (session) => goToCut(session, -1)),
  cutForward: command('Next cut', ['↓'], (session) => goToCut(session, 1)),
  dayBack: command('A day back', ['PageUp'], (session) => moveByDays(session, -1)),
  dayForward: command('A day on', ['PageDown'], (session) => moveByDays(session, 1)),
  slower: command('Slower', ['J'], (session) => shiftSpeed(session, -1)),
  faster: command('Faster', ['L'], (session) => shiftSpeed(session, 1)),
  start: command('Back to the start', ['Home'], ({ screenClock }) => screenClock.seek(0)),
  goTo: command('Go to a date and time', ['G'], () => document.getElementById('go-to')?.focus()),
  now: command('Go to the present', ['N'], ({ screenClock }) =>
    screenClock.jumpTo(Date.now() - screenClock.origin.value.startEpochMs),
  ),
  zoomIn: command('Zoom in', ['+', '='], ({ viewport }) => viewport.zoom(2)),
  zoomOut: command('Zoom out', ['-'], ({ viewport }) => viewport.zoom(1 / 2)),
  week: command('Timeline or week', ['W'], ({ panel }) => {
    panel.value = panel.value === 'week' ? 'timeline' : 'week';
  }),
  outlines: command('Region outlines', ['O'], ({ showsOutlines }) => flip(showsOutlines)),
  rotate: command('Rotate the screen', ['R'], ({ screen, loader }) => {
    const { width, height } = screen.frameFor(loader.playable.value?.document.layout);
    screen.isUpright.value = width > height;
  }),
  touch: command('Touch the screen', ['T'], ({ isTouchOn }) => flip(isTouchOn)),
  mute: command('Mute', ['M'], ({ player }) => flip(player.isMuted)),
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
  if (key === 'Space' && target.matches('button')) return;
  const found = Object.values(COMMANDS).find(({ keys }) => keys.includes(key));
  if (!found) return;
  event.preventDefault();
  found.run(session);
}

function keyOf({ key, shiftKey }: KeyboardEvent): string {
  const name = KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return shiftKey && key.startsWith('Arrow') ? `Shift ${name}` : name;
}

function flip(flag: Signal<boolean>): void {
  flag.value = !flag.value;
}

function shiftSpeed({ screenClock }: Session, by: 1 | -1): void {
  screenClock.setSpeed(SPEEDS[SPEEDS.indexOf(screenClock.speed.value) + by] ?? screenClock.speed.value);
}

export function moveByDays({ screenClock }: Session, days: number): void {
  const { calendar, nowMs } = screenClock;
  screenClock.jumpTo(calendar.value.intoDay(nowMs, calendar.value.shareOfDay(nowMs) + days));
}

/** Without one in what has been worked out, it goes as far as that reaches. */
function goToCut({ screenClock, laneBuilder }: Session, direction: 1 | -1): void {
  const laneSet = laneBuilder.built.value?.laneSet;
  if (!laneSet) return;
  screenClock.play(false);
  const { nowMs } = screenClock;
  const edgeMs = direction > 0 ? Math.max(nowMs, laneSet.untilMs) : Math.min(nowMs, laneSet.fromMs);
  screenClock.seek(nearestCutMs(laneSet.lanes, nowMs, direction) ?? edgeMs);
}
