import type { CancelTimer, Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import { make } from './dom.ts';
import { keypad } from './keypad.ts';
import { onOpenGesture } from './open-gestures.ts';
import { PinLock } from './pin-lock.ts';
import { type StatusSource, statusView } from './status-view.ts';
import type { OverlayView } from './view.ts';
import './style.css';

/** The overlay closes after this long without input, so that it is never left over the playlist. */
const KEYPAD_SECONDS = 20;
const STATUS_SECONDS = 60;

/**
 * A dialog that shows the screen's status to a technician, behind a PIN if the site has one. The playlist plays on
 * beneath it.
 */
export class ServiceOverlay {
  readonly #player: StatusSource;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #lock: PinLock | undefined;
  readonly #dialog = make('dialog', { id: 'service', className: 'upright', ariaLabel: 'Service', tabIndex: -1 });
  readonly #countdown = make('span', { className: 'countdown' });
  #shown: { readonly view: OverlayView; readonly seconds: number } | undefined;
  #idleSeconds = 0;
  #stopTicking: CancelTimer | undefined;

  constructor(player: StatusSource, pin: string | number | null | undefined, clock: Clock, log: Log) {
    this.#player = player;
    this.#clock = clock;
    this.#log = log;
    this.#lock = `${pin ?? ''}` === '' ? undefined : new PinLock(`${pin}`);
    this.#dialog.addEventListener('close', () => this.#dialog.open || this.#close());
    for (const type of ['pointerdown', 'wheel']) this.#dialog.addEventListener(type, () => this.#stayOpen());
    document.body.append(this.#dialog);

    onOpenGesture(clock, () => (this.#shown ? this.#close() : this.#open()));
    addEventListener('keydown', (event) => this.#onKey(event), { capture: true });
  }

  #open(): void {
    const showStatus = () => this.#show(statusView(this.#player, this.#clock, this.#log), STATUS_SECONDS);
    this.#dialog.showModal();
    this.#stopTicking = this.#clock.every(1000, () => this.#tick());
    if (this.#lock) this.#show(keypad(this.#lock, this.#clock, showStatus), KEYPAD_SECONDS);
    else showStatus();
  }

  #close(): void {
    this.#stopTicking?.();
    this.#shown = undefined;
    this.#dialog.close();
    this.#dialog.replaceChildren();
  }

  #show(view: OverlayView, seconds: number): void {
    const icon = make('img', { src: 'icon.svg', alt: '' });
    const close = make('button', { onclick: () => this.#close() }, 'Close');
    const header = make('header', {}, make('p', { className: 'brand' }, icon, 'Service'), this.#countdown, close);
    this.#dialog.replaceChildren(make('div', { className: 'sheet' }, header, view.element));
    this.#dialog.focus();
    this.#shown = { view, seconds };
    this.#stayOpen();
    view.refresh();
  }

  #tick(): void {
    if (!this.#shown) return;
    if (++this.#idleSeconds >= this.#shown.seconds) return this.#close();
    this.#countdown.textContent = `Closes in ${this.#shown.seconds - this.#idleSeconds} s`;
    this.#shown.view.refresh();
  }

  #stayOpen(): void {
    this.#idleSeconds = 0;
    this.#countdown.textContent = `Closes in ${this.#shown?.seconds} s`;
  }

  /** While the overlay is open no key reaches the playlist, since typing a PIN must not fire its triggers. */
  #onKey(event: KeyboardEvent): void {
    if (!this.#shown) return;
    event.stopImmediatePropagation();
    this.#stayOpen();
    if (event.key === 'Escape') this.#close();
    else this.#shown.view.onKey?.(event);
  }
}
