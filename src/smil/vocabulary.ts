// The names that SMIL and its dialects use, so that other spellings can be mended and strangers reported.

import type { Warn } from './diagnostics.ts';
import { didYouMean, type Hint } from './spelling.ts';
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
  syncBehavior syncBehaviorDefault syncTolerance syncToleranceDefault syncMaster sync
  left top right bottom width height z-index backgroundColor showBackground fit mediaAlign regPoint regAlign soundLevel
  backgroundImage backgroundRepeat soundAlign open close erase sensitivity
  targetElement attributeName attributeType values from to by path origin calcMode keyTimes keySplines additive accumulate
  transIn transOut transitionName subtype startProgress endProgress defaultTransition defaultRepeatCount
  direction fadeColor horzRepeat vertRepeat borderWidth borderColor scope columnCount mode
  velocity indentation fontSize fontColor fontName linearGradient linearGradientAngle mediaRepeat isStream
  readIndex tabindex accesskey show target actuate external fragment nohref
  sourceLevel destinationLevel sourcePlaystate destinationPlaystate
  mediaSize mediaTime bandwidth systemCache updateCheckUrl updateCheckInterval allowLocalFallback
  contentRefresh smilFileRefresh onlySmilUpdate timeOut fallbackToPreviousPlaylist skipContentOnHttpStatus
  updateContentOnHttpStatus updateMechanism skipPlaybackOnHttpStatus playCheckUrl playCheckSkipOnError
  log endpoint reportFileLimit reportMode popName popType popCustomId popFileName popTags
  customTest defaultState systemAudioDesc systemBitrate systemCaptions systemComponent systemCPU systemLanguage
  systemOperatingSystem systemOverdubOrCaption systemOverdubOrSubtitle systemRequired systemScreenDepth systemScreenSize
`);

/** Real attributes that Placard does not act on. */
const UNSUPPORTED_ATTRIBUTES = words(`
  preload checkBeforePlay checkAheadCount
