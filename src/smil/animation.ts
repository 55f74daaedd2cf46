// Reads `animate`, `set`, `animateMotion` and `animateColor`. Every kind of value becomes a vector of numbers.

import { type Attributes, FRACTION, keywords, numbers, type Syntax } from './attributes.ts';
import type { AnimatedAttribute, Animation, TransitionFilter, Vector } from './document.ts';
import { readTransitionEffect } from './transitions.ts';
import type { PathTracer } from './values/path.ts';
import { COLOR, LENGTH, SOUND_LEVEL } from './values/presentation.ts';

export const ANIMATION_TAGS = new Set(['animate', 'set', 'animateMotion', 'animateColor']);

const CALC_MODE = keywords('discrete', 'linear', 'paced', 'spline');
const MODE = keywords('in', 'out');
const ADDITIVE = keywords('replace', 'sum');
const ACCUMULATE = keywords('none', 'sum');

function mapped<T>(syntax: Syntax<T>, toVector: (value: T) => Vector): Syntax<Vector> {
  return {
    expected: syntax.expected,
    parse(text) {
      const value = syntax.parse(text);
      return value === undefined ? undefined : toVector(value);
    },
  };
}

function listOf<T>(item: Syntax<T>, separator: RegExp, expected: string, length?: number): Syntax<T[]> {
  return {
    expected,
    parse(text) {
      const parts = text.replace(/;\s*$/, '').trim().split(separator);
      const values = parts.flatMap((part) => [item.parse(part.trim())].filter((value) => value !== undefined));
      return values.length === (length ?? parts.length) && parts.length === values.length ? values : undefined;
    },
  };
}

const LENGTH_VECTOR = mapped(LENGTH, ({ value, unit }) => (unit === 'px' ? [value, 0] : [0, value]));
const CHANNELS = listOf(LENGTH, /,/, '', 3);
const COLOR_VECTOR: Syntax<Vector> = {
  expected: COLOR.expected,
  parse(text) {
    // Only the sum of all animations is clamped, so one of them may subtract or overshoot.
    const channels = CHANNELS.parse(/^rgb\((.*)\)$/i.exec(text)?.[1] ?? '');
    if (channels) return [...channels.map(({ value, unit }) => (unit === '%' ? (value * 255) / 100 : value)), 1];
    const color = COLOR.parse(text);
    return color && [color.rgb >> 16, (color.rgb >> 8) & 0xff, color.rgb & 0xff, color.alpha];
  },
};
const POINT = mapped(listOf(LENGTH_VECTOR, /[\s,]+/, 'a point such as 10,20', 2), (lengths) => lengths.flat());
const PROGRESS = mapped(FRACTION, (fraction) => [fraction]);
const KEY_TIMES = listOf(FRACTION, /;/, 'fractions such as 0;0.3;1');
const KEY_SPLINES = listOf(listOf(FRACTION, /[\s,]+/, '', 4), /;/, 'sets of four fractions such as 0.4 0 0.6 1');

/** These cannot be interpolated or added. */
const TEXT_VALUES = {
  soundAlign: keywords('left', 'both', 'right'),
  regionName: { expected: 'a name', parse: (text) => text || undefined },
  coords: {
    expected: 'lengths such as 0,0,50%,100',
    parse: (text) => listOf(LENGTH, /[\s,]+/, '').parse(text) && text,
  },
} satisfies Partial<Record<AnimatedAttribute, Syntax<string>>>;

const NUMERIC_VALUES: Readonly<Record<Exclude<AnimatedAttribute, keyof typeof TEXT_VALUES>, Syntax<Vector>>> = {
  left: LENGTH_VECTOR,
  top: LENGTH_VECTOR,
  right: LENGTH_VECTOR,
  bottom: LENGTH_VECTOR,
  width: LENGTH_VECTOR,
  height: LENGTH_VECTOR,
  'z-index': mapped(numbers('a number', Number.isFinite), (level) => [level]),
  soundLevel: mapped(SOUND_LEVEL, (level) => [level]),
  backgroundColor: COLOR_VECTOR,
  color: COLOR_VECTOR,
};

