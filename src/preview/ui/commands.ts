// What the author can do from the keyboard. The buttons and the list of keys are made from the same table.

import type { Signal } from '@preact/signals';
import { nearestCutMs } from '../../analysis/lanes.ts';
import { SECOND_MS } from '../../smil/values/clock.ts';
import type { Session } from '../session.ts';
import { SPEEDS } from '../transport.ts';

export interface Command {
  readonly label: string;
  /** As `keyOf` names them. The first is the one that is shown. */
  readonly keys: readonly [string, ...string[]];
  run(session: Session): void;
}

const command = (label: string, keys: Command['keys'], run: Command['run']): Command => ({ label, keys, run });

export const COMMANDS = {
  play: command('Play or pause', ['Space', 'K'], ({ transport }) => transport.play()),
  frameBack: command('A frame back', ['←'], ({ transport }) => transport.step(-1)),
  frameOn: command('A frame on', ['→'], ({ transport }) => transport.step(1)),
  secondBack: command('A second back', ['Shift ←'], ({ transport }) => transport.seek(transport.nowMs - SECOND_MS)),
  secondOn: command('A second on', ['Shift →'], ({ transport }) => transport.seek(transport.nowMs + SECOND_MS)),
  cutBack: command('Previous cut', ['↑'], (session) => goToCut(session, -1)),
  cutOn: command('Next cut', ['↓'], (session) => goToCut(session, 1)),
  dayBack: command('A day back', ['PageUp'], (session) => moveByDays(session, -1)),
  dayOn: command('A day on', ['PageDown'], (session) => moveByDays(session, 1)),
  slower: command('Slower', ['J'], (session) => shiftSpeed(session, -1)),
  faster: command('Faster', ['L'], (session) => shiftSpeed(session, 1)),
  start: command('Back to the start', ['Home'], ({ transport }) => transport.seek(0)),
  goTo: command('Go to a date and time', ['G'], () => document.getElementById('go-to')?.focus()),
  now: command('Go to the present', ['N'], ({ transport }) =>
    transport.jumpTo(Date.now() - transport.origin.value.startEpochMs),
  ),
  zoomIn: command('Zoom in', ['+', '='], ({ viewfinder }) => viewfinder.zoom(2)),
  zoomOut: command('Zoom out', ['-'], ({ viewfinder }) => viewfinder.zoom(1 / 2)),
  week: command('Timeline or week', ['W'], ({ panel }) => {
    panel.value = panel.value === 'week' ? 'timeline' : 'week';
  }),
  outlines: command('Region outlines', ['O'], ({ showsOutlines }) => flip(showsOutlines)),
  rotate: command('Rotate the screen', ['R'], ({ screen, desk }) => {
    const { width, height } = screen.frameFor(desk.edition.value?.document.layout);
    screen.isUpright.value = width > height;
  }),
  touch: command('Touch the screen', ['T'], ({ takesTouches }) => flip(takesTouches)),
  mute: command('Mute', ['M'], ({ monitor }) => flip(monitor.isMuted)),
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

function shiftSpeed({ transport }: Session, by: 1 | -1): void {
  transport.setSpeed(SPEEDS[SPEEDS.indexOf(transport.speed.value) + by] ?? transport.speed.value);
}

export function moveByDays({ transport }: Session, days: number): void {
  const { calendar, nowMs } = transport;
  transport.jumpTo(calendar.value.intoDay(nowMs, calendar.value.shareOfDay(nowMs) + days));
}

/** Without one in what has been worked out, it goes as far as that reaches. */
function goToCut({ transport, recorder }: Session, direction: 1 | -1): void {
  const recording = recorder.recorded.value?.recording;
  if (!recording) return;
  transport.play(false);
  const { nowMs } = transport;
  const edgeMs = direction > 0 ? Math.max(nowMs, recording.untilMs) : Math.min(nowMs, recording.fromMs);
  transport.seek(nearestCutMs(recording.lanes, nowMs, direction) ?? edgeMs);
}
