import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { Block } from '../analysis/week.ts';
import type { Scenario } from './scenario.ts';
import type { ScreenClock } from './screen-clock.ts';
import { requestWeek } from './week-request.ts';

/** The picture and the lanes come first, and a run of edits or inputs needs only its last week. */
const SETTLE_MS = 200;

/** Works out the week that the playhead is in. */
export class WeekModel {
  readonly isWorking = signal(true);
  readonly blocks = signal<readonly Block[]>([]);
  readonly weekBeginMs;
  readonly days;
  /** Of the scheduled dayparts, each once. */
  readonly titles = computed(() => [
    ...new Set(this.blocks.value.flatMap(({ kind, title }) => (kind === 'scheduled' ? title : [])).sort()),
  ]);

  constructor({ calendar, positionMs, origin }: ScreenClock, scenario: ReadonlySignal<Scenario | undefined>) {
    this.weekBeginMs = computed(() => calendar.value.weekAround(positionMs.value));
    this.days = computed(() => calendar.value.daysFrom(this.weekBeginMs.value, this.blocks.value));
    // Blocks count from the start, and so mean nothing once that has moved.
    origin.subscribe(() => {
      this.blocks.value = [];
    });
    effect(() => {
      const [current, beginMs] = [scenario.value, this.weekBeginMs.value];
      if (!current) return undefined;
      const stretch = { fromMs: Math.max(0, beginMs), untilMs: calendar.value.intoDay(beginMs, 7) };
      this.isWorking.value = true;
      let cancel = () => clearTimeout(timer);
      const timer = setTimeout(() => {
        cancel = requestWeek(current, stretch, (blocks) => {
          this.blocks.value = blocks;
          this.isWorking.value = false;
        });
      }, SETTLE_MS);
      return () => cancel();
    });
  }
}
