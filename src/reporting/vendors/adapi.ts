// The XML reports of IAdea's players (ADAPI), which garlic-player sends too, under a namespace of its own.

import type { ReleaseFileInfo } from '../../content/release-file-info.ts';
import type { Clock } from '../../shared/clock.ts';
import type { Play } from '../plays.ts';
import type { ScreenEvent } from './events.ts';
import type { TaskState } from './tasks.ts';
import { fields, tag, type Xml } from './xml.ts';

const STYLES = {
  garlic: { namespace: 'http://schemas.garlic-player.com/gapi-1.0', playLog: 'playlog' },
  iadea: { namespace: 'http://schemas.adfotain.org/adapi-1.0', playLog: 'playerlog' },
};

/** The vendors' names of events. Any other event is named after its code. */
const EVENT_NAMES: Partial<Record<ScreenEvent['code'], string>> = {
  'media/stored': 'OBJECT_UPDATED',
  'playlist/stored': 'OBJECT_UPDATED',
  'media/unreachable': 'FETCH_FAILED',
  'media/missing': 'FETCH_FAILED',
  'playlist/unreachable': 'SMIL_NOT_AVAILABLE',
};

export interface ReportSender {
  readonly style: keyof typeof STYLES;
  readonly playerId: string;
  readonly timeZone: string;
  readonly clock: Clock;
}

/** What a browser can tell of its machine. */
export interface SystemFacts {
  readonly startedAtMs: number;
  readonly storage: { readonly quotaBytes: number; readonly usageBytes: number } | undefined;
  readonly memory: { readonly totalBytes: number | undefined; readonly usedBytes: number | undefined };
  readonly model: Readonly<Record<string, string>>;
  readonly preferences: Readonly<Record<string, string>>;
  readonly display: Readonly<Record<string, string>>;
}

/** Writes one screen's reports. */
export class AdapiReports {
  readonly #sender: ReportSender;
  readonly #offsets: Intl.DateTimeFormat;

  constructor(sender: ReportSender) {
    this.#sender = sender;
    this.#offsets = new Intl.DateTimeFormat('en-US', { timeZone: sender.timeZone, timeZoneName: 'longOffset' });
  }

  /** The name is derived from the log's first record, so a log that is sent again replaces itself on the server. */
  fileNameOf(log: 'plays' | 'events', firstId: string): string {
    const { style, playerId } = this.#sender;
    const own = /-([\da-f]{12})$/i.exec(playerId)?.[1] ?? hashOf(playerId).slice(-12);
    const uuid = hashOf(firstId).replace(/(.{8})(.{4})(.{4})(.{4})/, `$1-$2-$3-$4-${own}`);
    return `${log === 'plays' ? STYLES[style].playLog : 'event'}-${uuid}.xml`;
  }

  /** The format has no place for a pause, so a play ends as long after its start as it was shown. */
  playLog(plays: readonly Play[]): string {
    const played = plays.map(({ contentId, beganAtMs, shownMs }) =>
      tag(
        'contentPlayed',
        fields({ contentId, startTime: this.#iso(beganAtMs), endTime: this.#iso(beganAtMs + shownMs) }),
      ),
    );
    return this.#report(tag('contentPlayLog', played));
  }

  eventLog(events: readonly ScreenEvent[]): string {
    const written = events.map(({ code, atMs, message, url, sizeBytes }) => {
      const isInformational = /\/(stored|started)$/.test(code);
      const details = {
        resourceURI: url,
        contentLength: sizeBytes,
        [isInformational ? 'message' : 'errorMessage']: message,
      };
      const metadata = Object.entries(details).flatMap(([name, content]) =>
        content === undefined ? [] : tag('meta', [], { name, content: String(content) }),
      );
      return tag(
        'event',
        fields({
          eventType: isInformational
            ? 'informational'
            : /^(playlist|player|render|storage)\//.test(code)
              ? 'error'
              : 'warning',
          eventTime: this.#iso(atMs),
          eventSource: /^(media|playlist)\//.test(code) ? 'ContentManager' : 'System',
          eventName: EVENT_NAMES[code] ?? code.toUpperCase().replace(/\W/g, '_'),
          metadata,
        }),
      );
    });
    return this.#report(tag('playerEventLog', written));
  }

  systemReport({ startedAtMs, storage, memory, model, preferences, display }: SystemFacts): string {
    const props = (values: Readonly<Record<string, string>>) =>
      Object.entries(values).map(([name, value]) => tag('prop', [], { name, value }));
    const systemInfo = fields({
      systemStartTime: this.#iso(startedAtMs),
      systemTimeZone: this.#sender.timeZone,
      totalCapacity: storage?.quotaBytes,
      totalFreeSpace: storage && Math.max(0, storage.quotaBytes - storage.usageBytes),
      cpuUsage: undefined,
      memoryTotal: memory.totalBytes,
      memoryUsed: memory.usedBytes,
      network: undefined,
      configuration: fields({ modelInfo: props(model), userPref: props(preferences) }),
    });
    return this.#report(...fields({ systemInfo, hardwareInfo: tag('hardware', props(display), { id: 'display:0' }) }));
  }

  inventoryReport(files: readonly ReleaseFileInfo[]): string {
    const objects = files.map(({ url, stored }) => {
      const modifiedMs = Date.parse(stored?.lastModified ?? '');
      const facts = fields({
        resourceURI: url,
        state: stored ? 'COMPLETE' : 'ERROR',
        contentType: stored?.mimeType,
        contentLength: stored?.sizeBytes ?? 0,
        lastModified: Number.isNaN(modifiedMs) ? undefined : this.#iso(modifiedMs),
        expires: undefined,
        transferLength: stored?.sizeBytes ?? 0,
      });
      return tag('object', facts, { id: hashOf(url), persistent: 'false' });
    });
    return this.#report(tag('contentDirectory', tag('objectInfo', objects)));
  }

  taskReport(tasks: readonly TaskState[]): string {
    const written = tasks.map(({ id, atMs, state }) =>
      tag('task', fields({ lastUpdateTime: this.#iso(atMs), state }), { id }),
    );
    return this.#report(tag('taskState', written));
  }

  #report(...content: Xml[]): string {
    const { style, playerId } = this.#sender;
    const parts = [
      ...fields({ date: this.#iso(this.#sender.clock.epochMs()), version: '1.0' }),
      tag('player', content, { id: playerId }),
    ];
    return `<?xml version="1.0" encoding="UTF-8"?>\n${tag('report', parts, { xmlns: STYLES[style].namespace }).markup}\n`;
  }

  /** Formats an instant in whole seconds, with the offset of the screen's zone. */
  #iso(epochMs: number): string {
    const [, sign = '+', hours = '00', minutes = '00'] =
      /GMT([+-])(\d\d):(\d\d)/.exec(this.#offsets.format(epochMs)) ?? [];
    const offsetMs = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
    const local = new Date(Math.round((epochMs + offsetMs) / 1000) * 1000);
    return `${local.toISOString().slice(0, 19)}${sign}${hours}:${minutes}`;
  }
}

/** 20 hexadecimal digits, by FNV-1a. `crypto.subtle` exists only in a secure context. */
function hashOf(text: string): string {
  let hash = 0x6c62272e07bb014262b821756295c58dn;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(128, (hash ^ BigInt(byte)) * (2n ** 88n + 0x13bn));
  return BigInt.asUintN(80, hash ^ (hash >> 48n))
    .toString(16)
    .padStart(20, '0');
}
