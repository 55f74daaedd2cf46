// Removes what the specification forbids, though the signage dialects allow it.

import type { Warn } from '../diagnostics.ts';
import type { Container } from '../document.ts';
import { rewrite } from '../elements.ts';

/** Drops the position and size of media without a region, since the default region has no sub-regions. */
export function withoutLooseSubregions(body: Container, warn: Warn): Container {
  return rewrite(body, (element) => {
    if (element.type !== 'media' || element.regions.length > 0) return element;
    const { left, top, right, bottom, width, height } = element.placement;
    if (!(left ?? top ?? right ?? bottom ?? width ?? height)) return element;
    warn('ignored-attribute', 'A position or a size is ignored without a region to lie in.', element.location);
    const { zIndex, backgroundColor, fit, regPoint, regAlign, pan } = element.placement;
    return { ...element, placement: { zIndex, backgroundColor, fit, regPoint, regAlign, pan } };
  });
}
