import type { Size } from '../scene/types.ts';
import { onRelease } from './medium.ts';

/**
 * The opacity of a preloaded page: too faint to change a pixel. A browser does not draw a hidden frame, so that would
 * first appear blank.
 */
export const PRELOAD_OPACITY = 0.001;

const SANDBOX = 'allow-scripts allow-forms';

export interface FrameOptions {
  readonly url: string;
  /** The Content-Security-Policy sources to which the page may navigate. Without them it may go anywhere. */
  readonly frameSources?: readonly string[] | undefined;
  /** Gives the page its own origin. It has effect only with `frameSources`, which must exclude the player's origin. */
  readonly keepsOrigin?: boolean;
  /** The page gets none of the browser's cookies and storage, and leaves none behind. */
  readonly isCredentialless?: boolean;
  /** The page tried to navigate outside `frameSources`, and now shows the browser's error page. */
  readonly onBlockedNavigation?: () => void;
}

/**
 * Holds a web page or widget in a sandboxed iframe, inside an empty iframe of our own. The inner one inherits the outer
 * one's Content-Security-Policy and not the player's, under which no widget could run. That policy's `frame-src` holds
 * for every redirect and navigation.
 */
export class PageFrame {
  /** An iframe reloads when it is moved, so this one always stays in its first parent. */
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
      color-scheme: light; transform-origin: 0 0; opacity: ${PRELOAD_OPACITY}`;
    parent.prepend(element);
    onRelease(released, () => element.remove());
    this.#listenTo(window);
  }

  /**
   * Replaces the page. Resolves at its `load` event, which an error page fires too, or when its navigation is blocked.
   */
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

  /**
   * Loads the outer frame. `about:blank` inherits the player's policy and a document from a server does not, so a
   * player's page that has a policy names an empty file in `<link rel="placard-frame">`.
   */
  async #emptyDocument(): Promise<Document> {
    const named = document.querySelector<HTMLLinkElement>('link[rel="placard-frame"]')?.href;
    for (const url of [...(named ? [named] : []), 'about:blank']) {
      const loaded = this.#loadOf(this.element);
      this.element.contentWindow?.location.replace(url);
      await loaded;
      if (this.element.contentDocument) return this.element.contentDocument;
    }
    throw new Error('the browser could not create a frame for it');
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
