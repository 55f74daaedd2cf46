// The attribute values of the SMIL 2.1 Language Profile, exactly as it defines them. Ordinary reading is more forgiving.

import { COLOR } from '../values/presentation.ts';

export interface Grammar {
  readonly expected: string;
  test(text: string): boolean;
}

function matching(expected: string, source: string): Grammar {
  const pattern = new RegExp(`^(?:${source})$`, 'u');
  return { expected, test: (text) => pattern.test(text) };
}

export function oneOf(list: string): Grammar {
  return matching(`one of ${list.replaceAll(' ', ', ')}`, list.replaceAll(' ', '|'));
}

const NUMBER = String.raw`(?:\d+(?:\.\d+)?|\.\d+)`;
const CLOCK = String.raw`(?:(?:\d+:)?[0-5]\d:[0-5]\d(?:\.\d+)?|\d+(?:\.\d+)?(?:h|min|s|ms)?)`;
const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.·-]*`;
/** In a time, a backslash may come before any character of an id. */
const ID = String.raw`[\p{L}_\\][\p{L}\p{M}\p{N}_.·\\:-]*`;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const WALL_TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?`;
const SMPTE = String.raw`smpte(?:-30-drop|-25)?=\d+:[0-5]\d:[0-5]\d(?::\d\d(?:\.\d\d)?)?`;
const LENGTH = `[+-]?${NUMBER}(?:px|%)?`;

const TIME = matching(
  '',
  [
    String.raw`[+-]?\s*${CLOCK}`,
    String.raw`wallclock\(\s*(?:${DATE}(?:T${WALL_TIME})?|${WALL_TIME})\s*\)`,
    String.raw`id\(${ID}\)(?:\((?:begin|end|${CLOCK})\))?`,
    // Any name passes for an event here. Ordinary reading warns of unknown ones.
    String.raw`(?:${ID}|(?:${ID}\.)?repeat\(\d+\)|${ID}\.marker\(.+\)|access[kK]ey\(.\))(?:\s*[+-]\s*${CLOCK})?`,
  ].join('|'),
);

const CSS2_COLOR = matching('', String.raw`[a-zA-Z]+|#(?:[\da-fA-F]{3}){1,2}|rgb\([^,]+,[^,]+,[^,]+\)`);

function color(...keywords: string[]): Grammar {
  return {
    expected: 'a CSS2 colour such as #036, #003366, rgb(0,51,102) or navy',
    test: (text) => keywords.includes(text) || (CSS2_COLOR.test(text) && COLOR.parse(text) !== undefined),
  };
}

const ALIGNMENT = oneOf('topLeft topMid topRight midLeft center midRight bottomLeft bottomMid bottomRight');

