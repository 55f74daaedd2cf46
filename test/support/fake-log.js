import { createLog } from '../../src/shared/log.ts';

/** A `Log` that keeps every entry in `entries`, as `level: text`. */
export function fakeLog() {
  const entries = [];
  return { ...createLog('debug', (level, text) => entries.push(`${level}: ${text}`)), entries };
}
