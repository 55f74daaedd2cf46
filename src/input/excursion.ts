import type { PageHost } from '../media/page-host.ts';
import type { Presentation } from '../playback/presentation.ts';
import { OVER_PICTURE_Z } from '../render/root-element.ts';
import type { Link } from '../smil/links.ts';

/** Of the screen's shorter side. */
const BAR_SHARE = 0.08;
const SMALLEST_BAR_PX = 44;
/** Over the focus ring and the fallback, too. */
const Z_INDEX = OVER_PICTURE_Z + 1;

export interface ExcursionOptions {
  /** The stage's upright element. */
  readonly parent: HTMLElement;
  readonly pages: PageHost;
  /** The beginnings of the addresses that it may go on to. */
  readonly allowed: readonly string[];
}

/** The playlist beneath the page, and the level that it goes back to. */
interface Held {
  readonly source: Presentation;
  readonly link: Link;
  readonly soundLevel: number;
}

/** A visit to an outside address. The page lies over the playlist, beneath a bar that leads back. */
export class Excursion {
  readonly #options: ExcursionOptions;
  #visit: AbortController | undefined;
  #held: Held | undefined;

  constructor(options: ExcursionOptions) {
    this.#options = options;
  }

  get isOpen(): boolean {
    return this.#visit !== undefined;
  }

  /** Rejects, and comes back, where the page cannot be loaded. */
  async open(url: string, link: Link, source: Presentation): Promise<void> {
    if (this.#visit) return;
    const { parent, pages, allowed } = this.#options;
    this.#visit = new AbortController();
    const { signal } = this.#visit;

    const { clientWidth: width, clientHeight: height } = parent;
    const barPx = Math.round(Math.max(SMALLEST_BAR_PX, Math.min(width, height) * BAR_SHARE));
    const { cover, button } = coverOf(new URL(url).host, barPx);
    button.addEventListener('click', () => this.close());
    parent.append(cover);
    button.focus();
    signal.addEventListener('abort', () => cover.remove());
    this.#held = holdBack(source, link);

    try {
      const box = { width, height: height - barPx };
      const frame = (await pages.load({ url, params: new Map(), box, allowed }, signal)).surface?.source;
      if (!(frame instanceof HTMLIFrameElement)) return;
      frame.inert = false;
      Object.assign(frame.style, { top: `${barPx}px`, opacity: 1, zIndex: Z_INDEX + 1, pointerEvents: 'auto' });
    } catch (error) {
      if (signal.aborted) return;
      this.close();
      throw error;
    }
  }

  /** A new release or a new reading may take the screen during a visit, and must wait in its turn. */
  liesOver(source: Presentation): void {
    if (this.#held && this.#held.source !== source) this.#held = holdBack(source, this.#held.link);
  }

  close(): void {
    if (this.#held) letGo(this.#held);
    this.#held = undefined;
    this.#visit?.abort();
    this.#visit = undefined;
  }
}

/** Does to the playlist what the link asks. */
function holdBack(source: Presentation, link: Link): Held {
  const { soundLevel } = source;
  source.soundLevel = soundLevel * link.sourceLevel;
  source.control((playhead) => link.sourcePlaystate !== 'play' && playhead.pause());
  return { source, link, soundLevel };
}

function letGo({ source, link: { sourcePlaystate }, soundLevel }: Held): void {
  source.soundLevel = soundLevel;
  source.control((playhead) => {
    if (sourcePlaystate === 'stop') playhead.seek(0);
    if (sourcePlaystate !== 'play') playhead.resume();
  });
}

/** The button has an arrow and no word, since a visitor may speak any language. */
function coverOf(host: string, barPx: number): { cover: HTMLElement; button: HTMLElement } {
  const button = Object.assign(document.createElement('button'), { textContent: '←', ariaLabel: 'Back' });
  button.style.cssText = `height: 100%; padding: 0 1.4em; margin-right: 0.8em; border: 0; font: bold 1.5em/1 sans-serif;
    color: #0e1014; background: #f2b24c; outline-offset: -4px; vertical-align: top; cursor: pointer`;
  const bar = document.createElement('div');
  bar.style.cssText = `height: ${barPx}px; font: ${barPx * 0.36}px/${barPx}px system-ui, sans-serif; color: #f4f1ea;
    background: #0e1014; white-space: nowrap; overflow: hidden`;
  bar.append(button, host);

  const cover = document.createElement('div');
  cover.style.cssText = `position: absolute; inset: 0; z-index: ${Z_INDEX}; background: #262b36`;
  cover.append(bar);
  return { cover, button };
}