/** Undefined, with a warning, for an animation that can have no effect. */
export function readAnimation(attributes: Attributes, tracePath: PathTracer): Animation | undefined {
  const tag = attributes.element.name;
  const isMotion = tag === 'animateMotion';
  const written = attributes.text('attributeName')?.replace('background-color', 'backgroundColor') ?? '';
  if (!isMotion && Object.hasOwn(TEXT_VALUES, written))
    return readTextAnimation(attributes, written as keyof typeof TEXT_VALUES);
  if (!isMotion && !Object.hasOwn(NUMERIC_VALUES, written)) {
    const known = Object.keys({ ...NUMERIC_VALUES, ...TEXT_VALUES }).join(', ');
    attributes.warn('unsupported', `"${written}" cannot be animated. These can: ${known}.`, 'attributeName');
    return undefined;
  }
  const names = isMotion ? (['left', 'top'] as const) : [written as keyof typeof NUMERIC_VALUES];
  const path = isMotion ? attributes.text('path') : undefined;
  const syntax = isMotion ? POINT : NUMERIC_VALUES[names[0] ?? 'left'];
  const values = path === undefined ? readValues(attributes, syntax) : readPath(path, attributes, tracePath);
  if (!values) return undefined;

  const { segments, form } = values;
  const isSet = tag === 'set';
  const defaultMode = isMotion ? 'paced' : 'linear';
  const calcMode = countValues(segments) === 1 ? 'discrete' : (attributes.read('calcMode', CALC_MODE) ?? defaultMode);
  const pacing = readPacing(attributes, calcMode, segments);
  if (!pacing) return undefined;
  const mayAdd = !isSet && form !== 'to';
  return {
    targetId: attributes.text('targetElement'),
    attributes: names,
    segments,
    startsFromBase: form === 'to',
    isAdditive: form === 'by' || (mayAdd && attributes.read('additive', ADDITIVE) === 'sum'),
    isCumulative: mayAdd && attributes.read('accumulate', ACCUMULATE) === 'sum',
    calcMode,
    ...pacing,
  };
}

function readTextAnimation(attributes: Attributes, name: keyof typeof TEXT_VALUES): Animation | undefined {
  if (attributes.text('to') === undefined && attributes.text('values') === undefined) {
    attributes.warn('bad-value', `An animation of ${name} has no effect without values or to.`);
    return undefined;
  }
  const texts: string[] = [];
  const segments = readValues(
    attributes,
    mapped<string>(TEXT_VALUES[name], (text) => [texts.push(text) - 1]),
  )?.segments;
  const pacing = segments && readPacing(attributes, 'discrete', segments);
  if (!segments || !pacing) return undefined;
  return {
    targetId: attributes.text('targetElement'),
    attributes: [name],
    segments,
    texts,
    startsFromBase: false,
    isAdditive: false,
    isCumulative: false,
    calcMode: 'discrete',
    ...pacing,
  };
}

/** Undefined, with a warning, for a filter that can have no effect. */
export function readTransitionFilter(attributes: Attributes): TransitionFilter | undefined {
  const effect = readTransitionEffect(attributes);
  const hasEnd = ['values', 'to', 'by'].some((name) => attributes.text(name) !== undefined);
  const segments = hasEnd
    ? readValues(attributes, PROGRESS)?.segments
    : [[attributes.read('from', PROGRESS) ?? [0], [1]]];
  const written = attributes.read('calcMode', CALC_MODE) ?? 'linear';
  const calcMode = written === 'paced' ? 'linear' : written;
  const pacing = segments && readPacing(attributes, calcMode, segments);
  if (!effect || !segments || !pacing) return undefined;

  // Without a `from` a filter starts at 0, since it has no underlying value.
  const isFromZero = attributes.text('from') === undefined && attributes.text('values') === undefined;
  const progress: Animation = {
    targetId: attributes.text('targetElement'),
    attributes: [],
    segments: isFromZero ? segments.map((segment) => segment.with(0, [0])) : segments,
    startsFromBase: false,
    isAdditive: false,
    isCumulative: false,
    calcMode,
    ...pacing,
  };
  return { effect, mode: attributes.read('mode', MODE) ?? 'in', progress };
}

