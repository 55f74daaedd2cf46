/** Follows a pointer from its press to its release, wherever it goes. */
export function drag(press: PointerEvent, onMove: (event: PointerEvent) => void, onEnd?: () => void): void {
  const element = press.currentTarget as HTMLElement;
  const dragging = new AbortController();
  const { signal } = dragging;
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', onMove, { signal });
  element.addEventListener('lostpointercapture', () => dragging.abort(), { signal });
  if (onEnd) signal.addEventListener('abort', onEnd);
  onMove(press);
}

/** How far along an element a pointer is, from 0 at its left edge to 1 at its right. */
export function shareAt({ clientX }: MouseEvent, element: Element): number {
  const { left, width } = element.getBoundingClientRect();
  return Math.min(1, Math.max(0, (clientX - left) / width));
}
