/**
 * Tracks whether the browser blocks sound, as it may until someone touches the page. Only trying to play reveals it.
 */
export class SoundPolicy {
  readonly #onChange: () => void;
  #isBlocked = false;

  constructor(onChange: () => void, signal: AbortSignal) {
    this.#onChange = onChange;
    for (const gesture of ['pointerup', 'keydown']) {
      document.addEventListener(gesture, () => this.#set(false), { capture: true, signal });
    }
  }

  get isBlocked(): boolean {
    return this.#isBlocked;
  }

  /** To be called when the browser has refused to play something aloud. */
  noteBlocked(): void {
    this.#set(true);
  }

  #set(isBlocked: boolean): void {
    if (isBlocked === this.#isBlocked) return;
    this.#isBlocked = isBlocked;
    this.#onChange();
  }
}
