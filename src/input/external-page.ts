import type { PageHost } from '../media/page-host.ts';
import type { Presentation } from '../playback/presentation.ts';
import { OVER_PICTURE_Z } from '../render/root-element.ts';
import type { Link } from '../smil/links.ts';

/** The height of the Back bar, as a share of the screen's shorter side. */
const BAR_SHARE = 0.08;
const SMALLEST_BAR_PX = 44;
/** The page covers the focus ring and the fallback image too. */
const Z_INDEX = OVER_PICTURE_Z + 1;

/** The playlist beneath the page, and the volume to restore when the page closes. */
interface CoveredPlaylist {
  readonly source: Presentation;
  readonly link: Link;
  readonly soundLevel: number;
}

/** Shows an outside web page that a link has opened. It covers the playlist, and has a bar with a Back button. */
export class ExternalPage {
  readonly #parent: HTMLElement;
  readonly #pages: Pick<PageHost, 'load'>;
  readonly #allowed: readonly string[];
  #visit: AbortController | undefined;
  #covered: CoveredPlaylist | undefined;

  /** `allowances` are the addresses that the page may go on to. */
  constructor(parent: HTMLElement, pages: Pick<PageHost, 'load'>, allowances: readonly URL[]) {
    this.#parent = parent;
    this.#pages = pages;
    this.#allowed = allowances.map(String);
  }

  get isOpen(): boolean {
    return this.#visit !== undefined;
  }

  /** If the page cannot be loaded, this closes it again and rejects. */
  async open(url: string, link: Link, source: Presentation): Promise<void> {
    if (this.#visit) return;
    this.#visit = new AbortController();
    const { signal } = this.#visit;

    const { clientWidth: width, clientHeight: height } = this.#parent;
    const barPx = Math.round(Math.max(SMALLEST_BAR_PX, Math.min(width, height) * BAR_SHARE));
    const { cover, button } = coverOf(new URL(url).host, barPx);
    button.addEventListener('click', () => this.close());
    this.#parent.append(cover);
    button.focus();
    signal.addEventListener('abort', () => cover.remove());
    this.#covered = applySourceState(source, link);

    try {
      const request = { url, params: new Map(), box: { width, height: height - barPx }, allowed: this.#allowed };
      const frame = (await this.#pages.load(request, signal)).surface?.source;
      if (!(frame instanceof HTMLIFrameElement)) return;
      frame.inert = false;
      Object.assign(frame.style, { top: `${barPx}px`, opacity: 1, zIndex: Z_INDEX + 1, pointerEvents: 'auto' });
    } catch (error) {
      if (signal.aborted) return;
      this.close();
      throw error;
    }
  }

  /** Call this after each frame: a new release or reading that takes the screen beneath the page must wait too. */
  holdBack(source: Presentation): void {
    if (this.#covered && this.#covered.source !== source) this.#covered = applySourceState(source, this.#covered.link);
  }

  close(): void {
    if (this.#covered) restoreSourceState(this.#covered);
    this.#covered = undefined;
    this.#visit?.abort();
    this.#visit = undefined;
  }
}

/** Pauses and quietens the playlist, as the link's `sourcePlaystate` and `sourceLevel` ask. */
function applySourceState(source: Presentation, link: Link): CoveredPlaylist {
  const { soundLevel } = source;
  source.soundLevel = soundLevel * link.sourceLevel;
  source.control((playhead) => link.sourcePlaystate !== 'play' && playhead.pause());
  return { source, link, soundLevel };
}

function restoreSourceState({ source, link: { sourcePlaystate }, soundLevel }: CoveredPlaylist): void {
  source.soundLevel = soundLevel;
  source.control((playhead) => {
    if (sourcePlaystate === 'stop') playhead.seek(0);
    if (sourcePlaystate !== 'play') playhead.resume();
    if (sourcePlaystate === 'stop') playhead.recallNotifications();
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
