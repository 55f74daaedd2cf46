// Makes the command's flags from the table of settings.

import { statSync } from 'node:fs';
import { InvalidArgumentError, Option } from 'commander';
import { readKey } from '../fleet/protocol/key.ts';
import { isRemote } from '../server/address.ts';
import { isLoopback } from '../server/guard.ts';
import { SETTING_LIST, SETTINGS, type Setting, type SettingGroup, type SettingName } from '../settings/table.ts';
import type { ValueType } from '../settings/value-types.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { environmentOf } from '../smil/environment.ts';
import { CliError } from './errors.ts';
import { repeated, validated } from './options.ts';

/** Where the command must check more than a page does: it has files, and no address for a URL to be relative to. */
const PARSERS: Partial<Record<SettingName, (text: string, earlier?: never) => unknown>> = {
  tests: withTest,
  timeSource: (text) => (text === 'off' ? text : asUrl(text, 'http://fleet.example:7650/time')),
  fallback: asImage,
  allow: repeated((text) => (/^(\*\.)?[\w-]+(\.[\w-]+)+(:\d+)?(\/\S*)?$/.test(text) ? text : asUrl(text))),
  broker: asBroker,
  // Commander would repeat a bad key in its message, so `checkKey` looks at it later.
  key: (text) => text,
};

/** The flags of these groups of settings, but for `--key`: a built site is public, so only `play` adds that. */
export function settingFlags(...groups: SettingGroup[]): Option[] {
  const settings = SETTING_LIST.filter(({ name, group, flag }) => flag && groups.includes(group) && name !== 'key');
  return settings.map(({ name }) => settingFlag(name));
}

/** The default is only told, so that `settings.json` holds no more than was asked for. */
export function settingFlag(name: SettingName): Option {
  const { flag = '', help = '', variable, type, default: usual }: Setting = SETTINGS[name];
  const option = new Option(flag, usual && !help.includes('(default:') ? `${help} (default: ${usual})` : help);
  if (variable) option.env(variable);
  if (type.choices) return option.choices(type.choices);
  return option.required ? option.argParser((PARSERS[name] ?? parserOf(type)) as (text: string) => unknown) : option;
}

/** The settings among a command's parsed flags, by their names in `settings.json`. */
export function settingsOf(options: object): Record<string, unknown> {
  const settings = SETTING_LIST.filter(({ flag }) => flag);
  return Object.fromEntries(
    settings.map(({ name }) => [name, Reflect.get(options, settingFlag(name).attributeName())]),
  );
}

export function checkKey({ key, broker }: { key?: string; broker?: string }, host: string): void {
  if (key === undefined) return;
  if (!readKey(key)) throw new CliError('A key looks like shop-12/left:SECRET. `placard fleet enrol` makes one.', 2);
  if (!broker) throw new CliError('A key needs --broker.', 2);
  if (!isLoopback(host)) {
    throw new CliError("With --host, anyone could read the key. Put it in the screen's address, as #key=KEY.", 2);
  }
}

function parserOf(type: ValueType): (text: string) => unknown {
  return validated((text) => {
    const value = type.read(text);
    if (value === undefined) throw new RangeError(`It must be ${type.expected}.`);
    return value;
  });
}

function withTest(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write a name and a value, like systemLanguage=de.');
  const [complaint] = environmentOf({ [name]: value }).complaints;
  if (complaint) throw new InvalidArgumentError(complaint.replace(' is ignored:', ':'));
  return { ...earlier, [name]: value };
}

function asImage(text: string): string {
  if (isRemote(text)) return asUrl(text);
  if (statSync(text, { throwIfNoEntry: false })?.isFile()) return text;
  throw new InvalidArgumentError('There is no such file.');
}

function asUrl(text: string, example = 'https://example.com/menu/'): string {
  // Commander would repeat the password in its message.
  if (withoutCredentials(text) !== text)
    throw new CliError(`${withoutCredentials(text)} must be given without credentials.`, 2);
  if (isRemote(text) && URL.canParse(text)) return new URL(text).href;
  throw new InvalidArgumentError(`Give a whole address, like ${example}.`);
}

function asBroker(text: string): string {
  if (text.includes('@')) throw new CliError('Give --broker without credentials. Each screen has a key of its own.', 2);
  if (/^wss?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new InvalidArgumentError('A browser speaks MQTT only over WebSockets: give a ws:// or wss:// address.');
}
