// The settings as a program gives them. `table.ts` has a row for each.

import type { Rotation } from '../scene/types.ts';
import type { LogLevel } from '../shared/log.ts';
import type { Dialect } from '../smil/document.ts';
import type { Tests } from './value-types.ts';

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
  /** Used where there is no `timeSource`, but only while in step, and only if the device is less than a day out. */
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
  /** How it names itself to the playlist's server: `garlic`, `iadea`, or a text that may hold `{$player-id}`. */
  readonly agent?: string | undefined;
  /** The least urgent entries to write to the browser's console. Default: `warn`. */
  readonly logLevel?: LogLevel | undefined;
  /** @internal The URL of the relay of `placard play`, through which every file is then fetched. */
  readonly relay?: string | undefined;
  /** Resolves once the page itself would load with no network. If given, `offlineReady` waits for it. */
  readonly pageStored?: Promise<unknown> | undefined;
}

/** What `settings.json` may hold: a player's options, and the settings of the screen's page around the player. */
export interface SiteSettings extends Partial<Omit<PlayerOptions, 'pageStored'>> {
  readonly pin?: string | number;
  readonly reports?: string;
  readonly broker?: string;
  readonly key?: string;
  /** The address at which `placard play` announces the notifications that it is sent. */
  readonly notifications?: string;
}
