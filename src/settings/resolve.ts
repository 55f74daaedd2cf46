// Turns a player's options into checked settings.

import { parseCrop } from '../scene/screen.ts';
import { parseInstant } from '../timing/zone.ts';
import { readAllowedAddress } from './allow-list.ts';
import { agentOf, type Identity, localStoragePlayerId } from './identity.ts';
import type { PlayerOptions } from './options.ts';
import { SETTING_LIST, type SETTINGS, type SettingName } from './table.ts';
import { parseClockOrDaysMs, type ValueType } from './value-types.ts';

export type Settings = ReturnType<typeof settingsOf>;

type OnBadSetting = (name: string, message: string) => void;

/** What a row of the table gives once it has been checked. */
type CheckedValue<Row> = Row extends { type: ValueType<infer T> }
  ? Row extends { isList: true }
    ? T[]
    : Row extends { default: string }
      ? T
      : T | undefined
  : never;

type CheckedOptions = { [Name in SettingName]: CheckedValue<(typeof SETTINGS)[Name]> };

/**
 * Checks options, which may have been typed into an address bar, and fills in the defaults. A screen is better off
 * playing than not, so a bad value is reported and left at its default.
 */
export function settingsOf(options: PlayerOptions, onBad: OnBadSetting) {
  const checked = check(options, onBad);
  const { timeSource, crop, anchor, idle } = checked;
  const timeZone = checked.tz ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const { playerId = localStoragePlayerId(), playerName, agent } = checked;
  const identity: Identity = { playerId, playerName, agent };
  return {
    identity,
    playlistUrl: absolute(checked.playlist),
    fallbackUrl: absolute(checked.fallback),
    timeSourceUrl: timeSource === 'off' ? undefined : absolute(timeSource),
    defaultTimeSourceUrl: options.timeSource ? undefined : absolute(checked.defaultTimeSource),
    relayUrl: relayUrlOf(checked.relay, identity),
    tests: checked.tests ?? {},
    dialect: checked.dialect,
    renderer: checked.renderer,
    logLevel: checked.logLevel,
    kiosk: {
      idleMs: idle === undefined ? undefined : parseClockOrDaysMs(idle),
      allowances: checked.allow.flatMap((entry) => readAllowedAddress(entry) ?? []),
    },
    view: {
      scale: checked.scale,
      rotate: checked.rotate,
      crop: crop === undefined ? undefined : parseCrop(crop),
      window: checked.window,
    },
    playback: {
      timeZone,
      playerId,
      playerName,
      once: checked.once,
      seed: checked.seed,
      anchorEpochMs: anchor === undefined ? undefined : parseInstant(anchor, timeZone),
    },
  };
}

/** The relay asks for the playlist itself after its restart, so every request tells it which screen to ask as. */
function relayUrlOf(relay: string | undefined, identity: Identity): string | undefined {
  if (relay === undefined) return undefined;
  const query = new URLSearchParams({ playerId: identity.playerId, agent: agentOf(identity) });
  return `${absolute(relay)}?${query}`;
}

function check(options: Partial<Record<SettingName, unknown>>, onBad: OnBadSetting): CheckedOptions {
  const entries = SETTING_LIST.filter(({ group }) => group !== 'page').map(({ name, type, ...setting }) => {
    const read = (given: unknown) => {
      if (given === undefined || given === null || given === '') return undefined;
      const value = readOrUndefined(type, given);
      if (value === undefined) onBad(name, `The setting "${name}" must be ${type.expected}, not "${given}"`);
      return value;
    };
    const given = options[name];
    return [
      name,
      setting.isList ? [given].flat().flatMap((entry) => read(entry) ?? []) : (read(given) ?? setting.default),
    ];
  });
  return Object.fromEntries(entries);
}

function readOrUndefined(type: ValueType, given: unknown): unknown {
  try {
    return type.read(given);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A page such as `about:blank` gives a relative address no meaning. It is left as it is, and fails when it is used. */
function absolute(url: string | undefined): string | undefined {
  return url !== undefined && URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href : url;
}
