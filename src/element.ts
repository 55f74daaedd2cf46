// The entry `placard-player/element`. Importing it defines `<placard-player>`.

import type { PlayerEvents } from './player/events.ts';
import { Player } from './player/player.ts';
import type { PlayerOptions } from './settings/options.ts';

const asWritten = (text: string) => text;

/** Each attribute gives the option of its name. The player checks the values. */
const ATTRIBUTES: Record<string, (text: string) => unknown> = {
  playlist: asWritten,
  tz: asWritten,
  dialect: asWritten,
  once: () => true,
  seed: Number,
  renderer: asWritten,
  scale: asWritten,
  rotate: asWritten,
  crop: asWritten,
  window: asWritten,
  anchor: asWritten,
  'time-source': asWritten,
  fallback: asWritten,
  idle: asWritten,
  allow: (text) => text.match(/\S+/g) ?? [],
  'player-id': asWritten,
  'player-name': asWritten,
};

const EVENTS = Object.keys({
  statuschange: true,
  blankchange: true,
  beginEvent: true,
  endEvent: true,
  repeatEvent: true,
  playbegin: true,
  playend: true,
  idle: true,
} satisfies Record<keyof PlayerEvents, true>);

/**
 * Plays while it is in a document, starts afresh when an attribute changes, and fires its player's events.
 *
 * @example
 * <placard-player playlist="menu.smil" tz="Europe/Berlin"></placard-player>
 */
export class PlacardPlayerElement extends HTMLElement {
  static readonly observedAttributes: readonly string[] = Object.keys(ATTRIBUTES);

  #player: Player | null = null;

  constructor() {
    super();
    // The picture stays in the light DOM, where the player can see the focus. The shadow only gives a default size.
    const shadow = this.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(':host { display: block; aspect-ratio: 16 / 9 } :host([hidden]) { display: none }');
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(document.createElement('slot'));
  }

  /** Null outside a document, and another one after an attribute has changed. */
  get player(): Player | null {
    if (this.isConnected) this.#player ??= this.#start();
    return this.#player;
  }

  connectedCallback(): void {
    this.#startSoon();
  }

  disconnectedCallback(): void {
    this.#stop();
  }

  attributeChangedCallback(_name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    this.#stop();
    this.#startSoon();
  }

  override addEventListener<Type extends keyof PlayerEvents>(
    type: Type,
    listener: (event: PlayerEvents[Type]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  override addEventListener<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  override addEventListener(...given: Parameters<EventTarget['addEventListener']>): void;
  override addEventListener(type: string, listener: unknown, options?: AddEventListenerOptions | boolean): void {
    super.addEventListener(type, listener as EventListener, options);
  }

  /** Attributes that are set one after another make one player. */
  #startSoon(): void {
    queueMicrotask(() => this.player);
  }

  #start(): Player {
    const options: Record<string, unknown> = { playlist: '' };
    for (const [name, read] of Object.entries(ATTRIBUTES)) {
      const text = this.getAttribute(name);
      if (text !== null) options[name.replace(/-(.)/, (_, letter) => letter.toUpperCase())] = read(text);
    }
    const player = new Player(this, options as unknown as PlayerOptions);
    for (const type of EVENTS) {
      player.addEventListener(type, (event) =>
        this.dispatchEvent(event instanceof CustomEvent ? new CustomEvent(type, event) : new Event(type)),
      );
    }
    return player;
  }

  #stop(): void {
    this.#player?.destroy();
    this.#player = null;
  }
}

if (!customElements.get('placard-player')) customElements.define('placard-player', PlacardPlayerElement);

declare global {
  interface HTMLElementTagNameMap {
    'placard-player': PlacardPlayerElement;
  }
}
