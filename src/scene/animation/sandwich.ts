// How the animations of one region or medium combine: "The animation sandwich model".

import type { AnimatedAttribute, Animation, Color, Length, Placement, Vector } from '../../smil/document.ts';
import { SOUND_ALIGN } from '../../smil/values/presentation.ts';
import type { EffectPresence } from '../../timing/types.ts';
import { placeIn } from '../geometry.ts';
import type { Size } from '../types.ts';
import { applyAnimation } from './function.ts';

/** The animatable properties of a region or a medium. */
export interface AnimatedStyle {
  readonly placement: Placement;
  readonly soundLevel: number;
  readonly color?: Color | undefined;
  /** The names that animations give a region in place of its `regionName`. */
  readonly regionNames?: readonly string[] | undefined;
}

/** One layer of the sandwich: an animation and how far it has come. */
export interface Layer extends Pick<EffectPresence, 'progress' | 'iteration'> {
  readonly animation: Animation;
}

type NumericAttribute = Exclude<AnimatedAttribute, 'soundAlign' | 'regionName' | 'coords'>;
type Values = Map<NumericAttribute, Vector>;

const ACROSS = new Set<AnimatedAttribute>(['left', 'right', 'width']);
const DOWN = new Set<AnimatedAttribute>(['top', 'bottom', 'height']);

/** `layers` run from the lowest priority to the highest. Percentages are of `parent`. */
export function animated(base: AnimatedStyle, parent: Size, layers: readonly Layer[]): AnimatedStyle {
  const values: Values = new Map();
  for (const layer of layers) applyLayer(layer, values, base, parent);
  const style = withValues(base, values);
  const [soundAlign, regionName] = [animatedText('soundAlign', layers), animatedText('regionName', layers)];
  return {
    ...style,
    placement: soundAlign ? { ...style.placement, pan: SOUND_ALIGN.parse(soundAlign) } : style.placement,
    regionNames: regionName ? [regionName] : undefined,
  };
}

/** Text does not add up, so only the top layer counts. */
export function animatedText(name: AnimatedAttribute, layers: readonly Layer[]): string | undefined {
  const top = layers.findLast(({ animation }) => animation.attributes[0] === name);
  const [index = 0] = top ? applyAnimation(top.animation, top, [], (written) => written) : [];
  return top?.animation.texts?.[index];
}

/**
 * A style that is as large in each direction as any one of these animations makes it, with every name that they give.
 */
export function largest(base: AnimatedStyle, parent: Size, animations: readonly Animation[]): AnimatedStyle {
  const extremes: Values = new Map();
  for (const animation of animations) {
    const steps = animation.segments.length;
    for (const progress of animation.keyTimes ?? Array.from({ length: steps + 1 }, (_, step) => step / steps)) {
      const values: Values = new Map();
      applyLayer({ animation, progress, iteration: 0 }, values, base, parent);
      for (const [name, [value = 0]] of values) {
        const [known = 0] = extremes.get(name) ?? baseValue(name, base, parent);
        extremes.set(name, [name === 'width' || name === 'height' ? Math.max(known, value) : Math.min(known, value)]);
      }
    }
  }
  return {
    ...withValues(base, new Map([...extremes].filter(([name]) => ACROSS.has(name) || DOWN.has(name)))),
    regionNames: animations.flatMap(({ attributes, texts = [] }) => (attributes[0] === 'regionName' ? texts : [])),
  };
}

function applyLayer(layer: Layer, values: Values, base: AnimatedStyle, parent: Size): void {
  if (layer.animation.texts) return;
  const names = layer.animation.attributes as readonly NumericAttribute[];
  const [first] = names;
  if (!first) return;
  const isLength = ACROSS.has(first) || DOWN.has(first);
  // A length is written as pixels and a percentage.
  const toPixels = (written: Vector) =>
    names.map((name, n) => {
      const parentPx = ACROSS.has(name) ? parent.width : parent.height;
      return (written[2 * n] ?? 0) + ((written[2 * n + 1] ?? 0) * parentPx) / 100;
    });

  const beneath = names.flatMap((name) => values.get(name) ?? baseValue(name, base, parent));
  const result = applyAnimation(layer.animation, layer, beneath, isLength ? toPixels : (written) => written);
  for (const [n, name] of names.entries()) values.set(name, isLength ? result.slice(n, n + 1) : result);
}

/** An edge or a size that is `auto` starts from where the layout puts it. */
function baseValue(name: NumericAttribute, { placement, soundLevel, color }: AnimatedStyle, parent: Size): Vector {
  if (name === 'z-index') return [placement.zIndex ?? 0];
  if (name === 'soundLevel') return [soundLevel];
  if (name === 'color' || name === 'backgroundColor') {
    const { rgb = 0, alpha = 0 } = (name === 'color' ? color : placement.backgroundColor) ?? {};
    return [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff, alpha];
  }
  const { x, y, width, height } = placeIn({ x: 0, y: 0, width: parent.width, height: parent.height }, placement);
  const edges = { left: x, top: y, right: parent.width - x - width, bottom: parent.height - y - height, width, height };
  return [edges[name]];
}

/** Values are clamped only here, after all animations have been applied. */
function withValues(base: AnimatedStyle, values: Values): AnimatedStyle {
  const number = (name: NumericAttribute) => values.get(name)?.[0];
  const length = (name: keyof Placement & NumericAttribute, min = -Infinity): Length | undefined => {
    const value = number(name);
    return value === undefined
      ? (base.placement[name] as Length | undefined)
      : { value: Math.max(min, value), unit: 'px' };
  };
  const zIndex = number('z-index');
  return {
    placement: {
      ...base.placement,
      left: length('left'),
      top: length('top'),
      right: length('right'),
      bottom: length('bottom'),
      width: length('width', 0),
      height: length('height', 0),
      zIndex: zIndex === undefined ? base.placement.zIndex : Math.round(zIndex),
      backgroundColor: toColor(values.get('backgroundColor')) ?? base.placement.backgroundColor,
    },
    soundLevel: Math.max(0, number('soundLevel') ?? base.soundLevel),
    color: toColor(values.get('color')) ?? base.color,
  };
}

function toColor(vector: Vector | undefined): Color | undefined {
  if (!vector) return undefined;
  const [red = 0, green = 0, blue = 0] = vector.map((channel) => Math.round(Math.max(0, Math.min(255, channel))));
  return { rgb: (red << 16) | (green << 8) | blue, alpha: Math.max(0, Math.min(1, vector[3] ?? 1)) };
}
