import type { Interval } from '../interval.ts';
import { endInterval, takeBack } from '../life-cycle.ts';
import type { TimedNode } from '../node.ts';
import { isWithin, type Plan, weightOf } from '../plan.ts';
import { oneOf, shuffled } from '../random.ts';
import { spreadByWeight } from '../weights.ts';
import { Pass } from './pass.ts';

/** Records when a child got its turn. It is a chain of plain objects, so that a clone of the graph shares it. */
interface TurnRecord {
  readonly position: number;
  readonly syncbaseMs: number;
  readonly before: TurnRecord | undefined;
}

/** The children that a pass plays, and the position of the one whose turn it is. */
export interface PlayOrder {
  readonly children: readonly Plan[];
  readonly turn: number;
}

/** A pass of a `seq`. Nodes are made as their turn comes and dropped after it, so its length costs nothing. */
export class SeqPass extends Pass {
  /** The children that this pass plays. The list is wrapped, so that a clone of the graph shares it. */
  private playOrder: { readonly children: readonly Plan[] } = this.plan;
  /** The node whose turn it is, and any after it whose times are needed early, by position. */
  private readonly ahead = new Map<number, TimedNode>();
  private turn = 0;
  private lastTurn: TurnRecord | undefined;

  open(): void {
    this.playOrder = { children: this.pick() };
    this.openAt(0, 0);
  }

  get inTurn(): TimedNode | undefined {
    return this.ahead.get(this.turn);
  }

  get order(): PlayOrder {
    return { children: this.playOrder.children, turn: this.turn };
  }

  /** Goes on in another order, after an update. The node whose turn it is either plays on in its new place, or goes. */
  reorder({ children, turn }: PlayOrder, playsOn: boolean): void {
    const kept = playsOn ? this.inTurn : undefined;
    for (const node of this.ahead.values()) if (node !== kept) this.removeNode(node);
    this.ahead.clear();
    for (const node of this.nodes) node.position = node === kept ? turn : -1;
    if (kept) this.ahead.set(turn, kept);
    this.playOrder = { children };
    this.lastTurn = undefined;
    this.openAt(turn, kept?.syncbaseMs ?? this.nowMs);
  }

  /** Whether a child has its turn now or will get it. */
  isToCome(child: Plan): boolean {
    return this.playOrder.children.includes(child, this.turn);
  }

  /** When a child's turn began, if that turn is past. */
  pastTurnMs(child: Plan): number | undefined {
    if (this.isToCome(child)) return undefined;
    return this.findTurn(({ position }) => this.playOrder.children[position] === child)?.syncbaseMs;
  }

  /** After a link has rewound this pass, gives the turn to the child that had it at the new time. */
  rewindTurn(target: Plan): void {
    const { nowMs } = this;
    const { children } = this.playOrder;
    const isOnTheWay = isWithin(target.parent, this.plan);
    const found = this.findTurn(({ position, syncbaseMs }) => {
      const child = children[position];
      return isOnTheWay ? child !== undefined && isWithin(target, child) : syncbaseMs <= nowMs;
    });
    if (!found) return;
    // During a delay the child before may be frozen, so that one is played again, to the same end.
    const isDelayed = found.syncbaseMs + (children[found.position]?.begin.offsetsMs[0] ?? 0) > nowMs && !isOnTheWay;
    const first = (isDelayed && found.before) || found;
    if (first === this.lastTurn && first.position === this.turn) return;
    this.lastTurn = first.before;
    this.reopenAt(first.position, first.syncbaseMs);
    if (first !== found && this.inTurn) this.inTurn.endEventMs = found.syncbaseMs;
  }

  /** Stops the child that is playing and begins this one, after which the sequence goes on as usual. */
  jumpTo(child: Plan): void {
    const { children } = this.playOrder;
    const playing = this.inTurn?.active;
    if (playing) endInterval(playing, this.nowMs, 'stopped');
    // A child that was not picked for this visit is added at the end.
    if (!children.includes(child)) this.playOrder = { children: [...children, child] };
    const position = this.playOrder.children.indexOf(child);
    // Drop the records of later turns, so that the chain never grows longer than the list of children.
    this.lastTurn = this.findTurn((lastTurn) => lastTurn.position < position);
    this.reopenAt(position, this.nowMs - (child.begin.offsetsMs[0] ?? 0));
  }

