import { coalesced, Emitter } from '../shared/emitter.ts';
import type { Playhead } from './playhead.ts';
import { type PlaybackServices, Presentation, type PresentationSource } from './presentation.ts';
import type { TimelineDriver } from './timeline-driver.ts';

export type HandoverTime = 'now' | 'between items';

/** Keeps one presentation on the screen, and hands the screen to the next with no blank in between. */
export class PlaybackController<Driver extends TimelineDriver = Playhead> {
  /**
   * Emits the presentation on the screen after each of its frames. It does so in a microtask, when the step is over,
   * so a subscriber may give it inputs.
   */
  readonly frames = new Emitter<Presentation<Driver>>();
  readonly #services: PlaybackServices;
  #current: Presentation<Driver> | undefined;
  /** The presentation that is loading, and what resolves its promise. */
  #next: { readonly presentation: Presentation<Driver>; readonly resolve: () => void } | undefined;
  #isDestroyed = false;

  constructor(services: PlaybackServices) {
    this.#services = services;
  }

  /** The presentation that is on the screen. */
  get current(): Presentation<Driver> | undefined {
    return this.#current;
  }

  /** Resolves once the new presentation has the screen, or a later one has been asked for in its place. */
  present(source: PresentationSource<Driver>, when: HandoverTime): Promise<void> {
    if (this.#isDestroyed) return Promise.resolve();
    this.#dropNext();
    const presentation = new Presentation(
      source,
      this.#services,
      source.playhead.keepsPlace ? this.#current : undefined,
    );
    presentation.steps.subscribe(this.#emitFrame);
    presentation.phases.subscribe((phase) => {
      if (phase === 'on screen') this.#promoteNext();
      else if (phase === 'ready' && when === 'now') presentation.takeScreen();
      else if (phase === 'ready') this.#handOverAtCut(presentation);
    });
    return new Promise((resolve) => {
      this.#next = { presentation, resolve };
    });
  }

  /** Calls back just before the next item would be drawn, or at once if nothing is on the screen. */
  betweenItems(callback: () => void): void {
    if (this.#current) this.#current.atNextCut(callback);
    else callback();
  }

  /** Draws again, after a change that the timeline could not foresee, such as a new size of the screen. */
  refresh(): void {
    this.#current?.refresh();
    this.#next?.presentation.refresh();
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#dropNext();
    this.#current?.destroy();
    this.#current = undefined;
  }

  readonly #emitFrame = coalesced(() => this.#current && this.frames.emit(this.#current));

  #handOverAtCut(presentation: Presentation<Driver>): void {
    if (!this.#current) return presentation.takeScreen();
    const atMs = this.#current.atNextCut(() => presentation.takeScreen());
    presentation.control((playhead) => playhead.prepareForCut?.(atMs));
  }

  #promoteNext(): void {
    this.#current?.destroy();
    this.#current = this.#next?.presentation;
    this.#next?.resolve();
    this.#next = undefined;
  }

  #dropNext(): void {
    this.#next?.presentation.destroy();
    this.#next?.resolve();
    this.#next = undefined;
  }
}
