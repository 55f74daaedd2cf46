import type { Size } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { type Medium, onRelease } from './medium.ts';
import { PageFrame } from './page-frame.ts';
import { checkPageServer, openWebPage } from './web-page.ts';
import type { WidgetHost } from './widget-host.ts';
import type { WidgetStorage } from './widget-storage.ts';

const MAX_NAME_CHARACTERS = 256;
/** Of what a page says while it is loaded ahead, this much is passed on when its time comes. */
const MAX_EARLY_SIGNALS = 16;

/** What a page or a widget raises: `notify(name)`, or the `detail` of signageOS's `sosEvent`. */
export type PageSignal = { readonly notify: string } | { readonly widget: string };

export interface PageHostOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** From a page that is playing. */
  readonly onSignal?: (signal: PageSignal) => void;
  /** A visitor has touched a widget or typed in it. Of a web page, only the first touch is seen. */
  readonly onInput?: () => void;
  /** Web pages get none of the browser's cookies and storage, and what they store ends with the player's page. */
  readonly isPrivate?: boolean;
}

export interface PageRequest {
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
export class PageHost {
  readonly #parent: HTMLElement;
  readonly #options: PageHostOptions;
  /** How to open each open frame afresh. */
  readonly #openers = new Set<() => Promise<void>>();
  readonly #touchedStorages = new Set<WidgetStorage>();
  #isWebPageTouched = false;

  constructor(parent: HTMLElement, options: PageHostOptions) {
    this.#parent = parent;
    this.#options = options;
  }

  async load(request: PageRequest, released: AbortSignal): Promise<Medium> {
    const { url, box, archive, allowed } = request;
    const finalUrl = archive ? url : await checkPageServer(url, released);
    const signals = new SignalBuffer((signal) => this.#options.onSignal?.(signal));
    const widget = archive && (await this.#widgetOf(request, archive, signals));
    released.throwIfAborted();

    const frame = new PageFrame(this.#parent, box, released, (event) => {
      if (isName(event.data?.notify)) signals.pass({ notify: event.data.notify });
      else void widget?.receive(event);
    });
    const { clock, log, isPrivate = false } = this.#options;
    const options = { url, finalUrl, allowed, isCredentialless: isPrivate, clock, log };
    const open = () => widget?.open(frame) ?? openWebPage(frame, options);
    if (!widget) this.#watchFocus(frame, released);
    this.#openers.add(open);
    onRelease(released, () => {
      this.#openers.delete(open);
      widget?.close();
    });

    await open();
    return {
      surface: { source: frame.element, isOpaque: true, released },
      playback: { follow: () => void signals.open(), hold: () => signals.close() },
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
      for (const open of this.#openers)
        open().catch((error) => this.#options.log.warn('Could not reopen a page.', error));
      window.focus();
    }
    this.#touchedStorages.clear();
    this.#isWebPageTouched = false;
    await Promise.all(emptied);
    return { needsReload };
  }

  async #widgetOf({ url, params }: PageRequest, archive: Blob, signals: SignalBuffer): Promise<WidgetHost> {
    const { WidgetHost } = await import('./widget-host.ts');
    const { clock, log } = this.#options;
    return new WidgetHost(
      { url, archive, params, clock, log },
      {
        onTrigger: (data) => isName(data) && signals.pass({ widget: data }),
        onInput: (storage) => {
          this.#touchedStorages.add(storage);
          this.#options.onInput?.();
        },
      },
    );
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
class SignalBuffer {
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
