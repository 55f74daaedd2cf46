import { ContentManager, NO_CONTENT } from '../content/content-manager.ts';
import type { ReleaseFileInfo } from '../content/release-file-info.ts';
import type { ServerRequest } from '../content/server-request.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import { eraseReleases } from '../offline/durable-store.ts';
import type { Drawing } from '../playback/drawing.ts';
import type { Presentation } from '../playback/presentation.ts';
import { TestValues } from '../playback/test-values.ts';
import type { Play } from '../reporting/plays.ts';
import type { PlayerOptions } from '../settings/options.ts';
import { type Settings, settingsOf } from '../settings/resolve.ts';
import type { Tests } from '../settings/value-types.ts';
import { systemClock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { type FaultCode, FaultHistory, FaultList, type FaultRecord, messageOf } from '../shared/faults.ts';
import { createPageLog } from '../shared/log.ts';
import { objectionToWindow } from '../smil/layout.ts';
import type { Subscription } from '../smil/subscriptions.ts';
import { CorrectedClock } from '../sync/corrected-clock.ts';
import type { Peers } from '../sync/peers.ts';
import { isTimingEvent, type PlayerEvents } from './events.ts';
import type { Status } from './status.ts';
import type { Theatre } from './theatre.ts';

/** With one of these and nothing on the screen, nothing is on its way either. */
const STOPPERS: readonly FaultCode[] = ['playlist/none', 'playlist/unreachable', 'playlist/unreadable', 'player/error'];
/** A clock that is further out has been set so, to see what plays then. */
const MAX_UNASKED_CORRECTION_MS = 86_400_000;

/**
 * Plays a SMIL playlist in an element of the page, filling it. It starts at once, and never throws for a bad playlist,
 * file or network: those are in `status().faults`. `PlayerEvents` lists what it fires.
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
  readonly #clock = new CorrectedClock(this.#faults);
  readonly #tests: TestValues;
  #settings: Settings | undefined;
  #supplier: ContentManager | undefined;
  #theatre: Theatre | undefined;
  #peers: Peers | undefined;
  #keepsTime = false;
  #isPageStored = false;
  #isWatched = false;
  #isWitnessed = false;
  #isAnnouncing = false;
  #announced = '';
  #wasBlank = false;

  /** Options that have to be fetched may be given as a promise. */
  constructor(container: HTMLElement, options: PlayerOptions | Promise<PlayerOptions>) {
    super();
    if (!(container instanceof HTMLElement)) throw new TypeError('A Player needs an element to play in.');
    this.#faults.recordIn(this.#history);
    this.#tests = new TestValues({
      container,
      faults: this.#faults,
      signal: this.#lifetime.signal,
      onChange: () => void this.#theatre?.navigation.reread('if tests choose differently'),
    });
    Promise.resolve(options)
      .then((given) => this.#run(container, given))
      .catch(this.#crash);
  }

  /** What is playing, what is stored and what is wrong. `statuschange` says when to ask again. */
  status(): Status {
    const library = this.#onScreen?.library;
    const anchorEpochMs = this.#onScreen?.playhead.anchorEpochMs;
    const fallbackShown = this.#theatre?.fallback.isShown ?? false;
    return {
      state: fallbackShown || this.#isStuck ? 'fallback' : library ? 'playing' : 'loading',
      fallbackShown,
      offlineReady: this.#isPageStored && library?.isDurable === true && !this.#theatre?.fallback.isPending,
      renderer: this.#theatre?.stage.rendererName ?? null,
      playing: (this.#onScreen?.items ?? []).map((item) => ({
        ...item,
        src: item.src && withoutCredentials(item.src),
      })),
      faults: [...this.#faults.all, ...(library?.faults.all ?? [])],
      ...(this.#supplier?.status ?? NO_CONTENT),
      playerId: this.#settings?.playback.playerId ?? null,
      playerName: this.#settings?.playback.playerName ?? null,
      timeZone: this.#settings?.playback.timeZone ?? null,
      anchor: anchorEpochMs === undefined ? null : new Date(anchorEpochMs).toJSON(),
      clockOffsetMs: this.#clock.offsetMs ?? null,
    };
  }

  /** An `adapi:blankScreen` is playing. The picture is black, and the host may switch the display off. */
  get isBlank(): boolean {
    return this.#onScreen?.isBlank ?? false;
  }

  /** What has gone wrong since it started, oldest first: the last 200 distinct faults. */
  faultHistory(): FaultRecord[] {
    return this.#history.all;
  }

  /** Aborts when it is destroyed. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** @internal What the playlist's server asks to be told. `serveSubscriptions` tells it. */
  get subscriptions(): readonly Subscription[] {
    return this.#supplier?.subscriptions ?? [];
  }

  /** @internal The files of the release. */
  holdings(): ReleaseFileInfo[] {
    return this.#supplier?.files ?? [];
  }

  /** @internal Makes a request as it would for the playlist: through the relay, and with its credentials and agent. */
  async ask(url: string, errand: ServerRequest): Promise<Response> {
    if (!this.#supplier) throw new Error('there is no playlist');
    return this.#supplier.request(url, errand);
  }

  /** @internal Lists a fault in sending reports among the player's own, or with no message, withdraws it. */
  setFault(code: Extract<FaultCode, `reports/${string}`>, subject: string, message: string | undefined): void {
    if (message === undefined) this.#faults.withdraw(code, subject);
    else this.#faults.report({ code, message }, subject);
  }

  /** The plays under way, as they would stand if the player stopped now. Empty until something listens for plays. */
  currentPlays(): Play[] {
    return this.#theatre?.witness.current ?? [];
  }

  /** How well the picture keeps up. It changes with every frame, and so is no part of `status()`. */
  async drawing(): Promise<Drawing | null> {
    const { drawingOf } = await import('../playback/drawing.ts');
    return this.#theatre ? drawingOf(this.#theatre.stage, this.#onScreen) : null;
  }

  /** Resolves at the next item's end, within 10 s: the moment at which a reload is least noticed. */
  betweenItems(): Promise<void> {
    return new Promise((resolve) => (this.#theatre ? this.#theatre.director.betweenItems(resolve) : resolve()));
  }

  /** Raises the event that `begin="notify(name)"` waits for, and fires the trigger of that name. */
  notify(name: string): void {
    this.#onScreen?.input({ notify: name });
  }

  /** Shares its triggers with these screens while it is in step with them, and plays its part in their failover. */
  joinGroup(peers: Peers): void {
    if (this.#peers) throw new Error('A Player can join only one group.');
    this.#peers = peers;
    this.#theatre?.join(peers).catch(this.#crash);
  }

  /** Begins the element with this id now, if its parent is playing. Returns false if that has had no effect. */
  beginElement(id: string): boolean {
    return this.#onScreen?.input({ begin: id }) ?? false;
  }

  /** Ends the element with this id now. Returns false if that has had no effect. */
  endElement(id: string): boolean {
    return this.#onScreen?.input({ end: id }) ?? false;
  }

  /** The time since the playlist's start, without pauses. */
  get currentTimeMs(): number {
    return Math.max(0, this.#onScreen?.playhead.clockMs ?? 0);
  }

  /** Between `pause()` and `resume()`. */
  get isPaused(): boolean {
    return this.#onScreen?.playhead.isPaused ?? false;
  }

  /** Holds the picture and the sound, until `resume()` or a new release. */
  pause(): void {
    this.#onScreen?.control((playhead) => playhead.pause());
  }

  /** Goes on from where it was paused. Schedules catch up. */
  resume(): void {
    this.#onScreen?.control((playhead) => playhead.resume());
  }

  /** Goes to a time since the playlist's start, or as a link would, to the element with an id. */
  seek(to: number | string): void {
    if (typeof to === 'string') this.#onScreen?.input({ link: to.replace(/^#/, '') });
    else if (Number.isFinite(to) && to >= 0) this.#onScreen?.control((playhead) => playhead.seek(to));
    else throw new RangeError(`A Player cannot seek to ${to} ms.`);
  }

  /** Changes what `switch` and test attributes see, such as `{ systemLanguage: 'de' }`. It plays on from where it is. */
  setTests(tests: Tests): void {
    this.#tests.set(tests);
  }

  /** Counts against the `idle` setting as a touch would: for input that the player cannot see. */
  noteActivity(): void {
    this.#theatre?.visitor.noteActivity();
  }

  /** A copy of the picture, upright, and no larger than `maxPx` either way. Web pages are grey. Null at first. */
  capture(maxPx = Infinity): HTMLCanvasElement | null {
    return this.#theatre?.stage.capture(maxPx) ?? null;
  }

  /** Removes every stored release of this origin. Reload the page afterwards, which fetches all again. */
  clearCache(): Promise<void> {
    return eraseReleases(systemClock);
  }

  /** Stops playing and downloading, and empties the element. What is stored stays. */
  destroy(): void {
    this.#lifetime.abort();
    this.#theatre = undefined;
  }

  override addEventListener<Type extends keyof PlayerEvents>(
    type: Type,
    listener: (event: PlayerEvents[Type]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  override addEventListener(...given: Parameters<EventTarget['addEventListener']>): void;
  override addEventListener(type: string, listener: unknown, options?: AddEventListenerOptions | boolean): void {
    // The timeline keeps these only for a listener, since it can skip over more without them.
    this.#isWatched ||= isTimingEvent(type);
    this.#onScreen?.playhead.timeline.recordEvents(this.#isWatched);
    this.#isWitnessed ||= type === 'playbegin' || type === 'playend';
    super.addEventListener(type, listener as EventListener, options);
  }

  get #onScreen(): Presentation | undefined {
    return this.#theatre?.director.onScreen;
  }

  get #isStuck(): boolean {
    return this.#onScreen?.library.hasNothingToPlay ?? this.#faults.all.some(({ code }) => STOPPERS.includes(code));
  }

  async #run(container: HTMLElement, options: PlayerOptions): Promise<void> {
    void this.#awaitPage(options.pageStored);
    const settings = settingsOf(options, (name, message) =>
      this.#faults.report({ code: 'player/bad-setting', message }, name),
    );
    this.#settings = settings;
    this.#tests.preset(settings.tests, settings.view.rotate);
    this.#keepTime(settings, settings.playback.anchorEpochMs !== undefined);

    const theatre = this.#openTheatre(container, settings);
    const content = settings.playlistUrl && this.#runContent(settings.playlistUrl, settings, theatre);
    if (!content) this.#faults.report({ code: 'playlist/none', message: 'No playlist was given' });
    await Promise.all([theatre, content]);
  }

  async #openTheatre(container: HTMLElement, settings: Settings): Promise<Theatre> {
    const { Theatre } = await import('./theatre.ts');
    this.#theatre = await Theatre.create({
      container,
      settings,
      sound: this.#sound,
      tests: this.#tests,
      faults: this.#faults,
      now: this.#clock.now,
      clockRate: this.#clock.rate,
      signal: this.#lifetime.signal,
      isWatched: () => this.#isWatched,
      isWitnessed: () => this.#isWitnessed,
      onChange: () => this.#announce(),
      onEvent: (event) => this.dispatchEvent(event),
    });
    if (this.#peers) this.#theatre.join(this.#peers).catch(this.#crash);
    return this.#theatre;
  }

  #keepTime({ timeSourceUrl, defaultTimeSourceUrl }: Settings, isInStep: boolean): void {
    const url = timeSourceUrl ?? (isInStep ? defaultTimeSourceUrl : undefined);
    if (!url || this.#keepsTime) return;
    this.#keepsTime = true;
    const { signal } = this;
    const maxOffsetMs = timeSourceUrl ? Infinity : MAX_UNASKED_CORRECTION_MS;
    const onTrouble = (message: string | undefined) => {
      if (message && timeSourceUrl) this.#faults.report({ code: 'clock/no-source', message });
      else this.#faults.withdraw('clock/no-source');
    };
    const onChange = () => {
      this.#clock.review();
      this.#theatre?.director.refresh();
    };
    import('../sync/timekeeper.ts')
      .then(({ Timekeeper }) => {
        if (!signal.aborted) this.#clock.keeper = new Timekeeper({ url, maxOffsetMs, signal, onTrouble, onChange });
      })
      .catch(this.#crash);
  }

  #runContent(playlistUrl: string, settings: Settings, theatre: Promise<Theatre>): Promise<void> {
    const { relayUrl, dialect, playback, view } = settings;
    this.#supplier = new ContentManager({
      settings: {
        playlistUrl,
        relayUrl,
        dialect,
        identity: playback,
        isAnchored: playback.anchorEpochMs !== undefined,
      },
      clock: systemClock,
      timeOfDay: Object.assign(this.#clock, { epochMs: this.#clock.now }),
      faults: this.#faults,
      log: createPageLog(settings.logLevel),
      signal: this.#lifetime.signal,
    });
    this.#supplier.addEventListener('change', () => this.#announce());
    return this.#supplier.run({
      play: (playlists, document) => {
        const { faults } = playlists.files;
        faults.recordIn(this.#history);
        this.#keepTime(settings, document.isSynced);
        const message = objectionToWindow(document.layout, view.window);
        if (message) faults.report({ code: 'player/bad-setting', message });
        return theatre.then(({ navigation }) => navigation.open(playlists, document)).catch(this.#crash);
      },
      betweenItems: (callback) => (this.#theatre ? this.#theatre.director.betweenItems(callback) : callback()),
      reread: () => void theatre.then(({ navigation }) => navigation.reread('always')).catch(this.#crash),
      environment: () => this.#tests.environment,
    });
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

  #onSoundChange(): void {
    const message = 'Playing muted: the browser forbids sound until the page is touched';
    if (this.#sound.isBlocked) this.#faults.report({ code: 'sound/blocked', message });
    else this.#faults.withdraw('sound/blocked');
    this.#theatre?.director.refresh();
  }

  readonly #crash = (error: unknown): void => {
    if (!this.#lifetime.signal.aborted) this.#faults.report({ code: 'player/error', message: messageOf(error) });
  };

  /** Afterwards, so that a listener never finds the player half-way through a step. */
  #announce(): void {
    if (this.#isAnnouncing) return;
    this.#isAnnouncing = true;
    queueMicrotask(() => {
      this.#isAnnouncing = false;
      if (this.#lifetime.signal.aborted) return;
      this.#theatre?.update({ isStuck: this.#isStuck });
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
