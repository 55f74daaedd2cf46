// The left panel: a list of the playlist's elements, and a list of its problems.

import { useComputed, useSignal } from '@preact/signals';
import { apparentStateOf } from '../../analysis/lanes.ts';
import { nameOf } from '../../analysis/names.ts';
import type { OutlineEntry } from '../../analysis/outline.ts';
import type { MediaKind, TimedElement } from '../../smil/document.ts';
import { describeSchedule } from '../../smil/schedule/describe.ts';
import { useSession } from './context.ts';
import { Icon, type IconName, keepFocus, Tabs } from './controls.tsx';
import { VirtualList } from './virtual-list.tsx';

const MAX_PROBLEMS_LISTED = 200;
const DEEPEST_INDENT = 8;
const STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -15,
  PageDown: 15,
  Home: -Infinity,
  End: Infinity,
};

const KIND_ICONS: Readonly<Record<MediaKind, IconName>> = {
  image: 'image',
  video: 'video',
  audio: 'sound',
  brush: 'brush',
  blank: 'brush',
  text: 'text',
  textstream: 'text',
  ticker: 'text',
  page: 'page',
  playlist: 'regions',
};

export function iconOf(element: TimedElement): IconName {
  return element.type === 'media' ? KIND_ICONS[element.kind] : element.type;
}

export function Sidebar() {
  const session = useSession();
  const tab = useSignal<'items' | 'problems'>('items');
  const problems = session.problems.value.list;
  const badge = problems[0] && <span class={`badge ${problems[0].severity}`}>{problems.length}</span>;
  return (
    <aside class="panel sidebar">
      <div class="bar">
        <Tabs chosen={tab} tabs={{ items: 'Items', problems: <>Problems {badge}</> }} />
      </div>
      {tab.value === 'items' ? <Items /> : <Problems />}
    </aside>
  );
}

function Items() {
  const session = useSession();
  const { playable, player, selected } = session;
  const query = useSignal('');
  const entries = useComputed(() => {
    const words = query.value.trim().toLowerCase();
    const all = playable.value?.outline.entries ?? [];
    return words ? all.filter(({ element }) => searchTextOf(element).includes(words)) : all;
  }).value;
  const states = useComputed(
    () => new Map(player.shown.value?.timeline.showing().map((each) => [each.element.order, apparentStateOf(each)])),
  ).value;
  const chosen = selected.value ? entries.indexOf(selected.value) : -1;

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step === undefined || (event.target instanceof HTMLInputElement && !Number.isFinite(step))) return;
    event.preventDefault();
    session.select(entries[Math.min(entries.length - 1, Math.max(0, chosen + step))]);
  }
  return (
    <>
      <input
        type="search"
        id="find"
        aria-label="Find an item"
        placeholder="Find by id, file or region"
        autocomplete="off"
        onKeyDown={onKeyDown}
        onInput={({ currentTarget }) => {
          query.value = currentTarget.value;
        }}
      />
      <VirtualList
        class="items"
        role="listbox"
        aria-label="Items"
        aria-activedescendant={chosen < 0 ? undefined : `item-${chosen}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        count={entries.length}
        heightPx={24}
        reveal={chosen}
      >
        {(index) => {
          const entry = entries[index] as OutlineEntry;
          const { element, depth, leftOutBy } = entry;
          const state = states.get(element.order);
          const schedule = element.timing.schedule && describeSchedule(element.timing.schedule);
          return (
            // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active option.
            <div
              key={entry.key}
              id={`item-${index}`}
              role="option"
              aria-selected={index === chosen}
              aria-posinset={index + 1}
              aria-setsize={entries.length}
              class={leftOutBy ? 'left-out' : state}
              style={{ '--depth': query.value ? 0 : Math.min(DEEPEST_INDENT, depth) }}
              onPointerDown={() => session.select(entry)}
            >
              <Icon name={iconOf(element)} />
              <span class="clipped">{nameOf(element).replace(/^<(.*)>$/, '$1')}</span>
              {schedule && (
                <span class="schedule clipped dim" title={schedule}>
                  {schedule}
                </span>
              )}
              {state && <i class={`dot ${state}`} title={state === 'frozen' ? 'held' : state} />}
            </div>
          );
        }}
      </VirtualList>
    </>
  );
}

function searchTextOf(element: TimedElement): string {
  const { source, region } = element.type === 'media' ? element : {};
  return `${nameOf(element)} ${source?.src.slice(0, 500) ?? ''} ${region ?? ''}`.toLowerCase();
}

function Problems() {
  const session = useSession();
  const { week, screenClock, isSourcePlaying } = session;
  const { list: problems, isComplete } = session.problems.value;
  const unlisted = problems.length - MAX_PROBLEMS_LISTED;
  return (
    <div class="problems">
      {problems.slice(0, MAX_PROBLEMS_LISTED).map((problem) => (
        <button
          type="button"
          key={`${problem.line} ${problem.column} ${problem.message}`}
          class={problem.severity}
          onMouseDown={keepFocus}
          onClick={() => session.pick(problem)}
        >
          <Icon name="warning" />
          <span>
            {problem.message}{' '}
            <small>
              Line {problem.line} · {problem.code}
            </small>
          </span>
        </button>
      ))}
      {unlisted > 0 && <p class="empty">And {unlisted} more, which placard check lists.</p>}
      {!isComplete && <p class="empty">Checking…</p>}
      {isComplete && isSourcePlaying.value && (
        <p class="empty">
          {problems.length === 0 && 'No problems found. '}
          This covers {week.dates.value}, in {screenClock.start.value.timeZone}.
        </p>
      )}
    </div>
  );
}
