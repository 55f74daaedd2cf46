import { timeoutSignal } from '../../shared/clock.ts';
import type { Subscription } from '../../smil/subscriptions.ts';
import type { Play } from '../plays.ts';
import { type Delivery, drain } from '../queue/drain.ts';
import { queuePlays } from '../queue/play-queue.ts';
import type { QueueWriter } from '../queue/queue-writer.ts';
import type { ReportingServices, SubscribedPlayer } from '../sources.ts';
import { AdapiReports } from './adapi.ts';
import { EventRecorder, type ScreenEvent } from './events.ts';
import type { ReportOptions } from './options.ts';
import { PeriodicJob } from './periodic-job.ts';
import { type PopRecord, recordOfEvent, recordOfPlay } from './signageos.ts';
import { systemFactsOf } from './system.ts';
import { TaskRunner } from './tasks.ts';

const MAX_RECORDS_PER_LOG = 500;
const MAX_SCHEDULE_CHARACTERS = 1_000_000;
const TIMEOUT_MS = 60_000;

/** One subscription for as long as the playlist has it. */
interface ActiveSubscription extends Subscription {
  /**
   * Its name in the queue. It does not depend on the URL, so a server that has moved gets what its old address did not.
   */
  readonly name: string;
  readonly signal: AbortSignal;
}

interface SubscriptionReporterOptions extends ReportOptions {
  /** The plays that ended while this code was being loaded. */
  readonly earlyPlays: readonly Play[];
  /** The screen had no release when it first saw a subscription, so all its files are reported as newly stored. */
  readonly isFirstDownload: boolean;
}

/** Sends the reports, and runs the tasks, to which a player's latest playlist subscribes. */
export class SubscriptionReporter {
  readonly #player: SubscribedPlayer;
  readonly #options: SubscriptionReporterOptions;
  readonly #services: ReportingServices;
  readonly #adapi: AdapiReports;
  readonly #tasks: TaskRunner;
  /** Fires `release` and `tasks` when those have changed. */
  readonly #changes = new EventTarget();
  readonly #served = new Map<string, AbortController>();
  #eventRecorder: EventRecorder | undefined;
  #release: string;

