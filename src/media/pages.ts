import type { Size } from '../scene/types.ts';
import { type Medium, onRelease } from './medium.ts';
import { knock, openWebPage } from './page.ts';
import { PageFrame } from './page-frame.ts';
import type { WidgetStorage } from './page-storage.ts';
import type { Widget } from './page-widget.ts';

const MAX_NAME_CHARACTERS = 256;
/** Of what a page says while it is loaded ahead, this much is passed on when its time comes. */
const MAX_EARLY_SIGNALS = 16;

/** What a page or a widget raises: `notify(name)`, or the `detail` of signageOS's `sosEvent`. */
export type PageSignal = { readonly notify: string } | { readonly widget: string };

export interface PagesOptions {
  /** From a page that is playing. */
  readonly onSignal?: (signal: PageSignal) => void;
  /** A visitor has touched a widget or typed in it. Of a web page, only the first touch is seen. */
  readonly onInput?: () => void;
  /** Web pages get none of the browser's cookies and storage, and what they store ends with the player's page. */
  readonly isPrivate?: boolean;
}

export interface PageOrder {
  readonly url: string;
  readonly params: ReadonlyMap<string, string>;
  /** In CSS pixels. */
  readonly box: Size;
  /** Of a widget. */
  readonly archive?: Blob | undefined;
  /** The origins and URL prefixes that a web page may go to. Without them it may go anywhere. */
  readonly allowed?: readonly string[] | undefined;
}

/** Opens the web pages and widgets of one screen, and knows what a visitor has done to them. */
export class Pages {
  readonly #parent: HTMLElement;
  readonly #options: PagesOptions;
  /** How to open each open frame afresh. */
  readonly #openers = new Set<() => Promise<void>>();
  readonly #touchedStorages = new Set<WidgetStorage>();
  #isWebPageTouched = false;

  constructor(parent: HTMLElement, options: PagesOptions = {}) {
    this.#parent = parent;
    this.#options = options;
  }

  async load(order: PageOrder, released: AbortSignal): Promise<Medium> {
    const { url, box, archive, allowed } = order;
    const finalUrl = archive ? url : await knock(url, released);
    const gate = new Gate((signal) => this.#options.onSignal?.(signal));
    const widget = archive && (await this.#widgetOf(order, archive, gate));
    released.throwIfAborted();

    const frame = new PageFrame(this.#parent, box, released, (event) => {
      if (isName(event.data?.notify)) gate.pass({ notify: event.data.notify });
      else void widget?.receive(event);
    });
    const visit = { url, finalUrl, allowed, isCredentialless: this.#options.isPrivate ?? false };
    const open = () => widget?.open(frame) ?? openWebPage(frame, visit);
    if (!widget) this.#watchFocus(frame, released);
    this.#openers.add(open);
    onRelease(released, () => {
      this.#openers.delete(open);
      widget?.close();
    });

    await open();
    return {
      surface: { source: frame.element, isOpaque: true, released },
      playback: { follow: () => void gate.open(), hold: () => gate.close() },
    };
  }

  /**
   * If a visitor has been in a page, empties the storage of the widgets that they used and opens every page afresh.
   * `needsReload` says that a private web page may still hold their cookies: a browser keeps those until the
   * player's own page is loaded again.
   */
  async forgetVisitor(): Promise<{ needsReload: boolean }> {
    const needsReload = this.#isWebPageTouched && this.#options.isPrivate === true;
    const emptied = [...this.#touchedStorages].map((storage) => storage.change(null, null));
    if (this.#isWebPageTouched || emptied.length > 0) {
      // It has loaded once, and its next showing reports any fault.
      for (const open of this.#openers) open().catch(() => {});
      window.focus();
    }
    this.#touchedStorages.clear();
    this.#isWebPageTouched = false;
    await Promise.all(emptied);
    return { needsReload };
  }

  async #widgetOf({ url, params }: PageOrder, archive: Blob, gate: Gate): Promise<Widget> {
    const { Widget } = await import('./page-widget.ts');
    return new Widget(url, archive, params, {
      onTrigger: (data) => isName(data) && gate.pass({ widget: data }),
      onInput: (storage) => {
        this.#touchedStorages.add(storage);
        this.#options.onInput?.();
      },
    });
  }

  /** A page of another origin hides its input, but not that it has the focus. */
  #watchFocus({ element }: PageFrame, released: AbortSignal): void {
    const look = () => {
      if (document.activeElement === element) {
        this.#isWebPageTouched = true;
        this.#options.onInput?.();
      }
    };
    window.addEventListener('blur', look, { signal: released });
  }
}

/** Holds back what a page says until it plays. */
class Gate {
  readonly #deliver: (signal: PageSignal) => void;
  #waiting: PageSignal[] | undefined = [];

  constructor(deliver: (signal: PageSignal) => void) {
    this.#deliver = deliver;
  }

  pass(signal: PageSignal): void {
    if (!this.#waiting) this.#deliver(signal);
    else if (this.#waiting.length < MAX_EARLY_SIGNALS) this.#waiting.push(signal);
  }

  open(): void {
    // Afterwards: this is called in the middle of a step of the timeline.
    for (const signal of this.#waiting ?? []) queueMicrotask(() => this.#deliver(signal));
    this.#waiting = undefined;
  }

  close(): void {
    this.#waiting ??= [];
  }
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '' && value.length <= MAX_NAME_CHARACTERS;
}
