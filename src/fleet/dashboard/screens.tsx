import { type Filter, type FleetView, PAGE_SIZE, type ScreensView, type SortOrder } from '../protocol/views.ts';
import { urlOf, usePolled } from './api.ts';
import { CommandBar } from './command-bar.tsx';
import { ErrorMessage } from './components.tsx';
import { describeScope, formatCount } from './format.ts';
import { ScreenRow } from './screen-row.tsx';
import { RecentCommand } from './sent-commands.tsx';
import { hrefOf, updateView, viewState } from './view-state.ts';

const TILES: readonly (readonly [Filter, label: string, tone: string])[] = [
  ['all', 'Screens', ''],
  ['online', 'Online', 'good'],
  ['trouble', 'In trouble', 'bad'],
  ['offline', 'Offline', 'bad'],
  ['faults', 'With faults', 'warn'],
  ['clock', 'Wrong clock', 'warn'],
  ['storage', 'Storage full', 'warn'],
];

const COLUMNS: readonly (readonly [label: string, SortOrder?])[] = [
  ['Screen', 'name'],
  ['State', 'seen'],
  ['Playing'],
  ['Release', 'release'],
  ['Storage', 'storage'],
  ['Clock', 'clock'],
  ['Faults', 'faults'],
];

/** The Screens tab: counts by filter, a search field, commands, and one page of the table of screens. */
export function Screens({ fleet, onEnrol }: { fleet: FleetView; onEnrol(): void }) {
  const { scope, words, filter, order, page } = viewState.value;
  const { value: found, error } = usePolled<ScreensView>(urlOf('screens', { scope, words, filter, order, page }));
  if (fleet.screenCount === 0) return <Welcome onEnrol={onEnrol} />;
  if (!found) return <ErrorMessage text={error} />;

  return (
    <>
      <nav class="tiles" aria-label="Filters">
        {TILES.map(([name, label, tone]) => (
          <a key={name} class="card" href={hrefOf({ filter: name, page: '0' })} aria-current={name === filter}>
            <strong class={found.counts[name] > 0 ? tone : 'muted'}>{formatCount(found.counts[name])}</strong> {label}
          </a>
        ))}
      </nav>
      <div class="row">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search names, files and faults"
          maxLength={200}
          value={words}
          onInput={({ currentTarget }) => updateView({ words: currentTarget.value, page: '0' })}
        />
        {scope && (
          <a class="chip" href={hrefOf({ scope: '', page: '0' })} title="Show every screen">
            {scope} ×
          </a>
        )}
        <span class="spacer muted">To {describeScope(scope)}:</span>
        <CommandBar scope={scope} />
      </div>
      <RecentCommand dispatch={fleet.dispatches[0]} nowEpochMs={fleet.nowEpochMs} />
      <div class="card scrolls">
        <table class="screens">
          <thead>
            <tr>
              {COLUMNS.map(([label, by]) => (
                <th key={label} aria-sort={by === order ? 'other' : undefined}>
                  {by ? <a href={hrefOf({ order: by, page: '0' })}>{label}</a> : label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.screens.map((screen) => (
              <ScreenRow key={screen.name} screen={screen} nowEpochMs={fleet.nowEpochMs} />
            ))}
          </tbody>
        </table>
        {found.screens.length === 0 && <p class="empty">No screen matches.</p>}
      </div>
      <Pager page={found.page} total={found.counts[filter as Filter]} />
    </>
  );
}

function Pager({ page, total }: { page: number; total: number }) {
  if (total <= PAGE_SIZE) return null;
  const last = Math.min(total, (page + 1) * PAGE_SIZE);
  const turnTo = (next: number) => () => {
    location.hash = hrefOf({ page: String(next) });
    scrollTo(0, 0);
  };
  return (
    <div class="row">
      <span class="spacer muted">
        {formatCount(page * PAGE_SIZE + 1)}–{formatCount(last)} of {formatCount(total)}
      </span>
      <button type="button" disabled={page === 0} onClick={turnTo(page - 1)}>
        Previous
      </button>
      <button type="button" disabled={last === total} onClick={turnTo(page + 1)}>
        Next
      </button>
    </div>
  );
}

function Welcome({ onEnrol }: { onEnrol(): void }) {
  return (
    <div class="card empty">
      <h2>No screens yet</h2>
      <p>Give each screen a name, and you get the line that connects it.</p>
      <button type="button" class="primary" onClick={onEnrol}>
        Enrol the first
      </button>
    </div>
  );
}
