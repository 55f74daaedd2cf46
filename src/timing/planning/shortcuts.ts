// Finds out which parts of a document a jump may skip without changing the result.

import { hasEndlessPass, isUndated, loneOffsetMs, repeats, takesNoTime } from '../../smil/elements.ts';
import { isTimingEvent, isWarped, type Plan } from '../plan.ts';
import { markAllCrossDependent } from './dependencies.ts';

/** Derives a plan's flags and passes them up to its parent. Must be called for children first. */
export function summarize(plan: Plan): void {
  const { element, parent } = plan;
  const { timing } = element;
  const picking = element.type === 'seq' ? element.picking : undefined;
  plan.picks ||= picking !== undefined && picking.count < plan.lineup.length;
  plan.lingers ||= element.type === 'media' && (element.lingers || element.erase === 'never');
  plan.outlastsParent ||= element.type === 'media' && element.regions.some(({ movesWindow }) => movesWindow);
  plan.outlastsParent ||= plan.lingers || plan.fill === 'transition';
  plan.pausesForSlots ||= element.type === 'media' && element.givesWay === 'pauses';
  summarizeShuffle(plan);

  // A frozen child of a par waits for a transition, which may come in any pass of the loops beside it.
  if (element.type === 'par' && plan.children.some(({ fill }) => fill === 'transition')) markAllCrossDependent(plan);

  const isEndlessLoop = repeats(timing) && (timing.repeatCount ?? Infinity) === Infinity;
  const varies = plan.picks || (plan.readsClock && timing.dur === undefined);
  plan.restartsDaily =
    isEndlessLoop && varies && !isWarped(element) && !hasEndlessPass(element) && !takesNoTime(element);

  const isScheduled =
    element.expr !== undefined ||
    timing.window !== undefined ||
    plan.begin.wallclocks.length + plan.end.wallclocks.length > 0;
  plan.hasOutsideTimes ||= isScheduled || plan.begin.stored || plan.end.stored;
  if (!parent) return;
  plan.keepsOwnTime = keepsOwnTime(plan, parent);
  plan.hasOutsideTimes ||= plan.keepsOwnTime && parent.parent !== undefined;
  // A link that fires by itself changes the document, so no loop around it may be skipped.
  if (element.link?.actuate === 'onLoad' && /^(element|notification)$/.test(element.link.destination.type)) {
    for (let step: Plan | undefined = plan; step; step = step.parent) step.hasCrossDependency = true;
  }
  parent.hasOutsideTimes ||= plan.hasOutsideTimes;
  parent.readsClock ||= plan.readsClock || isScheduled;
  parent.filters ||= plan.filters || element.expr !== undefined || timing.window !== undefined;
  parent.picks ||= plan.picks;
  parent.pausesForSlots ||= plan.pausesForSlots;
  parent.holdsDailyRestart ||= plan.holdsDailyRestart || plan.restartsDaily;
  parent.lingers ||= plan.lingers;
  parent.outlastsParent ||= plan.outlastsParent;
}

/** The order of a shuffle matters to what depends on its items' times, and where only a part of it is played. */
function summarizeShuffle(plan: Plan): void {
  const { element, children, parent } = plan;
  const { dur, end, endsync, max, repeatCount = 1, repeatDurMs } = element.timing;
  if (element.type === 'seq' && element.picking?.order === 'shuffled') {
    plan.shuffles = true;
    plan.dependsOnShuffle ||= children.some(isInDependency);
  }
  if (!plan.shuffles) return;
  const cutsEachPass =
    typeof dur === 'number' || endsync === 'first' || typeof endsync === 'object' || element.type === 'excl';
  plan.dependsOnShuffle ||= plan.lingers && cutsEachPass;
  if (!parent) return;
  const cutsLastPass = end.length > 0 || max !== Infinity || repeatDurMs !== undefined || repeatCount % 1 > 0;
  parent.shuffles = true;
  parent.dependsOnShuffle ||= plan.dependsOnShuffle || (plan.lingers && cutsLastPass);
}

function isInDependency({ arcs, end, hasCrossDependency, listeners }: Plan): boolean {
  const raisesAwaitedEvent = [...(listeners?.keys() ?? [])].some(isTimingEvent);
  return hasCrossDependency || arcs !== undefined || end.arcs.length > 0 || raisesAwaitedEvent;
}

function keepsOwnTime({ element, begin }: Plan, parent: Plan): boolean {
  if (begin.wallclocks.length > 0 || begin.turns || begin.stored) return true;
  if (element.type === 'seq' && element.slotsOf) return true;
  const isNestedBody = parent.element.type === 'media' && parent.element.layout && element.type !== 'effect';
  return isNestedBody || parent.parent === undefined;
}

/** Sets `isMemoryless` within the containers that, once begun, can never be ended, paused or restarted. */
export function findMemoryless({ element, children }: Plan): void {
  const { begin, end, max, window, repeatDurMs = Infinity } = element.timing;
  const beginsOnce = loneOffsetMs(begin) !== undefined;
  const isUnbounded = end.length === 0 && max === Infinity && repeatDurMs === Infinity && !window;
  if (!beginsOnce || !isUnbounded || element.type === 'excl' || isWarped(element) || !hasEndlessPass(element)) return;

  for (const child of children) {
    const { expr, timing } = child.element;
    const isWatched =
      child.arcs !== undefined || child.listeners !== undefined || child.hasCrossDependency || child.isPredicted;
    const isSelfContained = !isWatched && !child.isDependent && !child.picks && !expr && !child.holdsDailyRestart;
    child.isMemoryless =
      isSelfContained && timing.restart === 'always' && (child.fill === 'remove' || timing.end.length === 0);
    if (child.readsClock) findMemoryless(child);
  }
}

/** Restarting the document would move an undated time to the new day, and so cut off what began last night. */
export function hasUndatedTime({ begin }: Plan): boolean {
  return begin.wallclocks.some(isUndated);
}
