import type { Want } from '../media/recipe.ts';
import type { Stage } from '../render/stage.ts';
import type { Cue, Size } from '../scene/types.ts';

/** What to load for a cue that will be drawn this large in this layout, or only heard. */
export function wantOf(cue: Cue, largest: Size | undefined, layout: Size, stage: Stage): Want {
  if (!largest) return { cue };
  const { x, y } = cue.zoom ?? { x: 1, y: 1 };
  return {
    cue,
    box: { width: largest.width / x, height: largest.height / y },
    size: stage.imageSizeOf(largest, layout),
  };
}
