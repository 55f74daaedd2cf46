import type { ReadingOptions, ReleasePlaylists } from '../content/release-playlists.ts';
import { type Clock, delay } from '../shared/clock.ts';
import type { Document } from '../smil/document.ts';
import type { Link } from '../smil/links.ts';
import type { HandoverTime, PlaybackController } from './playback-controller.ts';
import { Playhead, type PlayheadClock, type PlayheadOptions } from './playhead.ts';
import type { Presentation } from './presentation.ts';

/** Keeps two playlists that open each other as they load from doing so in a tight loop. */
const SHORTEST_STAY_MS = 1000;

/** A playlist on the way from the main one to the one that is playing. */
interface HistoryEntry {
  readonly url: string;
  /** The link that led to it. The main playlist has none. */
  readonly link?: Link | undefined;
  readonly playhead: Playhead;
}

interface NavigationOptions {
  readonly when?: HandoverTime;
  /** The playlist's document, if it has just been read. */
  readonly document?: Document;
  /** The playhead whose place to go on from. Without one, the playlist starts from its top. */
  readonly from?: Playhead | undefined;
  /** The playlist has been edited, and goes on from the place of the version that is on the screen. */
  readonly isUpdate?: boolean;
  /** Sets up the new playhead, or returns false to cancel the navigation. */
  readonly prepare?: (playhead: Playhead) => boolean | undefined;
}

/** A navigation whose playlist has been read. The promise is wrapped so that it can be awaited separately. */
interface StartedNavigation {
  readonly onScreen: Promise<void>;
}

export interface PlaylistNavigatorOptions {
  readonly playback: Pick<PlaybackController, 'current' | 'present'>;
  readonly clock: Clock & PlayheadClock;
  readonly playheadOptions: Omit<PlayheadOptions, 'mediaFacts'>;
  readingOptions(): ReadingOptions;
  /** A navigation has failed, and the screen stays as it was. No method rejects. */
  onError(error: unknown): void;
}

/** Decides which playlist of the release is on the screen and from where it plays, and remembers the way back. */
export class PlaylistNavigator {
  readonly #options: PlaylistNavigatorOptions;
  #playlists: ReleasePlaylists | undefined;
  /** From the main playlist to the one that is playing. */
  #history: readonly HistoryEntry[] = [];
  /** Navigations are made one at a time, each from where the last one led. */
  #queue: Promise<unknown> = Promise.resolve();
  #isRereadQueued = false;
  /** The presentation from which a link, or the way back, is being followed. */
  #leaving: Presentation | undefined;
  #navigatedAtMs = -Infinity;
  /** Those that play a version of the main playlist. */
  readonly #mainPlayheads = new WeakSet<Playhead>();

  constructor(options: PlaylistNavigatorOptions) {
    this.#options = options;
  }

  get canGoBack(): boolean {
    return this.#history.length > 1;
  }

