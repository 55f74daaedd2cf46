// Makes the quads of a group that fades into quads that do not overlap, which both renderers can fade one by one.

import { onRelease, type Surface } from '../media/medium.ts';
import type { Rect } from '../scene/types.ts';
import { paintQuads } from './capture.ts';
import { boundsOf, damageOf } from './damage.ts';
import { isSolid, type PictureQuad, type Quad, uncovered } from './quads.ts';
import { cornersOf, intersection } from './viewport.ts';

/** The key of a picture that belongs to no cue. */
const NO_CUE = Number.NaN;

/** Several quads, painted into one. */
interface MergedPicture {
  readonly members: readonly Quad[];
  readonly quad: PictureQuad;
  readonly lifetime: AbortController;
  isUsed: boolean;
}

/**
 * Usually it is enough to cut the background away behind a photo or a video, which costs nothing and lets the video
 * stay a plane. Otherwise the quads are painted into one picture, which is kept for as long as they stay the same.
 */
export class Flattener {
  readonly #pictures = new Set<MergedPicture>();

  flatten(quads: readonly Quad[]): readonly Quad[] {
    const members = uncovered(quads);
    const pieces = withColorsCut(members);
    // A page's pixels cannot be read, so it cannot be painted into a picture.
    if (!haveOverlap(pieces) || members.some((quad) => shows(quad, HTMLIFrameElement))) return pieces;

    const picture = this.#pictureOf(members) ?? merged(members);
    if (!picture) return pieces;
    picture.isUsed = true;
    this.#pictures.add(picture);
    return [picture.quad];
  }

  /** Releases the pictures that `flatten` has not returned since the last call. */
  releaseUnused(): void {
    for (const picture of this.#pictures) {
      if (!picture.isUsed) {
        picture.lifetime.abort();
        this.#pictures.delete(picture);
      }
      picture.isUsed = false;
    }
  }

  destroy(): void {
    for (const { lifetime } of this.#pictures) lifetime.abort();
    this.#pictures.clear();
  }

  #pictureOf(members: readonly Quad[]): MergedPicture | undefined {
    // A video's pixels change while its quad stays the same.
    if (members.some((quad) => shows(quad, HTMLVideoElement))) return undefined;
    return [...this.#pictures].find((picture) => !damageOf(picture.members, members, new Set()));
  }
}

/** Cuts away the parts of colours that lie behind something solid. Pictures stay whole, since a plane is one element. */
function withColorsCut(quads: readonly Quad[]): Quad[] {
  return quads.flatMap((quad, index) => {
    if (quad.type !== 'color') return quad;
    let rects = [quad.rect];
    for (const cover of quads.slice(index + 1).filter(isSolid)) rects = rects.flatMap((it) => without(it, cover.rect));
    return rects.map((rect): Quad => ({ ...quad, rect }));
  });
}

/** What is left of a rectangle above, below, left and right of a cover. */
function without(rect: Rect, cover: Rect): Rect[] {
  const cut = intersection(rect, cover);
  if (!cut) return [rect];
  const [right, bottom] = [cut.x + cut.width, cut.y + cut.height];
  return [
    { ...rect, height: cut.y - rect.y },
    { ...rect, y: bottom, height: rect.y + rect.height - bottom },
    { ...cut, x: rect.x, width: cut.x - rect.x },
    { ...cut, x: right, width: rect.x + rect.width - right },
  ].filter(({ width, height }) => width > 0 && height > 0);
}

function haveOverlap(quads: readonly Quad[]): boolean {
  return quads.some(({ rect }, index) => quads.some((other, at) => at < index && intersection(other.rect, rect)));
}

function shows(quad: Quad, element: typeof HTMLElement): boolean {
  return quad.type === 'picture' && quad.surface.source instanceof element;
}

/** Undefined if the browser has no memory for the picture. */
function merged(members: readonly Quad[]): MergedPicture | undefined {
  const corners = members.flatMap(({ rect }) => cornersOf(rect));
  const rect = boundsOf(corners, 0);
  const context = rect && new OffscreenCanvas(rect.width, rect.height).getContext('2d');
  if (!rect || !context) return undefined;
  context.translate(-rect.x, -rect.y);
  paintQuads(context, members);

  const lifetime = new AbortController();
  const source = context.canvas.transferToImageBitmap();
  onRelease(lifetime.signal, () => source.close());
  const surface: Surface = { source, isOpaque: false, released: lifetime.signal };
  const sensitivity = Math.min(...members.map((quad) => quad.sensitivity));
  const quad: PictureQuad = {
    type: 'picture',
    key: NO_CUE,
    surface,
    rect,
    box: rect,
    opacity: 1,
    mask: undefined,
    sensitivity,
  };
  return { members, quad, lifetime, isUsed: true };
}
