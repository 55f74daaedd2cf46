import type { Document } from '../smil/document.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { TimelineOptions } from '../timing/types.ts';
import type { TimelineDriver } from './timeline-driver.ts';

/** This leaves a second to fetch and decode, so that withdrawn content is gone within 10 s. */
export const LONGEST_WAIT_FOR_CUT_MS = 9000;
/** The engine's smallest step of time. */
const INSTANT_MS = 1 / 1024;

/** A new version of a playlist that is waiting to go on from where the old one is at a cut. */
export class PendingHandover<Driver extends TimelineDriver> {
  /** Plays the old version, and stays on the screen until the cut. */
  readonly playing: Driver;
  /** In the document's time. */
  cutMs: number;
  readonly #deadlineMs: number;

  constructor(playing: Driver) {
    this.playing = playing;
    this.cutMs = playing.clockMs;
    this.#deadlineMs = playing.clockMs + LONGEST_WAIT_FOR_CUT_MS;
  }

  /** The new version's timeline at the cut. Undefined if there is no place to keep. */
  timelineOf(document: Document, options: TimelineOptions): Timeline | undefined {
    const old = this.playing.timeline.copy();
    // Just before the cut, the old version has not chosen its next item yet.
    old.advanceTo(Math.max(old.nowMs, this.cutMs - INSTANT_MS));
    return old.continuedIn(document, options, this.#deadlineMs);
  }
}
