import type { Howl } from 'howler';
import { decodeError } from './errors.ts';
import { type FileLoadContext, type Medium, onRelease, urlOf } from './medium.ts';
import { pannerOf } from './pan.ts';
import { startMsOf } from './start-time.ts';
import { MediaSynchroniser, type PlaySettings, type RealTimePlayer } from './synchroniser.ts';

/** Howler needs a file extension, which a `blob:` URL lacks. These differ from the MIME subtype. */
const FORMATS: Readonly<Record<string, string>> = { quicktime: 'mp4', 'x-matroska': 'webm' };

/** Loads a sound file, or the sound track of a video that has no place on the screen. */
export async function loadAudio(load: FileLoadContext): Promise<Medium> {
  const { Howl, Howler } = await import('howler');
  // Howler's unlocking would reload every sound at the first touch of the screen, even one that is playing.
  Howler.autoUnlock = false;
  // Howler would open an AudioContext that no streamed sound uses, and never close it.
  if (!Howler.ctx) Howler.usingWebAudio = false;
  // Each sound gets a new element, passed to Howler through its pool. Howler leaves listeners on the elements that it
  // reuses, which would start the next sound by themselves and keep all earlier sounds in memory.
  const { _html5AudioPool: pool = [] } = Howler as { _html5AudioPool?: HTMLAudioElement[] };
  const element = new Audio();
  pool.push(element);

  const subtype = load.facts.mimeType?.split('/')[1] ?? '';
  // Howler plays only within this stretch of a sound. By default, that is from 0 to the length that the browser gives.
  const stretch: [startMs: number, durationMs: number] = [0, load.facts.durationMs ?? 0];
  const howl = await new Promise<Howl>((resolve, reject) => {
    const loading: Howl = new Howl({
      src: urlOf(load),
      format: [FORMATS[subtype] ?? subtype],
      // This streams the file. Web Audio would decode the whole track into memory.
      html5: true,
      ...(load.facts.startsLate && { sprite: { __default: stretch } }),
      onload: () => resolve(loading),
      onloaderror: (_id, code) => {
        const error = decodeError(`this browser cannot play it (media error ${code}). Convert it to MP3 or AAC`);
        reject(error);
        load.onError(error);
      },
    });
    onRelease(load.released, () => {
      loading.unload();
      if (pool.includes(element)) pool.splice(pool.indexOf(element), 1);
    });
  });
  stretch[0] = await startMsOf(element, load);
  const player = new HowlPlayer(howl, element, stretch[0], load);
  return { playback: new MediaSynchroniser(player, load.clock, load.onError) };
}

/**
 * Controls one sound. It calls Howler as little as possible, because Howler queues every call made while a sound is
 * starting, and some of its setters restart the sound.
 */
class HowlPlayer implements RealTimePlayer {
  readonly durationMs: number;
  readonly #howl: Howl;
  readonly #startMs: number;
  readonly #load: FileLoadContext;
  readonly #panTo: (pan: number) => void;
  #id: number | undefined;
  #state: 'paused' | 'starting' | 'playing' = 'paused';
  #wantsPause = false;
  /** The position while it is not playing. */
  #pausedAtMs: number;

  constructor(howl: Howl, element: HTMLAudioElement, startMs: number, load: FileLoadContext) {
    this.#howl = howl;
    this.#startMs = startMs;
    this.#load = load;
    // Howler can pan only sounds that it has decoded whole.
    this.#panTo = pannerOf(element, load.released);
    this.#pausedAtMs = load.cue.mediaTimeMs;
    this.durationMs = load.facts.durationMs ?? howl.duration() * 1000;

    howl.on('play', () => {
      this.#state = 'playing';
      if (this.#wantsPause) this.pause();
    });
    howl.on('playerror', () => {
      this.#state = 'paused';
      // Howler gives no reason. Unless the start was interrupted or the file is broken, the browser has blocked sound.
      if (!load.released.aborted && !element.error) load.sound.noteBlocked();
    });
    howl.on('end', () => {
      if (howl.loop()) return;
      this.#state = 'paused';
      this.#pausedAtMs = this.durationMs;
    });
  }

  get positionMs(): number {
    return this.#state === 'playing' ? this.#howl.seek() * 1000 - this.#startMs : this.#pausedAtMs;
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
    this.#pausedAtMs = positionMs;
  }

  play({ rate, loops, volume, pan }: PlaySettings): void {
    const howl = this.#howl;
    if (howl.volume() !== volume) howl.volume(volume);
    if (howl.rate() !== rate) howl.rate(rate);
    if (howl.loop() !== loops) howl.loop(loops);
    // Browsers block even muted audio, so it has to wait for a touch or a key.
    if (this.isBlocked) return;
    this.#panTo(pan);
    if (this.#state === 'playing') return;

    this.#state = 'starting';
    this.#wantsPause = false;
    howl.seek((this.#startMs + this.#pausedAtMs) / 1000);
    this.#id = howl.play(this.#id);
  }

  pause(): void {
    this.#wantsPause = true;
    if (this.#state !== 'playing') return;
    this.#pausedAtMs = this.positionMs;
    this.#state = 'paused';
    this.#howl.pause();
  }
}
