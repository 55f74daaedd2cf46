// Apart from scene.ts, so that a player's status needs none of the engine's code before that has loaded.

import type { Media } from '../smil/document.ts';
import type { Item } from './types.ts';

/** How a media element is named in a scene, a status or a report. */
export function itemOf({ id, source, region }: Media): Item {
  return { id: id ?? null, src: source?.src ?? null, region: region ?? null };
}
