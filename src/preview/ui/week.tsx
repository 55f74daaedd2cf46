import { useComputed } from '@preact/signals';
import type { Block, Day } from '../../analysis/week.ts';
import { count, formatLength } from '../../analysis/wording.ts';
import { MINUTE_MS } from '../../smil/values/clock.ts';
import type { WeekModel } from '../week-model.ts';
import { moveByDays } from './commands.ts';
import { useSession } from './context.ts';
import { Button, Icon, keepFocus } from './controls.tsx';
import { shareAt } from './drag.ts';
import { hueAt } from './palette.ts';
import { percent } from './size.ts';

const HOURS = Array.from({ length: 12 }, (_, index) => 2 * index);

export function hueOf({ title }: Block, { titles }: WeekModel): number {
  return hueAt(Math.max(0, titles.value.indexOf(title)));
}

export function WeekTools() {
  const session = useSession();
  const { week, screenClock } = session;
  const gaps = week.blocks.value.filter(({ kind }) => kind === 'gap');
  const emptyMs = gaps.reduce((sum, { beginMs, endMs }) => sum + endMs - beginMs, 0);
  const [reachedMs = 0, weekEndMs = 0] = [week.blocks.value.at(-1)?.endMs, week.days.value.at(-1)?.endMs];
  return (
    <>
      {week.isWorking.value ? (
        <span class="dim">Rehearsing the week…</span>
      ) : gaps.length > 0 ? (
        <span class="verdict bad">
          <Icon name="warning" />
          {count(gaps.length, 'gap')}, dark for {formatLength(Math.round(emptyMs / MINUTE_MS) * MINUTE_MS)}
        </span>
      ) : (
        reachedMs > 0 && (
          <span class="verdict good">
            <Icon name="check" />
            No gaps
          </span>
        )
      )}
      {!week.isWorking.value && reachedMs < weekEndMs && (
        <span class="dim">The playlist changes too often to be followed to the end of the week.</span>
      )}
      <Button label="Previous week" icon="left" class="push" onPress={() => moveByDays(session, -7)} />
      <span class="dim figures">
        {screenClock.local.value.date(week.weekBeginMs.value)} to {screenClock.local.value.date(weekEndMs - 1)}
      </span>
      <Button label="Next week" icon="right" onPress={() => moveByDays(session, 7)} />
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

function DayRow({ day }: { day: Day }) {
  const session = useSession();
  const { screenClock, week } = session;
  const [local, calendar] = [screenClock.local.value, screenClock.calendar.value];
  const minute = useComputed(() => Math.floor(screenClock.positionMs.value / MINUTE_MS)).value;
  const nowMs = Math.max(minute * MINUTE_MS, screenClock.positionMs.peek());
  const isToday = day.beginMs <= nowMs && nowMs < day.endMs;

  /** A pointer means the minute under it, and a key the block's first instant on this day. */
  function go(event: MouseEvent, block?: Block): void {
    const hours = (event.currentTarget as HTMLElement).closest('.hours') as HTMLElement;
    const minutes = Math.min(1439, Math.round(shareAt(event, hours) * 1440));
    const pointedMs = event.detail > 0 ? calendar.intoDay(day.beginMs, minutes / 1440) : day.beginMs;
    screenClock.jumpTo(block ? Math.min(block.endMs - 1, Math.max(block.beginMs, pointedMs)) : pointedMs);
    if (block?.order !== undefined) session.selectOrder(block.order);
  }
  const timeOf = (ms: number) => local.time(ms).slice(0, 5);
  return (
    <div class="day" aria-current={isToday ? 'date' : undefined}>
      <span class="name figures">
        <b>{local.weekday(day.beginMs)}</b> {local.date(day.beginMs)}
      </span>
      <div class="hours">
        {day.beginMs < 0 && (
          <button
            type="button"
            class="block unstarted"
            title="Click to start the screen at midnight"
            style={{ left: 0, width: percent(calendar.shareOfDay(0)) }}
            onMouseDown={keepFocus}
            onClick={go}
          >
            <span>Before the start</span>
          </button>
        )}
        {day.parts.map(({ block, from, to }) => {
          const hours = `${timeOf(Math.max(day.beginMs, block.beginMs))}–${to === 1 ? '24:00' : timeOf(block.endMs)}`;
          return (
            <button
              type="button"
              key={block.beginMs}
              class={`block ${block.kind}`}
              title={`${block.title}: ${local.moment(block.beginMs)} to ${local.moment(block.endMs)}`}
              style={{ left: percent(from), width: percent(to - from), '--hue': hueOf(block, week) }}
              onMouseDown={keepFocus}
              onClick={(event) => go(event, block)}
            >
              <span>
                {block.title} <small class="figures">{hours}</small>
              </span>
            </button>
          );
        })}
        {isToday && <div class="playhead" style={{ left: percent(calendar.shareOfDay(nowMs)) }} />}
      </div>
    </div>
  );
}
