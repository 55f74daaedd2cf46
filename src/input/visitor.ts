import type { PageHost } from '../media/page-host.ts';
import type { HandoverController } from '../playback/handover-controller.ts';
import type { ScreenReaderOutput } from '../playback/screen-reader-output.ts';
import type { TestValues } from '../playback/test-values.ts';
import type { Compositor } from '../render/compositor.ts';
import { isAllowed } from '../settings/allow-list.ts';
import type { Settings } from '../settings/resolve.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';
import type { Link } from '../smil/links.ts';
import { Excursion } from './excursion.ts';
import { Focus } from './focus.ts';
import { IdleTimer } from './idle.ts';
import { listenToKeys } from './keyboard.ts';
import type { Navigation } from './navigation.ts';
import { Pointer } from './pointer.ts';

export interface VisitorOptions {
  readonly container: HTMLElement;
  readonly stage: Compositor;
  readonly pages: PageHost;
  readonly director: HandoverController;
  readonly navigation: Navigation;
  readonly narrator: ScreenReaderOutput;
  readonly tests: TestValues;
  readonly kiosk: Settings['kiosk'];
  readonly faults: FaultList;
  readonly signal: AbortSignal;
  /** The screen is back at its start. With `needsReload`, a web page may still hold the visitor's cookies. */
  onIdle(detail: { needsReload: boolean }): void;
}

/** Whoever stands at the screen: their touches and keys, where their links lead, and their walking away. */
export class Visitor {
  readonly #options: VisitorOptions;
  readonly #focus: Focus;
  readonly #pointer: Pointer;
  readonly #excursion: Excursion;
  readonly #idle: IdleTimer;

  constructor(options: VisitorOptions) {
    const { container, stage, pages, director, narrator, kiosk, signal } = options;
    const presentation = () => (this.#excursion.isOpen ? undefined : director.onScreen);
    const onKey = () => this.noteActivity();
    this.#options = options;
    this.#idle = new IdleTimer(kiosk.idleMs, () => void this.#forget(), signal);
    this.#excursion = new Excursion({ parent: stage.pageParent, pages, allowed: kiosk.allowances.map(String) });
    this.#focus = new Focus(stage, narrator, presentation);
    this.#pointer = new Pointer({ stage, presentation, signal, onPress: (order) => this.#focus.touch(order) });
    listenToKeys({ container, focus: this.#focus, presentation, onKey, goBack: () => this.#goBack(), signal });
    for (const type of ['pointerdown', 'pointermove', 'wheel']) {
      container.addEventListener(type, onKey, { signal, passive: true });
    }
    signal.addEventListener('abort', () => this.#excursion.close());
  }

  /** An outside page lies over the playlist. */
  get isAway(): boolean {
    return this.#excursion.isOpen;
  }

  noteActivity(): void {
    this.#idle.noteActivity();
  }

  /** After each change of the picture. */
  update(): void {
    const { onScreen } = this.#options.director;
    if (onScreen) this.#excursion.liesOver(onScreen);
    for (const { link } of onScreen?.playhead.timeline.takeLinks() ?? []) this.#follow(link);
    this.#pointer.update();
    this.#focus.update();
  }

  #follow(link: Link): void {
    const { navigation, tests } = this.#options;
    const { destination } = link;
    if (destination.type === 'settings') tests.choose(destination.values);
    if (destination.type === 'playlist') void navigation.follow(link, destination.source.url, destination.id);
    if (destination.type === 'address') void this.#visit(destination.url, link);
  }

  async #visit(url: string, link: Link): Promise<void> {
    const { director, kiosk, faults } = this.#options;
    const about = { src: url, ...link.location };
    if (!isAllowed(url, kiosk.allowances)) {
      const message = `${url} is not opened: the setting "allow" does not name it`;
      return faults.report({ code: 'link/refused', message, ...about });
    }
    try {
      if (director.onScreen) await this.#excursion.open(url, link, director.onScreen);
      faults.withdraw('link/failed', url);
    } catch (error) {
      faults.report({ code: 'link/failed', message: `${url} cannot be opened: ${messageOf(error)}`, ...about });
    }
  }

  #goBack(): boolean {
    const { navigation } = this.#options;
    if (this.#excursion.isOpen) this.#excursion.close();
    else if (navigation.canGoBack) void navigation.back();
    else return false;
    return true;
  }

  async #forget(): Promise<void> {
    const { navigation, tests, pages, onIdle } = this.#options;
    this.#excursion.close();
    this.#focus.clear();
    tests.forgetVisitor();
    const [outcome] = await Promise.all([pages.forgetVisitor(), navigation.restart()]);
    onIdle(outcome);
  }
}