interface ValueSequence {
  readonly segments: readonly (readonly Vector[])[];
  readonly form: 'values' | 'to' | 'by';
}

function readValues(attributes: Attributes, syntax: Syntax<Vector>): ValueSequence | undefined {
  const isSet = attributes.element.name === 'set';
  const through = (values: readonly Vector[], form: ValueSequence['form'] = 'values'): ValueSequence => ({
    segments: values.length > 1 ? values.slice(1).map((value, index) => [values[index] ?? value, value]) : [values],
    form,
  });
  if (attributes.text('values') !== undefined && !isSet) {
    const values = attributes.read('values', listOf(syntax, /;/, `a list with ";" between, each ${syntax.expected}`));
    return values && through(values);
  }

  const [from, to, by] = ['from', 'to', 'by'].map((name) => attributes.read(name, syntax));
  if (to && isSet) return through([to]);
  // Ignoring a bad `from` or `to` would make it another kind of animation, so it is dropped.
  if ((!from && attributes.text('from')) || (!to && attributes.text('to'))) return undefined;
  if (to) return from ? through([from, to]) : through([to, to], 'to');
  if (by && from && !isSet) return through([from, from.map((value, index) => value + (by[index] ?? 0))]);
  if (by && !isSet) return through([by.map(() => 0), by], 'by');
  attributes.warn('bad-value', `<${attributes.element.name}> has no effect without a usable values, to or by.`);
  return undefined;
}

function readPath(path: string, attributes: Attributes, tracePath: PathTracer): ValueSequence | undefined {
  const segments = tracePath(path).map((points) => points.map(({ x, y }) => [x, 0, y, 0]));
  if (segments.length > 0 && segments.flat(2).every(Number.isFinite)) return { segments, form: 'values' };
  attributes.warn('bad-value', 'The animation has no effect: expected a path such as "M0 0 L100 50".', 'path');
  return undefined;
}

function countValues(segments: ValueSequence['segments']): number {
  return segments[0]?.length === 1 ? 1 : segments.length + 1;
}

function readPacing(
  attributes: Attributes,
  calcMode: Animation['calcMode'],
  segments: ValueSequence['segments'],
): Pick<Animation, 'keyTimes' | 'keySplines'> | undefined {
  const valueCount = countValues(segments);
  const isTimed = calcMode !== 'paced' && attributes.text('keyTimes') !== undefined;
  const keyTimes = isTimed ? attributes.read('keyTimes', KEY_TIMES) : undefined;
  const keySplines = calcMode === 'spline' ? attributes.read('keySplines', KEY_SPLINES) : undefined;

  const rises = keyTimes?.every((time, index) => time >= (keyTimes[index - 1] ?? 0));
  const coversDuration = keyTimes?.[0] === 0 && (calcMode === 'discrete' || keyTimes.at(-1) === 1);
  if (isTimed && !(rises && coversDuration && keyTimes.length === valueCount)) {
    const message = `The animation has no effect: keyTimes needs ${valueCount} fractions that rise from 0 to 1.`;
    attributes.warn('bad-value', message, 'keyTimes');
    return undefined;
  }
  if (calcMode === 'spline' && keySplines?.length !== segments.length) {
    attributes.warn(
      'bad-value',
      `The animation has no effect: keySplines needs ${segments.length} sets.`,
      'keySplines',
    );
    return undefined;
  }
  return { keyTimes, keySplines };
}