  override start(): void {
    super.start();
    const { graph, plan } = this;
    if (plan.element.type !== 'seq' || !plan.element.picking) return;
    graph.pickedCounts.set(plan, (graph.pickedCounts.get(plan) ?? 0) + this.playOrder.children.length);
  }

  get isFinished(): boolean {
    return this.turn >= this.playOrder.children.length;
  }

  get expectedEndMs(): number {
    if (this.isFinished) return this.nowMs;
    const last = this.ahead.get(this.playOrder.children.length - 1);
    return last ? nextSyncbaseMs(last) : Infinity;
  }

  override childBegan(): void {
    this.releaseFrozenChildren();
  }

  override childChanged(node: TimedNode): void {
    const next = node.position >= this.turn && this.ahead.get(node.position + 1);
    if (next && next.syncbaseMs !== nextSyncbaseMs(node)) {
      next.syncbaseMs = nextSyncbaseMs(node);
      this.graph.invalidate(next);
    }
    super.childChanged(node);
  }

  childSkipped(node: TimedNode, atMs: number): void {
    this.moveOn(node, atMs);
  }

  childEnded(node: TimedNode, interval: Interval): void {
    this.moveOn(node, interval.endMs);
  }

  override childUnfroze(node: TimedNode): void {
    if (node.position < this.turn) this.drop(node);
  }

  private openAt(turn: number, syncbaseMs: number): void {
    this.turn = turn;
    // With weights, a pass has more turns than the `seq` has children.
    const turnsAhead = this.plan.childrenAhead === this.plan.children.length ? Infinity : this.plan.childrenAhead;
    for (const [index, child] of this.playOrder.children.slice(turn, turnsAhead).entries()) {
      if (this.ahead.has(turn + index)) continue;
      const node = this.addNode(child, turn + index);
      node.turn = 'later';
      node.syncbaseMs = Infinity;
      this.ahead.set(node.position, node);
    }
    this.giveTurn(syncbaseMs);
  }

  private reopenAt(turn: number, syncbaseMs: number): void {
    for (const node of [...this.nodes]) {
      if (node.position < Math.min(turn, this.turn)) continue;
      takeBack(node);
      this.drop(node);
    }
    this.ahead.clear();
    this.openAt(turn, syncbaseMs);
  }

  private findTurn(matches: (lastTurn: TurnRecord) => boolean): TurnRecord | undefined {
    let { lastTurn } = this;
    while (lastTurn && !matches(lastTurn)) lastTurn = lastTurn.before;
    return lastTurn;
  }

  private moveOn(node: TimedNode, atMs: number): void {
    this.ahead.delete(this.turn++);
    node.turn = 'later';
    if (!node.frozen) this.drop(node);
    this.giveTurn(atMs);
    super.childChanged(node);
  }

  private giveTurn(syncbaseMs: number): void {
    const child = this.playOrder.children[this.turn];
    if (!child) return;
    const node = this.ahead.get(this.turn) ?? this.addNode(child, this.turn);
    this.ahead.set(this.turn, node);
    this.lastTurn = { position: this.turn, syncbaseMs, before: this.lastTurn };
    node.turn = 'now';
    node.syncbaseMs = syncbaseMs;
    // A child with a weight has several nodes, and events are for the one whose turn it is.
    this.graph.register(node);
  }

  private pick(): readonly Plan[] {
    const { element, children, lineup } = this.plan;
    if (element.type !== 'seq') return children;
    const { picking, slotsOf } = element;
    if (slotsOf) return children.slice(this.graph.slots.slotFor(this.plan)).slice(0, 1);
    if (!picking) return lineup;
    const count = Math.min(picking.count, lineup.length);
    if (picking.order === 'shuffled') {
      return count === 1 ? oneOf(lineup, this.key) : spreadByWeight(shuffled(children, this.key), weightOf);
    }

    const first = (this.graph.pickedCounts.get(this.plan) ?? 0) % lineup.length;
    const picked = lineup.slice(first, first + count);
    return [...picked, ...lineup.slice(0, count - picked.length)];
  }
}

/** The time from which the next child counts its offsets. */
function nextSyncbaseMs(node: TimedNode): number {
  return node.current?.expectedEndMs ?? node.syncbaseMs;
}
