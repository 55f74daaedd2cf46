import type { Drawing, Fault, FaultRecord, Player } from '../../index.ts';
import { make } from './dom.ts';
import type { OverlayView } from './overlay.ts';
import { type StatusRow, statusRowsOf, timeOf } from './status-rows.ts';

/** The state of the screen, kept up to date. */
export function report(player: Player): OverlayView {
  const element = make('div', { className: 'report', tabIndex: 0 });
  let drawing: Drawing | null = null;
  function refresh(): void {
    // It is shown at the next refresh.
    player.drawing().then(
      (latest) => {
        drawing = latest;
      },
      () => {},
    );
    const status = player.status();
    const past = player.faultHistory().toReversed();
    const whenOf = ({ at, count }: FaultRecord) => `${count > 1 ? `${count} times, last ` : ''}${timeOf(at, status)}`;
    element.replaceChildren(
      ...Object.entries(statusRowsOf(status, drawing)).map(([title, facts]) =>
        section(title, '', make('dl', {}, ...facts.flatMap(row))),
      ),
      faultSection(
        'Faults now',
        status.faults.map((fault) => entry(fault, 'bad', placeOf(fault))),
      ),
      faultSection(
        'History',
        past.map((record) => entry(record, '', whenOf(record))),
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

function faultSection(title: string, entries: readonly Node[]): HTMLElement {
  return section(
    title,
    'wide',
    entries.length > 0 ? make('ul', {}, ...entries) : make('p', { className: 'good' }, 'None'),
  );
}

function entry({ code, message }: Fault, tone: string, aside: string): HTMLElement {
  return make(
    'li',
    {},
    make('code', { className: tone }, code),
    make('span', { className: 'message' }, message),
    make('small', {}, aside),
  );
}

function placeOf({ line }: Fault): string {
  return line === undefined ? '' : `line ${line}`;
}