/** An attribute that is not here takes any text, or is a reference, which ordinary reading checks. */
const BY_NAMES: Readonly<Record<string, Grammar>> = {
  id: matching('an XML name, which starts with a letter or "_" and has no spaces', NAME),
  'begin end': {
    expected: 'times such as 5s, intro.end+1s, accesskey(a) or wallclock(2027-03-04T09:00), with ";" between them',
    test: (text) => text.split(/;(?!\))/).every((time) => TIME.test(time.trim())),
  },
  'dur max': matching('a time such as 5s, 0.5s or 01:30, or "media" or "indefinite"', `${CLOCK}|media|indefinite`),
  min: matching('a time such as 5s, 0.5s or 01:30, or "media"', `${CLOCK}|media`),
  repeatDur: matching('a time such as 5s, 0.5s or 01:30, or "indefinite"', `${CLOCK}|indefinite`),
  repeatCount: matching('a number above 0, or "indefinite"', `(?=.*[1-9])${NUMBER}|indefinite`),
  repeat: matching('a whole number, or "indefinite"', String.raw`\d+|indefinite`),
  syncTolerance: matching('a time such as 0.5s, or "default"', `${CLOCK}|default`),
  syncToleranceDefault: matching('a time such as 0.5s, or "inherit"', `${CLOCK}|inherit`),
  'clipBegin clip-begin clipEnd clip-end': matching(
    'a time such as 5s, npt=5s, smpte=00:00:05:12 or marker=#name',
    `(?:npt=)?${CLOCK}|${SMPTE}|marker=.+`,
  ),
  fill: oneOf('freeze remove hold auto default'),
  fillDefault: oneOf('remove freeze hold transition auto inherit'),
  restart: oneOf('always whenNotActive never default'),
  restartDefault: oneOf('always whenNotActive never inherit'),
  syncBehavior: oneOf('canSlip locked independent default'),
  syncBehaviorDefault: oneOf('canSlip locked independent inherit'),
  peers: oneOf('stop pause defer never'),
  higher: oneOf('stop pause'),
  lower: oneOf('defer never'),
  pauseDisplay: oneOf('show hide disable'),

  'left top right bottom': matching('a length such as 200, 200px or 25%, or "auto"', `${LENGTH}|auto`),
  'width height': matching('a size such as 200, 200px or 25%, or "auto"', `(?!-)${LENGTH}|auto`),
  'z-index': matching('a whole number, or "auto"', String.raw`[+-]?\d+|auto`),
  'backgroundColor background-color': color('transparent', 'inherit'),
  'color fadeColor': color('transparent'),
  borderColor: color('blend'),
  fit: oneOf('fill hidden meet meetBest scroll slice'),
  showBackground: oneOf('always whenActive'),
  backgroundRepeat: oneOf('repeat repeatX repeatY noRepeat inherit'),
  'regAlign mediaAlign': ALIGNMENT,
  soundAlign: oneOf('left both right'),
  'soundLevel sourceLevel destinationLevel': matching('a percentage such as 50%', `\\+?${NUMBER}%`),
  open: oneOf('onStart whenActive'),
  close: oneOf('onRequest whenNotActive'),

  erase: oneOf('whenDone never'),
  mediaRepeat: oneOf('preserve strip'),
  sensitivity: matching('opaque, transparent or a percentage such as 50%', `opaque|transparent|${NUMBER}%`),
  valuetype: oneOf('data ref object'),
  'tabindex readIndex borderWidth horzRepeat vertRepeat systemBitrate system-bitrate systemScreenDepth system-screen-depth':
    matching('a whole number', String.raw`\d+`),

  show: oneOf('new replace pause'),
  actuate: oneOf('onRequest onLoad'),
  sourcePlaystate: oneOf('play pause stop'),
  destinationPlaystate: oneOf('play pause'),
  shape: oneOf('rect circle poly default'),
  nohref: oneOf('nohref'),
  accesskey: matching('one character', '.'),
  coords: matching('lengths with commas between them', String.raw`${LENGTH}(?:\s*,\s*${LENGTH})*`),

  calcMode: oneOf('discrete linear paced'),
  additive: oneOf('replace sum'),
  accumulate: oneOf('none sum'),
  attributeType: oneOf('CSS XML auto'),
  direction: oneOf('forward reverse'),
  scope: oneOf('region screen'),
  'startProgress endProgress': matching('a number from 0 to 1', String.raw`0?\.\d+|0|1(?:\.0+)?`),

  'skip-content external defaultState': oneOf('true false'),
  override: oneOf('visible hidden'),
  'systemCaptions system-captions systemAudioDesc': oneOf('on off'),
  systemOverdubOrSubtitle: oneOf('overdub subtitle'),
  'system-overdub-or-caption': oneOf('overdub caption'),
  'systemScreenSize system-screen-size': matching(
    'the height and the width, such as 1080X1920',
    String.raw`\d+\s*X\s*\d+`,
  ),
  'mediaSize bandwidth': matching('a whole number or a percentage', String.raw`\d+|${NUMBER}%`),
  mediaTime: matching('a time or a percentage', `${CLOCK}|${NUMBER}%`),
};

export const GRAMMARS: ReadonlyMap<string, Grammar> = new Map(
  Object.entries(BY_NAMES).flatMap(([names, grammar]) => names.split(' ').map((name) => [name, grammar])),
);
