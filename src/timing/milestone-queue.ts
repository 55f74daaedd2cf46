import type { Phase } from './time.ts';

export interface Scheduled {
  readonly dueMs: number;
  readonly phase: Phase;
  /** Document order, which breaks ties. */
  readonly position: number;
  /** The item's index in the heap, or -1 if it is not queued. Only the queue writes this. */
  heapIndex: number;
}

/** A binary heap of the children of one container, by what is due first. */
export class MilestoneQueue<T extends Scheduled> {
  private readonly items: T[] = [];

  get first(): T | undefined {
    return this.items[0];
  }

  /** Adds, moves or removes an item after its `dueMs` or `phase` changed. */
  update(item: T): void {
    if (item.dueMs < Infinity) {
      this.settle(item, item.heapIndex < 0 ? this.items.length : item.heapIndex);
    } else if (item.heapIndex >= 0) {
      const last = this.items.pop();
      if (last && last !== item) this.settle(last, item.heapIndex);
      item.heapIndex = -1;
    }
  }

  private settle(item: T, from: number): void {
    const { items } = this;
    let heapIndex = from;
    const take = (other: T) => {
      items[heapIndex] = other;
      [other.heapIndex, heapIndex] = [heapIndex, other.heapIndex];
    };
    while (heapIndex > 0) {
      const parent = items[(heapIndex - 1) >> 1];
      if (!parent || !precedes(item, parent)) break;
      take(parent);
    }
    for (;;) {
      const left = items[2 * heapIndex + 1];
      const right = items[2 * heapIndex + 2];
      const child = left && right && precedes(right, left) ? right : left;
      if (!child || !precedes(child, item)) break;
      take(child);
    }
    items[heapIndex] = item;
    item.heapIndex = heapIndex;
  }
}

function precedes(a: Scheduled, b: Scheduled): boolean {
  return (a.dueMs - b.dueMs || a.phase - b.phase || a.position - b.position) < 0;
}
