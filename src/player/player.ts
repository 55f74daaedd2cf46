import { Pages } from '../media/pages.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import type { Progress } from '../offline/progress.ts';
import type { Stage } from '../render/stage.ts';
import type { Trouble } from '../render/studio.ts';
import type { Item } from '../scene/types.ts';
import type { Environment } from '../smil/content-control.ts';
import { objectionToWindow } from '../smil/layout.ts';
import { Clock } from './clock-check.ts';
import { Director } from './director.ts';
import { type Fault, type FaultCode, FaultHistory, FaultList, type FaultRecord, messageOf } from './faults.ts';
import { Navigation } from './navigation.ts';
import { type PlayerOptions, type Settings, settingsOf } from './options.ts';
import { Programme } from './programme.ts';
import { NO_SUPPLY, Supplier, type SupplyStatus } from './supplier.ts';

export interface Status extends SupplyStatus {
  /** `fallback` means that there is nothing to play, and `faults` says why. */
  readonly state: 'loading' | 'playing' | 'fallback';
  /** A restart with no network would play this release. */
  readonly offlineReady: boolean;
  /** Null for the first moments, until one is chosen. */
  readonly renderer: 'webgl' | 'canvas' | null;
  readonly playing: readonly Item[];
  readonly faults: readonly Fault[];
  /** Of a first download; otherwise null. */
  readonly progress: Progress | null;
  readonly playerId: string | null;
  /** The zone in which schedules are read. */
  readonly timeZone: string | null;
  /** How far the server's clock is ahead of the device's. */
  readonly clockOffsetMs: number | null;
}

/** With one of these and nothing on the screen, nothing is on its way either. */
const STOPPERS: readonly FaultCode[] = ['playlist/none', 'playlist/unreachable', 'playlist/unreadable', 'player/error'];

/**
 * Plays a SMIL playlist in an element of the page, filling it. It starts at once, and never throws for a bad playlist,
 * file or network: those are in `status().faults`. Fires `statuschange` when `status()` has changed, and
 * `blankchange` when `isBlank` has.
 *
 * @example
 * const player = new Player(document.querySelector('#screen'), { playlist: 'menu.smil', tz: 'Europe/Berlin' });
 * player.addEventListener('statuschange', () => console.log(player.status().playing));
 */
export class Player extends EventTarget {
  readonly #lifetime = new AbortController();
  readonly #faults = new FaultList(() => this.#announce());
  readonly #sound = new SoundPolicy(() => this.#onSoundChange(), this.#lifetime.signal);
  readonly #history = new FaultHistory();
  readonly #clock = new Clock(this.#faults);
  #settings: Settings | undefined;
  #supplier: Supplier | undefined;
  #director: Director | undefined;
  #stage: Stage | undefined;
  #progress: Progress | undefined;
  #isPageStored = false;
  #announced = '';
  #wasBlank = false;

