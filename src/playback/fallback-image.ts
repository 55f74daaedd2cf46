import { keepImageFresh } from '../content/fallback-image.ts';
import { OVER_PICTURE_Z } from '../render/root-element.ts';
import type { Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import type { FaultList } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';

export interface FallbackImageOptions {
  readonly fallbackUrl: string | undefined;
  readonly relayUrl: string | undefined;
  readonly clock: Clock;
  readonly log: Log;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
}

/** Shows the operator's picture when there is nothing to play. It is a plain `<img>`, so it works without a renderer. */
export class FallbackImage {
  /** Emits when an image has been loaded. */
  readonly changes = new Emitter();
  readonly #parent: HTMLElement;
  readonly #options: FallbackImageOptions;
  #image: HTMLImageElement | undefined;
  #isWanted = false;
  #hasFailed = false;

  constructor(parent: HTMLElement, options: FallbackImageOptions) {
    const { fallbackUrl: url, relayUrl, clock, log, signal } = options;
    this.#parent = parent;
    this.#options = options;
    if (!url) return;
    const onError = (reason: string, error: unknown) => {
      if (signal.aborted) return;
      log.warn('Loading the fallback image failed.', error);
      this.#report(reason);
    };
    keepImageFresh(url, {
      clock,
      signal,
      relayUrl,
      onImage: (blob) => void this.#load(blob).catch((error) => onError('it cannot be decoded', error)),
      onTrouble: (trouble) => trouble && this.#report(trouble.reason),
    }).catch((error) => onError(String(error), error));
    signal.addEventListener('abort', () => this.#replaceImage(undefined));
  }

  get isShown(): boolean {
    return this.#image?.isConnected ?? false;
  }

  /** Its first download is under way. */
  get isPending(): boolean {
    return this.#options.fallbackUrl !== undefined && !this.#image && !this.#hasFailed;
  }

  /** A wanted image is shown as soon as it has loaded. */
  setWanted(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (!isWanted) this.#image?.remove();
    else if (this.#image && !this.isShown) this.#parent.append(this.#image);
  }

  async #load(blob: Blob): Promise<void> {
    const { faults, signal } = this.#options;
    const { probeImage } = await import('../probe/image.ts');
    const image = new Image();
    image.alt = '';
    // Otherwise it would appear one frame after the playlist's picture has gone.
    image.decoding = 'sync';
    image.style.cssText = `position: absolute; inset: 0; z-index: ${OVER_PICTURE_Z}; width: 100%; height: 100%; max-width: none;
      object-fit: contain; background: #000; pointer-events: none`;
    image.src = URL.createObjectURL(blob.slice(0, blob.size, (await probeImage(blob))?.mimeType));
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    if (signal.aborted) return;
    this.#replaceImage(image);
    faults.withdraw('fallback/unavailable');
    this.changes.emit();
  }

  #replaceImage(image: HTMLImageElement | undefined): void {
    this.#image?.remove();
    this.#image = image;
    this.setWanted(this.#isWanted);
  }

  #report(reason: string): void {
    const { fallbackUrl: url, faults } = this.#options;
    this.#hasFailed = true;
    faults.report({ code: 'fallback/unavailable', message: `The fallback ${url} cannot be shown: ${reason}` });
  }
}
