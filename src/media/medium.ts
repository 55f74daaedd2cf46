import type { FileFacts } from '../probe/probe.ts';
import type { Cue } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import type { SoundPolicy } from './sound-policy.ts';

/** A file, decoded and ready to be seen or heard. */
export interface Medium {
  /** Absent for sound. That of an animation or a caption is another after each `follow` that turns its leaf. */
  readonly surface?: Surface;
  /** Absent for stills. */
  readonly playback?: MediaControls;
  readonly streamFacts?: StreamFacts;
}

/** What a stream turned out to be when it was opened. A live one has no length. */
export interface StreamFacts {
  readonly durationMs: number | undefined;
  readonly width?: number;
  readonly height?: number;
}

/** What a renderer draws. */
export interface Surface {
  /** A frame cannot be a texture: it is only ever a plane. */
  readonly source: ImageBitmap | HTMLVideoElement | HTMLIFrameElement;
  /** Nothing beneath it shows through. False where that is not known. */
  readonly isOpaque: boolean;
  /** Aborts when the source is gone. */
  readonly released: AbortSignal;
  /** Stands in for it if it has had to go while it was on the screen. */
  replacement?: Surface;
  /** What runs across it. */
  readonly scrolling?: ScrollingContent;
}

/** An endless row of pieces, each the size of the surface that it runs across, leftwards. */
export interface ScrollingContent {
  readonly piecesPerMs: number;
  /** The piece at the surface's left edge, with the fraction of it that has gone by. */
  positionAt(mediaTimeMs: number): number;
  /** Only the last few that were asked for are kept. */
  pieceAt(index: number): Surface;
}

export interface MediaControls {
  /** Does what the cue says. A playing `syncMaster` answers how far the clock should move to meet it. */
  follow(cue: Cue): number | undefined;
  /** Stops where it is. */
  hold(): void;
}

/** What the loader of a stored file is given. */
export interface FileLoadContext extends LoadContext {
  readonly blob: Blob;
  readonly facts: FileFacts;
}

/** What every loader is given. */
export interface LoadContext {
  /** As it will be at the medium's first instant. */
  readonly cue: Cue;
  readonly sound: SoundPolicy;
  readonly clock: Clock;
  /** The medium's lifetime: when it aborts, during the load or after, the medium lets go of everything. */
  readonly released: AbortSignal;
  /** It takes over from one that broke down while it was playing. */
  readonly isReopening: boolean;
  /** Its picture is due to change, so it wants its next cue now. */
  readonly onChange: () => void;
  /** It waits for its turn behind other files, or does so no longer. That time does not count against it. */
  readonly onQueue: (isQueued: boolean) => void;
  /** For a failure after the load. */
  readonly onError: (error: Error) => void;
}

/** Runs `release` when the signal aborts, or at once if it has. */
export function onRelease(released: AbortSignal, release: () => void): void {
  if (released.aborted) release();
  else released.addEventListener('abort', release, { once: true });
}

/** A URL for the file that lasts as long as the medium. */
export function urlOf({ blob, facts, released }: Pick<FileLoadContext, 'blob' | 'facts' | 'released'>): string {
  const url = URL.createObjectURL(blob.slice(0, blob.size, facts.mimeType));
  onRelease(released, () => URL.revokeObjectURL(url));
  return url;
}
