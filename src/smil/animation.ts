// `animate`, `set`, `animateMotion` and `animateColor`. Every kind of value becomes a vector of numbers.

import { svgPathProperties } from 'svg-path-properties';
import { type Attributes, FRACTION, keywords, numbers, type Syntax } from './attributes.ts';
import type { SourceLocation, Warn } from './diagnostics.ts';
import type {
  AnimatedAttribute,
  Animation,
  Container,
  Effect,
  Layout,
  Media,
  TimedElement,
  TransitionFilter,
  Vector,
} from './document.ts';
import { walk } from './elements.ts';
import { allRegions } from './layout.ts';
import { readTransitionEffect } from './transitions.ts';
import { COLOR, LENGTH, SOUND_LEVEL } from './values/presentation.ts';

export const ANIMATION_TAGS = new Set(['animate', 'set', 'animateMotion', 'animateColor']);

/** A curve is followed by this many straight pieces. */
const CURVE_PIECES = 64;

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
const COLOR_VECTOR = mapped(COLOR, ({ rgb, alpha }) => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff, alpha]);
const POINT = mapped(listOf(LENGTH_VECTOR, /[\s,]+/, 'a point such as 10,20', 2), (lengths) => lengths.flat());
const PROGRESS = mapped(FRACTION, (fraction) => [fraction]);
const KEY_TIMES = listOf(FRACTION, /;/, 'fractions such as 0;0.3;1');
const KEY_SPLINES = listOf(listOf(FRACTION, /[\s,]+/, '', 4), /;/, 'sets of four fractions such as 0.4 0 0.6 1');

/** These have no way between two values, and no sum. */
const TEXTS = {
  soundAlign: keywords('left', 'both', 'right'),
  regionName: { expected: 'a name', parse: (text) => text || undefined },
  coords: {
    expected: 'lengths such as 0,0,50%,100',
    parse: (text) => listOf(LENGTH, /[\s,]+/, '').parse(text) && text,
  },
} satisfies Partial<Record<AnimatedAttribute, Syntax<string>>>;

