import { traitsOf } from '../shared/media-kinds.ts';
import type { TopLayout } from '../smil/document.ts';
import { regionsWithin, windowEvent } from '../smil/layout.ts';
import type { TimeGraph } from './graph.ts';
import { presencesOf } from './presences.ts';

/** Raises `topLayoutOpenEvent` and `topLayoutCloseEvent` for the windows that something listens to. */
export class TopLayoutEvents {
  private readonly open = new Set<TopLayout>();
  private readonly used = new Set<TopLayout>();
  private readonly changedAtMs = new Map<TopLayout, number>();
  private documentBeginMs = 0;

  /** Call this after all that is due at an instant, so that no window closes between the items of a sequence. */
  update(graph: TimeGraph): void {
    const { watchedWindows, screenListeners } = graph.context.plan;
    if (graph.documentBeginMs !== this.documentBeginMs) {
      this.documentBeginMs = graph.documentBeginMs;
      for (const known of [this.open, this.used, this.changedAtMs]) known.clear();
    }
    const occupied = new Set(
      presencesOf(graph)
        .filter(({ element, state, display }) => (traitsOf(element).isVisual ? display !== 'hide' : state !== 'frozen'))
        .flatMap(({ element }) => element.regions),
    );

    for (const window of watchedWindows) {
      const hasMedia = regionsWithin(window).some((region) => occupied.has(region));
      if (hasMedia) this.used.add(window);
      const isOpen = hasMedia || (this.used.has(window) ? window.close === 'onRequest' : window.open === 'onStart');
      // A window changes at most once in an instant, so that events which undo each other cannot loop for ever.
      if (isOpen === this.open.has(window) || this.changedAtMs.get(window) === graph.nowMs) continue;
      this.changedAtMs.set(window, graph.nowMs);
      if (isOpen) this.open.add(window);
      else this.open.delete(window);
      const event = windowEvent(isOpen ? 'topLayoutOpenEvent' : 'topLayoutCloseEvent', window.id);
      if (!graph.isSeeking) graph.deliver(screenListeners.get(event));
    }
    graph.flush();
  }
}
