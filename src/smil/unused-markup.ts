// Reports markup that is spelled correctly, but that does nothing where it stands.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Warn } from './diagnostics.ts';
import type { Container, Dialect, Media } from './document.ts';
import { walk } from './elements.ts';
import { didYouMean } from './spelling.ts';
import { ATTRIBUTES_BY_TAG, KNOWN_ATTRIBUTES, OPAQUE_TAGS, UNSUPPORTED_ATTRIBUTES } from './vocabulary.ts';
import type { XmlFile } from './xml/parse.ts';
import { looseName, type XmlElement } from './xml/tree.ts';

const CHOOSE_SIGNAGEOS =
  'only in the signageos dialect. Choose that with <meta name="placard:dialect" content="signageos"/>';

/** Attributes that have an effect with some values only, or in one dialect. Each gives the reason where it has none. */
const CONDITIONAL: ReadonlyMap<string, (value: string, dialect: Dialect) => string | false> = new Map(
  Object.entries({
    peer: (_: string, dialect: Dialect) => dialect !== 'signageos' && 'SMIL spells it "peers"',
    defaultTransition: (_: string, dialect: Dialect) => dialect !== 'signageos' && `it is read ${CHOOSE_SIGNAGEOS}`,
    external: (value: string) => value === 'true' && 'Placard starts no other programs',
    origin: (value: string) => value !== 'default' && 'a motion always counts from its default origin',
    valuetype: (value: string) => value !== 'data' && 'a value is always passed on as it is written',
    attributeType: (value: string) => value === 'css' && "only SMIL's own attributes can be animated",
    mediaTime: (value: string) => !value.endsWith('%') && 'only a percentage can be turned into bytes to fetch',
    bandwidth: (value: string) => value.endsWith('%') && "the line's speed is not known. Give bits per second",
    fallbackToPreviousPlaylist: (value: string) => value === 'false' && 'the last good playlist is always kept',
    updateMechanism: (value: string) =>
      !/^(location|last-?modified)$/.test(value) && 'it can be "location" or "last-modified"',
  }),
);

const LAYOUT_PARTS = ['root-layout', 'topLayout', 'viewport', 'region', 'regPoint', 'transition'];

/** The children that are read, for the elements outside the body. */
const CHILDREN_BY_TAG: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    smil: ['head', 'body'],
    head: 'meta layout transition paramGroup customAttributes customTest state triggers sensors'.split(' '),
    layout: LAYOUT_PARTS,
    'root-layout': ['region'],
    topLayout: ['region'],
    viewport: ['region'],
    region: ['region'],
    customAttributes: ['customTest'],
    paramGroup: ['param'],
  }),
);

/** Looks at the markup as it is written, with every branch of every `switch`. */
export function reportUnusedMarkup({ root, source }: XmlFile, dialect: Dialect, warn: Warn): void {
  function checkAttribute(element: XmlElement, name: string, value: string, usable: ReadonlySet<string>): void {
    const locate = () => source.locateAttribute(element, name);
    if (usable.has(name)) {
      const reason = CONDITIONAL.get(name)?.(value.trim().toLowerCase(), dialect);
      if (reason && value.trim()) warn('unsupported', `${name}="${value}" has no effect: ${reason}.`, locate());
    } else if (UNSUPPORTED_ATTRIBUTES.has(name)) {
      warn('unsupported', `The attribute "${name}" is not supported, so it is ignored.`, locate());
    } else if (KNOWN_ATTRIBUTES.has(name) && value.trim()) {
      warn('ignored-attribute', `"${name}" has no effect on <${element.name}>.${adviceOn(name)}`, locate());
    }
  }

  /** Says why an element is of no use, if it is not. */
  function objectionTo(element: XmlElement, parent: XmlElement): string | false {
    const { name } = element;
    if (name === 'sensors') return 'Placard reads no sensor by itself. Pass on what it reports with notify()';
    if (name === 'triggers' && dialect !== 'signageos') return `it is read ${CHOOSE_SIGNAGEOS}`;
    if (name === 'param' && /^(body|par|seq|excl|priorityClass|a)$/.test(parent.name))
      return 'it belongs inside a medium';
    if (/^(head|body|state)$/.test(name) && parent.children.find((each) => each.name === name) !== element) {
      return 'only the first is used';
    }
    const isMisplaced = name !== 'metadata' && CHILDREN_BY_TAG.get(parent.name)?.includes(name) === false;
    return isMisplaced && `it does not belong inside <${parent.name}>`;
  }

  function check(element: XmlElement, parent: XmlElement | undefined): void {
    const usable = ATTRIBUTES_BY_TAG.get(element.name);
    if (!usable) return;
    // What a `switch` holds stands where the `switch` does. Most elements are media, which need no closer look.
    const isSwitch = element.name === 'switch';
    const mayBeMisplaced = parent && !isSwitch && (!usable.has('begin') || CHILDREN_BY_TAG.has(parent.name));
    const objection = mayBeMisplaced && objectionTo(element, parent);
    if (objection) {
      return warn('unknown-element', `<${element.name}> has no effect: ${objection}.`, source.locate(element.offset));
    }
    if (element.isPlainMedium) return;
    element.attributes.forEach((value, name) => {
      if (!usable.has(name) || CONDITIONAL.has(name)) checkAttribute(element, name, value, usable);
    });
    if (OPAQUE_TAGS.has(element.name) || element.name === 'metadata') return;
    for (const child of element.children) check(child, isSwitch ? parent : element);
  }

  check(root, undefined);
}