  /** Plays a release from the place of the last. Resolves once it has the screen, or has been overtaken. */
  async open(playlists: ReleasePlaylists, document: Document): Promise<void> {
    playlists.files.contents.addEventListener('update', () => {
      const playhead = this.#history.at(-1)?.playhead;
      if (playlists !== this.#playlists || !playhead) return;
      // A screen in step must be where it would be if it had always had these files.
      if (playhead.isInStep || playlists.hasOutgrown(playhead.timeline.document)) void this.reread('always');
    });
    await this.#enqueue(() => {
      this.#playlists = playlists;
      return this.#navigate([], { url: playlists.mainUrl }, { when: 'between items', document, isUpdate: true });
    });
  }

  /** Goes back to the top of the main playlist. */
  async restart(): Promise<void> {
    await this.#enqueue(() => this.#navigate([], this.#history[0]));
  }

  /** Reads the playlist again, and goes on from where it is. */
  async reread(when: 'always' | 'if tests choose differently'): Promise<void> {
    if (when !== 'always' && this.#isRereadQueued) return;
    this.#isRereadQueued = true;
    await this.#enqueue(async () => {
      this.#isRereadQueued = false;
      const playing = this.#history.at(-1);
      if (!playing) return undefined;
      const { selection } = playing.playhead.timeline.document;
      const prepare = ({ timeline }: Playhead) => when === 'always' || timeline.document.selection !== selection;
      if (playing.playhead.keepsPlace)
        return this.#navigate([], playing, { when: 'between items', isUpdate: true, prepare });
      return this.#navigate(this.#history.slice(0, -1), playing, { from: playing.playhead, prepare });
    });
  }

  /** Plays a linked playlist once, and then comes back. A link to a playlist in the history cuts the history there. */
  follow(link: Link, url: string, id: string | undefined): Promise<void> {
    const { clock } = this.#options;
    return this.#leave(async () => {
      if (link.actuate === 'onLoad') {
        await delay(clock, Math.max(0, this.#navigatedAtMs + SHORTEST_STAY_MS - clock.monotonicMs()));
      }
      const source = this.#history.at(-1)?.playhead;
      const index = this.#history.findIndex((entry) => entry.url === url);
      const earlier = index < 0 ? this.#history : this.#history.slice(0, index);
      return this.#navigate(earlier, this.#history[index] ?? { url, link }, {
        prepare(playhead) {
          if (link.sourcePlaystate !== 'play') source?.pause();
          if (id !== undefined) playhead.input({ link: id });
          if (link.destinationPlaystate === 'pause') playhead.pause('until an input');
        },
      });
    });
  }

  /** Returns to the playlist whose link led to this one. */
  back(): Promise<void> {
    return this.#leave(async () => {
      const [source, destination] = this.#history.slice(-2);
      if (!source || !destination) return undefined;
      return this.#navigate(this.#history.slice(0, -2), source, {
        from: destination.link?.sourcePlaystate === 'stop' ? undefined : source.playhead,
        prepare(playhead) {
          if (playhead.isPaused) playhead.pause('until started');
        },
      });
    });
  }

  /** Ignores further links until the screen has changed, since a second touch was meant for the playlist being left. */
  async #leave(navigate: () => Promise<StartedNavigation | undefined>): Promise<void> {
    const { current } = this.#options.playback;
    if (this.#leaving === current) return;
    this.#leaving = current;
    await this.#enqueue(navigate);
    if (this.#leaving === current) this.#leaving = undefined;
  }

  /** The next navigation waits until this one's playlist is read, but not for its pictures, since it may overtake it. */
  async #enqueue(navigate: () => Promise<StartedNavigation | undefined>): Promise<void> {
    const started = this.#queue.then(navigate).catch((error) => void this.#options.onError(error));
    this.#queue = started;
    await (await started)?.onScreen;
  }

  /** Reads the destination and presents it, with `earlier` as the way back. */
  async #navigate(
    earlier: readonly HistoryEntry[],
    destination: Omit<HistoryEntry, 'playhead'> | undefined,
    { when = 'now', document: known, from, isUpdate, prepare }: NavigationOptions = {},
  ): Promise<StartedNavigation | undefined> {
    const { playback, clock, playheadOptions, readingOptions } = this.#options;
    const playlists = this.#playlists;
    if (!playlists || !destination) return undefined;
    const document = await playlists.documentOf(destination.url, readingOptions(), known);
    if (!document) return undefined;

    const { files } = playlists;
    const { link } = destination;
    const options = link ? { ...playheadOptions, once: true, anchorEpochMs: undefined } : playheadOptions;
    const playhead = new Playhead(document, clock, { ...options, mediaFacts: files }, from);
    if (prepare?.(playhead) === false) return undefined;
    const onScreen = playback.current?.playhead;
    if (isUpdate && onScreen && this.#mainPlayheads.has(onScreen)) playhead.keepPlaceOf(onScreen);
    if (!link) this.#mainPlayheads.add(playhead);

    this.#history = [...earlier, { ...destination, playhead }];
    this.#navigatedAtMs = clock.monotonicMs();
    const onEnd = link && (() => void this.back());
    return { onScreen: playback.present({ playhead, files, soundLevel: link?.destinationLevel ?? 1, onEnd }, when) };
  }
}
