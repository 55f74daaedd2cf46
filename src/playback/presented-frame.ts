import type { PlayableFiles } from '../content/playable-files.ts';
import { itemOf } from '../scene/item.ts';
import type { Item } from '../scene/types.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Presence } from '../timing/types.ts';
import type { FrameWithStandIns } from './stand-ins.ts';

/** What one step of a presentation has put on the screen. */
export interface PresentedFrame {
  /** What the compositor was given. */
  readonly frame: FrameWithStandIns;
  readonly presences: readonly Presence[];
  /** The keys of the sounds and videos that are due but still loading. */
  readonly lateKeys: readonly number[];
  readonly files: PlayableFiles;
  readonly isPaused: boolean;
  /** When it was shown, by the monotonic clock. */
  readonly atMs: number;
}

/** Lists what can be seen or heard in a frame. */
export function playingItemsOf({ presences, frame, files }: PresentedFrame): Item[] {
  const playing = presences
    .filter(({ state, element }) => state === 'playing' || (state === 'frozen' && traitsOf(element).isVisual))
    .filter(({ display }) => display !== 'hide')
    .filter(({ element: { source } }) => !source || files.playableFactsOf(source.url))
    .filter(({ key }) => !frame.absentKeys.has(key));
  return [...frame.standIns, ...playing.map(({ element }) => itemOf(element))];
}
