import { isImplied } from '../smil/elements.ts';
import type { Plan } from './plan.ts';
import type { LeavingLink, TimingEvent } from './types.ts';

/** A jump can raise any number of events, and only the latest are kept. */
const MAX_EVENTS = 256;
const MAX_LINKS = 16;

/** Holds the timing events and outgoing links that the timeline's owner has not yet collected. */
export class Outbox {
  /** Whether begins, ends and repeats are kept. */
  recordsEvents: boolean;
  private readonly events: TimingEvent[] = [];
  private readonly links: LeavingLink[] = [];

  constructor(recordsEvents: boolean) {
    this.recordsEvents = recordsEvents;
  }

  noteEvent({ element }: Plan, event: string, atMs: number): void {
    // Each repeat is also raised as `repeat(n)`, and only that form is kept.
    if (event === 'repeatEvent' || isImplied(element)) return;
    const type = event === 'beginEvent' ? 'begin' : event === 'endEvent' ? 'end' : 'repeat';
    const iteration = type === 'repeat' ? Number(/\d+/.exec(event)?.[0]) : 0;
    if (this.events.push({ atMs, type, element, iteration }) > 2 * MAX_EVENTS) this.events.splice(0, MAX_EVENTS);
  }

  noteLink(link: LeavingLink): void {
    if (this.links.push(link) > MAX_LINKS) this.links.shift();
  }

  takeEvents(): TimingEvent[] {
    return this.events.splice(0).slice(-MAX_EVENTS);
  }

  takeLinks(): LeavingLink[] {
    return this.links.splice(0);
  }
}
