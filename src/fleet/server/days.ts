/** Bounds the cache. There are some 600 zones, but a screen can spell each in many ways. */
const MAX_CALENDARS = 1000;

const calendars = new Map<string, Intl.DateTimeFormat>();

/** The date in a zone, as `2026-06-01`. A zone that is unknown here counts as UTC, rather than lose a play. */
export function dayOf(epochMs: number, timeZone: string): string {
  let calendar = calendars.get(timeZone);
  if (!calendar) {
    if (calendars.size >= MAX_CALENDARS) calendars.clear();
    calendar = calendarOf(timeZone);
    calendars.set(timeZone, calendar);
  }
  return calendar.format(epochMs);
}

function calendarOf(timeZone: string): Intl.DateTimeFormat {
  try {
    // The Swedish locale writes dates as ISO 8601 does.
    return new Intl.DateTimeFormat('sv', { timeZone });
  } catch {
    return calendarOf('UTC');
  }
}