`);

const HEAD_TAGS = new Set(words('smil head layout topLayout region customAttributes paramGroup'));

/** Their content is data in a vocabulary of its own. */
const OPAQUE_TAGS = new Set(words('state triggers sensors smilText'));

/** Words from other languages, with SMIL's own. */
const MEANT_TAGS = new Map(
  Object.entries({ image: 'img', picture: 'img', sound: 'audio', movie: 'video', iframe: 'ref', sequence: 'seq' }),
);
const MEANT_ATTRIBUTES = new Map(
  Object.entries({
    duration: 'dur',
    start: 'begin',
    stop: 'end',
    loop: 'repeatCount',
    source: 'src',
    url: 'src',
    volume: 'soundLevel',
    bgcolor: 'backgroundColor',
    x: 'left',
    y: 'top',
  }),
);

const bySpelling = (names: string[]) => new Map(names.map((name) => [looseName(name), name]));
const TAG_SPELLINGS = bySpelling(TAGS);
const ATTRIBUTE_SPELLINGS = bySpelling([...ATTRIBUTES, ...UNSUPPORTED_ATTRIBUTES]);
const [KNOWN_TAGS, KNOWN_ATTRIBUTES] = [new Set(TAGS), new Set(ATTRIBUTES)];

export function isKnownTag(name: string): boolean {
  return KNOWN_TAGS.has(name);
}

export function isSmilNamespace(namespace: string | undefined): boolean {
  return /^https?:\/\/www\.w3\.org\/(TR\/REC-smil|ns\/SMIL|\d{4}\/SMIL)/i.test(namespace ?? '');
}

/** What `systemRequired` may ask for: SMIL as a whole, and each module that Placard has. */
const MODULES = new Set(
  words(`Language HostLanguage IntegrationSet Mobile ExtendedMobile Structure Metainformation
    Timing AccessKeyTiming BasicInlineTiming BasicTimeContainers NestedTimeContainers ExclTimeContainers
    BasicExclTimeContainers BasicPriorityClassContainers EventTiming FillDefault MediaMarkerTiming MinMaxTiming
    MultiArcTiming RepeatTiming RepeatValueTiming RestartDefault RestartTiming SyncbaseTiming SyncBehavior
    SyncBehaviorDefault SyncMaster TimeManipulations WallclockTiming BasicAnimation SplineAnimation
    BasicContentControl CustomTestAttributes PrefetchControl SkipContentControl
    AlignmentLayout AudioLayout BackgroundTilingLayout BasicLayout HierarchicalLayout MultiWindowLayout OverrideLayout
    SubRegionLayout BasicLinking LinkingAttributes ObjectLinking
    BasicTransitions InlineTransitions TransitionModifiers FullScreenTransitions FullScreenTransitionEffects
    BasicMedia BrushMedia MediaAccessibility MediaClipping MediaClipMarkers MediaDescription MediaParam
    DeprecatedFeatures SMIL10DeprecatedFeatures SMIL20DeprecatedFeatures`),
);

export function supportsNamespace(namespace: string): boolean {
  const found = /^http:\/\/www\.w3\.org\/(?:TR\/REC-smil|(?:2001\/SMIL20|2005\/SMIL21)\/(\w+)?)$/.exec(namespace);
  return found !== null && MODULES.has(found[1] ?? 'Language');
}

/** For an element in the wrong place, nothing. */
export function didYouMeanTag(name: string): Hint | undefined {
  if (KNOWN_TAGS.has(name)) return undefined;
  return didYouMean(
    MEANT_TAGS.get(looseName(name)) ?? name,
    () => TAGS,
    (tag) => `<${tag}>`,
  );
}

function isOwn({ namespace }: XmlElement): boolean {
  return namespace === '' || isSmilNamespace(namespace);
}

/** What is left of an element. A stranger goes with all that it holds, unless its `skip-content` is false. */
function unwrap(element: XmlElement): XmlElement | XmlElement[] {
  const isKnown = isOwn(element) && TAG_SPELLINGS.has(looseName(element.name));
  const keepsContent = element.attributes.get('skip-content')?.trim() === 'false';
  if (!isKnown && keepsContent) return element.children.flatMap(unwrap);
  return isOwn(element) ? element : [];
}

/** Drops elements of other namespaces and respells names in place. Each oddity is reported once. */
export function normalizeNames({ root, source }: XmlFile, warn: Warn): void {
  const reported = new Set<string>();

  function report(code: Parameters<Warn>[0], message: string, element: XmlElement, attribute = '', hint?: Hint): void {
    if (reported.has(message)) return;
    reported.add(message);
    warn(code, message, source.locateAttribute(element, attribute), hint);
  }

  function normalizeAttribute(element: XmlElement, written: string, value: string): void {
    const name = ATTRIBUTE_SPELLINGS.get(looseName(written));
    if (name === undefined) {
      if (KNOWN_TAGS.has(element.name)) {
        const message = `"${written}" is not a SMIL attribute, so it is ignored.`;
        const hint = didYouMean(MEANT_ATTRIBUTES.get(looseName(written)) ?? written, () => ATTRIBUTES);
        report('ignored-attribute', message, element, written, hint);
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
    const areFamiliar = element.children.every((child) => KNOWN_TAGS.has(child.name) && isOwn(child));
    if (!areFamiliar) element.children = element.children.flatMap(unwrap);
    element.children.forEach(normalize);
    // The body's reader reports its own strangers.
    for (const child of !areFamiliar && HEAD_TAGS.has(element.name) ? element.children : []) {
      if (KNOWN_TAGS.has(child.name)) continue;
      const message = `<${child.name}> is not supported inside <${element.name}>, so it is skipped.`;
      report('unknown-element', message, child, '', didYouMeanTag(child.name));
    }
  }

  normalize(root);
}
