import type { Playhead } from './playhead.ts';
import { type Billing, Presentation, type PresentationOptions } from './presentation.ts';
import type { TimelineDriver } from './timeline-driver.ts';

export type HandoverOptions<Head extends TimelineDriver> = Omit<PresentationOptions<Head>, 'onReady' | 'onTakeOver'>;

export type Handover = 'now' | 'between items';

/** Hands the screen from one presentation to the next, with no blank in between. */
export class HandoverController<Head extends TimelineDriver = Playhead> {
  readonly #options: HandoverOptions<Head>;
  #onScreen: Presentation<Head> | undefined;
  #next: { readonly presentation: Presentation<Head>; readonly settle: () => void } | undefined;
  #isDestroyed = false;

  constructor(options: HandoverOptions<Head>) {
    this.#options = options;
  }

  get onScreen(): Presentation<Head> | undefined {
    return this.#onScreen;
  }

  /** Resolves once it has taken the screen, or a later one has been asked for in its place. */
  present(billing: Billing<Head>, when: Handover): Promise<void> {
    if (this.#isDestroyed) return Promise.resolve();
    this.#dropNext();
    const presentation: Presentation<Head> = new Presentation(billing, {
      ...this.#options,
      onReady: () => {
        if (when === 'now') presentation.goAhead();
        else this.betweenItems(() => presentation.goAhead());
      },
      onTakeOver: () => {
        this.#onScreen?.destroy();
        this.#onScreen = presentation;
        this.#next?.settle();
        this.#next = undefined;
      },
    });
    return new Promise((settle) => {
      this.#next = { presentation, settle };
    });
  }

  /** Calls back just before the next item would be painted. */
  betweenItems(callback: () => void): void {
    if (this.#onScreen) this.#onScreen.atNextCut(callback);
    else callback();
  }

  refresh(): void {
    this.#onScreen?.refresh();
    this.#next?.presentation.refresh();
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#dropNext();
    this.#onScreen?.destroy();
    this.#onScreen = undefined;
  }

  #dropNext(): void {
    this.#next?.presentation.destroy();
    this.#next?.settle();
    this.#next = undefined;
  }
}
