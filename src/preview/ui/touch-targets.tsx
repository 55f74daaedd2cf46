import { useLayoutEffect, useRef } from 'preact/hooks';
import { nameOf } from '../../analysis/names.ts';
import { Viewport } from '../../render/viewport.ts';
import type { Point, Rect, Size } from '../../scene/types.ts';
import { useSession } from './context.ts';
import { styleOf } from './size.ts';

/** An invisible button over each link and touch target of the picture, so that the keyboard can reach it. */
export function TouchTargets({ size }: { size: Size }) {
  const { player, playable, settings, isTouchOn } = useSession();
  const ref = useRef<HTMLDivElement>(null);
  const targets = player.touchTargets.value;
  const hadFocus = ref.current?.contains(document.activeElement);
  // When the target that had the focus goes, the focus stays at the picture.
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) document.getElementById('picture')?.focus();
  });
  const layout = player.layout.peek();
  if (!layout) return null;

  const viewport = new Viewport(layout.root.box, size, settings.view);
  function labelOf(order: number): string {
    const entry = playable.peek()?.outline.withOrder(order);
    return entry ? nameOf(entry.element) : 'the picture';
  }
  /** Like hovering, the focus reaches the playlist only while Touch is on. */
  function sendFocus(event: 'focusInEvent' | 'focusOutEvent', on: number): void {
    if (isTouchOn.peek()) player.input({ event, on });
  }
  return (
    <div ref={ref}>
      {targets.map(({ order, outline, name }) => (
        <button
          type="button"
          key={order}
          class="touch-target"
          aria-label={`Touch ${name ?? labelOf(order)}`}
          style={styleOf(viewport.rectOf(boundsOf(outline)))}
          onClick={() => player.input({ activate: order })}
          onFocus={() => sendFocus('focusInEvent', order)}
          onBlur={() => sendFocus('focusOutEvent', order)}
        />
      ))}
    </div>
  );
}

function boundsOf(points: readonly Point[]): Rect {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}
