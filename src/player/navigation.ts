import type { Document } from '../smil/document.ts';
import type { Director, Handover } from './director.ts';
import { Playhead, type PlayheadOptions } from './playhead.ts';
import type { Programme, Reading } from './programme.ts';

/** A playlist that the screen has come by. */
interface Stop {
  readonly url: string;
  readonly playhead: Playhead;
}

export interface NavigationOptions {
  readonly director: Director;
  readonly playback: Omit<PlayheadOptions, 'library'>;
  reading(): Reading;
}

/** Which playlist of the release is on the screen, and the way back from it. */
export class Navigation {
  readonly #options: NavigationOptions;
  #programme: Programme | undefined;
  /** From the main playlist to the one that is playing. */
  #trail: readonly Stop[] = [];
  /** Reading takes a while, and of several requests the last one counts. */
  #turn = 0;

  constructor(options: NavigationOptions) {
    this.#options = options;
  }

  /** Plays a release from its top. Resolves once it has the screen, or has been overtaken. */
  open(programme: Programme, known: Document): Promise<void> {
    this.#programme = programme;
    this.#trail = [];
    programme.library.addEventListener('files', () => {
      const document = this.#trail.at(-1)?.playhead.timeline.document;
      if (programme === this.#programme && document && programme.hasOutgrown(document)) void this.reread();
    });
    return this.#go([], programme.mainUrl, { when: 'between items', known });
  }

  /** Back to the top of the main playlist. */
  restart(): Promise<void> {
    return this.#go([], this.#programme?.mainUrl, { when: 'now' });
  }

  /** Reads the playlist again, since a test value has changed, and goes on from where it is. */
  reread(): Promise<void> {
    const last = this.#trail.at(-1);
    return last ? this.#return(this.#trail.slice(0, -1), last) : this.restart();
  }

  #return(trail: readonly Stop[], { url, playhead }: Stop): Promise<void> {
    return this.#go(trail, url, { when: 'now', from: playhead });
  }

  async #go(
    trail: readonly Stop[],
    url: string | undefined,
    { when, known, from }: { when: Handover; known?: Document; from?: Playhead },
  ): Promise<void> {
    const { director, playback, reading } = this.#options;
    const programme = this.#programme;
    if (!programme || url === undefined) return;
    const turn = ++this.#turn;
    const document = await programme.documentOf(url, reading(), known);
    if (!document || turn !== this.#turn) return;

    const { library } = programme;
    const playhead = new Playhead(document, { ...playback, library }, from);
    this.#trail = [...trail, { url, playhead }];
    return director.present(playhead, library, when);
  }
}
