import { version } from '../../../package.json';
import type { Player } from '../../index.ts';
import type { SystemFacts } from './adapi.ts';

/** Only Chromium has these two. */
interface MemoryHints {
  readonly deviceMemory?: number;
  readonly memory?: { readonly usedJSHeapSize: number };
}

export async function systemFactsOf(player: Player): Promise<SystemFacts> {
  const { playlist, playerName, renderer } = player.status();
  const { quota, usage = 0 } = (await navigator.storage?.estimate().catch(() => undefined)) ?? {};
  const gibibytes = (navigator as MemoryHints).deviceMemory;
  const pixels = (length: number) => String(Math.round(length * devicePixelRatio));
  return {
    startedAtMs: Date.now() - performance.now(),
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
