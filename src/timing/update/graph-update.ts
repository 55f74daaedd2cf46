// Carries a running time graph over to the next version of its document. What is unchanged plays on untouched.

import type { Document } from '../../smil/document.ts';
import { hasEndlessPass } from '../../smil/elements.ts';
import type { Pass } from '../containers/pass.ts';
import { SeqPass } from '../containers/seq.ts';
import type { TimeGraph, TimingContext } from '../graph.ts';
import { endInterval, unfreeze } from '../life-cycle.ts';
import type { TimedNode } from '../node.ts';
import { isTimingEvent, isWarped, type Plan, pathTo } from '../plan.ts';
import { hasUndatedTime } from '../planning/shortcuts.ts';
import { showingIn } from '../seek/seek.ts';
import { Matching } from './matching.ts';
import { continuedOrder, hasNewFollower, placeAfter } from './play-order.ts';
import { matchRegions, rebind } from './rebind.ts';

interface Versions {
  readonly older: Document;
  readonly newer: Document;
  /** That of the newer. */
  readonly context: TimingContext;
}

/**
 * Returns a copy of the graph that plays the newer document, or undefined if there is no place to keep. An item that
 * has been given another follower ends by `deadlineMs`.
 */
export function updatedGraph(old: TimeGraph, versions: Versions, deadlineMs: number): TimeGraph | undefined {
  const { older, newer, context } = versions;
  const [root] = old.top.nodes;
  if (root?.active?.playback.pass?.isFinished !== false) return undefined;
  const matching = new Matching(old.context, context);
  const plans = plansWithin(context.plan.root);
  // A time without a date means the day on which the document began, and its author means today.
  const beganToday = old.documentBeginMs >= context.wall.dayAround(old.nowMs).beginMs;
  if (!beganToday && plans.some((plan) => hasUndatedTime(plan) && !matching.originalOf(plan))) return undefined;

  handOnIdentities(plansWithin(old.context.plan.root), plans, matching);
  const playing = showingIn(old.top).flatMap(({ node, state }) => (state === 'active' ? node : []));
  const { graph, oldPlans } = rebind(old, context, matching, matchRegions(older, newer));
  const moved = playing.flatMap(({ plan }) => (plan.element.type === 'media' && matching.movedTo(plan)) || []);
  new GraphUpdate(graph, matching, oldPlans, deadlineMs).run(moved);
  return graph;
}

/** Adds and removes the nodes of a graph whose plans have been replaced already. */
class GraphUpdate {
  private readonly graph: TimeGraph;
  private readonly matching: Matching;
  private readonly oldPlans: ReadonlyMap<Plan, Plan>;
  private readonly deadlineMs: number;

  constructor(graph: TimeGraph, matching: Matching, oldPlans: ReadonlyMap<Plan, Plan>, deadlineMs: number) {
    this.graph = graph;
    this.matching = matching;
    this.oldPlans = oldPlans;
    this.deadlineMs = deadlineMs;
  }

  /** `moved` are the playing media that are now in another container. */
  run(moved: readonly Plan[]): void {
    const { graph } = this;
    graph.isUpdating = true;
    for (const [plan, picked] of graph.pickedCounts) {
      const { lineup } = this.oldPlanOf(plan);
      graph.pickedCounts.set(plan, placeAfter(lineup, (picked - 1) % lineup.length, plan.lineup, this.matching));
    }
    this.updateInside([...graph.top.nodes]);
    graph.mediaChanged();
    for (const plan of moved) this.goOnAfter(plan);
    graph.isUpdating = false;
  }

  private updateInside(nodes: readonly TimedNode[]): void {
    for (const node of nodes) {
      this.graph.register(node);
      const pass = node.current?.playback.pass;
      if (pass instanceof SeqPass) this.updateSeq(pass, this.oldPlanOf(node.plan));
      else if (pass) this.updatePar(pass);
    }
  }

  private updateSeq(pass: SeqPass, old: Plan): void {
    const { matching } = this;
    const { inTurn, order } = pass;
    for (const node of [...pass.showing]) {
      // A picture that a transition is covering has only a moment left.
      const isHeld = node !== inTurn && node.frozen?.frozenUntilMs === Infinity;
      if (isHeld && !this.canPlayOn(node)) unfreeze(node);
    }

    const playsOn = inTurn !== undefined && this.canPlayOn(inTurn);
    const stays = playsOn || (inTurn !== undefined && this.startsOver(inTurn));
    const newOrder = continuedOrder(pass, old, matching, stays);
    pass.reorder(newOrder, playsOn);
    if (!playsOn) return;
    if (isTimedMedium(inTurn) && hasNewFollower(order, newOrder, matching)) {
      inTurn.endEventMs = Math.min(inTurn.endEventMs, Math.max(pass.nowMs, pass.fromDocument(this.deadlineMs)));
    }
    this.updateInside([inTurn]);
  }

