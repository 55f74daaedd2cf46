import { Easel, type EaselObserver } from './easel.ts';
import type { Output, RendererName } from './output.ts';
import { createOutput } from './renderer.ts';
import type { OnVideoFrame } from './textures.ts';

/** How long a lost context has to come back. */
const PATIENCE_MS = 3000;
/** WebGL that has had to be replaced this often within the hour is given up. */
const MAX_REPLACEMENTS = 3;
const HOUR_MS = 3_600_000;

/** Why the picture is not being drawn in the way that was chosen. */
export interface RenderFault {
  readonly code: 'render/context-lost' | 'render/failed' | 'render/degraded';
  readonly message: string;
}

export interface StudioObserver {
  readonly onVideoFrame: OnVideoFrame;
  /** The easel is another one, or has been wiped. */
  onBlank(): void;
  /** Undefined once all is well again. */
  onTrouble(trouble: RenderFault | undefined): void;
}

/**
 * Keeps a working easel on the screen. When one loses its context or throws, a plain canvas stands in at once, until
 * the context comes back or, failing that, a new easel has been made.
 */
export class Studio {
  readonly #parent: HTMLElement;
  readonly #observer: StudioObserver;
  readonly #chosen: RendererName;
  readonly #events: EaselObserver;
  #main: Easel;
  #standIn: Easel | undefined;
  /** Set while the main easel is out of order. */
  #outage: { readonly timer: ReturnType<typeof setTimeout> } | undefined;
  #replacedAtMs: number[] = [];

  constructor(parent: HTMLElement, output: Output, observer: StudioObserver) {
    const message = 'The browser took the graphics context away';
    this.#parent = parent;
    this.#observer = observer;
    this.#events = {
      onVideoFrame: observer.onVideoFrame,
      onLoss: (easel) => this.#breakDown(easel, { code: 'render/context-lost', message }),
      onRestore: (easel) => (easel === this.#main ? this.#recover() : observer.onBlank()),
    };
    this.#main = new Easel(output, this.#events);
    this.#chosen = this.#main.name;
    parent.append(this.#main.element);
  }

  get rendererName(): RendererName {
    return (this.#standIn ?? this.#main).name;
  }

  get textureCount(): number {
    return this.#main.textureCount + (this.#standIn?.textureCount ?? 0);
  }

  get maxImagePx(): number {
    return this.#main.maxImagePx;
  }

  /** False if there is no easel to do it on just now, or if the work threw. */
  use(work: (easel: Easel) => void): boolean {
    const easel = this.#outage ? this.#standIn : this.#main;
    if (!easel) return false;
    try {
      work(easel);
      return true;
    } catch (error) {
      this.#breakDown(easel, { code: 'render/failed', message: `Painting failed: ${error}` });
      return false;
    }
  }

  destroy(): void {
    this.#endOutage();
    this.#main.destroy();
  }

  #breakDown(easel: Easel, trouble: RenderFault): void {
    if (this.#outage || easel !== this.#main) return;
    this.#outage = { timer: setTimeout(() => this.#replace(), PATIENCE_MS) };
    // Chromium paints a lost canvas white.
    if (trouble.code === 'render/context-lost') easel.element.style.visibility = 'hidden';
    this.#observer.onTrouble(trouble);
    void this.#make('canvas', (standIn) => {
      this.#standIn = standIn;
      easel.element.style.visibility = 'hidden';
      this.#observer.onBlank();
    });
  }

  #replace(): void {
    const nowMs = performance.now();
    this.#replacedAtMs = [...this.#replacedAtMs.filter((atMs) => nowMs - atMs < HOUR_MS), nowMs].slice(
      -MAX_REPLACEMENTS - 1,
    );
    this.#outage = { timer: setTimeout(() => this.#replace(), PATIENCE_MS) };
    void this.#make(this.#replacedAtMs.length > MAX_REPLACEMENTS ? 'canvas' : this.#chosen, (fresh) => {
      this.#main.destroy();
      this.#main = fresh;
      this.#recover();
    });
  }

  /** Hands a new easel on only if it is still wanted. If none can be made, the outage's timer tries again. */
  async #make(name: RendererName, take: (easel: Easel) => void): Promise<void> {
    const outage = this.#outage;
    const output = await createOutput(name).catch(() => undefined);
    if (!output || outage !== this.#outage) return output?.destroy();
    const easel = new Easel(output, this.#events);
    this.#parent.append(easel.element);
    take(easel);
  }

  #recover(): void {
    this.#endOutage();
    this.#main.element.style.visibility = '';
    const message = 'WebGL keeps failing, so the canvas renderer draws in its place';
    this.#observer.onTrouble(this.#main.name === this.#chosen ? undefined : { code: 'render/degraded', message });
    this.#observer.onBlank();
  }

  #endOutage(): void {
    clearTimeout(this.#outage?.timer);
    this.#outage = undefined;
    this.#standIn?.destroy();
    this.#standIn = undefined;
  }
}