const VALUES: Readonly<Record<Exclude<AnimatedAttribute, keyof typeof TEXTS>, Syntax<Vector>>> = {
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
export function readAnimation(attributes: Attributes): Animation | undefined {
  const tag = attributes.element.name;
  const isMotion = tag === 'animateMotion';
  const written = attributes.text('attributeName')?.replace('background-color', 'backgroundColor') ?? '';
  if (!isMotion && Object.hasOwn(TEXTS, written)) return readTextAnimation(attributes, written as keyof typeof TEXTS);
  if (!isMotion && !Object.hasOwn(VALUES, written)) {
    const known = Object.keys({ ...VALUES, ...TEXTS }).join(', ');
    attributes.warn('unsupported', `"${written}" cannot be animated. These can: ${known}.`, 'attributeName');
    return undefined;
  }
  const names = isMotion ? (['left', 'top'] as const) : [written as keyof typeof VALUES];
  const course = readCourse(attributes, isMotion ? POINT : VALUES[names[0] ?? 'left']);
  if (!course) return undefined;

  const { segments, form } = course;
  const isSet = tag === 'set';
  const calcMode = isSet ? 'discrete' : (attributes.read('calcMode', CALC_MODE) ?? (isMotion ? 'paced' : 'linear'));
  const pacing = readPacing(attributes, calcMode, segments.length);
  if (!pacing) return undefined;
  const builds = !isSet && form !== 'to';
  return {
    targetId: attributes.text('targetElement'),
    attributes: names,
    segments,
    startsFromBase: form === 'to',
    isAdditive: form === 'by' || (builds && attributes.read('additive', ADDITIVE) === 'sum'),
    isCumulative: builds && attributes.read('accumulate', ACCUMULATE) === 'sum',
    calcMode,
    ...pacing,
  };
}

function readTextAnimation(attributes: Attributes, name: keyof typeof TEXTS): Animation | undefined {
  if (attributes.text('to') === undefined && attributes.text('values') === undefined) {
    attributes.warn('bad-value', `An animation of ${name} has no effect without values or to.`);
    return undefined;
  }
  const texts: string[] = [];
  const segments = readCourse(
    attributes,
    mapped<string>(TEXTS[name], (text) => [texts.push(text) - 1]),
  )?.segments;
  const pacing = segments && readPacing(attributes, 'discrete', segments.length);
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
    ? readCourse(attributes, PROGRESS)?.segments
    : [[attributes.read('from', PROGRESS) ?? [0], [1]]];
  const written = attributes.read('calcMode', CALC_MODE) ?? 'linear';
  const calcMode = written === 'paced' ? 'linear' : written;
  const pacing = segments && readPacing(attributes, calcMode, segments.length);
  if (!effect || !segments || !pacing) return undefined;

  // Without a `from` it starts at 0, rather than from a value beneath it.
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

interface Course {
  readonly segments: readonly (readonly Vector[])[];
  readonly form: 'values' | 'to' | 'by';
}

function readCourse(attributes: Attributes, syntax: Syntax<Vector>): Course | undefined {
  const path = attributes.element.name === 'animateMotion' ? attributes.text('path') : undefined;
  if (path !== undefined) return readPath(path, attributes);

  const through = (values: readonly Vector[], form: Course['form'] = 'values'): Course => ({
    segments: values.length > 1 ? values.slice(1).map((value, index) => [values[index] ?? value, value]) : [values],
    form,
  });
  if (attributes.text('values') !== undefined && attributes.element.name !== 'set') {
    const values = attributes.read('values', listOf(syntax, /;/, `a list with ";" between, each ${syntax.expected}`));
    return values && through(values);
  }

  const [from, to, by] = ['from', 'to', 'by'].map((name) => attributes.read(name, syntax));
  if (to && attributes.element.name === 'set') return through([to]);
  if (to) return from ? through([from, to]) : through([to, to], 'to');
  if (by && from) return through([from, from.map((value, index) => value + (by[index] ?? 0))]);
  if (by) return through([by.map(() => 0), by], 'by');
  attributes.warn('bad-value', `<${attributes.element.name}> has no effect without a usable values, to or by.`);
  return undefined;
}

function readPath(path: string, attributes: Attributes): Course | undefined {
  let segments: Vector[][] = [];
  try {
    // A path without a first move starts at the origin.
    const parts = new svgPathProperties(/^m/i.test(path) ? path : `M0 0 ${path}`).getParts();
    segments = parts.map(({ start, end, length, getPointAtLength }) => {
      const isStraight = length - Math.hypot(end.x - start.x, end.y - start.y) < 1e-6;
      const pieces = isStraight ? 1 : CURVE_PIECES;
      const inner = Array.from({ length: pieces - 1 }, (_, n) => getPointAtLength((length * (n + 1)) / pieces));
      return [start, ...inner, end].map(({ x, y }) => [x, 0, y, 0]);
    });
  } catch {
    // Reported below, like a path that leads nowhere.
  }
  if (segments.length > 0 && segments.flat(2).every(Number.isFinite)) return { segments, form: 'values' };
  attributes.warn('bad-value', 'The animation has no effect: expected a path such as "M0 0 L100 50".', 'path');
  return undefined;
}

function readPacing(
  attributes: Attributes,
  calcMode: Animation['calcMode'],
  segmentCount: number,
): Pick<Animation, 'keyTimes' | 'keySplines'> | undefined {
  const isTimed = calcMode !== 'paced' && attributes.text('keyTimes') !== undefined;
  const keyTimes = isTimed ? attributes.read('keyTimes', KEY_TIMES) : undefined;
  const keySplines = calcMode === 'spline' ? attributes.read('keySplines', KEY_SPLINES) : undefined;

  const rises = keyTimes?.every((time, index) => time >= (keyTimes[index - 1] ?? 0));
  const spans = keyTimes?.[0] === 0 && (calcMode === 'discrete' || keyTimes.at(-1) === 1);
  if (isTimed && !(rises && spans && keyTimes.length === segmentCount + 1)) {
    const message = `The animation has no effect: keyTimes needs ${segmentCount + 1} fractions that rise from 0 to 1.`;
    attributes.warn('bad-value', message, 'keyTimes');
    return undefined;
  }
  if (calcMode === 'spline' && keySplines?.length !== segmentCount) {
    attributes.warn('bad-value', `The animation has no effect: keySplines needs ${segmentCount} sets.`, 'keySplines');
    return undefined;
  }
  return { keyTimes, keySplines };
}

/** A medium, or an `area` of one. */
export function isAnimatable(element: TimedElement): element is Media | Effect {
  return element.type === 'media' || element.tag === 'area' || element.tag === 'anchor';
}

/** Reports animations that have nothing to move. */
export function checkTargets(body: Container, layout: Layout, warn: Warn): void {
  const named: [string, SourceLocation][] = [];
  walk(body, (element, parent) => {
    const animation = element.type === 'effect' ? (element.animation ?? element.filter?.progress) : undefined;
    if (!animation) return;
    const { targetId } = animation;
    if (targetId !== undefined) named.push([targetId, element.location]);
    else if (!parent || !isAnimatable(parent)) {
      warn('unknown-id', `<${element.tag}> needs a targetElement, or a media element around it.`, element.location);
    }
  });
  if (named.length === 0) return;

  const ids = new Set<string | undefined>();
  walk(body, (element) => isAnimatable(element) && ids.add(element.id));
  for (const { id, regionName } of allRegions(layout)) ids.add(id).add(regionName);
  for (const [id, location] of named) {
    if (!ids.has(id)) warn('unknown-id', `There is no media element, area or region "${id}" to animate.`, location);
  }
}
