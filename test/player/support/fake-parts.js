// Fakes of the parts that need a real browser or a network. They share `world`, which a test reads and sets.

import { PlayableFiles } from '../../../src/content/playable-files.ts';
import { ReleaseContents } from '../../../src/content/release-contents.ts';
import { ReleasePlaylists } from '../../../src/content/release-playlists.ts';
import { readPlaylist } from '../../../src/smil/read.ts';
import { sourcesOf } from '../../../src/smil/sources.ts';

export const world = {};

const ORIGIN = 'http://localhost/';
const nameOf = (url) => url?.replace(ORIGIN, '');

export class FakeCompositor {
  rendererName = 'canvas';
  wantsFrames = false;
  /** The ids in each picture that it was asked to show, such as `a b`. A picture with no surface is left out. */
  shown = [];

  static async create(container) {
    world.compositor = Object.assign(new FakeCompositor(), { pageParent: container });
    return world.compositor;
  }

  get screen() {
    return { width: this.pageParent.clientWidth, height: this.pageParent.clientHeight };
  }

  show({ scene, surfaces }) {
    if (this.error) throw this.error;
    const drawn = scene.layers.filter((layer) => layer.item && (layer.type !== 'picture' || surfaces.get(layer)));
    this.shown.push(drawn.map(({ item }) => item.id).join(' '));
  }

  showFocus(outline) {
    this.hasFocusRing = outline !== undefined;
  }

  imageSizeOf = (box) => box;
  layoutPointOf = ({ clientX, clientY }) => ({ x: clientX, y: clientY });
  alphaAt = () => 1;
  prepare() {}
  destroy() {}
}

/** A file loads at once, unless `world.slowLoads` has a promise for its name. */
export class FakeMediaPool {
  /** By the key of their cue. */
  media = new Map();

  constructor(_options, observer) {
    this.observer = observer;
    world.pools.push(this);
  }

  isLoading = (request) => !this.#mediumFor(request).surface;
  surfaceOf = (request) => this.#mediumFor(request).surface;

  follow(requests) {
    world.cues = requests.map(({ cue }) => cue);
  }

  keepOnly(requests, onScreen = new Set()) {
    const wanted = requests.map((request) => this.#mediumFor(request));
    for (const [key, medium] of this.media) {
      if (!wanted.includes(medium) && !(medium.surface && onScreen.has(medium.surface))) this.media.delete(key);
    }
  }

  borrowFrom(lender) {
    this.lender = lender;
  }

  takeBorrowed() {
    for (const [key, medium] of this.lender.media) if (medium.surface) this.media.set(key, medium);
    this.lender = undefined;
  }

  releaseAll() {
    this.media.clear();
  }

  #mediumFor({ cue: { key, url } }) {
    if (this.lender?.media.get(key)?.surface) return this.lender.media.get(key);
    if (!this.media.has(key)) {
      const medium = { name: nameOf(url) };
      world.loads.push(medium.name);
      this.media.set(key, medium);
      Promise.resolve(world.slowLoads.get(medium.name)).then(
        () => this.observer.onLoad(url, Object.assign(medium, { surface: {} })),
        (error) => this.observer.onFailure(url, error),
      );
    }
    return this.media.get(key);
  }
}

export class FakePageHost {
  async load({ url }) {
    if (url.includes('broken')) throw new Error('it answers 500');
    return {};
  }

  forgetVisitor = async () => ({ needsReload: false });
}

/** Plays what `publish` is given. It has every image and video, and a video lasts 10 s. */
export class FakeContentManager extends EventTarget {
  constructor({ clock }) {
    super();
    this.clock = clock;
  }

  async run(screen) {
    this.screen = screen;
    world.content = this;
  }

  /** `playlists` are texts by name, and the first is the main one. */
  async publish(playlists) {
    const stored = {};
    const documents = [];
    const main = { url: ORIGIN + Object.keys(playlists)[0], bytes: Buffer.from(Object.values(playlists)[0]) };
    for (const [name, text] of Object.entries(playlists)) {
      const url = ORIGIN + name;
      const { document } = await readPlaylist(Buffer.from(text), { url, environment: this.screen.environment() });
      documents.push(document);
      stored[url] = { key: name, facts: { kind: 'unknown' } };
      for (const { source, kind } of sourcesOf(document)) stored[source.url] ??= fileOf(source.url, kind);
    }
    const store = { isDurable: true, bodies: { read: async (name) => new Blob([playlists[name]]) } };
    const files = new PlayableFiles(documents[0], ReleaseContents.of(store, stored), { clock: this.clock });
    void this.screen.play(new ReleasePlaylists(main, files), documents[0]);
  }
}

function fileOf(url, kind) {
  if (kind === 'playlist') return { failure: 'missing', reason: 'the server answered 404' };
  const facts = { kind, width: 320, height: 180, ...(kind === 'video' && { durationMs: 10_000 }) };
  return { key: url, facts };
}
