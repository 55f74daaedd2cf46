// In signageOS a block that a trigger begins is no part of the playlist around it. It can begin at any time, takes a
// slot of its region, and makes the region's own media wait.

import type { Container, Region, TimedElement, TimeValue } from '../document.ts';
import { impliedSeq, isVisual, rewrite, walk, withTiming } from '../elements.ts';
import type { Trigger, Triggers } from '../triggers.ts';
import { AT_ONCE } from '../values/time-list.ts';

/**
 * Moves the blocks out of the body, to play beside it. `translate` applies the rest of the dialect to each part. With
 * `keepsStep`, the media under a block keep playing unseen, since a pause would leave it behind the screens that did not play that block.
 */
export function withTriggeredBlocks(
  body: Container,
  triggers: Triggers,
  keepsStep: boolean,
  translate: (part: Container) => Container,
): Container {
  if (triggers.size === 0) return translate(body);
  const triggerOf = (value: TimeValue) =>
    value.type === 'event' && value.base === 'self' ? triggers.get(value.event) : undefined;
  const blocks: Container[] = [];

  function withoutBlocks(element: TimedElement): TimedElement[] {
    const { begin, end, dur } = element.timing;
    const fired = begin.flatMap((value) => triggerOf(value) ?? []);
    const spellOut = (value: TimeValue) => eventsOf(triggerOf(value)?.firedBy, value) ?? value;
    const timed = withTiming(element, {
      begin: fired.length > 0 ? begin.flatMap(spellOut) : begin,
      end: end.flatMap(spellOut),
    });
    const children = element.children.flatMap(withoutBlocks);
    if (fired.length > 0 && element !== body && element.type !== 'effect') {
      blocks.push(inSlots(translate(asBlock({ ...timed, children }, fired))));
      return [];
    }
    const wasOnlyWrapper = children.length === 0 && element.children.length > 0 && dur === undefined;
    return wasOnlyWrapper && element.type !== 'media' ? [] : [{ ...timed, children }];
  }

  const [rest] = withoutBlocks(body) as Container[];
  const beside = (children: TimedElement[]): Container => ({ ...impliedSeq(body), type: 'par', children });
  if (!rest) return withTiming(beside(blocks), { dur: Infinity });
  if (blocks.length === 0) return translate(rest);

  const slotted = new Set(blocks.flatMap(({ slotsOf }) => (slotsOf ? [slotsOf.region] : [])));
  let waits = false;
  const playlist = rewrite(translate(rest), (element) => {
    if (!isVisual(element) || !slotted.has(element.regions[0])) return element;
    waits = !keepsStep;
    return { ...element, givesWay: keepsStep ? 'runs on' : 'pauses' };
  });
  // A playlist that no block pauses must loop by itself, since the document does not restart while a block plays.
  return beside([waits ? playlist : withTiming(impliedSeq(playlist), { repeatCount: Infinity }), ...blocks]);
}

function eventsOf(events: readonly string[] | undefined, like?: TimeValue): TimeValue[] | undefined {
  const offsetMs = like?.type === 'event' ? like.offsetMs : 0;
  return events?.map((event) => ({ type: 'event', event, base: 'screen', offsetMs }));
}

/** A second firing does not restart a block. It ends one whose `end` names the trigger, or else renews its idle `dur`. */
function asBlock(element: TimedElement, fired: readonly Trigger[]): Container {
  const { begin, end, dur } = element.timing;
  const idleMs = typeof dur === 'number' && element.type !== 'media' ? dur : undefined;
  const content = withTiming(
    { ...element, priorityClass: undefined },
    idleMs === undefined
      ? { begin: AT_ONCE, end: [], fill: 'remove' }
      : { begin: AT_ONCE, end: [], dur: undefined, repeatCount: Infinity },
  );
  return withTiming(impliedSeq(content), {
    begin,
    end: [...end, ...fired.flatMap(({ stoppedBy }) => eventsOf(stoppedBy) ?? [])],
    // An `end` by itself would make the simple duration indefinite.
    repeatCount: 1,
    max: idleMs ?? Infinity,
    restart: idleMs === undefined ? 'whenNotActive' : 'prolongs',
  });
}

/** Gives a block one copy of its content for each slot. A region without nested ones is its own only slot. */
function inSlots(block: Container): Container {
  const regions: (Region | undefined)[] = [];
  walk(block, (element) => isVisual(element) && regions.push(element.regions[0]));
  if (regions.length === 0) return block;

  const [region] = regions;
  const copyFor = (slot: Region | undefined) =>
    rewrite(block, (element) => {
      if (!isVisual(element)) return element;
      return { ...element, lingers: false, regions: slot && element.regions[0] === region ? [slot] : element.regions };
    }).children;
  const slots = region && region.regions.length > 0 ? region.regions : [undefined];
  return { ...block, slotsOf: { region }, children: slots.flatMap(copyFor) };
}
