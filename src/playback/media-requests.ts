import type { MediaRequest } from '../media/load-plan.ts';
import type { Compositor } from '../render/compositor.ts';
import type { Cue, Size } from '../scene/types.ts';

/** What to load for a cue that will be drawn this large in this layout, or only heard. */
export function mediaRequestOf(cue: Cue, largest: Size | undefined, layout: Size, stage: Compositor): MediaRequest {
  if (!largest) return { cue };
  const { x, y } = cue.zoom ?? { x: 1, y: 1 };
  return {
    cue,
    box: { width: largest.width / x, height: largest.height / y },
    size: stage.imageSizeOf(largest, layout),
  };
}
