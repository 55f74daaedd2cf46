import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import type { Backend, RendererName } from './backend.ts';
import { createBackend } from './create-backend.ts';
import { RendererInstance, type RendererObserver } from './renderer-instance.ts';
import type { OnVideoFrame } from './textures.ts';

/** How long a failed renderer has to recover before it is replaced. */
const RECOVERY_TIMEOUT_MS = 3000;
/** WebGL is abandoned for the canvas once it has been replaced this often within an hour. */
const MAX_REPLACEMENTS = 3;
const HOUR_MS = 3_600_000;

/** Why the picture is not being drawn in the way that was chosen. */
export interface RenderFault {
  readonly code: 'render/context-lost' | 'render/failed' | 'render/degraded';
  readonly message: string;
}

const CONTEXT_LOST: RenderFault = {
  code: 'render/context-lost',
  message: 'The browser took the graphics context away. A temporary canvas is used until it is back or replaced',
};
const DEGRADED: RenderFault = {
  code: 'render/degraded',
  message:
    'WebGL keeps failing, so the canvas renderer draws instead. Update the graphics driver, or set renderer=canvas',
};

export interface SupervisorOptions {
  readonly clock: Clock;
  readonly log: Log;
  readonly onVideoFrame: OnVideoFrame;
  /** The canvas is blank or new, and must be painted in full. */
  onBlank(): void;
  /** Called with undefined once the fault is over. */
  onFault(fault: RenderFault | undefined): void;
}

/**
 * Keeps a working renderer on the screen. When the main one loses its context or throws, a temporary canvas renderer
 * takes over at once, until the context comes back or a new main renderer has been made.
 */
export class RendererSupervisor {
  readonly #parent: HTMLElement;
  readonly #options: SupervisorOptions;
  readonly #chosen: RendererName;
  readonly #events: RendererObserver;
  #main: RendererInstance;
  #temporary: RendererInstance | undefined;
  /** Set while the main renderer is out of order. */
  #outage: { readonly cancelTimer: CancelTimer } | undefined;
  #replacedAtMs: number[] = [];

  constructor(parent: HTMLElement, backend: Backend, options: SupervisorOptions) {
    this.#parent = parent;
    this.#options = options;
    this.#events = {
      onVideoFrame: options.onVideoFrame,
      onLoss: (renderer) => this.#onFailure(renderer, CONTEXT_LOST),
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

  /** Runs `work` on the current renderer. Returns false if there is none just now, or if the work threw. */
  use(work: (renderer: RendererInstance) => void): boolean {
    const renderer = this.#outage ? this.#temporary : this.#main;
    if (!renderer) return false;
    try {
      work(renderer);
      return true;
    } catch (error) {
      // The temporary renderer may throw the same in every frame.
      if (!this.#outage) this.#options.log.error('Painting failed.', error);
      this.#onFailure(renderer, { code: 'render/failed', message: `Painting failed: ${error}` });
      return false;
    }
  }

  destroy(): void {
    this.#endOutage();
    this.#main.destroy();
  }

  #onFailure(renderer: RendererInstance, fault: RenderFault): void {
    if (this.#outage || renderer !== this.#main) return;
    this.#beginOutage();
    // Chromium paints a lost canvas white.
    if (fault.code === 'render/context-lost') renderer.element.style.visibility = 'hidden';
    this.#options.onFault(fault);
    void this.#create('canvas', (temporary) => {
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
    void this.#create(this.#replacedAtMs.length > MAX_REPLACEMENTS ? 'canvas' : this.#chosen, (fresh) => {
      this.#main.destroy();
      this.#main = fresh;
      this.#recover();
    });
  }

  /** Passes a new renderer to `take`, unless the outage has ended. On failure, the outage's timer tries again. */
  async #create(name: RendererName, take: (renderer: RendererInstance) => void): Promise<void> {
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
    this.#options.onFault(this.#main.name === this.#chosen ? undefined : DEGRADED);
    this.#options.onBlank();
  }

  #beginOutage(): void {
    this.#outage = { cancelTimer: this.#options.clock.after(RECOVERY_TIMEOUT_MS, () => this.#replace()) };
  }

  #endOutage(): void {
    this.#outage?.cancelTimer();
    this.#outage = undefined;
    this.#temporary?.destroy();
    this.#temporary = undefined;
  }
}
