// The types that every loader of media takes and returns.

import type { FileFacts } from '../probe/probe.ts';
import type { Cue } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import type { SoundPolicy } from './sound-policy.ts';

/** A file, decoded and ready to be seen or heard. */
export interface Medium {
  /** Absent for sound. An animation or a caption gets a new surface whenever `follow` moves it to another still. */
  readonly surface?: Surface;
  /** Absent for stills. */
  readonly playback?: MediaControls;
  readonly streamFacts?: StreamFacts;
}

/** What is known of a stream once it has been opened. A live one has no duration. */
export interface StreamFacts {
  readonly durationMs: number | undefined;
  readonly width?: number;
  readonly height?: number;
}

/** What a renderer draws. */
export interface Surface {
  /** An iframe cannot be drawn as a texture, and is always shown as a plane. */
  readonly source: ImageBitmap | HTMLVideoElement | HTMLIFrameElement;
  /** Whether it hides everything beneath it. False where that is not known. */
  readonly isOpaque: boolean;
  /** Aborts when the source has been released. */
  readonly released: AbortSignal;
  /** A snapshot to draw instead, if the source had to be released while it was on the screen. */
  replacement?: Surface;
  /** A ticker's text, which scrolls across this surface. */
  readonly scrolling?: ScrollingContent;
}

/**
 * An endless row of pictures, called pieces, that scrolls leftwards across a surface. Each is the size of that surface.
 */
export interface ScrollingContent {
  readonly piecesPerMs: number;
  /** The index of the piece at the surface's left edge, plus the fraction of it that has scrolled out. */
  positionAt(mediaTimeMs: number): number;
  /** Draws a piece if need be. Only the few most recently used are kept. */
  pieceAt(index: number): Surface;
}

export interface MediaControls {
  /**
   * Plays, pauses or seeks as the cue says. A playing `syncMaster` returns how far the clock should move to match it.
   */
  follow(cue: Cue): number | undefined;
  /** Pauses at the current position. */
  hold(): void;
}

/** What the loader of a stored file is given. */
export interface FileLoadContext extends LoadContext {
  readonly blob: Blob;
  readonly facts: FileFacts;
}

/** What every loader is given. */
export interface LoadContext {
  /** The cue as it will be when the medium first shows. */
  readonly cue: Cue;
  readonly sound: SoundPolicy;
  readonly clock: Clock;
  /** When this aborts, during the load or after it, the medium must free everything that it holds. */
  readonly released: AbortSignal;
  /** This load replaces a medium that failed while playing. */
  readonly isReopening: boolean;
  /** To be called when the picture is due to change, so that `follow` is called again. */
  readonly onChange: () => void;
  /**
   * To be called when the load starts or stops waiting behind other files. That wait does not count towards its
   * timeout.
   */
  readonly onQueue: (isQueued: boolean) => void;
  /** To be called for a failure after the load has finished. */
  readonly onError: (error: Error) => void;
}

/** Runs `release` when the signal aborts, or at once if it has. */
export function onRelease(released: AbortSignal, release: () => void): void {
  if (released.aborted) release();
  else released.addEventListener('abort', release, { once: true });
}

/** Makes a `blob:` URL for the file, which is revoked when the medium is released. */
export function urlOf({ blob, facts, released }: Pick<FileLoadContext, 'blob' | 'facts' | 'released'>): string {
  const url = URL.createObjectURL(blob.slice(0, blob.size, facts.mimeType));
  onRelease(released, () => URL.revokeObjectURL(url));
  return url;
}
