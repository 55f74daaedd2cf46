import { Temporal } from 'temporal-polyfill';
import { DAY_MS } from '../smil/values/clock.ts';

/** A period in which a zone's offset from UTC stays the same. */
interface OffsetPeriod {
  readonly beginEpochMs: number;
  readonly endEpochMs: number;
  readonly offsetMs: number;
  readonly previousOffsetMs: number;
}

/** Every search ends here, since no playlist needs a later date. */
export const END_OF_TIME_MS = Date.UTC(10_000, 0, 1);

/** A time zone. Temporal finds its transitions; between them, everything is addition. */
export class Zone {
  private readonly name: string;
  private readonly recent: OffsetPeriod[] = [];

  /** Takes an IANA name or a fixed offset. The zone's rules are loaded when they are first needed. */
  constructor(zone: string | number) {
    this.name = typeof zone === 'string' ? zone : 'UTC';
    if (typeof zone === 'number') {
      this.recent.push({ beginEpochMs: -Infinity, endEpochMs: Infinity, offsetMs: zone, previousOffsetMs: zone });
    }
  }

  localMsAt(epochMs: number): number {
    return epochMs + this.periodAt(epochMs).offsetMs;
  }

  /** When the clock shows a local time, by the rules of `firstShowing`. */
  epochMsOf(localMs: number): number {
    return this.firstShowing(localMs - DAY_MS, (fromLocalMs) => (fromLocalMs <= localMs ? localMs : Infinity));
  }

  /** Just after the clocks go forward: the skipped local time that is moved to this instant. Otherwise undefined. */
  skippedLocalMsAt(epochMs: number): number | undefined {
    const { beginEpochMs, offsetMs, previousOffsetMs } = this.periodAt(epochMs);
    return epochMs + previousOffsetMs < beginEpochMs + offsetMs ? epochMs + previousOffsetMs : undefined;
  }

  /** For an instant in either pass of an hour that the clock shows twice: when the first began. Otherwise undefined. */
  doubledSinceEpochMs(epochMs: number): number | undefined {
    const { beginEpochMs, endEpochMs, offsetMs, previousOffsetMs } = this.periodAt(epochMs);
    const shiftMs = previousOffsetMs - offsetMs;
    if (epochMs < beginEpochMs + shiftMs) return beginEpochMs - shiftMs;
    if (endEpochMs === Infinity) return undefined;
    const firstPassEpochMs = endEpochMs - (offsetMs - this.periodAt(endEpochMs).offsetMs);
    return epochMs >= firstPassEpochMs ? firstPassEpochMs : undefined;
  }

  nextTransitionAfter(epochMs: number): number {
    return this.periodAt(epochMs).endEpochMs;
  }

  /**
   * The first instant from `epochMs` on at which the clock shows one of a series of local times. A skipped time
   * moves forward by the gap, and a doubled one comes only the first time.
   */
  firstShowing(epochMs: number, firstFrom: (localMs: number) => number): number {
    for (let fromMs = epochMs; fromMs < END_OF_TIME_MS; ) {
      const { beginEpochMs, endEpochMs, offsetMs, previousOffsetMs } = this.periodAt(fromMs);
      let foundMs = firstFrom(Math.max(fromMs + offsetMs, beginEpochMs + previousOffsetMs)) - offsetMs;
      if (fromMs + previousOffsetMs < beginEpochMs + offsetMs) {
        const skippedLocalMs = firstFrom(fromMs + previousOffsetMs);
        if (skippedLocalMs < beginEpochMs + offsetMs) foundMs = Math.min(foundMs, skippedLocalMs - previousOffsetMs);
      }
      if (foundMs < endEpochMs) return foundMs;
      fromMs = Math.max(endEpochMs, foundMs - DAY_MS);
    }
    return Infinity;
  }

  private periodAt(epochMs: number): OffsetPeriod {
    for (const known of this.recent) if (known.beginEpochMs <= epochMs && epochMs < known.endEpochMs) return known;

    const at = (ms: number) => Temporal.Instant.fromEpochMilliseconds(ms).toZonedDateTimeISO(this.name);
    const wholeMs = Math.floor(Math.max(-END_OF_TIME_MS, Math.min(epochMs, END_OF_TIME_MS)));
    const offsetMs = at(wholeMs).offsetNanoseconds / 1e6;
    const beginEpochMs = at(wholeMs + 1).getTimeZoneTransition('previous')?.epochMilliseconds ?? -Infinity;
    const period = {
      beginEpochMs,
      endEpochMs: at(wholeMs).getTimeZoneTransition('next')?.epochMilliseconds ?? Infinity,
      offsetMs,
      previousOffsetMs: beginEpochMs === -Infinity ? offsetMs : at(beginEpochMs - 1).offsetNanoseconds / 1e6,
    };
    if (this.recent.unshift(period) > 32) this.recent.pop();
    return period;
  }
}

/** Returns the name, or throws a `RangeError` that says what a zone's name looks like. */
export function checkTimeZone(name: string): string {
  try {
    return new Temporal.ZonedDateTime(0n, name).timeZoneId;
  } catch {
    throw new RangeError(`"${name}" is not a time zone. Use a name such as Europe/Berlin or UTC.`);
  }
}

/** An ISO 8601 date and time as an instant. Without an offset it is local to `timeZone`. Throws `RangeError`. */
export function parseInstant(text: string, timeZone: string): number {
  try {
    if (/\d:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/i.test(text)) return Temporal.Instant.from(text).epochMilliseconds;
    return Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone).epochMilliseconds;
  } catch {
    checkTimeZone(timeZone);
    throw new RangeError(`"${text}" is not a date and time. Write it like 2027-03-04T09:00.`);
  }
}

/** Such as `2026-06-01T12:00:00+02:00`. */
export function formatInstant(epochMs: number, timeZone: string): string {
  const instant = Temporal.Instant.fromEpochMilliseconds(Math.round(epochMs));
  return instant.toZonedDateTimeISO(timeZone).toString({ timeZoneName: 'never' });
}
