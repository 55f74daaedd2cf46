// Keeps the zone, the start and the position in the page's address, so that a reload or a bookmark returns to them.

import { checkTimeZone, formatInstant, parseInstant } from '../timing/zone.ts';
import type { ScreenStart } from './calendar.ts';

const OFFSET = /[+-][\d:]+$/;
/** The same limit as that of the page's date fields. */
const LATEST_EPOCH_MS = Date.UTC(2200, 0, 2);

interface AddressState extends ScreenStart {
  /** Since the start. */
  readonly positionMs: number;
  readonly isPlaying: boolean;
}

/** Such as `?tz=Europe/Berlin&start=2030-06-03T12:00:00&at=2030-06-07T08:45:00&paused`. */
export function queryOf({ timeZone, startEpochMs, positionMs, isPlaying }: AddressState): string {
  const [start, at] = [startEpochMs, startEpochMs + positionMs].map((epochMs) => {
    const withOffset = formatInstant(epochMs, timeZone);
    const local = withOffset.replace(OFFSET, '');
    // Only the second pass of a doubled hour needs its offset.
    return parseInstant(local, timeZone) === Math.round(epochMs) ? local : withOffset;
  });
  return `?tz=${timeZone}&start=${start}&at=${at}${isPlaying ? '' : '&paused'}`.replaceAll('+', '%2B');
}

/**
 * Reads a query as `queryOf` writes it. What it lacks comes from `defaults`, whose start keeps its local time in another
 * zone. The position may be before the start. A value that cannot be read is left out, with a complaint.
 */
export function readQuery(query: string, defaults: ScreenStart): AddressState & { complaints: string[] } {
  // Someone who types an offset does not mean its "+" as a space.
  const parameters = new URLSearchParams(query.replaceAll('+', '%2B'));
  const complaints: string[] = [];
  function read<T>(name: string, parse: (text: string) => T): T | undefined {
    const text = parameters.get(name);
    try {
      return text === null ? undefined : parse(text);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return void complaints.push(`"${name}" in the address is ignored: ${error.message}`);
    }
  }

  const timeZone = read('tz', checkTimeZone) ?? defaults.timeZone;
  const instantOf = (text: string) => {
    const epochMs = parseInstant(text, timeZone);
    if (epochMs >= 0 && epochMs <= LATEST_EPOCH_MS) return epochMs;
    throw new RangeError(`"${text}" is not between 1970 and 2200.`);
  };
  const defaultStart = formatInstant(defaults.startEpochMs, defaults.timeZone).replace(OFFSET, '');
  const startEpochMs =
    read('start', instantOf) ??
    (timeZone === defaults.timeZone ? defaults.startEpochMs : parseInstant(defaultStart, timeZone));
  const positionMs = (read('at', instantOf) ?? startEpochMs) - startEpochMs;
  return { timeZone, startEpochMs, positionMs, isPlaying: !parameters.has('paused'), complaints };
}
