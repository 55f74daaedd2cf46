// What has happened to a screen besides its plays: its faults, and the files that it has fetched.

import type { ReleaseFileInfo } from '../../content/release-file-info.ts';
import type { Clock } from '../../shared/clock.ts';
import type { FaultCode, FaultRecord } from '../../shared/faults.ts';
import type { Pop } from '../../smil/subscriptions.ts';
import { DurableQueue } from '../queue/queue.ts';
import { QueueWriter } from '../queue/queue-writer.ts';
import type { ObservedPlayer, ReportedStatus } from '../sources.ts';

const CAPACITY = 100_000;

export interface ScreenEvent {
  readonly id: string;
  readonly atMs: number;
  readonly code: FaultCode | 'player/started' | 'playlist/stored' | 'media/stored';
  readonly message: string;
  /** Of the file or the playlist concerned. */
  readonly url?: string | undefined;
  readonly pop?: Pop | undefined;
  readonly sizeBytes?: number | undefined;
}

/** Queues a player's events, beginning with the faults that it has had so far. */
export class EventRecorder {
  readonly writer: QueueWriter<ScreenEvent>;
  readonly #player: ObservedPlayer;
  readonly #clock: Clock;
  readonly #idPrefix = crypto.getRandomValues(new Uint32Array(3)).join('');
  #count = 0;
  /** How often each fault had occurred, as of the last status. */
  #faultCounts = new Map<string, number>();
  /**
   * The last release seen. It is undefined at first, so that the release which was already stored is not reported as
   * new.
   */
  #known: { readonly release: string; readonly versions: ReadonlySet<string | undefined> } | undefined;

  constructor(player: ObservedPlayer, isFirstDownload: boolean, clock: Clock) {
    this.#clock = clock;
    this.#player = player;
    this.writer = new QueueWriter(new DurableQueue(`placard events ${player.status().playerId}`, CAPACITY), {
      noun: 'events',
      player,
      clock,
    });
    if (isFirstDownload) this.#known = { release: 'null', versions: new Set() };
    this.#add({ code: 'player/started', message: 'The player has started' });
    player.addEventListener('statuschange', () => this.#onStatusChange());
    this.#onStatusChange();
  }

  #onStatusChange(): void {
    const status = this.#player.status();
    if (status.release && JSON.stringify(status.release) !== this.#known?.release) this.#recordRelease(status);

    const keyOf = ({ code, message }: FaultRecord) => `${code} ${message}`;
    const history = this.#player.faultHistory();
    const fresh = history.filter((fault) => fault.count !== this.#faultCounts.get(keyOf(fault)));
    this.#faultCounts = new Map(history.map((fault) => [keyOf(fault), fault.count]));

    const holdings = fresh.some(({ src }) => src) ? this.#player.holdings() : [];
    for (const { code, message, src, at } of fresh) {
      const file = src === undefined ? undefined : holdings.find((holding) => holding.src === src);
      const url = file?.url ?? src ?? (code.startsWith('playlist/') ? (status.playlist ?? undefined) : undefined);
      this.#add({ code, message, url, pop: file?.pop }, Date.parse(at));
    }
  }

  #recordRelease({ release, playlist }: ReportedStatus): void {
    const known = this.#known;
    const holdings = this.#player.holdings();
    const versionOf = ({ stored }: ReleaseFileInfo) => stored?.version;
    this.#known = { release: JSON.stringify(release), versions: new Set(holdings.map(versionOf)) };
    if (!known) return;
    for (const { url, pop, stored } of holdings) {
      if (!stored || known.versions.has(stored.version)) continue;
      this.#add({ code: 'media/stored', message: `${url} is stored`, url, pop, sizeBytes: stored.sizeBytes });
    }
    this.#add({ code: 'playlist/stored', message: 'A new release is stored', url: playlist ?? undefined });
  }

  #add(event: Omit<ScreenEvent, 'id' | 'atMs'>, atMs = this.#clock.epochMs()): void {
    this.writer.add({ id: `${this.#idPrefix}-${++this.#count}`, atMs, ...event });
  }
}
