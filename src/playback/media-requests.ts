import type { MediaRequest } from '../media/load-plan.ts';
import type { Compositor } from '../render/compositor.ts';
import type { Cue, Size } from '../scene/types.ts';

/** Says what to load for a cue that is drawn at most `largest` in this layout. A sound has no size. */
export function mediaRequestOf(
  cue: Cue,
  largest: Size | undefined,
  layout: Size,
  compositor: Pick<Compositor, 'imageSizeOf'>,
): MediaRequest {
  if (!largest) return { cue };
  const { x, y } = cue.zoom ?? { x: 1, y: 1 };
  return {
    cue,
    box: { width: largest.width / x, height: largest.height / y },
    size: compositor.imageSizeOf(largest, layout),
  };
}
