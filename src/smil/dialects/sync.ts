// signageOS's markup for several screens: `sync="true"`, `emitDynamic`, and the notifications that stand for them.

import type { Container, TimedElement } from '../document.ts';
import { impliedSeq, isVisual, rewrite, walk, withTiming } from '../elements.ts';
import type { Trigger, Triggers } from '../triggers.ts';
import { AT_ONCE } from '../values/time-list.ts';
import { allWithin, childNamed, type XmlElement } from '../xml/tree.ts';

/** The notification that all screens of the group are back, which ends every failover. */
export const ALL_BACK = 'sync:back';

export const endOfDynamic = (name: string): string => `${name}:end`;

export function hasSyncedRegion(root: XmlElement): boolean {
  const head = childNamed(root, 'head');
  const isSynced = ({ name, attributes }: XmlElement) => name === 'region' && attributes.get('sync')?.trim() === 'true';
  return head !== undefined && allWithin(head).some(isSynced);
}

function dynamicsOf({ timing }: TimedElement): string[] {
  return timing.begin.flatMap((value) =>
    value.type === 'event' && value.base === 'self' && value.event.startsWith('dynamic') ? value.event : [],
  );
}

/**
 * Makes each dynamic block a triggered one, for a leader to begin and end. An `emitDynamic` plays this playlist's own
 * block in its place, so that a leader needs no message to know where it is.
 */
export function withDynamics(body: Container, declared: Triggers): { body: Container; triggers: Triggers } {
  const blocks = new Map<string, TimedElement>();
  const triggers = new Map<string, Trigger>(declared);
  walk(body, (element) => {
    for (const name of dynamicsOf(element)) {
      if (!blocks.has(name)) blocks.set(name, element);
      triggers.set(name, { firedBy: [`notify(${name})`], stoppedBy: [`notify(${endOfDynamic(name)})`] });
    }
  });

  const played = rewrite(body, (element) => {
    const [block] = (element.type === 'seq' && element.emits?.flatMap((name) => blocks.get(name) ?? [])) || [];
    if (!block) return element;
    const atOnce = impliedSeq(withTiming({ ...block, priorityClass: undefined }, { begin: AT_ONCE, end: [] }));
    const { children } = rewrite(atOnce, (part) => (isVisual(part) ? withTiming(part, { fill: 'remove' }) : part));
    return withTiming({ ...element, children }, { dur: undefined });
  });
  return { body: played, triggers };
}