  /** Options that have to be fetched may be given as a promise. */
  constructor(container: HTMLElement, options: PlayerOptions | Promise<PlayerOptions>) {
    super();
    if (!(container instanceof HTMLElement)) throw new TypeError('A Player needs an element to play in.');
    this.#faults.recordIn(this.#history);
    document.addEventListener('visibilitychange', () => this.#director?.refresh(), { signal: this.#lifetime.signal });
    Promise.resolve(options)
      .then((given) => this.#run(container, given))
      .catch((error) => this.#crash(error));
  }

  status(): Status {
    const library = this.#director?.onScreen?.library;
    const playing = this.#director?.onScreen?.items ?? [];
    const faults = [...this.#faults.all, ...(library?.faults.all ?? [])];
    const isStuck = library ? library.isBarren : faults.some(({ code }) => STOPPERS.includes(code));

    return {
      state: isStuck ? 'fallback' : library ? 'playing' : 'loading',
      offlineReady: this.#isPageStored && library?.isDurable === true,
      renderer: this.#stage?.rendererName ?? null,
      playing,
      faults,
      progress: this.#progress ?? null,
      ...(this.#supplier?.status ?? NO_SUPPLY),
      playerId: this.#settings?.playback.playerId ?? null,
      timeZone: this.#settings?.playback.timeZone ?? null,
      clockOffsetMs: this.#clock.offsetMs ?? null,
    };
  }

  /** An `adapi:blankScreen` is playing. The picture is black, and the host may switch the display off. */
  get isBlank(): boolean {
    return this.#director?.onScreen?.isBlank ?? false;
  }

  /** What has gone wrong since it started, oldest first: the last 200 distinct faults. */
  faultHistory(): FaultRecord[] {
    return this.#history.all;
  }

  /** Resolves at the next item's end, within 10 s: the moment at which a reload is least noticed. */
  betweenItems(): Promise<void> {
    return new Promise((resolve) => (this.#director ? this.#director.betweenItems(resolve) : resolve()));
  }

  /** Raises the event that `begin="notify(name)"` waits for. */
  notify(name: string): void {
    this.#director?.onScreen?.input({ notify: name });
  }

  /** Stops playing and downloading, and empties the element. What is stored stays. */
  destroy(): void {
    this.#lifetime.abort();
    this.#director?.destroy();
    this.#stage?.destroy();
    this.#stage = undefined;
  }

  async #run(container: HTMLElement, options: PlayerOptions): Promise<void> {
    void this.#awaitPage(options.pageStored);
    const settings = settingsOf(options, (name, message) =>
      this.#faults.report({ code: 'player/bad-setting', message }, name),
    );
    this.#settings = settings;
    const { playlistUrl, relayUrl, dialect, playback } = settings;
    if (!playlistUrl) return this.#faults.report({ code: 'playlist/none', message: 'No playlist was given' });

    // The renderer loads and starts while the playlist is being read.
    const navigation = this.#createNavigation(container, settings);
    this.#supplier = new Supplier({
      playlistUrl,
      relayUrl,
      identity: playback,
      clock: this.#clock,
      dialect,
      isAnchored: playback.anchorEpochMs !== undefined,
      faults: this.#faults,
      signal: this.#lifetime.signal,
      play: (document, library, playlist) => {
        library.faults.recordIn(this.#history);
        const message = objectionToWindow(document.layout, settings.view.window);
        if (message) library.faults.report({ code: 'player/bad-setting', message });
        return navigation
          .then((ready) => ready.open(new Programme(playlist, library), document))
          .catch((error) => this.#crash(error));
      },
      betweenItems: (callback) => (this.#director ? this.#director.betweenItems(callback) : callback()),
      replay: () => void navigation.then((ready) => ready.reread()).catch((error) => this.#crash(error)),
      environment: () => this.#environment(),
      onChange: () => this.#announce(),
      onProgress: (progress) => {
        this.#progress = progress;
        this.#announce();
      },
    });
    await Promise.all([navigation, this.#supplier.run()]);
  }

  async #awaitPage(pageStored: Promise<unknown> | undefined): Promise<void> {
    try {
      await pageStored;
      this.#isPageStored = true;
      this.#announce();
    } catch (error) {
      const message = `The page itself cannot be stored: ${messageOf(error)}`;
      this.#faults.report({ code: 'storage/unavailable', message }, 'page');
    }
  }

  async #createNavigation(container: HTMLElement, settings: Settings): Promise<Navigation> {
    const { renderer, view, playback, dialect } = settings;
    const { Stage } = await import('../render/stage.ts');
    const stage = await Stage.create(container, {
      renderer,
      ...view,
      onResize: () => this.#director?.refresh(),
      onTrouble: (trouble) => this.#onRenderTrouble(trouble),
    });
    if (this.#lifetime.signal.aborted) stage.destroy();
    this.#lifetime.signal.throwIfAborted();
    this.#stage = stage;
    const onChange = () => this.#announce();
    const pages = new Pages(stage.pageParent, {
      onSignal: (signal) => 'notify' in signal && this.notify(signal.notify),
    });
    this.#director = new Director({ stage, pages, sound: this.#sound, faults: this.#faults, onChange });
    const reading = () => ({ dialect, environment: this.#environment() });
    return new Navigation({ director: this.#director, playback: { ...playback, now: this.#clock.now }, reading });
  }

  #environment(): Environment {
    return { screenWidth: screen.width, screenHeight: screen.height, languages: [...navigator.languages] };
  }

  #onRenderTrouble(trouble: Trouble | undefined): void {
    for (const { code } of this.#faults.all) if (code.startsWith('render/')) this.#faults.withdraw(code);
    if (trouble) this.#faults.report(trouble);
  }

  #onSoundChange(): void {
    const message = 'Playing muted: the browser forbids sound until the page is touched';
    if (this.#sound.isBlocked) this.#faults.report({ code: 'sound/blocked', message });
    else this.#faults.withdraw('sound/blocked');
    this.#director?.refresh();
  }

  #crash(error: unknown): void {
    if (!this.#lifetime.signal.aborted) this.#faults.report({ code: 'player/error', message: messageOf(error) });
  }

  /** Afterwards, so that a listener never finds the player half-way through a step. */
  #announce(): void {
    queueMicrotask(() => {
      if (this.#lifetime.signal.aborted) return;
      if (this.isBlank !== this.#wasBlank) {
        this.#wasBlank = this.isBlank;
        this.dispatchEvent(new Event('blankchange'));
      }
      // These two move with every poll.
      const status = JSON.stringify({ ...this.status(), checkedAt: null, clockOffsetMs: null });
      if (status === this.#announced) return;
      this.#announced = status;
      this.dispatchEvent(new Event('statuschange'));
    });
  }
}
