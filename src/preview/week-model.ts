import { batch, computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { Clock } from '../shared/clock.ts';
import type { Findings } from './problems.ts';
import type { Scenario } from './scenario.ts';
import type { ScreenClock } from './screen-clock.ts';
import type { WeekAnswer } from './week-analysis.ts';
import { blocksOf, daysOf, type WeekBlock } from './week-blocks.ts';
import { type WeekRequest, weekRequestOf } from './week-request.ts';

/** The picture and the lanes come first, and of a run of edits or inputs only the last matters. */
const SETTLE_MS = 200;

/** The dayparts, gaps and warnings of the week that the playhead is in. A worker works them out. */
export class WeekModel {
  readonly blocks = signal<readonly WeekBlock[]>([]);
  readonly findings = signal<Findings>(undefined);
  /** Meanwhile the blocks are those from before the last change. */
  readonly isWorking = computed(() => this.findings.value === undefined);
  readonly beginMs;
  readonly days;
  /** Such as `2030-06-03 to 2030-06-09`. */
  readonly dates;
  /** Of the scheduled dayparts, each once. */
  readonly titles = computed(() => [
    ...new Set(this.blocks.value.flatMap(({ kind, title }) => (kind === 'scheduled' ? title : [])).sort()),
  ]);

  constructor(screenClock: ScreenClock, scenarios: ReadonlySignal<readonly Scenario[]>, clock: Clock) {
    const { calendar, local, positionMs, start } = screenClock;
    this.beginMs = computed(() => calendar.value.weekBeginOf(positionMs.value));
    this.days = computed(() => daysOf(this.blocks.value, this.beginMs.value, calendar.value));
    this.dates = computed(() =>
      [0, 6].map((days) => local.value.date(calendar.value.midnightOf(this.beginMs.value, days))).join(' to '),
    );
    // Blocks count from the start, and so mean nothing once that has moved.
    start.subscribe(() => {
      this.blocks.value = [];
    });
    effect(() => {
      const [current, beginMs] = [scenarios.value, this.beginMs.value];
      const range = { fromMs: Math.max(0, beginMs), untilMs: calendar.value.midnightOf(beginMs, 7) };
      this.findings.value = undefined;
      if (current.length === 0) return undefined;
      let cancel = clock.after(SETTLE_MS, () => {
        cancel = this.#askWorker(weekRequestOf(current, range), range);
      });
      return () => cancel();
    });
  }

  /** Returns a function that cancels the work. */
  #askWorker(request: Promise<WeekRequest>, range: WeekRequest['range']): () => void {
    const worker = new Worker(new URL('./week-worker.ts', import.meta.url), { type: 'module' });
    const show = (blocks: readonly WeekBlock[], findings: Findings) => {
      worker.terminate();
      batch(() => {
        this.blocks.value = blocks;
        this.findings.value = findings;
      });
    };
    worker.onmessage = ({ data }: MessageEvent<WeekAnswer>) => show(data.blocks, data.findings);
    worker.onerror = () => show(blocksOf([], range), 'failed');
    void request.then((data) => worker.postMessage(data));
    return () => worker.terminate();
  }
}
