// SMIL's system test attributes: what each is compared with, and how a setting of the same name overrides that.

import { keywords, numbers, type Syntax } from './attributes.ts';
import { looseName } from './xml/tree.ts';

/** What test attributes are compared with. */
export interface Environment {
  readonly screenWidth?: number | undefined;
  readonly screenHeight?: number | undefined;
  readonly screenDepth?: number | undefined;
  /** BCP 47 tags. English by default. */
  readonly languages?: readonly string[] | undefined;
  /** In bits per second. Everything plays from storage, so by default any bitrate passes. */
  readonly bitrate?: number | undefined;
  readonly captions?: 'on' | 'off' | undefined;
  readonly audioDesc?: 'on' | 'off' | undefined;
  readonly overdubOrSubtitle?: 'overdub' | 'subtitle' | undefined;
  readonly overdubOrCaption?: 'overdub' | 'caption' | undefined;
  readonly operatingSystem?: string | undefined;
  readonly cpu?: string | undefined;
  /** URIs, besides that of HTML. */
  readonly components?: readonly string[] | undefined;
  /** By the `id` or the `uid` of a `customTest`. */
  readonly customTests?: ReadonlyMap<string, boolean> | undefined;
}

export interface SystemTest<T = unknown> {
  readonly syntax: Syntax<T>;
  holds(value: T, environment: Environment): boolean;
  /** What a setting with this value changes. */
  set(value: T): Environment;
}

/** IAdea playlists ask for HTML this way, on the whole body. */
const HTML_COMPONENT = 'http://www.w3.org/1999/xhtml';

const USUAL_SCREEN_PX = { width: 1920, height: 1080 };

const ON_OFF = keywords('on', 'off');
const AMOUNT = numbers('a whole number above 0', (value) => Number.isInteger(value) && value > 0);
const CPU = namesOf('alpha arm arm32 hppa1.1 m68k mips ppc rs6000 vax x86 unknown');
const OPERATING_SYSTEM = namesOf(`aix beos bsdi dgux freebsd hpux irix linux macos ncr nec netbsd nextstep nto openbsd
  openvms os2 osf palmos qnx sinix rhapsody sco solaris sonly sunos unixware win16 win32 win9x winnt wince unknown`);
const URIS: Syntax<string[]> = { expected: 'a list of URIs', parse: (text) => text.split(/\s+/) };

const LANGUAGES: Syntax<string[]> = {
  expected: 'language tags such as de or en-GB, with commas between them',
  parse(text) {
    const tags = text.split(/\s*,\s*/).filter(Boolean);
    return tags.length > 0 && tags.every((tag) => /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(tag)) ? tags : undefined;
  },
};

const SCREEN_SIZE: Syntax<{ screenHeight: number; screenWidth: number }> = {
  expected: 'the height and then the width, such as 1080X1920',
  parse(text) {
    const [, height, width] = /^0*([1-9]\d*)\s*x\s*0*([1-9]\d*)$/i.exec(text) ?? [];
    return height && width ? { screenHeight: Number(height), screenWidth: Number(width) } : undefined;
  },
};

/** The profile's names, and any with a prefix, which it leaves to extensions. */
function namesOf(list: string): Syntax<string> {
  const { expected, parse } = keywords(...list.split(/\s+/));
  return {
    expected: `${expected}, or a name with a prefix such as my:box`,
    parse: (text) => parse(text) ?? /^[\w.-]+:[\w.-]+$/.exec(text)?.[0],
  };
}

function test<T>(syntax: Syntax<T>, set: SystemTest<T>['set'], holds: SystemTest<T>['holds']): SystemTest {
  return { syntax, set, holds };
}

/** A test that holds if it names what the environment has. */
function preference<K extends keyof Environment, T extends Environment[K]>(key: K, syntax: Syntax<T>, usual: T) {
  return test(
    syntax,
    (value) => ({ [key]: value }),
    (value, environment) => value === (environment[key] ?? usual),
  );
}

