import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';

/** What moves a presentation's timeline: real time on a screen, and the author's hand in the preview. */
export interface TimelineDriver {
  /** May be replaced at any step. */
  readonly timeline: Timeline;
  /** The time since the document's begin, which the timeline is brought up to. Negative before it. */
  readonly clockMs: number;
  /** How fast that moves against real time: 0 while it is paused. */
  readonly rate: number;
  /** Its clock does not wait for `start()`. */
  readonly isRunning: boolean;
  /** Other screens go by the same clock, so its video must keep to the frame. */
  readonly isInStep?: boolean;
  /** When an input that is scheduled is due. */
  readonly nextInputMs?: number;
  /** The first picture is on the screen. */
  start(): void;
  advance(): void;
  /** A `syncMaster` is this far ahead of the timeline. */
  slip(byMs: number): void;
  /** Returns whether it has had any effect. */
  input(input: Input): boolean;
  /** The timeline could not follow it, so the document must begin afresh. */
  restart(): void;
}
