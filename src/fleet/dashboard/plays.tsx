import { isScope } from '../protocol/topics.ts';
import type { Total } from '../protocol/views.ts';
import { urlOf, usePolled } from './api.ts';
import { useClock } from './clock-context.ts';
import { ErrorMessage } from './components.tsx';
import { describeScope, formatCount, formatDuration } from './format.ts';
import { updateView, viewState } from './view-state.ts';

const POLL_EVERY_MS = 10_000;
const MAX_ITEMS = 200;
const MAX_DAYS = 31;

const headings = new Intl.DateTimeFormat('en-GB', {
  weekday: 'short',
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
});

/** The Plays tab: daily totals for a scope and a period, with links to their CSV exports. */
export function Plays() {
  const clock = useClock();
  const dayAfter = (days: number) => new Date(clock.epochMs() + days * 86_400_000).toLocaleDateString('sv');
  const { scope, from, to } = viewState.value;
  // A screen in the east is already in tomorrow.
  const period = { scope: isScope(scope) ? scope : '', from: from || dayAfter(-6), to: to || dayAfter(1) };
  const { value: totals, error } = usePolled<Total[]>(urlOf('totals', period), POLL_EVERY_MS);
  return (
    <>
      <div class="row fields">
        <label>
          Group or screen
          <input
            placeholder="Every screen"
            value={scope}
            onInput={(event) => updateView({ scope: event.currentTarget.value })}
          />
        </label>
        <label>
          From
          <input
            type="date"
            value={period.from}
            onChange={(event) => updateView({ from: event.currentTarget.value })}
          />
        </label>
        <label>
          To
          <input type="date" value={period.to} onChange={(event) => updateView({ to: event.currentTarget.value })} />
        </label>
        <a class="spacer button" href={urlOf('totals.csv', period)} download>
          Totals as CSV
        </a>
        <a class="button" href={urlOf('plays.csv', period)} download>
          Every play as CSV
        </a>
      </div>
      <ErrorMessage text={error} />
      {totals?.length === 0 && <p class="card empty">No plays from {describeScope(period.scope)} on these days.</p>}
      {totals && totals.length > 0 && <TotalsTable totals={totals} />}
    </>
  );
}

function TotalsTable({ totals }: { totals: readonly Total[] }) {
  const allDays = [...new Set(totals.map(({ day }) => day))];
  const days = allDays.slice(-MAX_DAYS);
  const items = itemsOf(totals);
  return (
    <>
      <div class="card scrolls">
        <table class="plays">
          <thead>
            <tr>
              <th>Item</th>
              <th>Plays</th>
              <th>On screen</th>
              {days.map((day) => (
                <th key={day}>{headings.format(new Date(day))}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {items.slice(0, MAX_ITEMS).map((sum) => (
              <tr key={sum.item}>
                <td title={sum.item}>{sum.item || <span class="muted">Unnamed</span>}</td>
                <Count total={sum} isSum />
                <td>{formatDuration(sum.shownMs)}</td>
                {days.map((day) => (
                  <Count key={day} total={sum.byDay.get(day)} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {(items.length > MAX_ITEMS || allDays.length > MAX_DAYS) && (
        <p class="muted">
          This shows the {MAX_ITEMS} most played items and the last {MAX_DAYS} days at most. The CSV has all.
        </p>
      )}
    </>
  );
}

function Count({ total, isSum }: { total: Pick<Total, 'plays' | 'completed'> | undefined; isSum?: boolean }) {
  if (!total) return <td class="muted">–</td>;
  const { plays, completed } = total;
  return (
    <td class={isSum ? 'name' : ''}>
      {formatCount(plays)}
      {completed < plays && <small class="warn">{formatCount(plays - completed)} incomplete</small>}
    </td>
  );
}

/** Adds up each item's days. The most played item comes first. */
function itemsOf(totals: readonly Total[]) {
  const sums = new Map<
    string,
    { item: string; plays: number; completed: number; shownMs: number; byDay: Map<string, Total> }
  >();
  for (const total of totals) {
    const sum = sums.get(total.item) ?? { item: total.item, plays: 0, completed: 0, shownMs: 0, byDay: new Map() };
    sum.plays += total.plays;
    sum.completed += total.completed;
    sum.shownMs += total.shownMs;
    sum.byDay.set(total.day, total);
    sums.set(total.item, sum);
  }
  return [...sums.values()].sort((a, b) => b.plays - a.plays);
}
