import type { Play, Player, Subscription } from '../../index.ts';
import { type Delivery, drain } from '../queue/drain.ts';
import { keepPlays } from '../queue/keep.ts';
import type { Recorder } from '../queue/recorder.ts';
import { Adapi } from './adapi.ts';
import { EventKeeper, type ScreenEvent } from './events.ts';
import { Round } from './round.ts';
import { type PopRecord, recordOfEvent, recordOfPlay } from './signageos.ts';
import type { Prelude, ReportOptions } from './start.ts';
import { systemFactsOf } from './system.ts';
import { Tasks } from './tasks.ts';

const RECORDS_IN_A_LOG = 500;
const MAX_SCHEDULE_CHARACTERS = 1_000_000;
const TIMEOUT_MS = 60_000;

/** One subscription for as long as the playlist has it. */
interface Service extends Subscription {
  /** It outlasts a change of address, so that a server that has moved gets what its old address did not. */
  readonly name: string;
  readonly signal: AbortSignal;
}

/** Serves whatever subscriptions a player's latest playlist has. */
export class Reporter {
  readonly #player: Player;
  readonly #prelude: Prelude;
  readonly #adapi: Adapi;
  readonly #tasks: Tasks;
  /** Fires `release` and `tasks` when those have changed. */
  readonly #news = new EventTarget();
  readonly #served = new Map<string, AbortController>();
  #keeper: EventKeeper | undefined;
  #release: string;

  constructor(player: Player, options: ReportOptions, prelude: Prelude) {
    const status = player.status();
    const playerId = status.playerId ?? '';
    this.#player = player;
    this.#prelude = prelude;
    this.#adapi = new Adapi({ style: options.style ?? 'garlic', playerId, timeZone: status.timeZone ?? 'UTC' });
    const host = { reload: options.reload, clearCache: () => player.clearCache() };
    this.#tasks = new Tasks(playerId, host, () => this.#news.dispatchEvent(new Event('tasks')));
    this.#release = JSON.stringify(status.release);
    player.addEventListener('statuschange', () => this.#review());
    this.#review();
  }

  get #plays(): Recorder<Play> {
    return keepPlays(this.#player, this.#prelude.plays);
  }

  get #events(): Recorder<ScreenEvent> {
    this.#keeper ??= new EventKeeper(this.#player, this.#prelude.isFirstDownload);
    return this.#keeper.recorder;
  }

  #review(): void {
    const player = this.#player;
    const wanted = new Map(
      player.subscriptions.map((subscription, index, all) => {
        const number = all.slice(0, index + 1).filter(({ type }) => type === subscription.type).length;
        const named = { ...subscription, name: `${subscription.type} ${number}` };
        return [JSON.stringify(named), named];
      }),
    );
    for (const [key, service] of this.#served) if (!wanted.has(key) && this.#served.delete(key)) service.abort();

    const release = JSON.stringify(player.status().release);
    if (release !== this.#release) this.#news.dispatchEvent(new Event('release'));
    this.#release = release;

    for (const [key, subscription] of wanted) {
      if (this.#served.has(key)) continue;
      const lifetime = new AbortController();
      this.#served.set(key, lifetime);
      this.#serve({ ...subscription, signal: AbortSignal.any([lifetime.signal, player.signal]) });
    }
  }

  #serve(service: Service): void {
    const [player, adapi] = [this.#player, this.#adapi];
    const put = (xml: string, fileName?: string) => this.#send(service, xml, 'application/xml', fileName);
    const log = { limit: RECORDS_IN_A_LOG };
    switch (service.type) {
      case 'PlaylogCollection':
        return void this.#deliver<Play, Play>(service, this.#plays, {
          ...log,
          entryOf: (play) => (play.contentId !== null && play.shownMs > 0 ? play : undefined),
          send: (plays) => put(adapi.playLog(plays), adapi.fileNameOf('plays', plays[0].id)),
        });
      case 'EventlogCollection':
        return void this.#deliver<ScreenEvent, ScreenEvent>(service, this.#events, {
          ...log,
          entryOf: (event) => event,
          send: (events) => put(adapi.eventLog(events), adapi.fileNameOf('events', events[0].id)),
        });
      case 'SystemReport':
        return void this.#repeat(service, async () => put(adapi.systemReport(await systemFactsOf(player))));
      case 'InventoryReport':
        return void this.#repeat(service, () => put(adapi.inventoryReport(player.holdings())), 'release');
      case 'TaskExecutionReport':
        return void this.#repeat(service, () => put(adapi.taskReport(this.#tasks.states)), 'tasks');
      case 'TaskSchedule':
        return void this.#repeat(service, async () => this.#tasks.run(await this.#read(service)), 'release');
      case 'ProofOfPlay':
        return this.#serveSignageOs(service);
    }
  }

  /** Records of each mode are a destination of their own, so that a batch holds up nothing while it fills. */
  #serveSignageOs(service: Service): void {
    const limit = service.batchSize ?? RECORDS_IN_A_LOG;
    const send = (records: readonly PopRecord[]) => this.#send(service, JSON.stringify(records), 'application/json');
    const part = (name: string) => ({ ...service, name: `${service.name} ${name}` });
    const playsOf = (isBatched: boolean) => (play: Play) =>
      play.pop?.isBatched === isBatched ? recordOfPlay(play) : undefined;

    this.#deliver(part('events'), this.#events, { limit, send, entryOf: recordOfEvent }, 1);
    this.#deliver(part('immediate'), this.#plays, { limit, send, entryOf: playsOf(false) }, 1);
    this.#deliver(part('batch'), this.#plays, { limit, send, entryOf: playsOf(true) }, limit);
  }

  /** At each interval, and whenever `eagerAt` new entries have come. */
  #deliver<T, Entry>(service: Service, recorder: Recorder<T>, delivery: Delivery<T, Entry>, eagerAt = Infinity): void {
    const { name, signal } = service;
    let fresh = 0;
    const onAdded = (records: readonly T[]) => {
      fresh += records.filter((record) => delivery.entryOf(record) !== undefined).length;
      if (fresh >= eagerAt) round.hurry();
    };
    const outbox = recorder.outbox(name, onAdded, signal);
    const round = this.#repeat(service, async () => {
      fresh = 0;
      await recorder.save();
      await drain(outbox, delivery);
    });
  }

  #repeat(service: Service, work: () => Promise<void>, alsoOn?: 'release' | 'tasks'): Round {
    const { name, type, url, signal } = service;
    const what = type === 'TaskSchedule' ? `Tasks cannot be had from ${url}` : `${url} does not take its ${type}`;
    const onOutcome = (failure?: string) =>
      this.#player.setFault('reports/unsent', name, failure && `${what}: ${failure}`);
    const round = new Round(work, { ...service, onOutcome });
    signal.addEventListener('abort', () => onOutcome());
    if (alsoOn) this.#news.addEventListener(alsoOn, () => round.hurry(), { signal });
    return round;
  }

  /** A request that is under way is left to finish when its subscription ends, since it may have arrived. */
  async #send({ url, method, signal }: Service, text: string, type: string, fileName?: string): Promise<void> {
    signal.throwIfAborted();
    const request = { method, body: { text, type }, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await this.#player.ask(fileName ? `${url}/${fileName}` : url, request);
    response.body?.cancel().catch(() => undefined);
  }

  async #read({ url, method }: Service): Promise<string> {
    const { body } = await this.#player.ask(url, { method, signal: AbortSignal.timeout(TIMEOUT_MS) });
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
