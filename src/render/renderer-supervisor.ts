import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import type { Backend, RendererName } from './backend.ts';
import { createBackend } from './create-backend.ts';
import { RendererInstance, type RendererObserver } from './renderer-instance.ts';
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

export interface SupervisorOptions {
  readonly clock: Clock;
  readonly log: Log;
  readonly onVideoFrame: OnVideoFrame;
  /** The easel is another one, or has been wiped. */
  onBlank(): void;
  /** Undefined once all is well again. */
  onFault(fault: RenderFault | undefined): void;
}

/**
 * Keeps a working easel on the screen. When one loses its context or throws, a plain canvas stands in at once, until
 * the context comes back or, failing that, a new easel has been made.
 */
export class RendererSupervisor {
  readonly #parent: HTMLElement;
  readonly #options: SupervisorOptions;
  readonly #chosen: RendererName;
  readonly #events: RendererObserver;
  #main: RendererInstance;
  #temporary: RendererInstance | undefined;
  /** Set while the main easel is out of order. */
  #outage: { readonly cancelTimer: CancelTimer } | undefined;
  #replacedAtMs: number[] = [];

  constructor(parent: HTMLElement, backend: Backend, options: SupervisorOptions) {
    const message = 'The browser took the graphics context away';
    this.#parent = parent;
    this.#options = options;
    this.#events = {
      onVideoFrame: options.onVideoFrame,
      onLoss: (renderer) => this.#breakDown(renderer, { code: 'render/context-lost', message }),
      onRestore: (renderer) => (renderer === this.#main ? this.#recover() : options.onBlank()),
    };
    this.#main = new RendererInstance(backend, this.#events, options.log);
    this.#chosen = this.#main.name;
    parent.append(this.#main.element);
  }

  get rendererName(): RendererName {
    return (this.#temporary ?? this.#main).name;
  }

  get textureCount(): number {
    return this.#main.textureCount + (this.#temporary?.textureCount ?? 0);
  }

  get maxImagePx(): number {
    return this.#main.maxImagePx;
  }

  /** False if there is no easel to do it on just now, or if the work threw. */
  use(work: (renderer: RendererInstance) => void): boolean {
    const renderer = this.#outage ? this.#temporary : this.#main;
    if (!renderer) return false;
    try {
      work(renderer);
      return true;
    } catch (error) {
      this.#options.log.error('Painting failed.', error);
      this.#breakDown(renderer, { code: 'render/failed', message: `Painting failed: ${error}` });
      return false;
    }
  }

  destroy(): void {
    this.#endOutage();
    this.#main.destroy();
  }

  #breakDown(renderer: RendererInstance, fault: RenderFault): void {
    if (this.#outage || renderer !== this.#main) return;
    this.#beginOutage();
    // Chromium paints a lost canvas white.
    if (fault.code === 'render/context-lost') renderer.element.style.visibility = 'hidden';
    this.#options.onFault(fault);
    void this.#make('canvas', (temporary) => {
      this.#temporary = temporary;
      renderer.element.style.visibility = 'hidden';
      this.#options.onBlank();
    });
  }

  #replace(): void {
    const nowMs = this.#options.clock.monotonicMs();
    const withinHour = this.#replacedAtMs.filter((atMs) => nowMs - atMs < HOUR_MS);
    this.#replacedAtMs = [...withinHour.slice(-MAX_REPLACEMENTS), nowMs];
    this.#beginOutage();
    void this.#make(this.#replacedAtMs.length > MAX_REPLACEMENTS ? 'canvas' : this.#chosen, (fresh) => {
      this.#main.destroy();
      this.#main = fresh;
      this.#recover();
    });
  }

  /** Hands a new easel on only if it is still wanted. If none can be made, the outage's timer tries again. */
  async #make(name: RendererName, take: (renderer: RendererInstance) => void): Promise<void> {
    const outage = this.#outage;
    const { log } = this.#options;
    const backend = await createBackend(name, log).catch((error) => log.warn('Could not start a renderer.', error));
    if (!backend) return;
    if (outage !== this.#outage) return backend.destroy();
    const renderer = new RendererInstance(backend, this.#events, log);
    this.#parent.append(renderer.element);
    take(renderer);
  }

  #recover(): void {
    this.#endOutage();
    this.#main.element.style.visibility = '';
    const message = 'WebGL keeps failing, so the canvas renderer draws in its place';
    this.#options.onFault(this.#main.name === this.#chosen ? undefined : { code: 'render/degraded', message });
    this.#options.onBlank();
  }

  #beginOutage(): void {
    this.#outage = { cancelTimer: this.#options.clock.after(PATIENCE_MS, () => this.#replace()) };
  }

  #endOutage(): void {
    this.#outage?.cancelTimer();
    this.#outage = undefined;
    this.#temporary?.destroy();
    this.#temporary = undefined;
  }
}
