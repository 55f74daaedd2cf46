// The elements and attributes of SMIL, of its signage dialects and of Placard, and where each has an effect.

import { SCHEDULE_ATTRIBUTES } from './schedule/read.ts';
import { didYouMean, type Hint } from './spelling.ts';
import { looseName, PLACARD_NAMESPACE } from './xml/tree.ts';

const words = (text: string): string[] => text.match(/\S+/g) ?? [];

export const MEDIA_TAGS = new Set(words('img video audio brush text textstream animation ref ticker smilText'));
export const EFFECT_TAGS = new Set(words('animate set animateMotion animateColor transitionFilter area anchor'));

/** These describe an element or decide whether it is there at all, so they may stand anywhere. */
const UNIVERSAL = `id class title alt longdesc abstract author copyright label language skip-content customTest
  systemAudioDesc systemBitrate systemCaptions systemComponent systemCPU systemLanguage systemOperatingSystem
  systemOverdubOrCaption systemOverdubOrSubtitle systemRequired systemScreenDepth systemScreenSize`;
const TIMING = `begin end dur repeat repeatCount repeatDur min max restart restartDefault fill fillDefault endsync
  speed accelerate decelerate autoReverse syncBehaviorDefault syncToleranceDefault expr systemCache`;
const SCHEDULED = `${TIMING} ${[...SCHEDULE_ATTRIBUTES].join(' ')}`;
const PLACEMENT =
  'left top right bottom width height z-index backgroundColor fit mediaAlign regPoint regAlign soundAlign';
const BACKGROUND = 'backgroundColor backgroundImage backgroundRepeat';
const MEDIUM = `${SCHEDULED} ${PLACEMENT} region transIn transOut erase sensitivity readIndex tabindex paramGroup
  syncBehavior syncTolerance syncMaster popName popType popCustomId popFileName popTags reportMode`;
const LINK = `href type show target actuate external accesskey tabindex
  sourceLevel destinationLevel sourcePlaystate destinationPlaystate`;
const ANIMATION = `${SCHEDULED} targetElement values from to by calcMode keyTimes keySplines additive accumulate`;
const TRANSITION_EFFECT = 'type subtype direction fadeColor horzRepeat vertRepeat borderWidth borderColor columnCount';

const ATTRIBUTE_LISTS: Readonly<Record<string, string>> = {
  smil: 'version baseProfile',
  'head metadata customAttributes paramGroup switch state data triggers sensors': '',
  meta: `name content http-equiv defaultTransition defaultRepeatCount contentRefresh smilFileRefresh onlySmilUpdate
    timeOut fallbackToPreviousPlaylist updateMechanism skipContentOnHttpStatus updateContentOnHttpStatus
    skipPlaybackOnHttpStatus log type endpoint reportFileLimit`,
  customTest: 'uid override defaultState',
  param: 'name value valuetype type',
  layout: 'type',
  'root-layout topLayout viewport': `width height open close ${BACKGROUND}`,
  region: `${PLACEMENT} ${BACKGROUND} regionName showBackground soundLevel sync`,
  regPoint: 'left top right bottom regAlign',
  transition: `${TRANSITION_EFFECT} dur startProgress endProgress scope transitionName`,
  'body seq': `${SCHEDULED} playMode`,
  'par excl': SCHEDULED,
  priorityClass: 'peers peer higher lower pauseDisplay',
  'img video audio text textstream animation ref': `${MEDIUM} src type soundLevel clipBegin clipEnd mediaRepeat isStream
    updateCheckUrl updateCheckInterval allowLocalFallback playCheckUrl playCheckSkipOnError`,
  brush: `${MEDIUM} color`,
  ticker: `${MEDIUM} velocity indentation fontSize fontColor fontName linearGradient linearGradientAngle`,
  smilText: MEDIUM,
  prefetch: `${SCHEDULED} src mediaSize mediaTime bandwidth`,
  a: `${TIMING} ${LINK}`,
  'area anchor': `${SCHEDULED} ${LINK} shape coords fragment nohref`,
  'animate animateColor': `${ANIMATION} attributeName attributeType`,
  set: `${SCHEDULED} targetElement attributeName attributeType to`,
  animateMotion: `${ANIMATION} path origin`,
  transitionFilter: `${ANIMATION} ${TRANSITION_EFFECT} mode`,
};

/** For each element that Placard knows, the attributes that have a meaning on it. */
export const ATTRIBUTES_BY_TAG: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries(ATTRIBUTE_LISTS).flatMap(([tags, list]) => {
    const attributes = new Set(words(`${UNIVERSAL} ${list}`));
    return words(tags).map((tag) => [tag, attributes]);
  }),
);

/** Attributes of other players that have a meaning on no element here. */
export const UNSUPPORTED_ATTRIBUTES: ReadonlySet<string> = new Set(words('preload checkBeforePlay checkAheadCount'));

export const KNOWN_ATTRIBUTES: ReadonlySet<string> = new Set(
  [...ATTRIBUTES_BY_TAG.values(), UNSUPPORTED_ATTRIBUTES].flatMap((names) => [...names]),
);

/** Their content is data in a vocabulary of its own. */
export const OPAQUE_TAGS: ReadonlySet<string> = new Set(words('state triggers sensors smilText'));

export function isKnownTag(name: string): boolean {
  return ATTRIBUTES_BY_TAG.has(name);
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
  if (namespace === PLACARD_NAMESPACE) return true;
  const found = /^http:\/\/www\.w3\.org\/(?:TR\/REC-smil|(?:2001\/SMIL20|2005\/SMIL21)\/(\w+)?)$/.exec(namespace);
  return found !== null && MODULES.has(found[1] ?? 'Language');
}

/** What authors guess from HTML or from plain English, with the name that they need. */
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
    days: 'placard:days',
    hours: 'placard:hours',
    until: 'placard:until',
    except: 'placard:except',
    weight: 'placard:weight',
    'placard:weekdays': 'placard:days',
    'placard:time': 'placard:hours',
    'placard:times': 'placard:hours',
    'placard:start': 'placard:from',
    'placard:begin': 'placard:from',
    'placard:end': 'placard:until',
    'placard:to': 'placard:until',
    'placard:expires': 'placard:until',
    'placard:exclude': 'placard:except',
  }),
);

/** Gives no hint for a known element, which can only be in the wrong place. */
export function didYouMeanTag(name: string): Hint | undefined {
  if (isKnownTag(name)) return undefined;
  return didYouMean(
    MEANT_TAGS.get(looseName(name)) ?? name,
    () => ATTRIBUTES_BY_TAG.keys(),
    (tag) => `<${tag}>`,
  );
}

export function didYouMeanAttribute(name: string): Hint {
  return didYouMean(MEANT_ATTRIBUTES.get(looseName(name)) ?? name, () => KNOWN_ATTRIBUTES);
}
