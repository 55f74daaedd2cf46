// What can never play, whatever a visitor does. It is reasoned from the playlist: that an item was not seen in a week
// would prove nothing.

import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document, TimedElement } from '../smil/document.ts';
import { fillOf, isContinuous, isVisual, loneOffsetMs, repeats, walk } from '../smil/elements.ts';
import type { MediaFactsSource, TimelineOptions } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import { Expiry, type Obstacle } from './expiry.ts';
import { beginsAtOnce, clipOf, neverEnds, permanentChildOf, runsEvenly, shortestMs, takesTime } from './lengths.ts';
import { count, formatLength, LocalTime } from './wording.ts';

export interface Unplayed extends Obstacle {
  /** Neighbours that share the cause. Nothing inside them is listed again. */
  readonly elements: readonly [TimedElement, ...TimedElement[]];
}

/** How much of a container's own time can ever play, and which container sets that limit. */
interface Room {
  readonly ms: number;
  readonly setBy: TimedElement;
}

/** The library must give only the lengths that it knows. */
export function unplayedIn(
  document: Document,
  playback: TimelineOptions & { mediaFacts: MediaFactsSource },
): Unplayed[] {
  const { mediaFacts: library } = playback;
  const expiry = new Expiry(new WallClock(playback, library), library, new LocalTime(playback));
  const linked = aroundLinkTargets(document);
  const found: Unplayed[] = [];

  function visit(parent: TimedElement, room: Room | undefined, isWithinJoin: boolean): void {
    // What a nested playlist holds has no place in this one's text.
    if (parent.type === 'media' && parent.layout) return;
    const mayBeJoined = isWithinJoin || (loneOffsetMs(parent.timing.begin) ?? -1) < 0;
    const inTurn = parent.type === 'seq' && !parent.picking && !parent.slotsOf;
    const ruler = parent.type === 'excl' && !linked.has(parent) ? permanentChildOf(parent) : undefined;
    let turnMs = 0;

    for (let index = 0; index < parent.children.length; index++) {
      const child = parent.children[index] as TimedElement;
      const beginMs = turnMs + (loneOffsetMs(child.timing.begin) ?? -Infinity);
      const next = inTurn ? parent.children[index + 1] : undefined;
      const cause = linked.has(child)
        ? undefined
        : (ownObstacle(child, library) ??
          ifReplacedAtOnce(child, next) ??
          ifOutranked(child, ruler) ??
          ifLate(beginMs, room));
      const obstacle = cause ? never(cause) : linked.has(child) ? undefined : expiry.obstacleOf(child, mayBeJoined);
      if (!obstacle) visit(child, linked.has(child) ? undefined : roomIn(child, room, beginMs), mayBeJoined);
      else if (holdsMedia(child)) found.push({ ...obstacle, elements: [child] });
      if (!inTurn) continue;

      turnMs += shortestMs(child, library);
      const blockage = neverEnds(child)
        ? `${nameOf(child)} comes first and never ends. Give that an end, or put them in a <par>`
        : ifLate(turnMs, room);
      if (!blockage || !next) continue;
      const linkedAt = parent.children.findIndex((other, at) => at > index && linked.has(other));
      const blocked = parent.children.slice(index + 1, linkedAt < 0 ? undefined : linkedAt);
      const [first, ...rest] = blocked.filter(holdsMedia);
      if (first) found.push({ ...never(blockage), elements: [first, ...rest] });
      index += blocked.length;
    }
  }

  const { body } = document;
  visit(body, linked.has(body) ? undefined : roomIn(body, undefined, 0), false);
  return found;
}

export function describeUnplayed({ code, cause, elements: [first, ...rest] }: Unplayed): Diagnostic {
  const subject = `This <${first.tag}>${rest.length > 0 ? ` and ${count(rest.length, 'item')} after it` : ''}`;
  const verb = code === 'expired' ? 'has expired' : `never play${rest.length > 0 ? '' : 's'}`;
  return warning(code, `${subject} ${verb}: ${cause}.`, first.location);
}

function never(cause: string): Obstacle {
  return { code: 'never-plays', cause };
}

