import { version } from '../../../package.json';
import type { Status } from '../../player/status.ts';
import type { FaultSink, ReportingServices } from '../../reporting/sources.ts';
import { type CancelTimer, type Clock, delay } from '../../shared/clock.ts';
import { isLikelyBug, type Log } from '../../shared/log.ts';
import { clip, MAX_LISTED, MAX_MESSAGE_BYTES, STATUS_EVERY_MS, type StatusMessage } from '../protocol/messages.ts';
import type { BrokerConnection } from './broker-connection.ts';
import type { PlayUploader } from './play-uploader.ts';

/** A change is reported after this long, since one fault is often followed by others. */
const CHANGE_DELAY_MS = 2000;
const STORAGE_TIMEOUT_MS = 2000;
const THUMBNAIL_EVERY_MS = 5 * 60_000;
const THUMBNAIL_PX = 320;
const JPEG_QUALITY = 0.75;

/** What status reports need of a player. */
export interface MonitoredPlayer extends FaultSink {
  status(): Status;
  capture(maxPx: number): HTMLCanvasElement | null;
  addEventListener(type: 'statuschange', listener: () => void): void;
}

/**
 * Sends the screen's status to the fleet at regular intervals, and soon after any change that an operator would want to
 * know of.
 */
export class StatusReporter {
  readonly #player: MonitoredPlayer;
  readonly #connection: BrokerConnection;
  readonly #uploader: PlayUploader;
  readonly #clock: Clock;
  readonly #log: Log;
  #cancelTimer: CancelTimer | undefined;
  #isChangePending = false;
  #reportedSummary = '';
  /** The state and release that the last thumbnail showed, and when it was sent. */
  #lastThumbnail = { subject: '', atMs: -Infinity };

  constructor(
    player: MonitoredPlayer,
    connection: BrokerConnection,
    uploader: PlayUploader,
    { clock, log }: ReportingServices,
  ) {
    this.#clock = clock;
    this.#log = log;
    this.#player = player;
    this.#connection = connection;
    this.#uploader = uploader;
    connection.onChange(() => {
      this.#lastThumbnail.atMs = -Infinity;
      // The first interval is random, so that screens which reconnected together do not report together from then on.
      void this.report(STATUS_EVERY_MS * (0.5 + Math.random() / 2));
    });
    player.addEventListener('statuschange', () => {
      if (this.#isChangePending || summaryOf(player) === this.#reportedSummary) return;
      this.#isChangePending = true;
      this.#reportIn(CHANGE_DELAY_MS);
    });
  }

  /** Sends the status, the plays that wait, and a thumbnail if one is due. */
  async report(nextInMs = STATUS_EVERY_MS): Promise<void> {
    this.#isChangePending = false;
    this.#reportedSummary = summaryOf(this.#player);
    this.#reportIn(nextInMs);
    if (!this.#connection.isUp) return;
    const status = await this.sendStatus();
    void this.#uploader.send();

    const subject = `${status.state} ${status.release?.storedAt}`;
    if (
      subject === this.#lastThumbnail.subject &&
      this.#clock.monotonicMs() - this.#lastThumbnail.atMs < THUMBNAIL_EVERY_MS
    )
      return;
    this.#lastThumbnail = { subject, atMs: this.#clock.monotonicMs() };
    await this.sendPicture(THUMBNAIL_PX).catch((error) => {
      if (isLikelyBug(error)) this.#log.error('Could not send a thumbnail to the fleet.', error);
    });
  }

  async sendStatus(): Promise<StatusMessage> {
    // IndexedDB sometimes never answers, and the status must still be sent then.
    const timeout = delay(this.#clock, STORAGE_TIMEOUT_MS);
    const { waiting = null, lost = 0 } = (await Promise.race([this.#uploader.backlog(), timeout])) ?? {};
    const overflow = `${lost} plays were dropped before the fleet had them, because the queue was full`;
    this.#player.setFault('reports/overflow', 'fleet', lost > 0 ? overflow : undefined);
    const status = statusMessageOf(this.#player.status(), waiting, this.#clock);
    this.#connection.send('status', JSON.stringify(status), { retain: true });
    return status;
  }

  /** Sends a JPEG of the screen. It is made smaller than `maxPx` if it would not fit a message. */
  async sendPicture(maxPx: number): Promise<void> {
    const canvas = this.#player.capture(maxPx);
    const jpeg = canvas && (await new Promise<Blob | null>((done) => canvas.toBlob(done, 'image/jpeg', JPEG_QUALITY)));
    if (!jpeg) throw new Error('Nothing has been drawn yet');
    if (jpeg.size > MAX_MESSAGE_BYTES) return this.sendPicture(maxPx * 0.7);
    this.#connection.send('picture', new Uint8Array(await jpeg.arrayBuffer()));
  }

  #reportIn(ms: number): void {
    this.#cancelTimer?.();
    this.#cancelTimer = this.#clock.after(ms, () => this.report());
  }
}

/**
 * The parts of the status whose change is worth a message. What is playing is left out, since it changes at every cut.
 */
function summaryOf(player: MonitoredPlayer): string {
  const { state, offlineReady, release, faults } = player.status();
  return JSON.stringify([state, offlineReady, release?.storedAt, faults.map(({ code, src }) => [code, src])]);
}

function statusMessageOf(status: Status, queuedPlays: number | null, clock: Clock): StatusMessage {
  const { state, offlineReady, playing, faults, playlist, release, storage, ...rest } = status;
  const { clockOffsetMs, timeZone, renderer, playerId } = rest;
  return {
    sentEpochMs: clock.epochMs(),
    version,
    state,
    offlineReady,
    playing: playing
      .slice(0, MAX_LISTED)
      .map(({ id, src, region }) => ({ id: clip(id), src: clip(src), region: clip(region) })),
    faults: faults.slice(0, MAX_LISTED).map(({ code, message }) => ({ code, message: clip(message) })),
    playlist: clip(playlist),
    release,
    storage: storage && {
      usageBytes: storage.usageBytes,
      quotaBytes: storage.quotaBytes,
      isQuotaNominal: storage.isQuotaNominal,
    },
    clockOffsetMs,
    timeZone,
    renderer,
    playerId: clip(playerId),
    // In a browser, the monotonic time counts from the page's start.
    uptimeMs: Math.round(clock.monotonicMs()),
    queuedPlays,
  };
}
