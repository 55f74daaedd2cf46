import type { Surface } from '../media/medium.ts';
import type { Frame } from '../render/quads.ts';
import { encloses, intersection } from '../render/viewport.ts';
import type { Item, Picture, Rect, Scene, SceneLayer } from '../scene/types.ts';

/** A frame in which each picture that is not decoded yet has given its place to what was there before. */
export interface PatchedFrame extends Frame {
  /** The cues of which nothing is seen yet. */
  readonly absentKeys: ReadonlySet<number>;
  /** What the timeline has removed, and is still seen. */
  readonly standIns: readonly Item[];
}

/** Patches only where a picture is late, so that the rest of the screen goes on. */
export function withStandIns({ scene, surfaces }: Frame, late: ReadonlySet<Picture>, last?: Frame): PatchedFrame {
  const drawn = new Map<Picture, Surface | undefined>(surfaces);
  const absent = new Set<SceneLayer>();
  for (const picture of late) {
    // After a resize, the same showing is there already in another size.
    const earlier = [...(last?.surfaces ?? [])].find(([{ cue }, surface]) => surface && cue.key === picture.cue.key);
    if (earlier) drawn.set(picture, earlier[1]);
    else absent.add(picture);
  }

  const gaps = [...late].filter((picture) => absent.has(picture));
  const before = new Map<SceneLayer, SceneLayer[]>();
  const placed = new Map<string | number, { readonly item: Item; readonly areas: Rect[] }>();
  for (const layer of gaps.length > 0 && last ? departed(last.scene, scene) : []) {
    for (const gap of gaps) {
      const area = intersection(areaOf(layer), gap.clip);
      const areas = placed.get(nameOf(layer))?.areas ?? [];
      if (!layer.item || !area || areas.some((each) => encloses(each, area))) continue;

      const standIn: SceneLayer = layer.type === 'picture' ? { ...layer, clip: area } : { ...layer, box: area };
      if (layer.type === 'picture' && standIn.type === 'picture') {
        const surface = last?.surfaces.get(layer);
        drawn.set(standIn, surface?.replacement ?? surface);
      }
      before.set(gap, [...(before.get(gap) ?? []), standIn]);
      placed.set(nameOf(layer), { item: layer.item, areas: [...areas, area] });
    }
  }

  const layers = scene.layers.flatMap((layer) => (absent.has(layer) ? (before.get(layer) ?? []) : layer));
  return {
    scene: { ...scene, layers },
    surfaces: drawn,
    absentKeys: new Set(gaps.map(({ cue }) => cue.key)),
    standIns: [...placed.values()].map(({ item }) => item),
  };
}

/** The pictures and brushes of one scene that the next one lacks. */
function departed(last: Scene, next: Scene): SceneLayer[] {
  const staying = new Set(next.layers.map(nameOf));
  return last.layers.filter((layer) => layer.item && !staying.has(nameOf(layer)));
}

/** The same from one scene to the next. */
function nameOf(layer: SceneLayer): string | number {
  return layer.type === 'picture' ? layer.cue.key : JSON.stringify([layer.item, layer.rgb]);
}

function areaOf(layer: SceneLayer): Rect {
  return layer.type === 'picture' ? layer.clip : layer.box;
}
