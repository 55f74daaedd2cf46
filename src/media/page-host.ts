import type { Size } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { type Medium, onRelease } from './medium.ts';
import { PageFrame } from './page-frame.ts';
import { checkPageServer, openWebPage } from './web-page.ts';
import type { WidgetHost } from './widget-host.ts';
import type { WidgetStorage } from './widget-storage.ts';

const MAX_NAME_CHARACTERS = 256;
/** This many signals from a preloaded page are kept until it plays. */
const MAX_EARLY_SIGNALS = 16;

/** An event from a page or widget: `notify(name)`, or the `detail` of signageOS's `sosEvent`. */
export type PageSignal = { readonly notify: string } | { readonly widget: string };

export interface PageHostOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** Called only while the page is playing. */
  readonly onSignal?: (signal: PageSignal) => void;
  /** A visitor has touched a widget or typed in it. In a web page, only the first touch can be detected. */
  readonly onInput?: () => void;
  /**
   * Web pages get none of the browser's cookies and storage, and what they store lasts only as long as the player's
   * page.
   */
  readonly isPrivate?: boolean;
}

export interface PageRequest {
  readonly url: string;
  readonly params: ReadonlyMap<string, string>;
  /** In CSS pixels. */
  readonly box: Size;
  /** The zip file, if it is a widget. */
  readonly archive?: Blob | undefined;
  /** The origins and URL prefixes that a web page may go to. Without them it may go anywhere. */
  readonly allowed?: readonly string[] | undefined;
}

/** Opens the web pages and widgets of one screen, and tracks which of them a visitor has used. */
export class PageHost {
  readonly #parent: HTMLElement;
  readonly #options: PageHostOptions;
  /** For each open frame, a function that loads its page again. */
  readonly #reloaders = new Set<() => Promise<void>>();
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
    this.#reloaders.add(open);
    onRelease(released, () => {
      this.#reloaders.delete(open);
      widget?.close();
    });

    await open();
    return {
      surface: { source: frame.element, isOpaque: true, released },
      playback: { follow: () => void signals.open(), hold: () => signals.close() },
    };
  }

  /**
   * If a visitor has used a page, clears the storage of the widgets that they used and reloads every page.
   * `needsReload` says that a private web page may still hold their cookies, which a browser keeps until the player's
   * own page is reloaded.
   */
  async forgetVisitor(): Promise<{ needsReload: boolean }> {
    const needsReload = this.#isWebPageTouched && this.#options.isPrivate === true;
    const emptied = [...this.#touchedStorages].map((storage) => storage.change(null, null));
    if (this.#isWebPageTouched || emptied.length > 0) {
      // A failure here is not a fault: the page has loaded before, and its next showing reports any.
      for (const open of this.#reloaders)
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

  /** Input in a page of another origin cannot be seen, but its taking the focus can. */
  #watchFocus({ element }: PageFrame, released: AbortSignal): void {
    const onBlur = () => {
      if (document.activeElement === element) {
        this.#isWebPageTouched = true;
        this.#options.onInput?.();
      }
    };
    window.addEventListener('blur', onBlur, { signal: released });
  }
}

/** Holds back a page's signals until the page plays. */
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
    // They are delivered later, because this is called in the middle of a step of the timeline.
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
