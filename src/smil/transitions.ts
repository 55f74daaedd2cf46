// Reads `<transition>`, and the `transIn` and `transOut` that refer to one.

import { type Attributes, FRACTION, keywords, numbers, orKeywords } from './attributes.ts';
import type { Color, Transition, TransitionEffect } from './document.ts';
import { didYouMean } from './spelling.ts';
import { SUBTYPES, type TransitionType } from './transition-types.ts';
import { CLOCK_MS, SECOND_MS } from './values/clock.ts';
import { COLOR } from './values/presentation.ts';
import { allWithin, type XmlElement } from './xml/tree.ts';

/** By id. The value is undefined for a transition of an unknown type. */
export type Transitions = ReadonlyMap<string, DeclaredTransition | undefined>;

interface DeclaredTransition {
  readonly transition: Transition;
  /** False where the default subtype stands in for an unknown one. */
  readonly isAsWritten: boolean;
}

export const DEFAULT_TRANSITION_MS = SECOND_MS;

const BLACK: Color = { rgb: 0, alpha: 1 };
const MAX_REPEAT = 100;
const DEFAULT_COLUMN_COUNT = 20;

const TYPE = keywords(...(Object.keys(SUBTYPES) as TransitionType[]));
const DIRECTION = keywords('forward', 'reverse');
const BILLBOARD_DIRECTION = keywords('right', 'left');
const SCOPE = keywords('region', 'screen');
const BORDER_COLOR = orKeywords(COLOR, { blend: 'blend' });
const BORDER_WIDTH = numbers('a number of pixels', (value) => value >= 0);
const REPEAT = numbers(
  `a whole number from 1 to ${MAX_REPEAT}`,
  (value) => Number.isInteger(value) && value >= 1 && value <= MAX_REPEAT,
);

/** Each can be found by its id and by signageOS's `transitionName`. signageOS declares them inside `layout`. */
export function readTransitions(
  head: XmlElement | undefined,
  attributesOf: (element: XmlElement) => Attributes,
): Transitions {
  const transitions = new Map<string, DeclaredTransition | undefined>();
  for (const attributes of allWithin(head).filter(isTransition).map(attributesOf)) {
    const declared = readTransition(attributes);
    for (const name of [attributes.id, attributes.text('transitionName')]) {
      if (name !== undefined) transitions.set(name, declared);
    }
  }
  return transitions;
}

/**
 * The first transition of a fallback list whose type and subtype are known, as "Transition Parsing Rules" says. Failing
 * that, the first whose type is, as "Handling Parameter Errors" says.
 */
export function chooseTransition(
  attributes: Attributes,
  name: 'transIn' | 'transOut',
  transitions: Transitions,
): Transition | undefined {
  const ids = attributes.text(name)?.match(/[^;\s]+/g);
  if (!ids) return undefined;
  const found = ids.flatMap((id) => {
    if (!transitions.has(id)) {
      const hint = didYouMean(id, () => transitions.keys());
      attributes.warn('unknown-transition', `There is no <transition> "${id}".`, name, hint);
    }
    return transitions.get(id) ?? [];
  });
  return (found.find(({ isAsWritten }) => isAsWritten) ?? found[0])?.transition;
}

function readTransition(attributes: Attributes): DeclaredTransition | undefined {
  const effect = readTransitionEffect(attributes);
  if (!effect) return undefined;
  const startProgress = attributes.read('startProgress', FRACTION) ?? 0;
  const transition: Transition = {
    ...effect,
    durMs: attributes.read('dur', CLOCK_MS) ?? DEFAULT_TRANSITION_MS,
    startProgress,
    endProgress: Math.max(startProgress, attributes.read('endProgress', FRACTION) ?? 1),
    scope: attributes.read('scope', SCOPE) ?? 'region',
    revealsNext: false,
  };
  return { transition, isAsWritten: subtypeOf(attributes, effect.type) !== undefined };
}

/** What `transition` and `transitionFilter` have in common. Undefined, with a warning, for an unknown type. */
export function readTransitionEffect(attributes: Attributes): TransitionEffect | undefined {
  const written = attributes.text('type') ?? 'fade';
  const type = TYPE.parse(written);
  if (!type) {
    const message = `There is no transition type "${written}", so this one is skipped.`;
    attributes.warn(
      'unknown-transition',
      message,
      'type',
      didYouMean(written, () => Object.keys(SUBTYPES)),
    );
    return undefined;
  }
  const subtype = subtypeOf(attributes, type);
  if (!subtype) {
    const message = `${type} has no subtype "${attributes.text('subtype')}". It has ${SUBTYPES[type].join(', ')}.`;
    attributes.warn('unknown-transition', message, 'subtype');
  }
  return {
    type,
    subtype: subtype ?? SUBTYPES[type][0],
    ...(type === 'billboard' ? readBillboardPattern(attributes) : readPattern(attributes)),
    fadeColor: attributes.read('fadeColor', COLOR) ?? BLACK,
    borderWidthPx: attributes.read('borderWidth', BORDER_WIDTH) ?? 0,
    borderColor: attributes.read('borderColor', BORDER_COLOR) ?? BLACK,
  };
}

function subtypeOf(attributes: Attributes, type: TransitionType): string | undefined {
  const written = attributes.text('subtype');
  return written === undefined ? SUBTYPES[type][0] : keywords(...SUBTYPES[type]).parse(written);
}

type Pattern = Pick<TransitionEffect, 'direction' | 'horzRepeat' | 'vertRepeat'>;

function readPattern(attributes: Attributes): Pattern {
  return {
    direction: attributes.read('direction', DIRECTION) ?? 'forward',
    horzRepeat: attributes.read('horzRepeat', REPEAT) ?? 1,
    vertRepeat: attributes.read('vertRepeat', REPEAT) ?? 1,
  };
}

/** signageOS's `billboard` has its own attributes for the direction and the repeats. */
function readBillboardPattern(attributes: Attributes): Pattern {
  return {
    direction: attributes.read('direction', BILLBOARD_DIRECTION) === 'left' ? 'reverse' : 'forward',
    horzRepeat: attributes.read('columnCount', REPEAT) ?? DEFAULT_COLUMN_COUNT,
    vertRepeat: 1,
  };
}

function isTransition({ name }: XmlElement): boolean {
  return name === 'transition';
}
