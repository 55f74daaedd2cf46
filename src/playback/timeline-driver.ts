import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';

/** Moves a presentation's timeline. On a screen this is the `Playhead`; the preview has one that follows its controls. */
export interface TimelineDriver {
  /** Any call may replace it with another timeline. */
  readonly timeline: Timeline;
  /** The time since the document's begin, to which `advance()` brings the timeline. Negative before the begin. */
  readonly clockMs: number;
  /** How fast `clockMs` moves against real time: 0 while paused. */
  readonly rate: number;
  /** False while the clock is waiting for `start()`. */
  readonly isRunning: boolean;
  /** Other screens go by the same clock, so video must be kept on the exact frame. */
  readonly isInStep?: boolean;
  /** When the next scheduled input is due. */
  readonly nextInputMs?: number;
  /** It has not started, and will go on from the place of the presentation that is on the screen. */
  readonly keepsPlace?: boolean;
  /** Says when it will start, in that presentation's time, so that its timeline shows what will be due then. */
  prepareForCut?(atMs: number): void;
  /** Called when the first picture goes on the screen. */
  start(): void;
  advance(): void;
  /** Called when a `syncMaster` is this far ahead of the timeline. */
  slip(byMs: number): void;
  /** Gives an input to the timeline now. Returns whether it had any effect. */
  input(input: Input): boolean;
  /** Begins the document afresh, because the timeline was too complex to reach `clockMs`. */
  restart(): void;
}
