// Stands in for playback. It shows the first picture of a playlist that can be played, and notes its colour.

import { walk } from '../../../src/smil/elements.ts';
import { environmentOf } from '../../../src/smil/environment.ts';
import { png } from '../../fixtures/media.js';

export const PICTURES = { red: png([255, 0, 0]), green: png([0, 255, 0]), blue: png([0, 0, 255]) };

export class FakeScreen {
  /** Each colour that has been shown, or `nothing`, without repeats. */
  film = [];
  /** How often a playlist has been started from its top, and how often one has been read again. */
  starts = 0;
  rereads = 0;
  /** How long `betweenItems` takes. */
  itemMs = 500;
  /** The `PlayableFiles` of the release that is shown. */
  files;

  #clock;
  #document;

  constructor(clock) {
    this.#clock = clock;
  }

  environment() {
    return environmentOf({}, { screenWidth: 320, screenHeight: 180 }).environment;
  }

  async play(playlists, document) {
    const { files, mainUrl } = playlists;
    const start = ++this.starts;
    const nested = await playlists.documentOf(mainUrl, { environment: this.environment() }, document);
    if (this.files) await new Promise((resolve) => this.betweenItems(resolve));
    if (start !== this.starts) return;
    this.files = files;
    this.#document = nested;
    files.addEventListener('change', () => queueMicrotask(() => files === this.files && this.paint()));
    await this.paint();
  }

  betweenItems(callback) {
    this.#clock.after(this.itemMs, callback);
  }

  reread() {
    this.rereads++;
  }

  /** Opens the picture again, as playback does each time that it comes round. */
  async paint() {
    const { files } = this;
    const urls = [];
    walk(this.#document.body, ({ kind, source }) => kind === 'image' && urls.push(source.url));
    const url = urls.find((candidate) => files.playableFactsOf(candidate));
    try {
      const bytes = url && Buffer.from(await (await files.open(url)).arrayBuffer());
      const [color] = Object.entries(PICTURES).find(([, picture]) => bytes?.indexOf(picture) === 0) ?? ['nothing'];
      if (this.film.at(-1) !== color) this.film.push(color);
      if (url) files.accept(url);
    } catch (error) {
      files.reject(url, error);
    }
  }
}
