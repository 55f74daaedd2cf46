import type { ReadingOptions, ReleasePlaylists } from '../content/release-playlists.ts';
import type { Handover, HandoverController } from '../playback/handover-controller.ts';
import { Playhead, type PlayheadOptions } from '../playback/playhead.ts';
import type { Document } from '../smil/document.ts';
import type { Link } from '../smil/links.ts';

/** Two playlists that open each other as they load must not spin. */
const SHORTEST_STAY_MS = 1000;

/** A playlist that the screen has come by. */
interface Stop {
  readonly url: string;
  /** The link that led to it. The main playlist has none. */
  readonly link?: Link | undefined;
  readonly playhead: Playhead;
}

interface Move {
  readonly when?: Handover;
  /** The playlist, where it has just been read. */
  readonly known?: Document;
  /** To go on from there, rather than start. */
  readonly from?: Playhead | undefined;
  /** Sets the new playhead up, or with false, calls the move off. */
  readonly prepare?: (playhead: Playhead) => boolean | undefined;
}

export interface NavigationOptions {
  readonly director: HandoverController;
  readonly playback: Omit<PlayheadOptions, 'mediaFacts'>;
  reading(): ReadingOptions;
  /** A move has failed, and the screen stays as it was. No move rejects. */
  onError(error: unknown): void;
}

/** Which playlist of the release is on the screen, and the way back from it. */
export class Navigation {
  readonly #options: NavigationOptions;
  #programme: ReleasePlaylists | undefined;
  /** From the main playlist to the one that is playing. */
  #trail: readonly Stop[] = [];
  /** Moves are made in turn, each from where the last one led. */
  #moves: Promise<unknown> = Promise.resolve();
  #isRereadQueued = false;
  #isLeaving = false;
  #movedAtMs = -Infinity;

  constructor(options: NavigationOptions) {
    this.#options = options;
  }

  /** Plays a release from its top. Resolves once it has the screen, or has been overtaken. */
  async open(programme: ReleasePlaylists, known: Document): Promise<void> {
    programme.files.contents.addEventListener('update', () => {
      const playhead = this.#trail.at(-1)?.playhead;
      if (programme !== this.#programme || !playhead) return;
      // A screen in step must be where it would be had it always had these files.
      if (playhead.isInStep || programme.hasOutgrown(playhead.timeline.document)) void this.reread('always');
    });
    await this.#inTurn(() => {
      this.#programme = programme;
      return this.#go([], { url: programme.mainUrl }, { when: 'between items', known });
    });
  }

  /** Back to the top of the main playlist. */
  async restart(): Promise<void> {
    await this.#inTurn(() => this.#go([], this.#trail[0]));
  }

  /** Reads the playlist again and goes on from where it is. */
  async reread(when: 'always' | 'if tests choose differently'): Promise<void> {
    if (when !== 'always' && this.#isRereadQueued) return;
    this.#isRereadQueued = true;
    await this.#inTurn(async () => {
      this.#isRereadQueued = false;
      const last = this.#trail.at(-1);
      if (!last) return undefined;
      const { document } = last.playhead.timeline;
      const prepare = ({ timeline }: Playhead) =>
        when === 'always' || timeline.document.selection !== document.selection;
      return this.#go(this.#trail.slice(0, -1), last, { from: last.playhead, prepare });
    });
  }

  /** Plays a linked playlist once, and then comes back. One that is on the way back starts again there. */
  follow(link: Link, url: string, id: string | undefined): Promise<void> {
    return this.#leave(async () => {
      if (link.actuate === 'onLoad') await delay(this.#movedAtMs + SHORTEST_STAY_MS - performance.now());
      const source = this.#trail.at(-1)?.playhead;
      const known = this.#trail.findIndex((stop) => stop.url === url);
      const trail = known < 0 ? this.#trail : this.#trail.slice(0, known);
      return this.#go(trail, this.#trail[known] ?? { url, link }, {
        prepare(playhead) {
          if (link.sourcePlaystate !== 'play') source?.pause();
          if (id !== undefined) playhead.input({ link: id });
          if (link.destinationPlaystate === 'pause') playhead.pause('until an input');
        },
      });
    });
  }

  get canGoBack(): boolean {
    return this.#trail.length > 1;
  }

  back(): Promise<void> {
    return this.#leave(async () => {
      const [source, destination] = this.#trail.slice(-2);
      if (!source || !destination) return undefined;
      const from = destination.link?.sourcePlaystate === 'stop' ? undefined : source.playhead;
      return this.#go(this.#trail.slice(0, -2), source, {
        from,
        prepare(playhead) {
          if (playhead.isPaused) playhead.pause('until started');
        },
      });
    });
  }

  /** Until the screen has changed, a second touch would be meant for the playlist that is being left. */
  async #leave(move: () => Promise<Arrival | undefined>): Promise<void> {
    if (this.#isLeaving) return;
    this.#isLeaving = true;
    await this.#inTurn(move);
    this.#isLeaving = false;
  }

  /** The next move need not wait for this one's pictures, since it may overtake it. */
  async #inTurn(move: () => Promise<Arrival | undefined>): Promise<void> {
    const made = this.#moves.then(move).catch((error) => void this.#options.onError(error));
    this.#moves = made;
    await (await made)?.onScreen;
  }

  async #go(
    trail: readonly Stop[],
    stop: Omit<Stop, 'playhead'> | undefined,
    { when = 'now', known, from, prepare }: Move = {},
  ): Promise<Arrival | undefined> {
    const { director, playback, reading } = this.#options;
    const programme = this.#programme;
    const document = stop && (await programme?.documentOf(stop.url, reading(), known));
    if (!programme || !stop || !document) return undefined;

    const library = programme.files;
    const { link } = stop;
    const options = link ? { ...playback, once: true, anchorEpochMs: undefined } : playback;
    const playhead = new Playhead(document, { ...options, mediaFacts: library }, from);
    if (prepare?.(playhead) === false) return undefined;

    this.#trail = [...trail, { ...stop, playhead }];
    this.#movedAtMs = performance.now();
    const onEnd = link && (() => void this.back());
    return { onScreen: director.present({ playhead, library, soundLevel: link?.destinationLevel ?? 1, onEnd }, when) };
  }
}

/** Wrapped, so that awaiting a move does not await this too. */
interface Arrival {
  readonly onScreen: Promise<void>;
}

function delay(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(0, ms)));
}
