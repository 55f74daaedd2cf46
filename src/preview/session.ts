import { batch, computed, effect, signal } from '@preact/signals';
import type { Entry } from '../analysis/outline.ts';
import { withGivenFacts } from '../playback/snapshot.ts';
import type { SourceLocation } from '../smil/diagnostics.ts';
import type { Link } from '../smil/links.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { Desk } from './desk.ts';
import type { Edition } from './edition.ts';
import { Monitor } from './monitor.ts';
import { Planner } from './planner.ts';
import { Recorder } from './recorder.ts';
import { Screen } from './screen.ts';
import type { Settings } from './settings.ts';
import { carriedOver, type Take, takeOf } from './take.ts';
import { Thumbnails } from './thumbnails.ts';
import { Transport } from './transport.ts';
import { Viewfinder } from './viewfinder.ts';

const NOTICE_MS = 4000;

/** All that the page knows, as signals. The components in `ui/` only show and change it. */
export class Session {
  readonly settings: Settings;
  readonly transport: Transport;
  readonly screen: Screen;
  readonly desk: Desk;
  readonly monitor: Monitor;
  readonly viewfinder: Viewfinder;
  readonly planner: Planner;
  readonly recorder = new Recorder();
  readonly thumbnails = new Thumbnails();

  readonly panel = signal<'timeline' | 'week'>('timeline');
  readonly showsOutlines = signal(false);
  /** A click on the picture goes to the playlist, rather than selecting. */
  readonly takesTouches = signal(false);
  readonly notice = signal<string | undefined>(undefined);
  /** A line that was picked for its own sake, such as a problem's. */
  readonly pickedPlace = signal<SourceLocation | undefined>(undefined);

  readonly #selectedKey = signal('');
  /** Counts the changes in what is known of the media. */
  readonly #mediaChanges = signal(0);
  /** Where the main playlist was left, while a linked one is shown. */
  #wayBack: { readonly epochMs: number; readonly atMs: number; readonly inputs: readonly TimedInput[] } | undefined;
  #noticeTimer: ReturnType<typeof setTimeout> | undefined;

  readonly selected = computed(() => this.desk.edition.value?.outline.withKey(this.#selectedKey.value));

  readonly take = computed((): Take | undefined => {
    const edition = this.desk.edition.value;
    void this.#mediaChanges.value;
    const playback = { ...this.settings.playback, ...this.transport.origin.value };
    const inputs = this.transport.inputs.value;
    return edition && takeOf({ edition, playback, inputs, library: withGivenFacts(edition.library, this.settings) });
  });

  constructor(settings: Settings) {
    const { anchorEpochMs, timeZone } = settings.playback;
    const startEpochMs = anchorEpochMs ?? Math.floor(Date.now() / SECOND_MS) * SECOND_MS;
    this.settings = settings;
    this.transport = new Transport({ startEpochMs, timeZone }, settings.events);
    this.viewfinder = new Viewfinder(this.transport);
    this.screen = new Screen(settings);
    this.desk = new Desk({
      settings,
      reading: () => this.screen.reading.peek(),
      onEdition: (edition, before) => this.#onEdition(edition, before),
    });
    this.monitor = new Monitor(settings, {
      transport: this.transport,
      take: this.take,
      onLink: (link) => this.#follow(link),
    });
    this.planner = new Planner(this.transport, this.take);
    effect(() => this.take.value && this.recorder.cover(this.take.value, this.viewfinder.view.value));
    effect(() => {
      void [this.screen.reading.value, this.desk.linkedUrl.value];
      if (this.desk.draft.peek()) void this.desk.load();
    });
  }

  select(entry: Entry | undefined): void {
    batch(() => {
      this.#selectedKey.value = entry?.key ?? '';
      this.pickedPlace.value = undefined;
    });
  }

  selectOrder(order: number | undefined): void {
    this.select(order === undefined ? undefined : this.desk.edition.peek()?.outline.withOrder(order));
  }

  /** Shows a line of the source, and selects its element unless the file has since been broken. */
  pick(place: SourceLocation): void {
    const edition = this.desk.edition.peek();
    batch(() => {
      this.select(edition?.draft === this.desk.draft.peek() ? edition?.outline.atLine(place.line) : undefined);
      this.pickedPlace.value = place;
    });
  }

  tell(notice: string): void {
    this.notice.value = notice;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = setTimeout(() => {
      this.notice.value = undefined;
    }, NOTICE_MS);
  }

  #follow({ destination }: Link): void {
    const { tests } = this.screen;
    if (destination.type === 'settings') tests.value = { ...tests.peek(), ...destination.values };
    if (destination.type === 'address') this.tell(`A screen that allows it would open ${destination.url}`);
    if (destination.type !== 'playlist') return;
    const { url } = destination.source;
    this.desk.linkedUrl.value = url === this.settings.playlistUrl ? undefined : url;
  }

  #onEdition(edition: Edition, before: Edition | undefined): void {
    const { transport } = this;
    edition.library.addEventListener('change', () => {
      if (edition === this.desk.edition.peek()) this.#mediaChanges.value = this.#mediaChanges.peek() + 1;
    });
    if (!before) return;
    const [url, urlBefore] = [edition, before].map(({ draft }) => draft.playlist.url.split('?', 1)[0]);
    const { startEpochMs } = transport.origin.peek();
    if (url === urlBefore) transport.inputs.value = carriedOver(transport.inputs.peek(), before, edition);
    else if (this.desk.linkedUrl.peek()) {
      this.#wayBack ??= { epochMs: startEpochMs, atMs: transport.nowMs, inputs: transport.inputs.peek() };
      transport.startAt(transport.nowMs);
    } else if (this.#wayBack) {
      transport.startAt(this.#wayBack.epochMs - startEpochMs);
      transport.inputs.value = this.#wayBack.inputs;
      transport.seek(this.#wayBack.atMs);
      this.#wayBack = undefined;
    }
  }
}