  constructor(player: SubscribedPlayer, options: SubscriptionReporterOptions, services: ReportingServices) {
    const status = player.status();
    const playerId = status.playerId ?? '';
    this.#player = player;
    this.#options = options;
    this.#services = services;
    const { clock } = services;
    this.#adapi = new AdapiReports({
      style: options.style ?? 'garlic',
      playerId,
      timeZone: status.timeZone ?? 'UTC',
      clock,
    });
    const host = { reload: options.reload, clearCache: () => player.clearCache() };
    this.#tasks = new TaskRunner(playerId, host, () => this.#changes.dispatchEvent(new Event('tasks')), clock);
    this.#release = JSON.stringify(status.release);
    player.addEventListener('statuschange', () => this.#syncSubscriptions());
    this.#syncSubscriptions();
  }

  get #plays(): QueueWriter<Play> {
    return queuePlays(this.#player, this.#options.earlyPlays, this.#services.clock);
  }

  get #events(): QueueWriter<ScreenEvent> {
    this.#eventRecorder ??= new EventRecorder(this.#player, this.#options.isFirstDownload, this.#services.clock);
    return this.#eventRecorder.writer;
  }

  #syncSubscriptions(): void {
    const player = this.#player;
    const wanted = new Map(
      player.subscriptions.map((subscription, index, all) => {
        const number = all.slice(0, index + 1).filter(({ type }) => type === subscription.type).length;
        const named = { ...subscription, name: `${subscription.type} ${number}` };
        return [JSON.stringify(named), named];
      }),
    );
    for (const [key, lifetime] of this.#served) if (!wanted.has(key) && this.#served.delete(key)) lifetime.abort();

    const release = JSON.stringify(player.status().release);
    if (release !== this.#release) this.#changes.dispatchEvent(new Event('release'));
    this.#release = release;

    for (const [key, subscription] of wanted) {
      if (this.#served.has(key)) continue;
      const lifetime = new AbortController();
      this.#served.set(key, lifetime);
      this.#serve({ ...subscription, signal: AbortSignal.any([lifetime.signal, player.signal]) });
    }
  }

  #serve(subscription: ActiveSubscription): void {
    const [player, adapi] = [this.#player, this.#adapi];
    const put = (xml: string, fileName?: string) => this.#send(subscription, xml, 'application/xml', fileName);

    switch (subscription.type) {
      case 'PlaylogCollection':
        return void this.#deliver<Play, Play>(subscription, this.#plays, {
          limit: MAX_RECORDS_PER_LOG,
          entryOf: (play) => (play.contentId !== null && play.shownMs > 0 ? play : undefined),
          send: (plays) => put(adapi.playLog(plays), adapi.fileNameOf('plays', plays[0].id)),
        });
      case 'EventlogCollection':
        return void this.#deliver<ScreenEvent, ScreenEvent>(subscription, this.#events, {
          limit: MAX_RECORDS_PER_LOG,
          entryOf: (event) => event,
          send: (events) => put(adapi.eventLog(events), adapi.fileNameOf('events', events[0].id)),
        });
      case 'SystemReport':
        return void this.#repeat(subscription, async () =>
          put(adapi.systemReport(await systemFactsOf(player.status(), this.#services.clock))),
        );
      case 'InventoryReport':
        return void this.#repeat(subscription, () => put(adapi.inventoryReport(player.holdings())), 'release');
      case 'TaskExecutionReport':
        return void this.#repeat(subscription, () => put(adapi.taskReport(this.#tasks.states)), 'tasks');
      case 'TaskSchedule':
        return void this.#repeat(subscription, async () => this.#tasks.run(await this.#read(subscription)), 'release');
      case 'ProofOfPlay':
        return this.#serveSignageOs(subscription);
    }
  }

  /**
   * Each mode of reporting is a destination of its own in the queue, so that a batch holds up nothing while it fills.
   */
  #serveSignageOs(subscription: ActiveSubscription): void {
    const { clock } = this.#services;
    const limit = subscription.batchSize ?? MAX_RECORDS_PER_LOG;
    const send = (records: readonly PopRecord[]) =>
      this.#send(subscription, JSON.stringify(records), 'application/json');
    const part = (name: string) => ({ ...subscription, name: `${subscription.name} ${name}` });
    const playsOf = (isBatched: boolean) => (play: Play) =>
      play.pop?.isBatched === isBatched ? recordOfPlay(play, clock.epochMs()) : undefined;
    const eventOf = (event: ScreenEvent) => recordOfEvent(event, clock.epochMs());

    this.#deliver(part('events'), this.#events, { limit, send, entryOf: eventOf }, 1);
    this.#deliver(part('immediate'), this.#plays, { limit, send, entryOf: playsOf(false) }, 1);
    this.#deliver(part('batch'), this.#plays, { limit, send, entryOf: playsOf(true) }, limit);
  }

  /** Sends a queue's records at each interval, and as soon as `sendAtCount` new entries wait. */
  #deliver<T, Entry>(
    subscription: ActiveSubscription,
    writer: QueueWriter<T>,
    delivery: Delivery<T, Entry>,
    sendAtCount = Infinity,
  ): void {
    const { name, signal } = subscription;
    let addedCount = 0;
    const onAdded = (records: readonly T[]) => {
      addedCount += records.filter((record) => delivery.entryOf(record) !== undefined).length;
      if (addedCount >= sendAtCount) job.runNow();
    };
    const outbox = writer.outbox(name, onAdded, signal);
    const job = this.#repeat(subscription, async () => {
      addedCount = 0;
      await writer.save();
      await drain(outbox, delivery);
    });
  }

  #repeat(subscription: ActiveSubscription, work: () => Promise<void>, alsoOn?: 'release' | 'tasks'): PeriodicJob {
    const { name, type, url, signal } = subscription;
    const what =
      type === 'TaskSchedule' ? `Could not get the tasks from ${url}` : `Could not send the ${type} to ${url}`;
    const onOutcome = (failure?: string) =>
      this.#player.setFault('reports/unsent', name, failure && `${what}: ${failure}`);
    const job = new PeriodicJob(work, { ...subscription, onOutcome }, this.#services);
    signal.addEventListener('abort', () => onOutcome());
    if (alsoOn) this.#changes.addEventListener(alsoOn, () => job.runNow(), { signal });
    return job;
  }

  /** A request that is under way is left to finish when its subscription ends, since it may have arrived. */
  async #send(
    { url, method, signal }: ActiveSubscription,
    text: string,
    type: string,
    fileName?: string,
  ): Promise<void> {
    signal.throwIfAborted();
    const request = { method, body: { text, type }, signal: timeoutSignal(this.#services.clock, TIMEOUT_MS) };
    const response = await this.#player.ask(fileName ? `${url}/${fileName}` : url, request);
    response.body?.cancel().catch(() => undefined);
  }

  async #read({ url, method }: ActiveSubscription): Promise<string> {
    const { body } = await this.#player.ask(url, { method, signal: timeoutSignal(this.#services.clock, TIMEOUT_MS) });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let text = '';
    for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
      text += read.value;
      if (text.length > MAX_SCHEDULE_CHARACTERS) await reader?.cancel();
    }
    if (text.length > MAX_SCHEDULE_CHARACTERS) throw new Error('the schedule is too long');
    return text;
  }
}
