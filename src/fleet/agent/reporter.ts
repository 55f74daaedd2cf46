import { version } from '../../../package.json';
import type { Player } from '../../index.ts';
import { clip, MAX_LISTED, MAX_MESSAGE_BYTES, STATUS_EVERY_MS, type StatusMessage } from '../protocol/messages.ts';
import type { Link } from './link.ts';
import type { PlayUploader } from './play-uploader.ts';

/** News waits this long, for a fault seldom comes alone. */
const NEWS_DELAY_MS = 2000;
const THUMBNAIL_EVERY_MS = 5 * 60_000;
const THUMBNAIL_PX = 320;
const JPEG_QUALITY = 0.75;

/** Tells the fleet how a screen is: at an even pace, and soon after anything that an operator would want to know. */
export class Reporter {
  readonly #player: Player;
  readonly #link: Link;
  readonly #courier: PlayUploader;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasNews = false;
  #gist = '';
  /** What the last picture was of, and when. */
  #pictured = { subject: '', atMs: -Infinity };

  constructor(player: Player, link: Link, courier: PlayUploader) {
    this.#player = player;
    this.#link = link;
    this.#courier = courier;
    link.onChange(() => {
      this.#pictured.atMs = -Infinity;
      // A fleet that has reconnected all at once must not report all at once ever after.
      void this.report(STATUS_EVERY_MS * (0.5 + Math.random() / 2));
    });
    player.addEventListener('statuschange', () => {
      if (this.#hasNews || gistOf(player) === this.#gist) return;
      this.#hasNews = true;
      this.#reportIn(NEWS_DELAY_MS);
    });
  }

  /** Sends the status, the plays that wait, and a thumbnail if one is due. */
  async report(nextInMs = STATUS_EVERY_MS): Promise<void> {
    this.#hasNews = false;
    this.#gist = gistOf(this.#player);
    this.#reportIn(nextInMs);
    if (!this.#link.isUp) return;
    const status = await this.sendStatus();
    void this.#courier.send();

    const subject = `${status.state} ${status.release?.storedAt}`;
    if (subject === this.#pictured.subject && performance.now() - this.#pictured.atMs < THUMBNAIL_EVERY_MS) return;
    this.#pictured = { subject, atMs: performance.now() };
    await this.sendPicture(THUMBNAIL_PX).catch(() => {});
  }

  async sendStatus(): Promise<StatusMessage> {
    // Storage has been known never to answer, and the status must go out most of all then.
    const patience = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), NEWS_DELAY_MS));
    const { waiting = null, lost = 0 } = (await Promise.race([this.#courier.backlog(), patience])) ?? {};
    const overflow = `${lost} plays were dropped for want of room before the fleet had them`;
    this.#player.setFault('reports/overflow', 'fleet', lost > 0 ? overflow : undefined);
    const status = statusOf(this.#player, waiting);
    this.#link.send('status', JSON.stringify(status), { retain: true });
    return status;
  }

  /** Smaller than asked, if it would not fit a message. */
  async sendPicture(maxPx: number): Promise<void> {
    const canvas = this.#player.capture(maxPx);
    const jpeg = canvas && (await new Promise<Blob | null>((done) => canvas.toBlob(done, 'image/jpeg', JPEG_QUALITY)));
    if (!jpeg) throw new Error('Nothing has been drawn yet');
    if (jpeg.size > MAX_MESSAGE_BYTES) return this.sendPicture(maxPx * 0.7);
    this.#link.send('picture', new Uint8Array(await jpeg.arrayBuffer()));
  }

  #reportIn(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.report(), ms);
  }
}

/** Not what is playing, which would make every cut a message. */
function gistOf(player: Player): string {
  const { state, offlineReady, release, faults } = player.status();
  return JSON.stringify([state, offlineReady, release?.storedAt, faults.map(({ code, src }) => [code, src])]);
}

function statusOf(player: Player, queuedPlays: number | null): StatusMessage {
  const { state, offlineReady, playing, faults, playlist, release, storage, ...rest } = player.status();
  const { clockOffsetMs, timeZone, renderer, playerId } = rest;
  return {
    sentEpochMs: Date.now(),
    version,
    state,
    offlineReady,
    playing: playing
      .slice(0, MAX_LISTED)
      .map(({ id, src, region }) => ({ id: clip(id), src: clip(src), region: clip(region) })),
    faults: faults.slice(0, MAX_LISTED).map(({ code, message }) => ({ code, message: clip(message) })),
    playlist: clip(playlist),
    release,
    storage: storage && { usageBytes: storage.usageBytes, quotaBytes: storage.quotaBytes },
    clockOffsetMs,
    timeZone,
    renderer,
    playerId: clip(playerId),
    uptimeMs: Math.round(performance.now()),
    queuedPlays,
  };
}
