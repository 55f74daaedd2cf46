import type { Tests } from '../playback/test-values.ts';
import { CROP_FORM, parseCrop, parseRotation, ROTATIONS } from '../scene/screen.ts';
import type { Rotation } from '../scene/types.ts';
import { DIALECTS, type Dialect } from '../smil/document.ts';
import { parseClockMs } from '../smil/values/clock.ts';
import { checkTimeZone, parseInstant } from '../timing/zone.ts';
import { readAllowance } from './allow-list.ts';
import { lastingPlayerId } from './identity.ts';

export interface PlayerOptions {
  /** The playlist's URL, which may be relative to the page. */
  readonly playlist: string;
  /** The time zone of its schedules, such as `Europe/Berlin`. Default: the device's. */
  readonly tz?: string | undefined;
  /** Default: chosen from the playlist. */
  readonly dialect?: Dialect | undefined;
  /** Do not start a finished playlist again. */
  readonly once?: boolean | undefined;
  /** Screens with the same seed shuffle alike. */
  readonly seed?: number | undefined;
  /** Default: `auto`, which is WebGL on a GPU and the canvas without one. */
  readonly renderer?: 'auto' | 'webgl' | 'canvas' | undefined;
  /** Default: `meet`, which scales the layout evenly and centres it. `fill` stretches it. */
  readonly scale?: 'meet' | 'fill' | undefined;
  /** Turns the picture clockwise, for a screen that hangs on its side. */
  readonly rotate?: Rotation | undefined;
  /** The part of the layout that this screen of a wall shows: `x,y,width,height`. */
  readonly crop?: string | undefined;
  /** The id of the `topLayout` to show, or its number. Default: the first window. */
  readonly window?: string | undefined;
  /** The ISO 8601 date and time at which the playlist counts as begun. Default: when its first picture is ready. */
  readonly anchor?: string | undefined;
  /** The URL of a clock to go by in place of the device's, such as `/time` of `placard fleet`; or `off`. */
  readonly timeSource?: string | undefined;
  /** One to use without a `timeSource`, but only while in step, and for a clock that is less than a day out. */
  readonly defaultTimeSource?: string | undefined;
  /** The URL of an image to show when nothing is scheduled or playable. It is stored, too. */
  readonly fallback?: string | undefined;
  /** After this long without input, the screen returns to its start: seconds, or a time such as `2min`. */
  readonly idle?: number | string | undefined;
  /** The outside addresses that links may open: hosts such as `*.museum.example`, or the beginnings of URLs. */
  readonly allow?: readonly string[] | undefined;
  /** What `switch` and test attributes see in place of the screen's own values, such as `{ systemLanguage: 'de' }`. */
  readonly tests?: Tests | undefined;
  /** How servers and `expr` know this screen. Default: a UUID that the browser keeps. */
  readonly playerId?: string | undefined;
  /** Default: `Placard`. */
  readonly playerName?: string | undefined;
  /** @internal The URL of the relay of `placard play`, through which every file is then fetched. */
  readonly relay?: string | undefined;
  /** Resolves once the page itself would load with no network. If given, `offlineReady` waits for it. */
  readonly pageStored?: Promise<unknown> | undefined;
}

export type Settings = ReturnType<typeof settingsOf>;

/**
 * Checks options, which may have been typed into an address bar, and fills in the defaults. A screen is better off
 * playing than not, so a bad one is complained about and left at its default.
 */
export function settingsOf(options: PlayerOptions, complain: (name: string, message: string) => void) {
  function checked<T, R>(
    name: keyof PlayerOptions,
    value: T | undefined,
    wanted: string,
    read: (value: T) => R | undefined,
  ) {
    if (value === undefined) return undefined;
    const result = attempt(() => read(value));
    if (result === undefined) complain(name, `The setting "${name}" must be ${wanted}, not "${value}"`);
    return result;
  }
  const oneOf = <T extends string>(name: keyof PlayerOptions, value: T | undefined, choices: readonly T[]) =>
    checked(name, value, `one of ${choices.join(', ')}`, (text) => choices.find((choice) => choice === text));

  const { timeSource, defaultTimeSource } = options;
  const timeZone =
    checked('tz', options.tz, 'a time zone such as Europe/Berlin', checkTimeZone) ??
    new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return {
    playlistUrl: checked('playlist', options.playlist || undefined, 'a URL', absolute),
    fallbackUrl: checked('fallback', options.fallback || undefined, 'a URL', absolute),
    tests:
      checked('tests', options.tests, 'an object', (tests) => (typeof tests === 'object' ? tests : undefined)) ?? {},
    kiosk: {
      idleMs: checked('idle', options.idle, 'a time such as 90s', (time) => parseClockMs(String(time)) || undefined),
      allowances: [options.allow ?? []]
        .flat()
        .flatMap((entry) => checked('allow', entry, 'a host or a URL', readAllowance) ?? []),
    },
    timeSourceUrl: checked('timeSource', timeSource === 'off' ? undefined : timeSource, 'a URL', absolute),
    defaultTimeSourceUrl: checked('defaultTimeSource', timeSource ? undefined : defaultTimeSource, 'a URL', absolute),
    relayUrl: checked('relay', options.relay, 'a URL', absolute),
    dialect: oneOf('dialect', options.dialect, DIALECTS),
    renderer: oneOf('renderer', options.renderer, ['auto', 'webgl', 'canvas'] as const) ?? 'auto',
    view: {
      scale: oneOf('scale', options.scale, ['meet', 'fill'] as const) ?? 'meet',
      rotate: checked('rotate', options.rotate, `one of ${ROTATIONS.join(', ')}`, parseRotation),
      crop: checked('crop', options.crop, CROP_FORM, parseCrop),
      window: options.window || undefined,
    },
    playback: {
      timeZone,
      playerId: options.playerId || lastingPlayerId(),
      playerName: options.playerName || 'Placard',
      once: options.once,
      seed: checked('seed', options.seed, 'a whole number', (seed) => (Number.isInteger(seed) ? seed : undefined)),
      anchorEpochMs: checked('anchor', options.anchor, 'a date and time such as 2026-06-01T12:00', (text) =>
        parseInstant(text, timeZone),
      ),
    },
  };
}

function absolute(url: string): string {
  return new URL(url, document.baseURI).href;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
