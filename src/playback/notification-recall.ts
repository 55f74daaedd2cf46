// Turns the notifications that a screen has stored into inputs for a timeline that has not had them.

import type { PastNotification } from '../timing/types.ts';
import type { ScheduledInput } from './input-schedule.ts';

/** The last firing of a notification, as it is stored. Any change makes a new object. */
export interface NotificationFact {
  readonly name: string;
  readonly epochMs: number;
  /** When the last of what it began has ended. */
  readonly endEpochMs?: number | undefined;
  /** When each element that it began has ended while others played on, by `NotificationState.elementKeys`. */
  readonly elementEnds?: readonly (readonly [key: string, epochMs: number])[] | undefined;
}

/** A fact whose `epochMs` has been moved into order. `firedEpochMs` is the instant that is stored. */
type OrderedFact = NotificationFact & { readonly firedEpochMs: number };

/** An instant, by the wall clock and by the document's time. */
interface Instant {
  readonly epochMs: number;
  readonly atMs: number;
}

/**
 * For a document whose past was not played by the wall clock. It gets one input now, which joins what is still up.
 * Nothing counts as older than `maxAgeMs`.
 */
export function joiningInputs(facts: readonly NotificationFact[], now: Instant, maxAgeMs = Infinity): ScheduledInput[] {
  const recall = inOrder(facts, now.epochMs, maxAgeMs).map((fact) => pastNotificationOf(fact, now.epochMs));
  return recall.length > 0 ? [{ atMs: now.atMs, input: { recall }, isRecalled: true }] : [];
}

/** For an anchored document, which must be where the screens that were running are: each fact has its true time. */
export function anchoredInputs(
  facts: readonly NotificationFact[],
  anchorEpochMs: number,
  nowEpochMs: number,
): ScheduledInput[] {
  const at = (epochMs: number, input: ScheduledInput['input']): ScheduledInput[] =>
    epochMs < anchorEpochMs ? [] : [{ atMs: Math.min(epochMs, nowEpochMs) - anchorEpochMs, input, isRecalled: true }];
  // An end counts only if it comes after its begin, so the last millisecond is kept for ends.
  const ordered = inOrder(facts, nowEpochMs - 1);
  const recall = ordered
    .filter(({ epochMs }) => epochMs < anchorEpochMs)
    .map((fact) => pastNotificationOf(asKnownAt(fact, anchorEpochMs), anchorEpochMs));
  return [
    ...(recall.length > 0 ? [{ atMs: 0, input: { recall }, isRecalled: true }] : []),
    ...ordered.flatMap(({ name, epochMs, firedEpochMs, endEpochMs, elementEnds = [] }) => [
      ...at(epochMs, { notify: name }).map((input) => ({ ...input, firedEpochMs })),
      ...elementEnds.flatMap(([elementKey, endMs]) => at(Math.max(epochMs + 1, endMs), { dismiss: name, elementKey })),
      ...(endEpochMs === undefined ? [] : at(Math.max(epochMs + 1, endEpochMs), { dismiss: name })),
    ]),
  ];
}

/** The facts come in the order in which they were raised. Their instants are made to agree, whatever the clock did. */
function inOrder(facts: readonly NotificationFact[], nowEpochMs: number, maxAgeMs = Infinity): OrderedFact[] {
  let nextEpochMs = nowEpochMs + 1;
  const latestFirst = facts.toReversed().map((fact) => {
    nextEpochMs = Math.min(Math.max(fact.epochMs, nowEpochMs - maxAgeMs), nextEpochMs - 1);
    return { ...fact, epochMs: nextEpochMs, firedEpochMs: fact.epochMs };
  });
  return latestFirst.reverse();
}

function asKnownAt(fact: NotificationFact, epochMs: number): NotificationFact {
  const endEpochMs = (fact.endEpochMs ?? Infinity) < epochMs ? fact.endEpochMs : undefined;
  return { ...fact, endEpochMs, elementEnds: fact.elementEnds?.filter(([, endMs]) => endMs < epochMs) };
}

function pastNotificationOf(fact: NotificationFact, nowEpochMs: number): PastNotification {
  const agoMs = nowEpochMs - fact.epochMs;
  // An end counts only if it comes after the begin.
  const endAgoMs = (epochMs: number) => Math.min(Math.max(0, nowEpochMs - epochMs), agoMs - 1);
  const endedAgoMs = new Map(fact.elementEnds?.map(([key, epochMs]) => [key, endAgoMs(epochMs)]));
  return { name: fact.name, agoMs, isOver: fact.endEpochMs !== undefined, endedAgoMs };
}