function ownObstacle(element: TimedElement, library: MediaFactsSource): string | undefined {
  const { begin, end, dur, min } = element.timing;
  if (begin.every(({ type }) => type === 'indefinite')) {
    return element.priorityClass
      ? 'it has no time to begin, and no link leads to it. A child of <excl> needs one, such as begin="0s"'
      : 'it has no time to begin, and no link leads to it';
  }
  const clip = element.type === 'media' && isContinuous(element) && clipOf(element, library);
  if (clip && clip.beginMs >= clip.endMs && clip.beginMs > 0 && dur === undefined && end.length === 0) {
    return `its clipBegin is not before the end of its clip, at ${formatLength(clip.endMs)}`;
  }
  const [beginMs, endMs] = [loneOffsetMs(begin), loneOffsetMs(end)];
  if (beginMs === undefined || endMs === undefined || endMs > beginMs) return undefined;
  if (fillOf(element.timing) !== 'remove' || min !== 0 || mayStay(element)) return undefined;
  return 'its end is not after its begin. Both count from the same instant: for a length, use dur';
}

function ifReplacedAtOnce(element: TimedElement, next: TimedElement | undefined): string | undefined {
  if (!next || !isUntimedStill(element) || !beginsAtOnce(next)) return undefined;
  if (!takesTime(next) && !(isUntimedStill(next) && fillOf(next.timing) !== 'remove')) return undefined;
  if (/hold|transition/.test(fillOf(element.timing)) || mayStay(element)) return undefined;
  return 'without a dur it lasts no time, and the next item replaces it. Add one, such as dur="5s"';
}

function isUntimedStill(element: TimedElement): boolean {
  const { timing, children } = element;
  const isStill = isVisual(element) && !element.isContinuous && children.length === 0;
  return isStill && timing.dur === undefined && timing.end.length === 0 && timing.min === 0 && !repeats(timing);
}

function ifOutranked({ priorityClass }: TimedElement, ruler: TimedElement | undefined): string | undefined {
  if (!ruler?.priorityClass || !priorityClass || priorityClass.rank <= ruler.priorityClass.rank) return undefined;
  return `${nameOf(ruler)} has a higher priority and never ends. Put that in the last <priorityClass>`;
}

function ifLate(beginMs: number, room: Room | undefined): string | undefined {
  if (!room || beginMs < room.ms) return undefined;
  return `${nameOf(room.setBy)} ends before that time comes`;
}

function roomIn(element: TimedElement, outer: Room | undefined, beginMs: number): Room | undefined {
  const { dur } = element.timing;
  const leftMs = outer && runsEvenly(element) ? outer.ms - beginMs : Infinity;
  if (typeof dur === 'number' && dur < leftMs) return { ms: dur, setBy: element };
  return outer && leftMs < Infinity ? { ...outer, ms: leftMs } : undefined;
}

/** A link begins its target and all around it, whatever their times say. */
function aroundLinkTargets({ body, aliases }: Document): Set<TimedElement> {
  const names = new Set<string | number | undefined>();
  const parents = new Map<TimedElement, TimedElement | undefined>();
  walk(body, (element, parent) => {
    parents.set(element, parent);
    const destination = element.link?.destination;
    if (destination?.type === 'element') names.add(aliases.get(destination.id) ?? destination.id).add(destination.id);
  });

  const around = new Set<TimedElement>();
  for (const element of parents.keys()) {
    if (!names.has(element.id) && !names.has(element.order)) continue;
    for (let step: TimedElement | undefined = element; step && !around.has(step); step = parents.get(step))
      around.add(step);
  }
  return around;
}

/** It, or something in it, can be seen after its end. */
function mayStay(element: TimedElement): boolean {
  const stays = element.type === 'media' && (element.lingers || element.erase === 'never');
  return stays || element.children.some(mayStay);
}

function holdsMedia(element: TimedElement): boolean {
  return element.type === 'media' || element.children.some(holdsMedia);
}

function nameOf({ tag, location }: TimedElement): string {
  return `the <${tag}> on line ${location.line}`;
}
