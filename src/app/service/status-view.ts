import type { Drawing, Fault, FaultRecord, Player, Status } from '../../index.ts';
import type { Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import { make } from './dom.ts';
import { type StatusRow, statusRowsOf, timeOf } from './status-rows.ts';
import type { OverlayView } from './view.ts';

export type StatusSource = Pick<Player, 'status' | 'drawing' | 'faultHistory' | 'clearNotification'>;

/** The view that shows the screen's status. What may need action comes first: notifications that are up, and faults. */
export function statusView(player: StatusSource, clock: Clock, log: Log): OverlayView {
  const notifications = make('section', { className: 'wide notifications' });
  const details = make('div', { className: 'details' });
  const element = make('div', { className: 'report', tabIndex: 0 }, notifications, details);
  let drawing: Drawing | null = null;
  let listedNotifications = '';

  function refresh(): void {
    // The answer is shown at the next refresh.
    player.drawing().then(
      (latest) => {
        drawing = latest;
      },
      (error) => log.warn('Could not read the drawing statistics.', error),
    );
    const status = player.status();
    const past = player.faultHistory().toReversed();
    const whenOf = ({ at, count }: FaultRecord) => `${count > 1 ? `${count} times, last ` : ''}${timeOf(at, status)}`;
    listNotifications(status);
    details.replaceChildren(
      faultSection(
        'Faults now',
        status.faults.map((fault) => faultItem(fault, 'bad', lineOf(fault))),
      ),
      ...Object.entries(statusRowsOf(status, drawing, clock)).map(([title, rows]) =>
        section(title, '', make('dl', {}, ...rows.flatMap(row))),
      ),
      faultSection(
        'History',
        past.map((record) => faultItem(record, '', whenOf(record))),
      ),
    );
  }

  /** The list is rebuilt only when it changes, so that a button keeps the focus and is not replaced under a finger. */
  function listNotifications(status: Status): void {
    const listed = JSON.stringify(status.notifications);
    if (listed === listedNotifications) return;
    listedNotifications = listed;
    const items = status.notifications.map(({ name, at }) => {
      const button = make('button', { ariaLabel: `Clear ${name}`, onclick: () => clear(name) }, 'Clear');
      const since = make('small', {}, `since ${timeOf(at, status)}`);
      return make('li', {}, make('strong', { className: 'message' }, name), since, button);
    });
    notifications.hidden = items.length === 0;
    notifications.replaceChildren(make('h2', {}, 'Notifications that are up'), make('ul', {}, ...items));
  }

  function clear(name: string): void {
    player.clearNotification(name);
    refresh();
    element.focus();
  }

  return { element, refresh };
}

function section(title: string, className: string, content: Node): HTMLElement {
  return make('section', { className }, make('h2', {}, title), content);
}

function row([name, value, tone = '']: StatusRow): Node[] {
  return [make('dt', {}, name), make('dd', { className: tone }, value)];
}

function faultSection(title: string, items: readonly Node[]): HTMLElement {
  return section(title, 'wide', items.length > 0 ? make('ul', {}, ...items) : make('p', { className: 'good' }, 'None'));
}

function faultItem({ code, message }: Fault, tone: string, aside: string): HTMLElement {
  return make(
    'li',
    {},
    make('code', { className: tone }, code),
    make('span', { className: 'message' }, message),
    make('small', {}, aside),
  );
}

function lineOf({ line }: Fault): string {
  return line === undefined ? '' : `line ${line}`;
}
