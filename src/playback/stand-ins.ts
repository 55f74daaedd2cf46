import type { Surface } from '../media/medium.ts';
import type { Frame } from '../render/quads.ts';
import { encloses, intersection } from '../render/viewport.ts';
import type { Item, Picture, Rect, Scene, SceneLayer } from '../scene/types.ts';

/** A frame in which the place of each picture that is still loading is taken by a stand-in: what was there before. */
export interface FrameWithStandIns extends Frame {
  /** The keys of the pictures that are due, and of which nothing can be seen yet. */
  readonly absentKeys: ReadonlySet<number>;
  /** The items that the timeline has removed, but which are still seen as stand-ins. */
  readonly standIns: readonly Item[];
}

/** Keeps the last frame's layers only where a picture is late, so that the rest of the screen plays on. */
export function withStandIns({ scene, surfaces }: Frame, late: ReadonlySet<Picture>, last?: Frame): FrameWithStandIns {
  const drawn = new Map<Picture, Surface | undefined>(surfaces);
  const absent = new Set<SceneLayer>();
  for (const picture of late) {
    // After a resize, the last frame has the same picture in another size.
    const earlier = [...(last?.surfaces ?? [])].find(([{ cue }, surface]) => surface && cue.key === picture.cue.key);
    if (earlier) drawn.set(picture, earlier[1]);
    else absent.add(picture);
  }

  const gaps = [...late].filter((picture) => absent.has(picture));
  const standInsByGap = new Map<SceneLayer, SceneLayer[]>();
  const placed = new Map<string | number, { readonly item: Item; readonly areas: Rect[] }>();
  for (const layer of gaps.length > 0 && last ? endedLayers(last.scene, scene) : []) {
    for (const gap of gaps) {
      const area = intersection(areaOf(layer), gap.clip);
      const areas = placed.get(identityOf(layer))?.areas ?? [];
      if (!layer.item || !area || areas.some((each) => encloses(each, area))) continue;

      const standIn: SceneLayer = layer.type === 'picture' ? { ...layer, clip: area } : { ...layer, box: area };
      if (layer.type === 'picture' && standIn.type === 'picture') {
        const surface = last?.surfaces.get(layer);
        drawn.set(standIn, surface?.replacement ?? surface);
      }
      standInsByGap.set(gap, [...(standInsByGap.get(gap) ?? []), standIn]);
      placed.set(identityOf(layer), { item: layer.item, areas: [...areas, area] });
    }
  }

  const layers = scene.layers.flatMap((layer) => (absent.has(layer) ? (standInsByGap.get(layer) ?? []) : layer));
  return {
    scene: { ...scene, layers },
    surfaces: drawn,
    absentKeys: new Set(gaps.map(({ cue }) => cue.key)),
    standIns: [...placed.values()].map(({ item }) => item),
  };
}

/** The pictures and brushes of one scene that the next one lacks. */
function endedLayers(last: Scene, next: Scene): SceneLayer[] {
  const staying = new Set(next.layers.map(identityOf));
  return last.layers.filter((layer) => layer.item && !staying.has(identityOf(layer)));
}

/** A value that is the same for one layer from one scene to the next. */
function identityOf(layer: SceneLayer): string | number {
  return layer.type === 'picture' ? layer.cue.key : JSON.stringify([layer.item, layer.rgb]);
}

function areaOf(layer: SceneLayer): Rect {
  return layer.type === 'picture' ? layer.clip : layer.box;
}
