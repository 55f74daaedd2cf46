import type { Size } from '../scene/types.ts';
import { onRelease } from './medium.ts';

/** Too faint to change a pixel. A browser would not draw a hidden frame, which would then come in blank. */
export const WAITING_OPACITY = 0.001;

const SANDBOX = 'allow-scripts allow-forms';

export interface FrameOptions {
  readonly url: string;
  /** The CSP sources that it cannot leave. */
  readonly frameSources?: readonly string[] | undefined;
  /** Only ever within frameSources that leave out the player's origin. */
  readonly keepsOrigin?: boolean;
  /** It gets none of the browser's cookies and storage, and leaves none. */
  readonly isCredentialless?: boolean;
  /** It tried to leave its frameSources, and shows an error instead. */
  readonly onBlockedNavigation?: () => void;
}

/**
 * A sandboxed frame inside an empty one of our own. The outer one gives the inner its Content-Security-Policy: none of
 * the player's, which no widget could run under, and a `frame-src` that holds for every redirect and navigation.
 */
export class PageFrame {
  /** A frame that moves loads again, so it stays in its parent for life. */
  readonly element = document.createElement('iframe');
  readonly #released: AbortSignal;
  readonly #onMessage: (event: MessageEvent) => void;
  #inner: HTMLIFrameElement | undefined;

  /** The size is in CSS pixels. `onMessage` gets what the page posts to its parent or to the top. */
  constructor(parent: HTMLElement, box: Size, released: AbortSignal, onMessage: (event: MessageEvent) => void) {
    this.#released = released;
    this.#onMessage = onMessage;
    const { element } = this;
    element.inert = true;
    element.width = String(Math.max(1, Math.round(box.width)));
    element.height = String(Math.max(1, Math.round(box.height)));
    element.style.cssText = `position: absolute; left: 0; top: 0; max-width: none; border: 0; background: #fff;
      color-scheme: light; transform-origin: 0 0; opacity: ${WAITING_OPACITY}`;
    parent.prepend(element);
    onRelease(released, () => element.remove());
    this.#listenTo(window);
  }

  /** Replaces what it showed. Resolves at the page's `load`, which an error page fires too, or when it trespasses. */
  async open({
    url,
    frameSources,
    keepsOrigin,
    isCredentialless = false,
    onBlockedNavigation,
  }: FrameOptions): Promise<void> {
    const outer = await this.#emptyDocument();
    const inner = outer.createElement('iframe');
    const loaded = [this.#loadOf(inner)];
    if (frameSources) {
      const policy = { httpEquiv: 'Content-Security-Policy', content: `frame-src ${frameSources.join(' ')}` };
      outer.head.append(Object.assign(outer.createElement('meta'), policy));
      loaded.push(
        new Promise((resolve) => outer.addEventListener('securitypolicyviolation', resolve)).then(onBlockedNavigation),
      );
    }
    inner.sandbox = frameSources && keepsOrigin ? `${SANDBOX} allow-same-origin` : SANDBOX;
    inner.toggleAttribute('credentialless', isCredentialless);
    inner.allow = 'autoplay *';
    inner.style.cssText = 'position: fixed; inset: 0; width: 100%; height: 100%; border: 0';
    inner.src = url;

    this.#inner = inner;
    if (outer.defaultView) this.#listenTo(outer.defaultView);
    outer.body.replaceChildren(inner);
    await Promise.race(loaded);
  }

  /** A document from a server has a policy of its own, and any other inherits ours. So a page with one names a file. */
  async #emptyDocument(): Promise<Document> {
    const named = document.querySelector<HTMLLinkElement>('link[rel="placard-frame"]')?.href;
    for (const url of [...(named ? [named] : []), 'about:blank']) {
      const loaded = this.#loadOf(this.element);
      this.element.contentWindow?.location.replace(url);
      await loaded;
      if (this.element.contentDocument) return this.element.contentDocument;
    }
    throw new Error('the browser gave it no frame');
  }

  #loadOf(frame: HTMLIFrameElement): Promise<unknown> {
    return new Promise((resolve) => frame.addEventListener('load', resolve, { once: true, signal: this.#released }));
  }

  #listenTo(target: Window): void {
    const listener = (event: MessageEvent) => {
      if (event.source && event.source === this.#inner?.contentWindow) this.#onMessage(event);
    };
    target.addEventListener('message', listener, { signal: this.#released });
  }
}
