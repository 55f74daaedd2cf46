// The names that SMIL and its dialects use, so that other spellings can be mended and strangers reported.

import type { Warn } from './diagnostics.ts';
import type { XmlFile } from './xml/parse.ts';
import { looseName, type XmlElement } from './xml/tree.ts';

const words = (text: string): string[] => text.trim().split(/\s+/);

export const MEDIA_TAGS = new Set(words('img video audio brush text textstream animation ref ticker smilText'));
export const EFFECT_TAGS = new Set(words('animate set animateMotion animateColor transitionFilter area anchor'));

const TAGS = [
  ...MEDIA_TAGS,
  ...EFFECT_TAGS,
  ...words(`smil head body meta metadata layout root-layout topLayout viewport region regPoint transition state data
    customAttributes customTest paramGroup param par seq excl priorityClass switch a prefetch triggers sensors`),
];

/** Read, or of no consequence for what plays. */
const ATTRIBUTES = words(`
  id class title alt longdesc abstract author copyright label version baseProfile skip-content name value valuetype
  content http-equiv type src region regionName color params paramGroup href coords shape language uid override
  begin end dur repeat repeatCount repeatDur min max restart restartDefault fill fillDefault endsync expr playMode
  speed accelerate decelerate autoReverse clipBegin clipEnd peers peer higher lower pauseDisplay
  syncBehavior syncBehaviorDefault syncTolerance syncToleranceDefault syncMaster
  left top right bottom width height z-index backgroundColor showBackground fit mediaAlign regPoint regAlign soundLevel
  backgroundImage backgroundRepeat soundAlign open close erase sensitivity
  targetElement attributeName attributeType values from to by path origin calcMode keyTimes keySplines additive accumulate
  transIn transOut transitionName subtype startProgress endProgress defaultTransition defaultRepeatCount
  direction fadeColor horzRepeat vertRepeat borderWidth borderColor scope columnCount mode
  velocity indentation fontSize fontColor fontName linearGradient linearGradientAngle mediaRepeat isStream
  customTest defaultState systemAudioDesc systemBitrate systemCaptions systemComponent systemCPU systemLanguage
  systemOperatingSystem systemOverdubOrCaption systemOverdubOrSubtitle systemRequired systemScreenDepth systemScreenSize
`);

/** Real attributes that Placard does not act on. */
const UNSUPPORTED_ATTRIBUTES = words(`
  readIndex
  tabindex accesskey
  show target actuate external sourceLevel destinationLevel sourcePlaystate destinationPlaystate fragment nohref
  mediaSize mediaTime bandwidth systemCache preload sync log endpoint reportFileLimit reportMode
  popName popType popCustomId popFileName popTags updateCheckUrl updateCheckInterval allowLocalFallback
  contentRefresh smilFileRefresh onlySmilUpdate timeOut fallbackToPreviousPlaylist skipContentOnHttpStatus
  updateContentOnHttpStatus updateMechanism checkBeforePlay checkAheadCount skipPlaybackOnHttpStatus playCheckUrl
  playCheckSkipOnError
`);

/** Their content is data in a vocabulary of its own. */
const OPAQUE_TAGS = new Set(words('state triggers sensors smilText'));

const bySpelling = (names: string[]) => new Map(names.map((name) => [looseName(name), name]));
const TAG_SPELLINGS = bySpelling(TAGS);
const ATTRIBUTE_SPELLINGS = bySpelling([...ATTRIBUTES, ...UNSUPPORTED_ATTRIBUTES]);
const [KNOWN_TAGS, KNOWN_ATTRIBUTES] = [new Set(TAGS), new Set(ATTRIBUTES)];

export function isSmilNamespace(namespace: string | undefined): boolean {
  return /^https?:\/\/www\.w3\.org\/(TR\/REC-smil|ns\/SMIL|\d{4}\/SMIL)/i.test(namespace ?? '');
}

/** Drops elements of other namespaces and respells names in place. Each oddity is reported once. */
export function normalizeNames({ root, source }: XmlFile, warn: Warn): void {
  const reported = new Set<string>();

  function report(code: Parameters<Warn>[0], message: string, element: XmlElement, attribute = ''): void {
    if (reported.has(message)) return;
    reported.add(message);
    warn(code, message, source.locateAttribute(element, attribute));
  }

  function normalizeAttribute(element: XmlElement, written: string, value: string): void {
    const name = ATTRIBUTE_SPELLINGS.get(looseName(written));
    if (name === undefined) {
      if (!EFFECT_TAGS.has(element.name) && KNOWN_TAGS.has(element.name)) {
        report('ignored-attribute', `"${written}" is not a SMIL attribute, so it is ignored.`, element, written);
      }
      return;
    }
    if (!KNOWN_ATTRIBUTES.has(name)) {
      report('unsupported', `The attribute "${name}" is not supported, so it is ignored.`, element, written);
    }
    if (name === written) return;
    if (!/^[a-z-]+-[a-z]+$/.test(written))
      report('mended-xml', `"${written}" was read as "${name}".`, element, written);
    if (!element.attributes.has(name)) element.attributes.set(name, value);
  }

  function normalize(element: XmlElement): void {
    const name = KNOWN_TAGS.has(element.name) ? undefined : TAG_SPELLINGS.get(looseName(element.name));
    if (name) {
      report('mended-xml', `<${element.name}> was read as <${name}>.`, element);
      element.name = name;
    }
    element.attributes.forEach((value, written) => {
      if (!KNOWN_ATTRIBUTES.has(written) && !written.includes(':')) normalizeAttribute(element, written, value);
    });
    if (OPAQUE_TAGS.has(element.name) || element.children.length === 0) return;
    element.children = element.children.filter(({ namespace }) => namespace === '' || isSmilNamespace(namespace));
    element.children.forEach(normalize);
  }

  normalize(root);
}