function adviceOn(name: string): string {
  if (name === 'from') return ' Did you mean "placard:from"?';
  if (ATTRIBUTES_BY_TAG.get('par')?.has(name)) return ' It belongs on a medium, or on a <par>, <seq> or <excl>.';
  const tags = [...ATTRIBUTES_BY_TAG].filter(([, names]) => names.has(name)).map(([tag]) => `<${tag}>`);
  return ` It belongs on ${tags.slice(0, 3).join(' or ')}${tags.length > 3 ? ', among others' : ''}.`;
}

/** `filename` only tells other players what to call their copy of the file. */
const FILE_PARAMS = ['cacheControl', 'logContentId', 'filename', 'markers', 'chapters', 'stream'];
const FONT_PARAMS = 'fontSize fontColor color fontFace fontFamily fontFile fontWeight fontStyle'.split(' ');
const TEXT_PARAMS = [...FONT_PARAMS, 'textAlign', 'verticalAlign', 'direction', 'textBackgroundColor'];
const LOOSE_TEXT_PARAMS = new Set(TEXT_PARAMS.map(looseName));

/** Looks at what depends on an element's parent, or on the kind of medium that it has turned out to be. */
export function reportUnusedSettings(body: Container, warn: Warn): void {
  walk(body, (element, parent) => {
    if (element.timing.weight !== 1 && parent?.type !== 'seq') {
      warn('ignored-attribute', 'placard:weight has an effect only on a child of <seq>.', element.location);
    }
    if (element.type !== 'media' || element.unsupported) return;
    if (element.params.size > 0) reportUnusedParams(element, warn);
    const unused = unusedAttributeOf(element);
    if (unused) warn('ignored-attribute', `"${unused}" has no effect on ${element.kind} media.`, element.location);
  });
}

function unusedAttributeOf(media: Media): string | undefined {
  // Its file may yet turn out to be of another kind.
  if (media.isGuess) return undefined;
  const { isVisual, loadedAs } = traitsOf(media);
  if (!isVisual) return media.transIn ? 'transIn' : media.transOut ? 'transOut' : undefined;
  if (loadedAs !== 'still' || media.isContinuous) return undefined;
  if (media.soundLevel !== 1) return 'soundLevel';
  // An animated image can be clipped.
  return media.kind === 'image' ? undefined : media.clipBegin ? 'clipBegin' : media.clipEnd && 'clipEnd';
}

function reportUnusedParams(media: Media, warn: Warn): void {
  // A page is handed all its params.
  if (traitsOf(media).loadedAs === 'page') return;
  for (const name of media.params.keys()) {
    const isForText = media.textStyle
      ? LOOSE_TEXT_PARAMS.has(looseName(name))
      : media.ticker && looseName(name) === 'fontfile';
    if (isForText || FILE_PARAMS.includes(name)) continue;
    const hint = didYouMean(name, () => [...FILE_PARAMS, ...(media.textStyle ? TEXT_PARAMS : [])]);
    warn('ignored-attribute', `The param "${name}" has no effect on ${media.kind} media.`, media.location, hint);
  }
}
