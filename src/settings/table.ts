// The one table of settings. The command's flags, the query string, `settings.json`, the element's attributes and the
// checks of a player's options all come from it.

import { LOG_LEVELS } from '../shared/log.ts';
import { DIALECTS } from '../smil/document.ts';
import type { SiteSettings } from './options.ts';
import * as types from './value-types.ts';

/**
 * Which commands have a setting's flag: `playlist` all that read a playlist, `view` all that draw one, and `player` and
 * `page` both `play` and `build`. The settings of the `page` group are unknown to an embedded player.
 */
export type SettingGroup = 'playlist' | 'view' | 'player' | 'page';

export interface Setting {
  readonly group: SettingGroup;
  readonly type: types.ValueType;
  /** It holds any number of values of its type. */
  readonly isList?: true;
  readonly default?: string;
  /** It grants trust or sends data elsewhere, so a query string, which anyone can write, may not give it. */
  readonly grantsTrust?: true;
  /** `<placard-player>` has no attribute for it. */
  readonly lacksAttribute?: true;
  /** Absent where the command fills the setting in by itself. */
  readonly flag?: string;
  /** An environment variable that stands in for the flag. */
  readonly variable?: string;
  readonly help?: string;
}

export type SettingName = keyof SiteSettings;

export const SETTINGS = {
  playlist: { group: 'playlist', type: types.ADDRESS },
  anchor: {
    group: 'playlist',
    type: types.DATE_TIME,
    flag: '--start <date-time>',
    help: 'local time at which the document begins (default: now)',
  },
  tz: {
    group: 'playlist',
    type: types.TIME_ZONE,
    flag: '--tz <zone>',
    help: "time zone, such as Europe/Berlin (default: the machine's)",
  },
  dialect: {
    group: 'playlist',
    type: types.oneOf(DIALECTS),
    flag: '--dialect <name>',
    help: 'how to read the playlist (default: by its markup)',
  },
  once: { group: 'playlist', type: types.SWITCH, flag: '--once', help: 'do not start a finished document again' },
  seed: { group: 'playlist', type: types.WHOLE_NUMBER, flag: '--seed <n>', help: 'seed for shuffling (default: 0)' },
  tests: {
    group: 'playlist',
    type: types.TEST_VALUES,
    lacksAttribute: true,
    flag: '--test <name=value>',
    help: 'a system or custom test, such as systemLanguage=de; may be repeated',
  },

  window: {
    group: 'view',
    type: types.TEXT,
    flag: '--window <id>',
    help: 'the topLayout to show, by its id or number (default: the first window)',
  },
  rotate: {
    group: 'view',
    type: types.ROTATION,
    flag: '--rotate <degrees>',
    help: 'turn the picture clockwise by 0, 90, 180 or 270',
  },
  scale: {
    group: 'view',
    type: types.oneOf(['meet', 'fill']),
    default: 'meet',
    flag: '--scale <how>',
    help: 'how the layout fills the screen',
  },
  crop: {
    group: 'view',
    type: types.CROP,
    flag: '--crop <x,y,width,height>',
    help: 'show only this part of the layout',
  },
  renderer: {
    group: 'view',
    type: types.oneOf(['auto', 'webgl', 'canvas']),
    default: 'auto',
    flag: '--renderer <name>',
    help: 'what draws the picture',
  },

  timeSource: {
    group: 'player',
    type: types.ADDRESS,
    grantsTrust: true,
    flag: '--time-source <url>',
    help: 'a clock to go by, such as /time of `placard fleet`; or "off"',
  },
  defaultTimeSource: { group: 'player', type: types.ADDRESS, grantsTrust: true, lacksAttribute: true },
  relay: { group: 'player', type: types.ADDRESS, grantsTrust: true, lacksAttribute: true },
  fallback: {
    group: 'player',
    type: types.ADDRESS,
    flag: '--fallback <image>',
    help: 'a file or a URL to show when nothing can play',
  },
  idle: {
    group: 'player',
    type: types.DURATION,
    flag: '--idle <duration>',
    help: 'return to the start after this long without input',
  },
  allow: {
    group: 'player',
    type: types.ALLOWED_ADDRESS,
    isList: true,
    grantsTrust: true,
    flag: '--allow <address>',
    help: 'a host or a URL that links may open; may be repeated',
  },
  playerId: {
    group: 'player',
    type: types.TEXT,
    flag: '--player-id <id>',
    help: "the screen's id for the server (default: one that the browser keeps)",
  },
  playerName: {
    group: 'player',
    type: types.TEXT,
    default: 'Placard',
    flag: '--player-name <name>',
    help: "the screen's name for the server",
  },
  agent: {
    group: 'player',
    type: types.AGENT,
    flag: '--agent <garlic|iadea|text>',
    help: 'which player to pass for, with a server that refuses the ones it does not know',
  },
  logLevel: {
    group: 'player',
    type: types.oneOf(LOG_LEVELS),
    default: 'warn',
    flag: '--log-level <level>',
    help: 'the least urgent entries to log (default: info, and in the page warn)',
  },

  reports: {
    group: 'page',
    type: types.oneOf(['garlic', 'iadea', 'off']),
    default: 'garlic',
    grantsTrust: true,
    flag: '--reports <style>',
    help: 'how to answer subscriptions',
  },
  pin: {
    group: 'page',
    type: types.DIGITS,
    grantsTrust: true,
    flag: '--pin <digits>',
    variable: 'PLACARD_PIN',
    help: 'what opens the service overlay',
  },
  broker: {
    group: 'page',
    type: types.ADDRESS,
    grantsTrust: true,
    flag: '--broker <url>',
    help: "report to a fleet through this MQTT broker's WebSockets",
  },
  key: {
    group: 'page',
    type: types.TEXT,
    grantsTrust: true,
    flag: '--key <key>',
    variable: 'PLACARD_KEY',
    help: "the screen's key for the broker, from `placard fleet enrol`",
  },
  notifications: { group: 'page', type: types.ADDRESS, grantsTrust: true },
} as const satisfies Record<SettingName, Setting>;

/** Every setting with its name, in the table's order. */
export const SETTING_LIST: readonly (Setting & { readonly name: SettingName })[] = Object.entries(SETTINGS).map(
  ([name, setting]) => ({ ...setting, name: name as SettingName }),
);
