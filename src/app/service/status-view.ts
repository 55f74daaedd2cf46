import type { Drawing, Fault, FaultRecord, Player } from '../../index.ts';
import type { Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import { make } from './dom.ts';
import { type StatusRow, statusRowsOf, timeOf } from './status-rows.ts';
import type { OverlayView } from './view.ts';

export type StatusSource = Pick<Player, 'status' | 'drawing' | 'faultHistory'>;

/** The view that shows the screen's status and faults. */
export function statusView(player: StatusSource, clock: Clock, log: Log): OverlayView {
  const element = make('div', { className: 'report', tabIndex: 0 });
  let drawing: Drawing | null = null;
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
    element.replaceChildren(
      ...Object.entries(statusRowsOf(status, drawing, clock)).map(([title, rows]) =>
        section(title, '', make('dl', {}, ...rows.flatMap(row))),
      ),
      faultSection(
        'Faults now',
        status.faults.map((fault) => faultItem(fault, 'bad', lineOf(fault))),
      ),
      faultSection(
        'History',
        past.map((record) => faultItem(record, '', whenOf(record))),
      ),
    );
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
