// The Timeline tab: a lane for each region, drawn on a canvas.

import { useComputed, useSignal, useSignalEffect } from '@preact/signals';
import { useRef } from 'preact/hooks';
import { type Clip, clipAt } from '../../analysis/lanes.ts';
import { nameOf } from '../../analysis/names.ts';
import { formatLength } from '../../analysis/wording.ts';
import { MINUTE_MS, SECOND_MS } from '../../smil/values/clock.ts';
import { NARROWEST_MS, WIDEST_MS } from '../timeline-viewport.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';
import { shareAt } from './drag.ts';
import { paintLanes, ROW_PX } from './paint-lanes.ts';
import { hueAt } from './palette.ts';
import { Playhead, Ruler } from './ruler.tsx';
import { useSize } from './size.ts';

/** How far the wheel turns to double or halve the zoom. */
const WHEEL_PX = 200;

export function TimelineTools() {
  const { viewport, laneBuilder } = useSession();
  const spanMs = useComputed(() => viewport.view.value.spanMs).value;
  const state = useComputed(() => laneBuilder.built.value?.state).value;
  const unitMs = spanMs > 10 * MINUTE_MS ? MINUTE_MS : SECOND_MS;
  return (
    <>
      <ul class="legend dim">
        <li class="transition">Transition</li>
        <li class="held">Held</li>
        <li class="paused">Paused</li>
      </ul>
      {state === 'working' && <span class="dim">Working…</span>}
      {state === 'too-many-changes' && <span class="summary bad">Too many changes to show. Zoom in.</span>}
      <span class="dim figures push">{formatLength(Math.round(spanMs / unitMs) * unitMs)}</span>
      <CommandButton name="zoomOut" icon="minus" />
      <input
        type="range"
        aria-label="Zoom"
        class="zoom"
        max={Math.log2(WIDEST_MS / NARROWEST_MS) + 0.1}
        step={0.1}
        value={Math.log2(WIDEST_MS / spanMs)}
        onInput={({ currentTarget }) => viewport.zoom(spanMs / (WIDEST_MS / 2 ** currentTarget.valueAsNumber))}
        onPointerUp={({ currentTarget }) => currentTarget.blur()}
      />
      <CommandButton name="zoomIn" icon="plus" />
    </>
  );
}

export function Timeline() {
  const session = useSession();
  const { laneBuilder, viewport, screenClock, selected, thumbnails } = session;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const scrollPx = useSignal(0);
  const lanes = laneBuilder.built.value?.lanes ?? [];
  const rows = useComputed(() =>
    (laneBuilder.built.value?.lanes ?? []).flatMap(({ rows }, index) =>
      (rows.length > 0 ? rows : [[]]).map((clips) => ({ clips, hue: hueAt(index) })),
    ),
  );

  useSignalEffect(() => {
    const files = session.playable.value?.files;
    void thumbnails.made.value;
    if (!canvas.current || !files) return;
    paintLanes(canvas.current, {
      rows: rows.value,
      size: size.value,
      view: viewport.view.value,
      scrollPx: scrollPx.value,
      selectedOrder: selected.value?.element.order,
      thumbnailOf: (element) => thumbnails.of(element, files),
    });
  });

  function msAt(event: MouseEvent): number {
    const { fromMs, spanMs } = viewport.view.value;
    return fromMs + (canvas.current ? shareAt(event, canvas.current) : 0) * spanMs;
  }
  function clipUnder(event: MouseEvent): Clip | undefined {
    return clipAt(rows.value[Math.floor((event.offsetY + scrollPx.value) / ROW_PX)]?.clips ?? [], msAt(event));
  }
  function onWheel(event: WheelEvent): void {
    const { deltaX, deltaY, shiftKey, ctrlKey, metaKey, target } = event;
    const isSideways = Math.abs(deltaX) > Math.abs(deltaY);
    if (isSideways || shiftKey) viewport.pan((isSideways ? deltaX : deltaY) / size.value.width);
    else if (ctrlKey || metaKey || (target as Element).closest('.ruler'))
      viewport.zoom(2 ** (-deltaY / WHEEL_PX), msAt(event));
    else return;
    event.preventDefault();
  }
  function describe(clip: Clip | undefined): string {
    if (!clip) return '';
    const length = clip.isOpen ? '' : ` for ${formatLength(clip.endMs - clip.beginMs)}`;
    return `${nameOf(clip.element)}, line ${clip.element.location.line}\nfrom ${screenClock.local.value.time(clip.beginMs)}${length}`;
  }

  return (
    <div class="timeline" onWheel={onWheel} aria-busy={laneBuilder.built.value?.state !== 'done'}>
      <Ruler widthPx={size.value.width} />
      <div
        class="lanes"
        onScroll={({ currentTarget }) => {
          scrollPx.value = currentTarget.scrollTop;
        }}
      >
        <ul aria-label="Lanes">
          {lanes.map((lane, index) => (
            <li
              key={lane}
              class="name"
              style={{ height: `${Math.max(1, lane.rows.length) * ROW_PX}px`, '--hue': hueAt(index) }}
            >
              {lane.name}
            </li>
          ))}
        </ul>
        <canvas
          ref={canvas}
          onPointerDown={(event) => session.selectOrder(clipUnder(event)?.element.order)}
          onDblClick={(event) => screenClock.seek(clipUnder(event)?.beginMs ?? Math.round(msAt(event)))}
          onPointerMove={(event) => {
            event.currentTarget.title = describe(clipUnder(event));
          }}
        />
      </div>
      <Playhead widthPx={size.value.width} />
    </div>
  );
}
