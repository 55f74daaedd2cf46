import { withoutCredentials } from '../shared/credentials.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { TimingEvent } from '../timing/types.ts';
import type { TimingDetail } from './events.ts';

/** Fires a player's events, and knows which of the costly ones anybody listens for. */
export class EventDispatcher {
  /** A timeline can skip further ahead when it need not record its begins, ends and repeats. */
  areTimingEventsWanted = false;
  arePlaysWanted = false;
  readonly dispatch: (event: Event) => void;

  constructor(dispatch: (event: Event) => void) {
    this.dispatch = dispatch;
  }

  noteListener(type: string): void {
    this.areTimingEventsWanted ||= type === 'beginEvent' || type === 'endEvent' || type === 'repeatEvent';
    this.arePlaysWanted ||= type === 'playbegin' || type === 'playend';
  }

  /** Fires the begins, ends and repeats that a timeline has recorded since the last call. */
  dispatchTimingEventsOf(timeline: Timeline): void {
    for (const event of timeline.takeEvents()) {
      this.dispatch(new CustomEvent(`${event.type}Event`, { detail: detailOf(event) }));
    }
  }
}

function detailOf({ element, atMs, iteration }: TimingEvent): TimingDetail {
  const { source, region = null } = element.type === 'media' ? element : {};
  const src = source ? withoutCredentials(source.src) : null;
  return { id: element.id ?? null, src, region, tag: element.tag, atMs, iteration };
}
