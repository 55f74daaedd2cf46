import type { ClipTime, Source, TimedElement } from '../../smil/document.ts';
import { isContinuous } from '../../smil/elements.ts';
import { snap } from '../time.ts';
import type { MediaFacts, MediaFactsSource } from '../types.ts';

const NO_FILE: MediaFacts = { state: 'ready', durationMs: 0 };

/** The length, clip and markers of an element's own media, as known when this object was made. */
export class MediaTiming {
  /** After clipping. 0 for stills and containers; `Infinity` while it is unknown. */
  readonly lengthMs: number = 0;
  readonly clipBeginMs: number = 0;
  readonly isWholeFile: boolean = false;
  private readonly element: TimedElement;
  /** Wrapped, so that a clone of the graph shares the source. */
  private readonly shared: { readonly mediaFacts: MediaFactsSource };

  constructor(element: TimedElement, shared: { readonly mediaFacts: MediaFactsSource }) {
    this.element = element;
    this.shared = shared;
    if (element.type === 'prefetch' && this.factsOf(element.source).state === 'pending') this.lengthMs = Infinity;
    if (element.type !== 'media' || !isContinuous(element)) return;

    const fileMs = this.factsOf(element.source).durationMs ?? Infinity;
    const clipEndMs = Math.min(fileMs, this.clipMs(element.clipEnd) ?? Infinity);
    this.clipBeginMs = Math.min(fileMs, this.clipMs(element.clipBegin) ?? 0);
    this.lengthMs = snap(Math.max(0, clipEndMs - this.clipBeginMs));
    this.isWholeFile = this.clipBeginMs === 0 && clipEndMs === fileMs;
  }

  isAvailable(): boolean {
    return this.element.type !== 'media' || this.factsOf(this.element.source).state === 'ready';
  }

  /** A marker's time from the clip's begin. `Infinity` if there is no such marker. */
  markerMs(name: string): number {
    return snap((this.clipMs({ marker: name }) ?? Infinity) - this.clipBeginMs);
  }

  private clipMs(time: ClipTime | undefined): number | undefined {
    if (!time || 'ms' in time) return time?.ms;
    const markersMs = this.element.type === 'media' ? this.factsOf(this.element.markers).markersMs : undefined;
    return markersMs && Object.hasOwn(markersMs, time.marker) ? markersMs[time.marker] : undefined;
  }

  private factsOf(source: Source | undefined): MediaFacts {
    return source ? this.shared.mediaFacts.factsOf(source) : NO_FILE;
  }
}
