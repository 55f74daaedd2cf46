// The Week tab: a row for each day, with a block for each daypart and gap.

import { useComputed } from '@preact/signals';
import { DAY_MS, MINUTE_MS } from '../../smil/values/clock.ts';
import { summaryOf, type WeekBlock, type WeekDay } from '../week-blocks.ts';
import type { WeekModel } from '../week-model.ts';
import { useSession } from './context.ts';
import { Button, Icon, keepFocus } from './controls.tsx';
import { shareAt } from './drag.ts';
import { hueAt } from './palette.ts';
import { percent } from './size.ts';

const HOURS = Array.from({ length: 12 }, (_, index) => 2 * index);
const MINUTES_A_DAY = DAY_MS / MINUTE_MS;

export function hueOf({ title }: WeekBlock, { titles }: WeekModel): number {
  return hueAt(Math.max(0, titles.value.indexOf(title)));
}

export function WeekTools() {
  const { week, screenClock } = useSession();
  const local = screenClock.local.value;
  const summary = week.isWorking.value ? undefined : summaryOf(week.blocks.value, local);
  return (
    <>
      {summary ? (
        <span class={`summary ${summary.level}`} title={summary.text}>
          <Icon name={summary.level === 'good' ? 'check' : 'warning'} />
          <span class="clipped">{summary.text}</span>
        </span>
      ) : (
        <span class="dim">Checking the week…</span>
      )}
      <Button label="Previous week" icon="left" class="push" onPress={() => screenClock.jumpByDays(-7)} />
      <span class="dim figures">{week.dates.value}</span>
      <Button label="Next week" icon="right" onPress={() => screenClock.jumpByDays(7)} />
    </>
  );
}

export function Week() {
  const { week } = useSession();
  return (
    <div class="week" aria-busy={week.isWorking.value}>
      <div class="ruler">
        {HOURS.map((hour) => (
          <span key={hour} class="tick" style={{ left: percent(hour / 24) }}>
            {String(hour).padStart(2, '0')}:00
          </span>
        ))}
      </div>
      {week.days.value.map((day) => (
        <DayRow key={day.beginMs} day={day} />
      ))}
    </div>
  );
}

function DayRow({ day }: { day: WeekDay }) {
  const session = useSession();
  const { screenClock, week } = session;
  const [local, calendar] = [screenClock.local.value, screenClock.calendar.value];
  const minute = useComputed(() => Math.floor(screenClock.positionMs.value / MINUTE_MS)).value;
  const nowMs = Math.max(minute * MINUTE_MS, screenClock.positionMs.peek());
  const date = local.date(day.beginMs);
  const isToday = day.beginMs <= nowMs && nowMs < day.endMs;

  function tooltipOf({ title, beginMs, endMs, schedules = [] }: WeekBlock): string {
    return [`${title}: ${screenClock.describe(beginMs)} to ${screenClock.describe(endMs)}`, ...schedules].join('\n');
  }
  /** A click goes to the minute under the pointer, and a key to the block's first instant on this day. */
  function go(event: MouseEvent, block?: WeekBlock): void {
    const hours = (event.currentTarget as HTMLElement).closest('.hours') as HTMLElement;
    const minutes = Math.min(MINUTES_A_DAY - 1, Math.round(shareAt(event, hours) * MINUTES_A_DAY));
    const pointedMs = event.detail > 0 ? calendar.msAtPosition(day.beginMs, minutes / MINUTES_A_DAY) : day.beginMs;
    screenClock.jumpTo(block ? Math.min(block.endMs - 1, Math.max(block.beginMs, pointedMs)) : pointedMs);
    if (block?.order !== undefined) session.selectOrder(block.order);
  }
  return (
    <div class="day" aria-current={isToday ? 'date' : undefined}>
      <span class="name figures">
        <b>{local.weekday(day.beginMs)}</b> <span class="year">{date.slice(0, -5)}</span>
        {date.slice(-5)}
      </span>
      <div class="hours">
        {day.beginMs < 0 && (
          <button
            type="button"
            class="block unstarted"
            title="Click to start the screen at midnight"
            style={{ left: 0, width: percent(calendar.positionInDay(0)) }}
            onMouseDown={keepFocus}
            onClick={go}
          >
            <span>Before the start</span>
          </button>
        )}
        {day.parts.map(({ block, from, to, hours }) => (
          <button
            type="button"
            key={block.beginMs}
            class={`block ${block.kind}`}
            title={tooltipOf(block)}
            style={{ left: percent(from), width: percent(to - from), '--hue': hueOf(block, week) }}
            onMouseDown={keepFocus}
            onClick={(event) => go(event, block)}
          >
            <span>
              {block.title} <small class="figures">{hours}</small>
            </span>
          </button>
        ))}
        {isToday && <div class="playhead" style={{ left: percent(calendar.positionInDay(nowMs)) }} />}
      </div>
    </div>
  );
}