/** All but `systemRequired`, which asks about the player rather than the screen. */
export const SYSTEM_TESTS: ReadonlyMap<string, SystemTest> = new Map(
  Object.entries({
    systemAudioDesc: preference('audioDesc', ON_OFF, 'off'),
    systemCaptions: preference('captions', ON_OFF, 'off'),
    systemCPU: preference('cpu', CPU, 'unknown'),
    systemOperatingSystem: preference('operatingSystem', OPERATING_SYSTEM, 'unknown'),
    systemOverdubOrCaption: preference('overdubOrCaption', keywords('overdub', 'caption'), 'overdub'),
    systemOverdubOrSubtitle: preference('overdubOrSubtitle', keywords('overdub', 'subtitle'), 'overdub'),
    systemLanguage: test(LANGUAGES, (languages) => ({ languages }), speaksOneOf),
    systemBitrate: test(
      AMOUNT,
      (bitrate) => ({ bitrate }),
      (needed, { bitrate = Infinity }) => needed <= bitrate,
    ),
    systemComponent: test(
      URIS,
      (components) => ({ components }),
      (uris, { components = [] }) => uris.every((uri) => uri === HTML_COMPONENT || components.includes(uri)),
    ),
    systemScreenDepth: test(
      AMOUNT,
      (screenDepth) => ({ screenDepth }),
      (bits, { screenDepth = 32 }) => bits <= screenDepth,
    ),
    systemScreenSize: test(
      SCREEN_SIZE,
      (size) => size,
      (size, { screenWidth = USUAL_SCREEN_PX.width, screenHeight = USUAL_SCREEN_PX.height }) =>
        size.screenHeight <= screenHeight && size.screenWidth <= screenWidth,
    ),
  }),
);

export function isPortrait({
  screenWidth = USUAL_SCREEN_PX.width,
  screenHeight = USUAL_SCREEN_PX.height,
}: Environment): boolean {
  return screenHeight > screenWidth;
}

/** A preference for `en` takes `en-GB`, but not the other way round. */
function speaksOneOf(offered: readonly string[], { languages = ['en'] }: Environment): boolean {
  return languages.some((tag) =>
    offered.some((offer) => `${offer.toLowerCase()}-`.startsWith(`${tag.toLowerCase()}-`)),
  );
}

const TESTS_BY_SPELLING = new Map([...SYSTEM_TESTS].map(([name, each]) => [looseName(name), each]));
const STATE = keywords('true', 'false');

/**
 * Overrides the real screen's values with settings. Each is named as its test attribute is, or by the `id` or `uid` of
 * a `customTest`. One that cannot be used is left out, and explained in `complaints`.
 */
export function environmentOf(
  settings: Readonly<Record<string, unknown>>,
  screen: Environment = {},
): { environment: Environment; complaints: string[] } {
  const customTests = new Map(screen.customTests);
  // A browser that is set to en-GB does not mean to refuse plain English.
  const languages = screen.languages && [...new Set(screen.languages.flatMap((tag) => [tag, tag.replace(/-.*/, '')]))];
  const environment: Environment = { ...screen, languages, customTests };
  const complaints: string[] = [];

  for (const [name, setting] of Object.entries(settings)) {
    if (setting === undefined || setting === null) continue;
    const text = [setting]
      .flat()
      .join(looseName(name) === 'systemcomponent' ? ' ' : ',')
      .trim();
    const system = TESTS_BY_SPELLING.get(looseName(name));
    const syntax = system?.syntax ?? STATE;
    const value = syntax.parse(syntax === ON_OFF && typeof setting === 'boolean' ? (setting ? 'on' : 'off') : text);
    if (value === undefined) {
      const isUnknown = !system && /^system/i.test(name);
      const cause = isUnknown
        ? `the system tests are ${[...SYSTEM_TESTS.keys()].join(', ')}`
        : `expected ${syntax.expected}`;
      complaints.push(`${name}="${text}" is ignored: ${cause}.`);
    } else if (system) Object.assign(environment, system.set(value));
    else customTests.set(name, value === 'true');
  }
  return { environment, complaints };
}
