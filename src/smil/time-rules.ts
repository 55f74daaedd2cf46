// Rules about times that concern more than one element. A time that breaks one is reported, and given a defined meaning.

import type { ContentSelection } from './content-control.ts';
import type { Warn } from './diagnostics.ts';
import type { Container, TimedElement, TimeValue } from './document.ts';
import { loneOffsetMs, referencedId, repeats, rewrite, takesNoTime, walk, withTiming } from './elements.ts';
import { WINDOW_EVENTS, windowEvent } from './layout.ts';
import type { Link } from './links.ts';
import { didYouMean, type Hint } from './spelling.ts';
import { AT_ONCE, EVENTS, INDEFINITE, TIME_SYMBOLS, UNUSABLE } from './values/time-list.ts';

const KNOWN_EVENT = new RegExp(`^(${EVENTS.join('|')})$|^(repeat|accesskey|notify|typed)\\(`);

/** Ids that the playlist has, though no timed element of this reading does. */
interface OtherIds extends Pick<ContentSelection, 'aliases' | 'absentIds'> {
  readonly windowIds: readonly (string | undefined)[];
}

export function enforceTimeRules(body: Container, others: OtherIds, warn: Warn): Container {
  const byId = new Map<string, TimedElement>();
  const links = new Set<Link>();
  walk(body, (element) => {
    if (element.link) links.add(element.link);
    if (element.id === undefined) return;
    const first = byId.get(element.id);
    if (!first) byId.set(element.id, element);
    // A dialect's copies of one element share its order.
    else if (first.order !== element.order) {
      const message = `The id "${element.id}" is already used on line ${first.location.line}, where references go.`;
      warn('duplicate-id', message, element.location);
    }
  });

  const checked = rewrite(body, (element) => {
    const { begin, end } = element.timing;
    const isPlain = end.length === 0 && loneOffsetMs(begin) !== undefined;
    const check = (value: TimeValue) => {
      const id = referencedId(value);
      const isLeftOut = id !== undefined && !byId.has(id) && others.absentIds.has(id);
      if (isLeftOut) return INDEFINITE;
      if (value.type !== 'event' || !WINDOW_EVENTS.includes(value.event)) return checkValue(value, element, byId, warn);
      if (id !== undefined && others.windowIds.includes(id)) {
        return { ...value, event: windowEvent(value.event, id), base: 'screen' as const };
      }
      warn('unknown-id', `${value.event} needs the id of a <topLayout>, so this time never comes.`, element.location);
      return UNUSABLE;
    };
    const resolved = isPlain ? element : withTiming(element, { begin: begin.map(check), end: end.map(check) });
    if (repeats(element.timing) && takesNoTime(element)) {
      warn('zero-duration', 'Nothing here takes any time, so it does not repeat.', element.location);
    }
    if (resolved.type !== 'seq') return resolved;
    return { ...resolved, children: resolved.children.map((child) => withSeqBegin(child, warn)) };
  });
  reportClosedCycles(byId, warn);
  for (const link of links) checkLink(link, byId, others, warn);
  return checked;
}

function checkLink({ destination, location }: Link, byId: Map<string, TimedElement>, others: OtherIds, warn: Warn) {
  if (destination.type !== 'element') return;
  const { id, marker } = destination;
  const target = byId.get(id);
  if (!target && !others.aliases.has(id) && !others.absentIds.has(id)) {
    const hint = didYouMean(id, () => byId.keys());
    warn('unknown-id', `No timed element has the id "${id}", so this link leads nowhere.`, location, hint);
  } else if (target && marker !== undefined && !(target.type === 'media' && target.markers)) {
    warn('unknown-marker', `"${id}" has no <param name="markers">, so this link leads to its begin.`, location);
  }
}

function checkValue(value: TimeValue, owner: TimedElement, byId: Map<string, TimedElement>, warn: Warn): TimeValue {
  const never = (code: Parameters<Warn>[0], cause: string, hint?: Hint) => {
    warn(code, `${cause}, so this time never comes.`, owner.location, hint);
    return UNUSABLE;
  };
  if (value.type === 'event' && !KNOWN_EVENT.test(value.event)) {
    const hint = didYouMean(value.event, () => TIME_SYMBOLS);
    return never('unknown-event', `There is no event "${value.event}"`, hint);
  }
  const id = referencedId(value);
  if (id === undefined) return value;
  const base = byId.get(id);
  if (!base) {
    const hint = didYouMean(id, () => byId.keys());
    return never('unknown-id', `No timed element has the id "${id}"`, hint);
  }
  if (value.type !== 'syncbase') return value;
  if (owner.children.some((child) => contains(child, base.order))) {
    return never('cycle', `"${id}" lies inside this element`);
  }
  if (typeof value.edge === 'object' && !(base.type === 'media' && base.markers)) {
    return never('unknown-marker', `"${id}" has no <param name="markers"> to name a WebVTT chapter file`);
  }
  return value;
}

function contains(element: TimedElement, order: number): boolean {
  return element.order === order || element.children.some((child) => contains(child, order));
}

function withSeqBegin(child: TimedElement, warn: Warn): TimedElement {
  const { begin } = child.timing;
  if ((loneOffsetMs(begin) ?? -1) >= 0) return child;
  const offset = begin.find((value) => value.type === 'offset' && value.offsetMs >= 0);
  const message = 'A child of <seq> or <body> can only begin after one delay, such as begin="2s". Put it in a <par>.';
  warn('ignored-attribute', message, child.location);
  return withTiming(child, { begin: offset ? [offset] : AT_ONCE });
}

/** Finds elements that wait only for each other. Cycles with a way in are legal and useful. */
function reportClosedCycles(byId: ReadonlyMap<string, TimedElement>, warn: Warn): void {
  const waiting = new Map<string, string[]>();
  const dependents = new Map<string, string[]>();
  byId.forEach(({ timing }, id) => {
    if (timing.begin[0]?.type === 'offset') return;
    const bases = timing.begin.map((value) => (waitsForTiming(value) ? referencedId(value) : undefined));
    if (!bases.every((base) => base !== undefined)) return;
    waiting.set(id, bases);
    for (const base of bases) dependents.get(base)?.push(id) ?? dependents.set(base, [id]);
  });

  const free = [...dependents.keys()].filter((id) => !waiting.has(id));
  for (const id of free) {
    for (const dependent of dependents.get(id) ?? []) if (waiting.delete(dependent)) free.push(dependent);
  }
  for (const [id, bases] of waiting) {
    const location = byId.get(id)?.location;
    if (location)
      warn('cycle', `"${id}" never begins: it waits for "${bases[0]}", in a cycle with no way in.`, location);
  }
}

function waitsForTiming(value: TimeValue): boolean {
  return value.type === 'syncbase' || (value.type === 'event' && /^(begin|end|repeat)/.test(value.event));
}
