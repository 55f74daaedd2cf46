// Applies new facts about media files to the running graph.

import type { TimedElement } from '../smil/document.ts';
import { fillOf, hasEndlessPass, isContinuous } from '../smil/elements.ts';
import type { Pass } from './containers/pass.ts';
import { NO_BOUND } from './instance-times.ts';
import { endInterval, takeBack } from './life-cycle.ts';
import type { TimedNode } from './node.ts';
import { MediaTiming } from './playback/media.ts';

/** Reads the media facts again for everything that has an interval. */
export function readMediaAgain(pass: Pass): void {
  const { graph } = pass;
  pass.isTypical = false;
  for (const node of [...pass.nodes]) {
    const { active, current } = node;
    current?.playback.readMedia();
    if (active && !active.playback.media.isAvailable()) endInterval(active, pass.nowMs, 'failed');
    else if (current?.playback.pass) readMediaAgain(current.playback.pass);
    if (!active) rejoinSkippedMedium(node);
    graph.invalidate(node);
  }
  graph.flush();
  pass.afterStep();
}

/**
 * A skipped medium normally returns at its next begin, but an endless one such as a logo has none. So its interval, or
 * that of the container which ended without it, is joined late, unless something has played in its place.
 */
function rejoinSkippedMedium(node: TimedNode): void {
  const { missingMedium, parent, past } = node;
  const last = past?.at(-1);
  if (!missingMedium || !last || !parent.isRunning || !staysOn(missingMedium.element)) return;
  if (!new MediaTiming(missingMedium.element, parent.graph.context).isAvailable()) return;
  const isReplaced = parent.plan.element.type === 'excl' && [...parent.showing].some((other) => other !== node);
  const isFollowed = [node.plan, missingMedium].some(({ arcs, listeners }) => arcs ?? listeners?.has('endEvent'));
  if (isReplaced || isFollowed || node.plan.end.isOpenEnded) return;

  takeBack(node);
  past?.pop();
  node.hasPlayed = false;
  node.keptBeginsMs = [last.beginMs];
  node.bound = { ...NO_BOUND, ms: last.beginMs, documentMs: node.bound.documentMs };
  parent.childRewound(node);
}

function staysOn(element: TimedElement): boolean {
  const { timing } = element;
  return (
    hasEndlessPass(element) ||
    timing.repeatCount === Infinity ||
    (fillOf(timing) !== 'remove' && !isContinuous(element))
  );
}
