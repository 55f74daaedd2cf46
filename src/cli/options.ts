// Options that several commands share.

import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Size } from '../scene/types.ts';
import { parseClockOrDaysMs } from '../settings/value-types.ts';
import type { Dialect } from '../smil/document.ts';
import { DAY_MS } from '../smil/values/clock.ts';
import { parseInstant } from '../timing/zone.ts';
import type { IdentityFlags } from './identity.ts';

/** What `scene` and `snapshot` assume, so that they agree, where nothing gives a size. */
export const DEFAULT_SCREEN: Size = { width: 1920, height: 1080 };

/** A century: far beyond any screen's life, and well within exact arithmetic. */
const MAX_DURATION_MS = 36_525 * DAY_MS;

export interface PlaybackOptions extends IdentityFlags {
  start?: string;
  tz?: string;
  dialect?: Dialect;
  once?: boolean;
  seed?: number;
  test?: TestFlags;
}

/** The values of `--test`, by their names in SMIL. */
type TestFlags = Readonly<Record<string, string>>;

export function withOptions(command: Command, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option);
  return command;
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
  const ms = parseClockOrDaysMs(text);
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

/** Lets commander report a `RangeError` as a wrong argument. */
export function validated<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof RangeError ? new InvalidArgumentError(error.message) : error;
    }
  };
}
