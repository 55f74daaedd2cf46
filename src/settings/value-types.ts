// The types of value that a setting can have.

import { CROP_FORM, parseCrop, parseRotation, ROTATIONS } from '../scene/screen.ts';
import { DAY_MS, parseClockMs } from '../smil/values/clock.ts';
import { checkTimeZone, parseInstant } from '../timing/zone.ts';
import { readAllowedAddress } from './allow-list.ts';

export interface ValueType<T = unknown> {
  /** Completes the sentence "It must be …". */
  readonly expected: string;
  readonly choices?: readonly string[];
  /**
   * Takes what someone typed, or a value from JSON or a program, and returns it as `settings.json` holds it. For a bad
   * one it returns undefined, or throws a `RangeError` that says more than `expected` does.
   */
  read(given: unknown): T | undefined;
}

function fromText<T>(expected: string, read: (text: string) => T | undefined): ValueType<T> {
  const isText = (given: unknown) => typeof given !== 'object' || given instanceof URL;
  return { expected, read: (given) => (isText(given) ? read(String(given)) : undefined) };
}

function textThatPasses(expected: string, test: (text: string) => unknown): ValueType<string> {
  return fromText(expected, (text) => (test(text) ? text : undefined));
}

export function oneOf<const T extends string>(choices: readonly T[]): ValueType<T> {
  return { ...fromText(`one of ${choices.join(', ')}`, (text) => choices.find((choice) => choice === text)), choices };
}

/** A SMIL clock value such as `90s` or `01:30`, or days such as `7d`. */
export function parseClockOrDaysMs(text: string): number | undefined {
  const days = /^(\d+(?:\.\d+)?)d$/.exec(text)?.[1];
  return days === undefined ? parseClockMs(text) : Number(days) * DAY_MS;
}

export const TEXT = fromText('a text', (text) => text);
export const SWITCH = fromText('true or false', (text) => text !== 'false' && text !== '0');
export const DIGITS = textThatPasses('digits only', (text) => /^\d+$/.test(text));
export const AGENT = textThatPasses('garlic, iadea or a line of plain ASCII', (text) => /^ *[!-~][ -~]*$/.test(text));
export const TIME_ZONE = fromText('a time zone such as Europe/Berlin', checkTimeZone);
export const ROTATION = fromText(`one of ${ROTATIONS.join(', ')}`, parseRotation);
export const CROP = textThatPasses(CROP_FORM, parseCrop);
export const ALLOWED_ADDRESS = textThatPasses('a host or a URL', readAllowedAddress);

/** It may be relative to the page. */
export const ADDRESS = textThatPasses('a URL', (text) => URL.canParse(text, 'http://localhost/'));

export const DATE_TIME = textThatPasses('a date and time such as 2026-06-01T12:00', (text) =>
  Number.isFinite(parseInstant(text, 'UTC')),
);

export const WHOLE_NUMBER = fromText('a whole number', (text) =>
  text.trim() && Number.isInteger(Number(text)) ? Number(text) : undefined,
);

export const DURATION = fromText('a time longer than zero, such as 90s', (text) => {
  const ms = parseClockOrDaysMs(text);
  return ms ? `${ms / 1000}s` : undefined;
});

/** By the name of a test attribute, such as `systemLanguage`, or the id of a `customTest`. Null removes an override. */
export type Tests = Readonly<Record<string, string | number | boolean | null | undefined>>;

export const TEST_VALUES: ValueType<Tests> = {
  expected: 'an object',
  read: (given) => (typeof given === 'object' ? (given as Tests) : undefined),
};
