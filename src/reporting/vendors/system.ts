import { version } from '../../../package.json';
import type { Clock } from '../../shared/clock.ts';
import type { ReportedStatus } from '../sources.ts';
import type { SystemFacts } from './adapi.ts';

/** Only Chromium has these two. */
interface MemoryHints {
  readonly deviceMemory?: number;
  readonly memory?: { readonly usedJSHeapSize: number };
}

/** Collects what a `SystemReport` tells of the machine. */
export async function systemFactsOf(
  { playlist, playerName, renderer }: ReportedStatus,
  clock: Clock,
): Promise<SystemFacts> {
  const { quota, usage = 0 } = (await navigator.storage?.estimate().catch(() => undefined)) ?? {};
  const gibibytes = (navigator as MemoryHints).deviceMemory;
  const pixels = (length: number) => String(Math.round(length * devicePixelRatio));
  return {
    // In a browser, the monotonic time counts from the page's start.
    startedAtMs: clock.epochMs() - clock.monotonicMs(),
    storage: quota === undefined ? undefined : { quotaBytes: quota, usageBytes: usage },
    memory: {
      totalBytes: gibibytes && gibibytes * 2 ** 30,
      usedBytes: (performance as MemoryHints).memory?.usedJSHeapSize,
    },
    model: { modelName: 'Placard', modelDescription: `Placard ${version}`, operatingSystem: navigator.userAgent },
    preferences: {
      'info.playerName': playerName ?? '',
      'system.locale': navigator.language,
      'content.serverUrl': playlist ?? '',
    },
    display: { width: pixels(screen.width), height: pixels(screen.height), renderer: renderer ?? '' },
  };
}
