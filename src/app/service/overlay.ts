import type { Player } from '../../index.ts';
import { make } from './dom.ts';
import { keypad } from './keypad.ts';
import { onOpenGesture } from './open-gestures.ts';
import { PinLock } from './pin-lock.ts';
import { report } from './report.ts';
import './style.css';

/** Without input for this long it closes, so that it is never left over the programme. */
const KEYPAD_SECONDS = 20;
const REPORT_SECONDS = 60;

export interface OverlayView {
  readonly element: HTMLElement;
  /** Called at once, and then every second. */
  refresh(): void;
  onKey?(event: KeyboardEvent): void;
}

/** Tells whoever stands at the screen how it is doing. The programme plays on beneath it. */
export class ServiceOverlay {
  readonly #player: Player;
  readonly #lock: PinLock | undefined;
  readonly #dialog = make('dialog', { id: 'service', className: 'upright', ariaLabel: 'Service', tabIndex: -1 });
  readonly #countdown = make('span', { className: 'countdown' });
  #shown: { readonly view: OverlayView; readonly seconds: number } | undefined;
  #quietSeconds = 0;
  #ticks: ReturnType<typeof setInterval> | undefined;

  constructor(player: Player, pin: string | number | null | undefined) {
    this.#player = player;
    this.#lock = `${pin ?? ''}` === '' ? undefined : new PinLock(`${pin}`);
    this.#dialog.addEventListener('close', () => this.#dialog.open || this.#close());
    for (const type of ['pointerdown', 'wheel']) this.#dialog.addEventListener(type, () => this.#stayOpen());
    document.body.append(this.#dialog);

    onOpenGesture(() => (this.#shown ? this.#close() : this.#open()));
    addEventListener('keydown', (event) => this.#onKey(event), { capture: true });
  }

  #open(): void {
    const showReport = () => this.#show(report(this.#player), REPORT_SECONDS);
    this.#dialog.showModal();
    this.#ticks = setInterval(() => this.#tick(), 1000);
    if (this.#lock) this.#show(keypad(this.#lock, showReport), KEYPAD_SECONDS);
    else showReport();
  }

  #close(): void {
    clearInterval(this.#ticks);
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
    if (++this.#quietSeconds >= this.#shown.seconds) return this.#close();
    this.#countdown.textContent = `Closes in ${this.#shown.seconds - this.#quietSeconds} s`;
    this.#shown.view.refresh();
  }

  #stayOpen(): void {
    this.#quietSeconds = 0;
    this.#countdown.textContent = `Closes in ${this.#shown?.seconds} s`;
  }

  /** The playlist hears no key while it is open: a PIN must not work its triggers. */
  #onKey(event: KeyboardEvent): void {
    if (!this.#shown) return;
    event.stopImmediatePropagation();
    this.#stayOpen();
    if (event.key === 'Escape') this.#close();
    else this.#shown.view.onKey?.(event);
  }
}
