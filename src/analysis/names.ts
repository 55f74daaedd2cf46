// Names for elements, and for the things that they wait for, to show to people.

import type { TimedElement, TimeValue } from '../smil/document.ts';
import { isImplied } from '../smil/elements.ts';
import { UNUSABLE } from '../smil/values/time-list.ts';
import { formatLength } from './wording.ts';

const LONGEST_NAME = 60;

/** Its id, else its file or its words, else its tag. */
export function nameOf(element: TimedElement): string {
  const [wrapped] = element.children;
  if (wrapped && isImplied(element)) return nameOf(wrapped);
  return (element.id ?? contentOf(element) ?? `<${element.tag}>`).slice(0, LONGEST_NAME);
}

/** Such as `"soup.jpg" (line 12)`. */
export function nameWithLine(element: TimedElement): string {
  const name = nameOf(element);
  return `${/^[<“]/.test(name) ? name : `"${name}"`} (line ${element.location.line})`;
}

function contentOf(element: TimedElement): string | undefined {
  if (element.type !== 'media' && element.type !== 'prefetch') return undefined;
  const src = element.source?.src;
  if (src === undefined) return element.type === 'media' ? element.ticker?.messages[0] : undefined;
  if (!src.startsWith('data:')) return decoded(/([^/\\]+)[/\\]*$/.exec(src.replace(/[?#].*/s, ''))?.[1] ?? src);
  const words = /^data:(?:text\/plain)?(?:;charset=[^;,]*)?,(.+)/s.exec(src)?.[1];
  return words && `“${decoded(words)}”`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What a `begin` or `end` value waits for, such as `the key k`. Undefined for a time that needs nothing to happen. */
export function awaitedBy(value: TimeValue): string | undefined {
  if (value.type === 'indefinite') return value === UNUSABLE ? undefined : 'a link to it';
  if (value.type === 'stored') return 'the end of the download';
  if (value.type === 'turns') return `its expr to turn ${value.to}`;
  if (value.type !== 'syncbase' && value.type !== 'event') return undefined;

  const delay =
    value.offsetMs === 0 ? '' : ` ${value.offsetMs > 0 ? '+' : '−'} ${formatLength(Math.abs(value.offsetMs))}`;
  if (value.type === 'syncbase') {
    return `the ${typeof value.edge === 'string' ? value.edge : `marker ${value.edge.marker}`} of ${value.id}${delay}`;
  }
  const { call, name } = callOf(value.event);
  const base = typeof value.base === 'object' ? value.base.id : value.base === 'self' ? 'it' : 'the screen';
  if (call === 'accesskey') return `the key ${keyLabel(name)}${delay}`;
  if (call === 'typed') return `the keys ${name}${delay}`;
  if (call === 'notify') return `the trigger ${name}${delay}`;
  return `${value.event === 'activateEvent' ? 'a touch on' : `the ${value.event} of`} ${base}${delay}`;
}

/** Splits an event such as `notify(fire)` into `notify` and `fire`. */
export function callOf(event: string): { call: string; name: string } {
  const [, call = event, name = ''] = /^(\w+)\((.*)\)$/s.exec(event) ?? [];
  return { call, name };
}

export function keyLabel(key: string): string {
  return key === ' ' ? 'space' : key;
}
