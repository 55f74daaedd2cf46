// Options that several commands share.

import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Size } from '../scene/types.ts';
import { DIALECTS, type Dialect } from '../smil/document.ts';
import { environmentOf } from '../smil/environment.ts';
import { DAY_MS, parseClockMs } from '../smil/values/clock.ts';
import { checkTimeZone, parseInstant } from '../timing/zone.ts';

/** What `scene` and `snapshot` assume, so that they agree, where nothing gives a size. */
export const DEFAULT_SCREEN: Size = { width: 1920, height: 1080 };

/** A century: far beyond any screen's life, and well within exact arithmetic. */
const MAX_DURATION_MS = 36_525 * DAY_MS;

export interface PlaybackOptions {
  start?: string;
  tz?: string;
  dialect?: Dialect;
  once?: boolean;
  seed?: number;
  test?: TestFlags;
}

/** By their names in SMIL. */
type TestFlags = Readonly<Record<string, string>>;

export function playbackOptions(): Option[] {
  return [
    new Option('--start <date-time>', 'local time at which the document begins (default: now)').argParser(
      validated(asDateTime),
    ),
    new Option('--tz <zone>', "time zone, such as Europe/Berlin (default: the machine's)").argParser(
      validated(checkTimeZone),
    ),
    new Option('--dialect <name>', 'how to read the playlist (default: by its markup)').choices(DIALECTS),
    new Option('--once', 'do not start a finished document again'),
    new Option('--seed <n>', 'seed for shuffling (default: 0)').argParser(validated(asSeed)),
    new Option('--test <name=value>', 'a system or custom test, such as systemLanguage=de; may be repeated').argParser(
      withTest,
    ),
  ];
}

export function withOptions(command: Command, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option);
  return command;
}

function withTest(text: string, earlier: TestFlags = {}): TestFlags {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write a name and a value, like systemLanguage=de.');
  const [complaint] = environmentOf({ [name]: value }).complaints;
  if (complaint) throw new InvalidArgumentError(complaint.replace(' is ignored:', ':'));
  return { ...earlier, [name]: value };
}

export function rootOption(): Option {
  const description = "the folder that a local playlist's files and symbolic links stay in (default: its own)";
  return new Option('--root <folder>', description).argParser((path) => {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    throw new InvalidArgumentError('There is no such folder.');
  });
}

/** A SMIL clock value, or days. */
export const parseDurationMs = validated((text) => {
  const days = /^(\d+(?:\.\d+)?)d$/.exec(text)?.[1];
  const ms = days === undefined ? parseClockMs(text) : Number(days) * DAY_MS;
  if (ms === undefined) throw new RangeError('Write a duration like 90s, 500ms, 1.5h, 01:30 or 7d.');
  if (ms > MAX_DURATION_MS) throw new RangeError('It is more than a hundred years.');
  return ms;
});

/** Milliseconds since the start, or a date and time that still needs a zone. */
export type TimeArgument = number | string;

export function parseTimeArgument(text: string): TimeArgument {
  return /^\d{4}-|\//.test(text) ? validated(asDateTime)(text) : parseDurationMs(text);
}

/** For an option that may be given several times. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function asDateTime(text: string): string {
  parseInstant(text, 'UTC');
  return text;
}

function asSeed(text: string): number {
  if (!/^-?\d{1,15}$/.test(text)) throw new RangeError('Write a whole number.');
  return Number(text);
}

/** Lets commander report a `RangeError` as a wrong call. */
function validated<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof RangeError ? new InvalidArgumentError(error.message) : error;
    }
  };
}
