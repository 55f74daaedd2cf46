// The page's settings as flags of `play` and `build`.

import { statSync } from 'node:fs';
import { InvalidArgumentError, Option } from 'commander';
import { readKey } from '../fleet/protocol/key.ts';
import { isRemote, withoutCredentials } from '../server/address.ts';
import { isLoopback } from '../server/guard.ts';
import { CliError } from './errors.ts';
import { parseDurationMs, playbackOptions, repeated } from './options.ts';
import { viewOptions } from './view.ts';

/** Each flag has its setting's name, but for these. */
const RENAMED: Readonly<Record<string, string>> = { start: 'anchor', test: 'tests' };

export function settingOptions(): Option[] {
  return [
    ...playbackOptions(),
    ...viewOptions(),
    new Option('--time-source <url>', 'a clock to go by, such as /time of `placard fleet`; or "off"').argParser(
      (text) => (text === 'off' ? text : asUrl(text, 'http://fleet.example:7650/time')),
    ),
    new Option('--fallback <image>', 'a file or a URL to show when nothing can play').argParser(asImage),
    new Option('--idle <duration>', 'return to the start after this long without input').argParser(asIdle),
    new Option('--allow <address>', 'a host or a URL that links may open; may be repeated').argParser(
      repeated(asAllowance),
    ),
    new Option('--player-id <id>', "the screen's id for the server (default: one that the browser keeps)"),
    new Option('--player-name <name>', "the screen's name for the server"),
    new Option('--reports <style>', 'how to answer subscriptions (default: garlic)').choices([
      'garlic',
      'iadea',
      'off',
    ]),
    new Option('--pin <digits>', 'what opens the service overlay').env('PLACARD_PIN').argParser(asPin),
    new Option('--broker <url>', "report to a fleet through this MQTT broker's WebSockets").argParser(asBroker),
  ];
}

/** Only `play` has it: a built site is public, and may serve many screens. */
export function keyOption(): Option {
  return new Option('--key <key>', "the screen's key for the broker, from `placard fleet enrol`").env('PLACARD_KEY');
}

/** Not a parser of the option's, since commander would repeat a bad key in its message. */
export function checkKey({ key, broker }: { key?: string; broker?: string }, host: string): void {
  if (key === undefined) return;
  if (!readKey(key)) throw new CliError('A key looks like shop-12/left:SECRET. `placard fleet enrol` makes one.', 2);
  if (!broker) throw new CliError('A key needs --broker.', 2);
  if (!isLoopback(host)) {
    throw new CliError("With --host, anyone could read the key. Put it in the screen's address, as #key=KEY.", 2);
  }
}

/** Those that were given, by their names in the page. */
export function settingsOf(options: object): Record<string, unknown> {
  const names = [...settingOptions(), keyOption()].map((option) => option.attributeName());
  return Object.fromEntries(names.map((name) => [RENAMED[name] ?? name, Reflect.get(options, name)]));
}

function asImage(text: string): string {
  if (isRemote(text)) return asUrl(text);
  if (statSync(text, { throwIfNoEntry: false })?.isFile()) return text;
  throw new InvalidArgumentError('There is no such file.');
}

function asIdle(text: string): string {
  const ms = parseDurationMs(text);
  if (ms === 0) throw new InvalidArgumentError('It must be more than nothing.');
  return `${ms / 1000}s`;
}

function asAllowance(text: string): string {
  return /^(\*\.)?[\w-]+(\.[\w-]+)+(:\d+)?(\/\S*)?$/.test(text) ? text : asUrl(text);
}

function asUrl(text: string, example = 'https://example.com/menu/'): string {
  // Commander would repeat the argument in its message.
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

function asPin(text: string): string {
  if (/^\d+$/.test(text)) return text;
  throw new InvalidArgumentError('Give digits only.');
}
