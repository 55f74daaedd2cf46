// The elements of the SMIL 2.1 Language Profile: the attributes that each may have, and what it may hold.

import { type Grammar, oneOf } from './values.ts';

interface ElementDefinition {
  /** Its attributes, besides those that every element has. */
  readonly has: string;
  /** The elements that may be its children. */
  readonly holds?: string;
  /** A rule for its children's names, each followed by a space. `meta` may stand anywhere, and is left out. */
  readonly order?: { readonly pattern: RegExp; readonly rule: string };
  /** For attributes whose values differ on this element from the usual ones. */
  readonly values?: Readonly<Record<string, Grammar>>;
}

export interface ElementRule extends Pick<ElementDefinition, 'order' | 'values'> {
  readonly attributes: ReadonlySet<string>;
  readonly children: ReadonlySet<string>;
}

const CORE = 'id class title alt longdesc';
const TEST = `systemBitrate system-bitrate systemCaptions system-captions systemLanguage system-language
  system-overdub-or-caption systemRequired system-required systemScreenSize system-screen-size systemScreenDepth
  system-screen-depth systemOverdubOrSubtitle systemAudioDesc systemOperatingSystem systemCPU systemComponent`;
const OPTIONAL = 'customTest skip-content';
const BASIC_TIMING = 'begin dur end repeat repeatCount repeatDur min max';
const TIMING = `${BASIC_TIMING} syncBehavior syncTolerance syncBehaviorDefault syncToleranceDefault restart
  restartDefault fillDefault`;
const CREDITS = 'abstract author copyright';
const EDGES = 'top left bottom right';
const SUBREGION = `${EDGES} width height z-index fit backgroundColor regPoint regAlign mediaAlign soundAlign`;
const WINDOW = `${OPTIONAL} width height backgroundColor background-color backgroundImage backgroundRepeat`;
const CLIP = 'clipBegin clip-begin clipEnd clip-end';
const SHOWN = `${TIMING} ${SUBREGION} ${CREDITS} region fill erase sensitivity tabindex customTest transIn transOut
  readIndex endsync paramGroup`;
const LINK = `${BASIC_TIMING} href sourceLevel destinationLevel sourcePlaystate destinationPlaystate show accesskey
  tabindex target external actuate customTest`;
const ANIMATED = `${BASIC_TIMING} ${OPTIONAL} targetElement fill fillDefault to`;
const ANIMATION_VALUES = 'from by values calcMode accumulate additive';
const CONTAINER = `${TIMING} ${CREDITS} customTest fill region`;

const ANIMATION = 'animate set animateMotion animateColor';
const FILES = 'text img audio video ref animation textstream';
const TIMED = `par seq excl ${FILES} brush param switch prefetch ${ANIMATION}`;
const WITHIN_MEDIA = {
  holds: `param area anchor switch ${ANIMATION}`,
  values: { fill: oneOf('freeze remove hold transition auto default') },
};

const ENTRIES: Readonly<Record<string, ElementDefinition>> = {
  smil: {
    has: '',
    holds: 'head body',
    order: { pattern: /^(head )?(body )?$/, rule: 'one <head> and then one <body>' },
  },
  head: {
    has: '',
    holds: 'meta customAttributes metadata layout switch transition paramGroup',
    order: {
      pattern: /^(customAttributes )?(metadata )?(layout |switch )?(transition )*(paramGroup )*$/,
      rule: 'in this order: one <customAttributes>, one <metadata>, one <layout> or <switch>, each <transition>, each <paramGroup>',
    },
  },
  body: { has: `${TIMING} ${CREDITS} fill`, holds: `${TIMED} a` },
  meta: { has: 'skip-content name content' },
  metadata: { has: 'skip-content' },

  layout: { has: 'type customTest', holds: 'root-layout region topLayout regPoint' },
  'root-layout': { has: WINDOW },
  topLayout: { has: `${WINDOW} open close`, holds: 'region' },
  region: { has: `${WINDOW} ${SUBREGION} showBackground soundLevel regionName`, holds: 'region' },
  regPoint: { has: `${OPTIONAL} ${EDGES} regAlign` },
  transition: {
    has: `${OPTIONAL} dur type subtype startProgress endProgress direction fadeColor scope horzRepeat vertRepeat
      borderWidth borderColor`,
  },

  par: { has: `${CONTAINER} endsync`, holds: `${TIMED} a` },
  seq: { has: CONTAINER, holds: `${TIMED} a` },
  excl: {
    has: `${CONTAINER} endsync skip-content`,
    holds: `${TIMED} a priorityClass`,
    order: { pattern: /^(priorityClass )+$|^(?!.*priorityClass)/, rule: 'either only <priorityClass> or none' },
  },
  priorityClass: { has: `${OPTIONAL} ${CREDITS} peers higher lower pauseDisplay`, holds: `${TIMED} a` },

  [FILES]: { has: `${SHOWN} ${CLIP} src type mediaRepeat`, ...WITHIN_MEDIA },
  brush: { has: `${SHOWN} color skip-content`, ...WITHIN_MEDIA },
  param: { has: 'skip-content name value valuetype type' },
  paramGroup: { has: 'skip-content', holds: 'param' },

  a: { has: LINK, holds: TIMED },
  area: { has: `${LINK} skip-content shape coords nohref fragment`, holds: 'animate set' },
  anchor: { has: `${LINK} skip-content shape coords nohref fragment z-index`, holds: 'animate set' },

  'animate animateColor': { has: `${ANIMATED} ${ANIMATION_VALUES} attributeName attributeType` },
  set: { has: `${ANIMATED} attributeName attributeType` },
  animateMotion: { has: `${ANIMATED} ${ANIMATION_VALUES} origin` },

  // What a switch holds must also be allowed where the switch stands.
  switch: { has: 'customTest', holds: `${TIMED} priorityClass a area anchor layout` },
  prefetch: { has: `${TIMING} ${CLIP} ${OPTIONAL} mediaSize mediaTime bandwidth src` },
  customAttributes: {
    has: 'skip-content',
    holds: 'customTest',
    order: { pattern: /./, rule: 'at least one <customTest>' },
  },
  customTest: { has: 'skip-content defaultState override uid' },
};

const setOf = (words: string) => new Set(words.match(/\S+/g));

export const ELEMENTS: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries(ENTRIES).flatMap(([names, { has, holds = '', ...rest }]) => {
    const attributes = setOf(`${CORE} ${names === 'customTest' ? '' : TEST} ${has}`);
    return names.split(' ').map((name) => [name, { attributes, children: setOf(holds), ...rest }]);
  }),
);
