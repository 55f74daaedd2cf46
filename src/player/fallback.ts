import { onRelease } from '../media/medium.ts';

/** The operator's own picture, for when there is nothing else. It is a plain element, and so needs no renderer. */
export class Fallback {
  readonly #parent: HTMLElement;
  #image: HTMLImageElement | undefined;
  #isWanted = false;

  constructor(parent: HTMLElement, released: AbortSignal) {
    this.#parent = parent;
    onRelease(released, () => this.#replaceImage(undefined));
  }

  get isShown(): boolean {
    return this.#isWanted && this.#image !== undefined;
  }

  /** Rejects if it is no image, and the last one then stays. */
  async load(blob: Blob): Promise<void> {
    const image = new Image();
    image.alt = '';
    image.decoding = 'sync';
    image.style.cssText = `position: absolute; inset: 0; z-index: 1; width: 100%; height: 100%; max-width: none;
      object-fit: contain; background: #000; pointer-events: none`;
    image.src = URL.createObjectURL(blob);
    try {
      await image.decode();
    } finally {
      URL.revokeObjectURL(image.src);
    }
    this.#replaceImage(image);
  }

  show(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (!isWanted) this.#image?.remove();
    else if (this.#image && !this.#image.isConnected) this.#parent.append(this.#image);
  }

  #replaceImage(image: HTMLImageElement | undefined): void {
    this.#image?.remove();
    this.#image = image;
    this.show(this.#isWanted);
  }
}
