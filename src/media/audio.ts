import type { Howl } from 'howler';
import { type FileLoadContext, type Medium, onRelease, urlOf } from './medium.ts';
import { pannerOf } from './pan.ts';
import { MediaSynchroniser, type PlaySettings, type RealTimePlayer } from './synchroniser.ts';

/** Howler wants an extension, which a `blob:` URL lacks. These are the ones that differ from the MIME subtype. */
const FORMATS: Readonly<Record<string, string>> = { quicktime: 'mp4', 'x-matroska': 'webm' };

/** Plays a sound, or the sound of a video. */
export async function loadAudio(load: FileLoadContext): Promise<Medium> {
  const { Howl, Howler } = await import('howler');
  // Unlocking reloads every sound at the first touch of the screen, even one that is playing.
  Howler.autoUnlock = false;
  // It would open an AudioContext that no streamed sound uses, and never close it.
  if (!Howler.ctx) Howler.usingWebAudio = false;
  // Each sound gets a new element, by way of howler's pool. Howler leaves listeners on those that it recycles: they
  // start the next sound unasked, and keep all earlier ones in memory.
  const { _html5AudioPool: pool = [] } = Howler as { _html5AudioPool?: HTMLAudioElement[] };
  const element = new Audio();
  pool.push(element);

  const subtype = load.facts.mimeType?.split('/')[1] ?? '';
  const howl = await new Promise<Howl>((resolve, reject) => {
    const loading: Howl = new Howl({
      src: urlOf(load),
      format: [FORMATS[subtype] ?? subtype],
      // Streamed: Web Audio would decode a whole track into memory.
      html5: true,
      onload: () => resolve(loading),
      onloaderror: (_id, code) => {
        const error = new Error(`this browser cannot play it (${code})`);
        reject(error);
        load.onError(error);
      },
    });
    onRelease(load.released, () => {
      loading.unload();
      if (pool.includes(element)) pool.splice(pool.indexOf(element), 1);
    });
  });
  return { playback: new MediaSynchroniser(new HowlPlayer(howl, element, load), load.clock, load.onError) };
}

/** Howler queues each call that comes while a sound is starting, and some of its setters restart it: so ask little. */
class HowlPlayer implements RealTimePlayer {
  readonly durationMs: number;
  readonly #howl: Howl;
  readonly #load: FileLoadContext;
  readonly #panTo: (pan: number) => void;
  #id: number | undefined;
  #state: 'paused' | 'starting' | 'playing' = 'paused';
  #wantsPause = false;
  /** Where it stands while it is not playing. */
  #restingMs: number;

  constructor(howl: Howl, element: HTMLAudioElement, load: FileLoadContext) {
    this.#howl = howl;
    this.#load = load;
    // Howler itself pans only what it has decoded whole.
    this.#panTo = pannerOf(element, load.released);
    this.#restingMs = load.cue.mediaTimeMs;
    this.durationMs = load.facts.durationMs ?? howl.duration() * 1000;

    howl.on('play', () => {
      this.#state = 'playing';
      if (this.#wantsPause) this.pause();
    });
    howl.on('playerror', () => {
      this.#state = 'paused';
      // Howler does not pass on why. A start that was cut short, or a broken file, is no refusal of sound.
      if (!load.released.aborted && !element.error) load.sound.refused();
    });
    howl.on('end', () => {
      if (howl.loop()) return;
      this.#state = 'paused';
      this.#restingMs = this.durationMs;
    });
  }

  get positionMs(): number {
    return this.#state === 'playing' ? this.#howl.seek() * 1000 : this.#restingMs;
  }

  get isBusy(): boolean {
    return this.#state === 'starting';
  }

  get isPaused(): boolean {
    return this.#state === 'paused';
  }

  get isBlocked(): boolean {
    return this.#state !== 'playing' && this.#load.sound.isBlocked;
  }

  seek(positionMs: number): void {
    this.pause();
    this.#restingMs = positionMs;
  }

  play({ rate, loops, volume, pan }: PlaySettings): void {
    const howl = this.#howl;
    if (howl.volume() !== volume) howl.volume(volume);
    if (howl.rate() !== rate) howl.rate(rate);
    if (howl.loop() !== loops) howl.loop(loops);
    // Browsers refuse even muted audio, so it waits for the gesture.
    if (this.isBlocked) return;
    this.#panTo(pan);
    if (this.#state === 'playing') return;

    this.#state = 'starting';
    this.#wantsPause = false;
    howl.seek(this.#restingMs / 1000);
    this.#id = howl.play(this.#id);
  }

  pause(): void {
    this.#wantsPause = true;
    if (this.#state !== 'playing') return;
    this.#restingMs = this.positionMs;
    this.#state = 'paused';
    this.#howl.pause();
  }
}