  /** An edited item counts as played, unless it has not begun, would never have ended, or has a list of its own. */
  private startsOver({ plan, active }: TimedNode): boolean {
    if (!this.matching.matchOf(this.oldPlanOf(plan))) return false;
    return !active || plan.element.type === 'seq' || (active.endMs === Infinity && !active.playback.endsWithChildren);
  }

  private updatePar(pass: Pass): void {
    const kept = [...pass.nodes].filter((node) => this.canPlayOn(node));
    const keptByPlan = new Map(kept.map((node) => [node.plan, node]));
    const replaced = new Map<Plan | undefined, { readonly beginMs: number; readonly node: TimedNode }>();
    for (const node of [...pass.nodes]) {
      if (keptByPlan.has(node.plan)) continue;
      const match = this.matching.matchOf(this.oldPlanOf(node.plan));
      if (node.active) replaced.set(match, { beginMs: node.active.scheduledMs, node });
      pass.removeNode(node);
    }

    // Within a slide, what is added is joined part-way, so that the slide keeps its length.
    const isSlide = kept.length > 0 || (pass.plan.parent?.lineup.length ?? 0) > 1;
    const syncbaseMs = hasEndlessPass(pass.plan.element) || !isSlide ? pass.nowMs : 0;
    pass.plan.children.forEach((plan, position) => {
      const node = keptByPlan.get(plan) ?? pass.addNode(plan, position);
      node.position = position;
      if (keptByPlan.has(plan)) return;
      const old = replaced.get(plan);
      if (!awaitsInput(plan)) node.syncbaseMs = syncbaseMs;
      else if (old) {
        // An alarm that has been edited is still up.
        node.beginEventMs = old.beginMs;
        node.notified = old.node.notified;
      }
    });
    this.updateInside(kept);
  }

  private canPlayOn(node: TimedNode): boolean {
    const { plan, current, active, parent } = node;
    const old = this.oldPlanOf(plan);
    if (this.matching.continuationOf(old) !== plan) return false;
    if (plan.children.length === 0) return true;
    // A container that has run out may have something to play now.
    const pass = active?.playback.pass;
    const hasRunOut = active ? !pass?.isRunning || pass.isFinished : !current && parent.plan.element.type !== 'excl';
    const needsRestart = hasRunOut || isWarped(plan.element) || (pass !== undefined && this.hasEditedChain(pass));
    return !needsRestart || !this.matching.hasChanged(old);
  }

  /** Children that begin each other would stall, or play twice over, if one were taken out or put in. */
  private hasEditedChain(pass: Pass): boolean {
    if (pass instanceof SeqPass || [...pass.showing].some(({ plan }) => awaitsInput(plan))) return false;
    const { matching } = this;
    const gone = this.oldPlanOf(pass.plan).children.filter((old) => !matching.continuationOf(old));
    const added = pass.plan.children.filter((plan) => matching.isAdded(plan));
    return [...gone, ...added].some(isChained);
  }

  /** Gives the turn to a medium in each `seq` around it, and ends it, so that the item after it plays. */
  private goOnAfter(target: Plan): void {
    const { graph } = this;
    if (target.parent?.element.type !== 'seq') return;
    let pass: Pass | undefined = graph.top;
    let node: TimedNode | undefined;
    for (const plan of pathTo(target)) {
      if (pass instanceof SeqPass && pass.inTurn?.plan !== plan) {
        pass.jumpTo(plan);
        graph.settle();
      }
      node = pass?.nodeOf(plan);
      pass = node?.active?.playback.pass;
    }
    if (node?.active && isTimedMedium(node)) endInterval(node.active, node.parent.nowMs, 'stopped');
    graph.settle();
  }

  private oldPlanOf(plan: Plan): Plan {
    return this.oldPlans.get(plan) ?? plan;
  }
}

function isTimedMedium({ plan, active }: TimedNode): boolean {
  return plan.element.type === 'media' && active !== undefined && active.endMs < Infinity;
}

/** Only a touch, a key, a notification or a link begins it. */
function awaitsInput({ element }: Plan): boolean {
  return element.timing.begin.every(
    (value) => value.type === 'indefinite' || (value.type === 'event' && !isTimingEvent(value.event)),
  );
}

function isChained({ arcs, begin, element, listeners }: Plan): boolean {
  const awaited = element.timing.begin.flatMap((value) => (value.type === 'event' ? value.event : []));
  return arcs !== undefined || begin.arcs.length > 0 || [...awaited, ...(listeners?.keys() ?? [])].some(isTimingEvent);
}

/** What is unchanged keeps its keys, and so its loaded media. Nothing else may come by those keys. */
function handOnIdentities(older: readonly Plan[], newer: readonly Plan[], matching: Matching): void {
  let highest = older.reduce((most, { identity }) => Math.max(most, identity), 0);
  for (const plan of newer) plan.identity = matching.originalOf(plan)?.identity ?? ++highest;
}

function plansWithin(plan: Plan): Plan[] {
  return [plan, ...plan.children.flatMap(plansWithin)];
}
