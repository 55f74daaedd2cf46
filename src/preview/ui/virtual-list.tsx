import { useSignal } from '@preact/signals';
import type { ComponentChild, HTMLAttributes } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useSize } from './size.ts';

const SPARE_ROWS = 4;

interface VirtualListProps extends Omit<HTMLAttributes<HTMLDivElement>, 'children' | 'ref'> {
  readonly count: number;
  readonly heightPx: number;
  /** A row to bring into sight whenever this changes. */
  readonly reveal?: number | undefined;
  children(index: number): ComponentChild;
}

/** A list of any length, of which only the rows in sight exist. */
export function VirtualList({ count, heightPx, reveal = -1, children, ...attributes }: VirtualListProps) {
  const ref = useRef<HTMLDivElement>(null);
  const { height } = useSize(ref).value;
  const topRow = useSignal(0);
  const onScroll = () => {
    topRow.value = Math.floor((ref.current?.scrollTop ?? 0) / heightPx);
  };

  useLayoutEffect(() => {
    const list = ref.current;
    if (!list || reveal < 0 || height === 0) return;
    const abovePx = reveal * heightPx - list.scrollTop;
    const inSightPx = Math.min(Math.max(0, abovePx), height - heightPx);
    // Moving to a neighbouring row scrolls by one row. A longer jump also shows the rows around its target.
    list.scrollTop += abovePx - (Math.abs(abovePx - inSightPx) > heightPx ? height / 3 : inSightPx);
    onScroll();
  }, [reveal, height]);

  const first = Math.max(0, Math.min(topRow.value, count - 1) - SPARE_ROWS);
  const length = Math.min(count - first, Math.ceil(height / heightPx) + 2 * SPARE_ROWS);
  return (
    <div {...attributes} ref={ref} onScroll={onScroll} style={{ '--row': `${heightPx}px`, overflow: 'auto' }}>
      <div class="rows" style={{ height: `${count * heightPx}px`, paddingTop: `${first * heightPx}px` }}>
        {Array.from({ length }, (_, index) => children(first + index))}
      </div>
    </div>
  );
}
