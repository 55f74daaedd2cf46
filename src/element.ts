// The entry `placard-player/element`. Importing it defines `<placard-player>`.

import type { PlayerEvents } from './player/events.ts';
import { Player } from './player/player.ts';
import type { PlayerOptions } from './settings/options.ts';
import { SETTING_LIST } from './settings/table.ts';
import { SWITCH } from './settings/value-types.ts';

/** The settings by their attributes: `player-id` gives `playerId`. */
const ATTRIBUTES = new Map(
  SETTING_LIST.filter(({ group, lacksAttribute }) => group !== 'page' && !lacksAttribute).map((setting) => [
    setting.name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
    setting,
  ]),
);

/** A server that renders a page imports this module too, and has no DOM. */
const BaseElement: typeof HTMLElement = globalThis.HTMLElement ?? Object;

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
export class PlacardPlayerElement extends BaseElement {
  static readonly observedAttributes: readonly string[] = [...ATTRIBUTES.keys()];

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
    for (const [attribute, { name, type, isList }] of ATTRIBUTES) {
      const text = this.getAttribute(attribute);
      if (text === null) continue;
      // As in HTML, a switch is on wherever it is written. The player checks the other values.
      options[name] = type === SWITCH || (isList ? text.split(/\s+/) : text);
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

if (globalThis.customElements && !customElements.get('placard-player'))
  customElements.define('placard-player', PlacardPlayerElement);

declare global {
  interface HTMLElementTagNameMap {
    'placard-player': PlacardPlayerElement;
  }
}
