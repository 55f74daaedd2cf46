import { keepImageFresh } from '../content/fallback-image.ts';
import { OVER_PICTURE_Z } from '../render/root-element.ts';
import { systemClock } from '../shared/clock.ts';
import type { FaultList } from '../shared/faults.ts';

export interface FallbackOptions {
  readonly url: string | undefined;
  readonly relayUrl: string | undefined;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
  onChange(): void;
}

/** The operator's own picture, for when there is nothing else. It is a plain element, and so needs no renderer. */
export class Fallback {
  readonly #parent: HTMLElement;
  readonly #options: FallbackOptions;
  #image: HTMLImageElement | undefined;
  #hasFailed = false;

  constructor(parent: HTMLElement, options: FallbackOptions) {
    const { url, relayUrl, signal } = options;
    this.#parent = parent;
    this.#options = options;
    if (!url) return;
    keepImageFresh(url, {
      clock: systemClock,
      signal,
      relayUrl,
      onImage: (blob) => void this.#load(blob).catch(() => this.#report('it cannot be decoded')),
      onTrouble: (trouble) => trouble && this.#report(trouble.reason),
    }).catch((error) => signal.aborted || this.#report(String(error)));
    signal.addEventListener('abort', () => this.#replaceImage(undefined));
  }

  get isShown(): boolean {
    return this.#image?.isConnected ?? false;
  }

  /** Its first download is under way. */
  get isPending(): boolean {
    return this.#options.url !== undefined && !this.#image && !this.#hasFailed;
  }

  show(isWanted: boolean): void {
    if (!isWanted) this.#image?.remove();
    else if (this.#image && !this.isShown) this.#parent.append(this.#image);
  }

  async #load(blob: Blob): Promise<void> {
    const { faults, signal, onChange } = this.#options;
    const { probeImage } = await import('../probe/image.ts');
    const image = new Image();
    image.alt = '';
    // Or it would come in a frame after the picture has gone.
    image.decoding = 'sync';
    image.style.cssText = `position: absolute; inset: 0; z-index: ${OVER_PICTURE_Z}; width: 100%; height: 100%; max-width: none;
      object-fit: contain; background: #000; pointer-events: none`;
    image.src = URL.createObjectURL(blob.slice(0, blob.size, (await probeImage(blob))?.mimeType));
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    if (signal.aborted) return;
    this.#replaceImage(image);
    faults.withdraw('fallback/unavailable');
    onChange();
  }

  #replaceImage(image: HTMLImageElement | undefined): void {
    const { isShown } = this;
    this.#image?.remove();
    this.#image = image;
    this.show(isShown);
  }

  #report(reason: string): void {
    const { url, faults } = this.#options;
    this.#hasFailed = true;
    faults.report({ code: 'fallback/unavailable', message: `The fallback ${url} cannot be shown: ${reason}` });
  }
}
