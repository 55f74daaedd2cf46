import type { ReleaseFileInfo } from '../content/release-file-info.ts';
import type { ServerRequest } from '../content/server-request.ts';
import { eraseReleases } from '../offline/durable-store.ts';
import type { Drawing } from '../playback/drawing.ts';
import type { Presentation } from '../playback/presentation.ts';
import type { Play } from '../reporting/plays.ts';
import type { PlayerOptions } from '../settings/options.ts';
import type { Tests } from '../settings/value-types.ts';
import type { FaultCode, FaultRecord } from '../shared/faults.ts';
import type { Subscription } from '../smil/subscriptions.ts';
import type { Peers } from '../sync/peers.ts';
import type { Input } from '../timing/types.ts';
import { EventDispatcher } from './event-dispatcher.ts';
import type { PlayerEvents } from './events.ts';
import { createPlayerParts, type PlayerParts } from './parts.ts';
import type { Status } from './status.ts';
import { isBlank, statusOf } from './status-of.ts';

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
  readonly #events = new EventDispatcher((event) => this.dispatchEvent(event));
  readonly #parts: PlayerParts;
  #hasJoinedGroup = false;

  /** Options that have to be fetched may be given as a promise. */
  constructor(container: HTMLElement, options: PlayerOptions | Promise<PlayerOptions>) {
    super();
    if (!(container instanceof HTMLElement)) throw new TypeError('A Player needs an element to play in.');
    this.#parts = createPlayerParts(container, options, this.#events, this.signal);
  }

  /** What is playing, what is stored and what is wrong. `statuschange` says when to ask again. */
  status(): Status {
    return statusOf(this.#parts);
  }

  /** An `adapi:blankScreen` is playing. The picture is black, and the host may switch the display off. */
  get isBlank(): boolean {
    return isBlank(this.#parts);
  }

  /** What has gone wrong since it started, oldest first: the last 200 distinct faults. */
  faultHistory(): FaultRecord[] {
    return this.#parts.faultHistory.all;
  }

  /** Aborts when the player is destroyed. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** @internal The reports that the playlist's server asks for. `serveSubscriptions` sends them. */
  get subscriptions(): readonly Subscription[] {
    return this.#parts.content?.subscriptions ?? [];
  }

  /** @internal Fetches the playlist without waiting for its interval, for a server that says that it has changed. */
  pollNow(): void {
    this.#parts.content?.pollNow();
  }

  /** @internal The files of the release. */
  holdings(): ReleaseFileInfo[] {
    return this.#parts.content?.files ?? [];
  }

  /** @internal Makes a request in the way that the playlist is fetched: through the relay, with its credentials and agent. */
  async ask(url: string, request: ServerRequest): Promise<Response> {
    if (!this.#parts.content) throw new Error('there is no playlist');
    return this.#parts.content.request(url, request);
  }

  /** @internal Lists a fault in sending reports among the player's own, or with no message, withdraws it. */
  setFault(code: Extract<FaultCode, `reports/${string}`>, subject: string, message: string | undefined): void {
    if (message === undefined) this.#parts.faults.withdraw(code, subject);
    else this.#parts.faults.report({ code, message }, subject);
  }

  /** The plays under way, as they would stand if the player stopped now. Empty until something listens for plays. */
  currentPlays(): Play[] {
    return this.#parts.screen?.playTracker.current ?? [];
  }

  /** How smoothly it is drawing. That changes with every frame, and so is not part of `status()`. */
  async drawing(): Promise<Drawing | null> {
    const { drawingOf } = await import('../playback/drawing.ts');
    const { screen } = this.#parts;
    return screen ? drawingOf(screen.compositor, screen.playback.current) : null;
  }

  /** Resolves at the next item's end, within 10 s: the moment at which a reload is least noticed. */
  betweenItems(): Promise<void> {
    const { screen } = this.#parts;
    return new Promise((resolve) => (screen ? screen.playback.betweenItems(resolve) : resolve()));
  }

  /**
   * Raises the event that `begin="notify(name)"` waits for, and fires the trigger of that name. What it begins outlasts
   * updates and reloads.
   */
  notify(name: string): void {
    if (this.#parts.screen) this.#send({ notify: name });
    else this.#parts.notificationMemory.raise(name);
  }

  /** Ends whatever one of `status().notifications` has begun, on this screen. Returns false if it is not up. */
  clearNotification(name: string): boolean {
    return this.#parts.screen?.notifications.clear(name) ?? false;
  }

  /** Shares its triggers with these screens while it is in step with them, and plays its part in their failover. */
  joinGroup(peers: Peers): void {
    if (this.#hasJoinedGroup) throw new Error('A Player can join only one group.');
    this.#hasJoinedGroup = true;
    this.#parts.joinGroup(peers);
  }

  /** Begins the element with this id now, if its parent is playing. Returns false if that has had no effect. */
  beginElement(id: string): boolean {
    return this.#send({ begin: id });
  }

  /** Ends the element with this id now. Returns false if that has had no effect. */
  endElement(id: string): boolean {
    return this.#send({ end: id });
  }

  /** The time since the playlist's start, without pauses. */
  get currentTimeMs(): number {
    return Math.max(0, this.#presentation?.playhead.clockMs ?? 0);
  }

  /** True between `pause()` and `resume()`. */
  get isPaused(): boolean {
    return this.#presentation?.playhead.isPaused ?? false;
  }

  /** Holds the picture and the sound, until `resume()` or a new release. */
  pause(): void {
    this.#presentation?.control((playhead) => playhead.pause());
  }

  /** Goes on from where it was paused. Schedules catch up. */
  resume(): void {
    this.#presentation?.control((playhead) => playhead.resume());
  }

  /** Goes to a time since the playlist's start, or as a link would, to the element with an id. */
  seek(to: number | string): void {
    if (typeof to === 'string') this.#send({ link: to.replace(/^#/, '') });
    else if (Number.isFinite(to) && to >= 0) this.#presentation?.control((playhead) => playhead.seek(to));
    else throw new RangeError(`A Player cannot seek to ${to} ms.`);
  }

  /** Changes what `switch` and test attributes see, such as `{ systemLanguage: 'de' }`. It plays on from where it is. */
  setTests(tests: Tests): void {
    this.#parts.tests.set(tests);
  }

  /** Counts against the `idle` setting as a touch would: for input that the player cannot see. */
  noteActivity(): void {
    this.#parts.screen?.idleTimer.noteActivity();
  }

  /** A copy of the picture, upright, and no larger than `maxPx` either way. Web pages are grey. Null at first. */
  capture(maxPx = Infinity): HTMLCanvasElement | null {
    return this.#parts.screen?.compositor.capture(maxPx) ?? null;
  }

  /** Removes every stored release of this origin. Reload the page afterwards, which downloads everything again. */
  clearCache(): Promise<void> {
    return eraseReleases(this.#parts.clock.device);
  }

  /** Stops playing and downloading, and empties the element. What is stored stays. */
  destroy(): void {
    this.#lifetime.abort();
  }

  override addEventListener<Type extends keyof PlayerEvents>(
    type: Type,
    listener: (event: PlayerEvents[Type]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  override addEventListener(...given: Parameters<EventTarget['addEventListener']>): void;
  override addEventListener(type: string, listener: unknown, options?: AddEventListenerOptions | boolean): void {
    this.#events.noteListener(type);
    this.#presentation?.playhead.timeline.recordEvents(this.#events.areTimingEventsWanted);
    super.addEventListener(type, listener as EventListener, options);
  }

  get #presentation(): Presentation | undefined {
    return this.#parts.screen?.playback.current;
  }

  #send(input: Input): boolean {
    return this.#parts.screen?.inputs.send(input) ?? false;
  }
}
