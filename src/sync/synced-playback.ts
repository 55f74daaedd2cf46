import type { Presentation } from '../playback/presentation.ts';

/** What the parts of a group need of playback: the playhead that is on the screen, and a way to change it. */
export interface SyncedPlayback {
  readonly current: Pick<Presentation, 'playhead' | 'control'> | undefined;
}
