import type { Clock } from '../shared/clock.ts';
import type { Log, LogLevel } from '../shared/log.ts';

const WINDOW_MS = 3_600_000;
/** Of each level, so that chatter cannot crowd out an error. */
const MAX_ENTRIES_PER_WINDOW = 60;

/**
 * Wraps a log for entries that something outside this process can cause without end. In each hour it passes a message
 * on once, and only so many different ones. The first entry of a later hour says how many were left out.
 * Debug entries all pass, since someone has asked for them.
 */
export function throttled(log: Log, clock: Clock): Log {
  function methodFor(level: LogLevel): Log[LogLevel] {
    const written = new Set<string>();
    let windowEndMs = -Infinity;
    let leftOut = 0;
    return (message, cause) => {
      if (clock.monotonicMs() >= windowEndMs) {
        if (leftOut > 0) log[level](`${leftOut} entries were left out of this log, as repeats or as too many.`);
        written.clear();
        windowEndMs = clock.monotonicMs() + WINDOW_MS;
        leftOut = 0;
      }
      if (written.has(message) || written.size >= MAX_ENTRIES_PER_WINDOW) {
        leftOut++;
        return;
      }
      written.add(message);
      log[level](message, cause);
      if (written.size === MAX_ENTRIES_PER_WINDOW)
        log[level]('More entries like these are left out for up to an hour.');
    };
  }
  return { error: methodFor('error'), warn: methodFor('warn'), info: methodFor('info'), debug: log.debug };
}
