// The timeline's ruler and playhead.

import { useComputed } from '@preact/signals';
import { keyLabel } from '../../analysis/names.ts';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../smil/values/clock.ts';
import type { Input } from '../../timing/types.ts';
import { useSession } from './context.ts';
import { Button } from './controls.tsx';
import { drag, shareAt } from './drag.ts';
import { percent } from './size.ts';

const MAX_TICKS = 13;
/** Room for a label such as `Mon 06-03`. */
const TICK_PX = 72;
const TICKS_MS = [
  ...[100, 200, 500],
  ...[SECOND_MS, MINUTE_MS].flatMap((unitMs) => [1, 2, 5, 10, 15, 30].map((units) => units * unitMs)),
  ...[1, 2, 3].map((hours) => hours * HOUR_MS),
];

/** A scale that can be dragged to seek, with a mark for each input. */
export function Ruler({ widthPx }: { widthPx: number }) {
  const { viewport, screenClock } = useSession();
  const { fromMs, spanMs } = viewport.view.value;
  const [local, calendar] = [screenClock.local.value, screenClock.calendar.value];
  const leftOf = (ms: number) => ({ left: percent((ms - fromMs) / spanMs) });

  const maxTicks = Math.min(MAX_TICKS, widthPx / TICK_PX);
  const tickMs = TICKS_MS.find((ms) => spanMs / ms <= maxTicks) ?? 6 * HOUR_MS;
  const firstMs = Math.floor(fromMs) - (calendar.localMsAt(Math.floor(fromMs)) % tickMs);
  const ticksMs = Array.from({ length: Math.ceil(spanMs / tickMs) + 1 }, (_, index) => firstMs + index * tickMs);
  function labelOf(ms: number): string {
    const time = local.time(ms);
    if (time === '00:00:00') return `${local.weekday(ms)} ${local.date(ms).slice(5)}`;
    return time.slice(0, tickMs < SECOND_MS ? 10 : tickMs < MINUTE_MS ? 8 : 5);
  }

  function scrub(press: PointerEvent): void {
    const ruler = press.currentTarget as HTMLElement;
    if (press.button !== 0 || (press.target as Element).closest('button')) return;
    screenClock.hold(true);
    const follow = (event: PointerEvent) => screenClock.seek(Math.ceil(fromMs + shareAt(event, ruler) * (spanMs - 1)));
    drag(press, follow, () => screenClock.hold(false));
  }
  const inputs = screenClock.inputs.value;
  return (
    <div class="ruler scrubbable" onPointerDown={scrub}>
      {ticksMs.map((ms) => (
        <span key={ms} class="tick" style={leftOf(ms)}>
          {labelOf(ms)}
        </span>
      ))}
      {inputs
        .filter(({ atMs }) => fromMs <= atMs && atMs <= fromMs + spanMs)
        .map((timed) => (
          <span key={timed} class="marker" style={leftOf(timed.atMs)}>
            <Button
              label={`Remove ${describe(timed.input)} at ${local.time(timed.atMs)}`}
              icon="bolt"
              onPress={() => {
                screenClock.inputs.value = inputs.filter((other) => other !== timed);
              }}
            />
          </span>
        ))}
    </div>
  );
}

export function Playhead({ widthPx }: { widthPx: number }) {
  const { viewport, screenClock } = useSession();
  const style = useComputed(() => {
    const { fromMs, spanMs } = viewport.view.value;
    const share = (screenClock.positionMs.value - fromMs) / spanMs;
    return share < 0 || share > 1 ? 'display: none' : `--share: ${share.toFixed(4)}`;
  });
  return (
    <div class="playhead-track" style={{ '--width': `${widthPx}px` }}>
      <div class="playhead" style={style} />
    </div>
  );
}

function describe(input: Input): string {
  if ('key' in input) return `the key ${keyLabel(input.key)}`;
  if ('notify' in input) return `the trigger ${input.notify}`;
  return 'event' in input ? `the ${input.event}` : 'the touch';
}
