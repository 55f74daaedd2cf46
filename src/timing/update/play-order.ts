// Where a `seq` is in its list of children, once that list has been edited.

import type { PlayOrder, SeqPass } from '../containers/seq.ts';
import type { Plan } from '../plan.ts';
import type { Matching } from './matching.ts';

/**
 * The rest of a pass in the new version. `turn` is the place of the child whose turn it is if that `stays`, and
 * otherwise of the one that follows it. `old` is the old version of the `seq`.
 */
export function continuedOrder(pass: SeqPass, old: Plan, matching: Matching, stays: boolean): PlayOrder {
  const { plan } = pass;
  const { children, turn } = pass.order;
  if (isInWrittenOrder(old) && isInWrittenOrder(plan)) {
    return { children: plan.lineup, turn: placeAfter(children, turn, plan.lineup, matching) - (stays ? 1 : 0) };
  }

  // An edit deals a shuffle or a spread of weights anew. So the pass keeps its order, and what it lacks comes last.
  const matchesOf = (plans: readonly Plan[]) => plans.flatMap((child) => matching.matchOf(child) ?? []);
  const played = matchesOf(children.slice(0, turn + 1));
  const kept = [...played, ...matchesOf(children.slice(turn + 1))];
  const isPartial = children.length < old.lineup.length;
  const inPass = new Set(kept);
  const added = isPartial ? [] : [...new Set(plan.lineup)].filter((child) => !inPass.has(child));
  return { children: [...kept, ...added], turn: played.length - (stays ? 1 : 0) };
}

/** The place in the new list after the old list's item at `index`, or if that has gone, after the closest one before. */
export function placeAfter(older: readonly Plan[], index: number, newer: readonly Plan[], matching: Matching): number {
  const played = older.slice(0, index + 1);
  const last = played.findLast((child) => matching.matchOf(child));
  if (!last) return 0;
  // With a weight, a child has several places.
  const places = newer.flatMap((child, place) => (child === matching.matchOf(last) ? place : []));
  const turns = played.filter((child) => child === last).length;
  return (places[Math.min(turns, places.length) - 1] ?? -1) + 1;
}

/** Whether the edit has put another child after the one whose turn it is. The first counts as following the last. */
export function hasNewFollower(older: PlayOrder, newer: PlayOrder, matching: Matching): boolean {
  const followerIn = ({ children, turn }: PlayOrder) => children[(turn + 1) % children.length];
  const old = followerIn(older);
  return old !== undefined && matching.matchOf(old) !== followerIn(newer);
}

function isInWrittenOrder({ element, children, lineup }: Plan): boolean {
  return element.type === 'seq' && !element.picking && !element.slotsOf && lineup.length === children.length;
}
