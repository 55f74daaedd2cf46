// The values of `begin` and `end`: SMIL 2.1 Timing, "Parsing timing specifiers".

import { type Attributes, keywords, type Syntax } from '../attributes.ts';
import type { EventValue, TimeValue } from '../document.ts';
import { parseOffsetMs } from './clock.ts';
import { describeNonIsoDate, hintForValue, withDecimalPoint } from './common-mistakes.ts';
import { keyName, keyNameWarning } from './keys.ts';
import { parseWallclock } from './wallclock.ts';

export const AT_ONCE: readonly TimeValue[] = [{ type: 'offset', offsetMs: 0 }];
export const INDEFINITE: TimeValue = { type: 'indefinite' };
/** Stands for a value with a mistake. It acts as `INDEFINITE`, and is told from that by identity, to explain it. */
export const UNUSABLE: TimeValue = { type: 'indefinite' };

export const EVENTS = 'begin end repeat activate focusIn focusOut inBounds outOfBounds topLayoutOpen topLayoutClose'
  .split(' ')
  .map((name) => `${name}Event`);
/** What can follow an id and its dot. */
export const TIME_SYMBOLS = ['begin', 'end', 'indefinite', ...EVENTS];
const TIME_SYMBOL = keywords(...TIME_SYMBOLS);

const EVENT_ALIASES = new Map([
  ['click', 'activateEvent'],
  ['repeat', 'repeatEvent'],
]);

const OFFSET: Syntax<number> = { expected: 'an offset', parse: parseOffsetMs };

/** The usable values of a list. One bad value does not spoil the others. */
export function readTimeList(attributes: Attributes, name: 'begin' | 'end'): TimeValue[] {
  const values: TimeValue[] = [];
  // A semicolon between brackets is a key or part of a name.
  for (const item of attributes.text(name)?.match(/(?:\([^()]*\)|[^;])+/g) ?? []) {
    const text = item.trim();
    const value = text ? readTimeValue(attributes, name, text) : undefined;
    if (value) values.push(value);
    else if (text) {
      const expected = 'a time such as 5s, intro.end+1s, logo.activateEvent or wallclock(09:00)';
      attributes.warn('bad-value', `"${text}" in ${name} is ignored: expected ${expected}.`, name, () =>
        hintForValue(text),
      );
    }
  }
  return values;
}

function readTimeValue(attributes: Attributes, name: string, text: string): TimeValue | undefined {
  const offsetMs = attributes.parse(name, text, OFFSET);
  if (offsetMs !== undefined) return { type: 'offset', offsetMs };
  if (text.toLowerCase() === 'indefinite') return INDEFINITE;

  if (/^wallclock\s*\(/i.test(text)) {
    const wallclock = parseWallclock(text.replace(/^\w+\s*\(\s*|\s*\)$/g, ''), (code, problem) =>
      attributes.warn(code, `${text} ${problem}.`, name),
    );
    return wallclock ? { type: 'wallclock', wallclock } : UNUSABLE;
  }
  if (/^(R\d*\/)?\d{4}-\d\d-\d\d(T[\d:]+|$)/.test(text)) {
    attributes.warn('bad-wallclock', `${text} never comes: write it as wallclock(${text}).`, name);
    return UNUSABLE;
  }
  const date = /^\d/.test(text) && describeNonIsoDate(text);
  if (date) {
    attributes.warn(
      'bad-wallclock',
      `${text} ${date}, so it never comes. Write it like wallclock(2027-12-31T09:00).`,
      name,
    );
    return UNUSABLE;
  }
  const mended = mendReference(text);
  const value = mended.startsWith('id(') ? parseSmil1Syncbase(mended) : parseReference(mended);
  if (value && mended !== text) attributes.warn('bad-value', `"${text}" in ${name} was read as "${mended}".`, name);
  const key = value?.type === 'event' ? /^accesskey\((.+)\)/i.exec(mended)?.[1] : undefined;
  const mistake = key && keyNameWarning(key.trim());
  if (mistake) attributes.warn('unknown-event', mistake, name);
  return value;
}

/** Mends the case of its symbol and a decimal comma in its offset. An id keeps its case. */
function mendReference(text: string): string {
  return text
    .replace(/^id\(/i, 'id(')
    .replace(/[+-]\s*\d+,\d+[a-z]*$/i, withDecimalPoint)
    .replace(/(?<=[+-]\s?[\d.]{1,12})(H|MIN|S|MS)$/, (metric) => metric.toLowerCase())
    .replace(
      /(?<=^|\.)[a-z]+(?=\s*([+-][\s\w.:]*)?$)/i,
      (symbol, _, at: number) => (at > 0 || /event$/i.test(symbol) ? TIME_SYMBOL.parse(symbol) : undefined) ?? symbol,
    );
}

function parseSmil1Syncbase(text: string): TimeValue | undefined {
  const [, id, when = 'begin'] = /^id\(\s*([^()]+?)\s*\)\s*(?:\(\s*([^()]+?)\s*\))?$/.exec(text) ?? [];
  if (id === undefined) return undefined;
  if (when === 'begin' || when === 'end') return { type: 'syncbase', id, edge: when, offsetMs: 0 };
  const offsetMs = parseOffsetMs(when);
  return offsetMs === undefined ? undefined : { type: 'syncbase', id, edge: 'begin', offsetMs };
}

/** Matches `id.symbol(argument)+offset`. The id is all before the last dot, because real ids hold dots and hyphens that nobody escapes. */
const REFERENCE = /^(?:([^()]+)\.)?([a-z_](?:\w|\\.)*)(?:\((.+)\))?\s*([+-]\s*[\d.][\w.:]*)?$/is;

function parseReference(text: string): TimeValue | undefined {
  const [, escapedId, symbol, argument, offset] = REFERENCE.exec(text) ?? [];
  const offsetMs = offset === undefined ? 0 : parseOffsetMs(offset);
  if (symbol === undefined || offsetMs === undefined) return undefined;
  const id = escapedId?.replace(/\\(.)/g, '$1');
  const event = (name: string, base: EventValue['base'] = id === undefined ? 'self' : { id }): EventValue => ({
    type: 'event',
    event: name,
    base,
    offsetMs,
  });

  if (argument === undefined) {
    if (id !== undefined && (symbol === 'begin' || symbol === 'end')) {
      return { type: 'syncbase', id, edge: symbol, offsetMs };
    }
    return event(EVENT_ALIASES.get(symbol) ?? symbol);
  }
  // The space bar is a key too.
  const name = argument.trim() || argument;
  const call = symbol.toLowerCase();
  if (call === 'marker' && id !== undefined) return { type: 'syncbase', id, edge: { marker: name }, offsetMs };
  if (call === 'repeat') return /^\d+$/.test(name) ? event(`repeat(${Number(name)})`) : undefined;
  if (call === 'accesskey' && id === undefined) return event(`accesskey(${keyName(name)})`, 'screen');
  if (call === 'notify' && id === undefined) return event(`notify(${name})`, 'screen');
  return event(`${symbol}(${name})`);
}
