// Reads signageOS's `<triggers>` into the events that fire and stop each trigger.

import type { Attributes } from './attributes.ts';
import { ALL_BACK } from './dialects/sync.ts';
import { childNamed, type XmlElement } from './xml/tree.ts';

export interface Trigger {
  readonly firedBy: string[];
  readonly stoppedBy: string[];
  /** For a failover trigger: the notifications that say which screens of the group are missing. */
  readonly failovers?: string[];
}

/** By id. */
export type Triggers = ReadonlyMap<string, Trigger>;

const OPPOSITE_ACTIONS = new Map([
  ['picked', 'placed'],
  ['placed', 'picked'],
]);

export function readTriggers(
  head: XmlElement | undefined,
  attributesOf: (element: XmlElement) => Attributes,
): Triggers {
  const named = (parent: XmlElement | undefined, tag: string) =>
    parent?.children.filter(({ name }) => name === tag).map(attributesOf) ?? [];
  const triggers = new Map<string, Trigger>();
  for (const attributes of named(childNamed(head, 'triggers'), 'trigger')) {
    const { id, element } = attributes;
    if (id === undefined) {
      attributes.warn('unknown-id', 'This <trigger> has no id, so no element can refer to it.');
      continue;
    }
    const conditions = named(element, 'condition');
    if (conditions.length > 1 && (attributes.text('condition') ?? 'or').toLowerCase() !== 'or') {
      attributes.warn('unsupported', 'Only condition="or" is supported: any one condition fires it.', 'condition');
    }
    const trigger = triggers.get(id) ?? { firedBy: [`notify(${id})`], stoppedBy: [], failovers: [] };
    triggers.set(id, trigger);
    for (const condition of conditions) addCondition(trigger, condition);
  }
  // A failover lasts until all screens are back, or another failover takes over.
  const all = [...triggers.values()].flatMap(({ failovers = [] }) => failovers);
  for (const { failovers = [], stoppedBy } of triggers.values()) {
    if (failovers.length > 0) stoppedBy.push(`notify(${ALL_BACK})`, ...all.filter((each) => !failovers.includes(each)));
  }
  return triggers;
}

export function hasFailover(triggers: Triggers): boolean {
  return [...triggers.values()].some(({ failovers }) => failovers?.length);
}

function addCondition({ firedBy, stoppedBy, failovers }: Trigger, condition: Attributes): void {
  const [origin, data, action = ''] = ['origin', 'data', 'action'].map((name) => condition.text(name));
  const opposite = OPPOSITE_ACTIONS.get(action);
  if (origin === 'sync' && data !== undefined) failovers?.push(`notify(${data})`);
  if (origin === 'mouse') firedBy.push('activateEvent');
  else if (data === undefined) condition.warn('bad-value', 'This <condition> never holds: it needs data.');
  else if (origin === 'keyboard') firedBy.push(`typed(${data})`);
  else if (origin === 'widget' || origin === 'sync') firedBy.push(`notify(${data})`);
  else if (origin !== undefined && opposite) {
    firedBy.push(`notify(${origin}:${data}:${action})`);
    stoppedBy.push(`notify(${origin}:${data}:${opposite})`);
  } else {
    const expected = 'keyboard, mouse, widget, sync, or a sensor with the action "picked" or "placed"';
    condition.warn('bad-value', `This <condition> never holds: its origin should be ${expected}.`, 'origin');
  }
}
