import { describe, expect, test } from 'vitest';
import { LocalTime } from '../../src/analysis/wording.ts';
import { LocalCalendar } from '../../src/preview/calendar.ts';
import { analyseWeek } from '../../src/preview/week-analysis.ts';
import { blocksOf, daysOf, summaryOf } from '../../src/preview/week-blocks.ts';
import { weekRequestOf } from '../../src/preview/week-request.ts';
import { bare, DAY, HOUR, img, MINUTE, w3c } from '../support/engine.js';
import { daily, MONDAY_NOON, open, startAt } from './support.js';

/** What the page gets for the week that begins so many days after the start. */
async function weekOf(playlist, { start = MONDAY_NOON, daysLater = 0, inputs } = {}) {
  const calendar = new LocalCalendar(start);
  const beginMs = calendar.midnightOf(0, daysLater);
  const range = { fromMs: Math.max(0, beginMs), untilMs: calendar.midnightOf(beginMs, 7) };
  const { scenarios } = await open(playlist);
  const request = structuredClone(await weekRequestOf(await scenarios({ start, inputs }), range));
  const { blocks, findings } = await analyseWeek(request);
  return {
    days: daysOf(blocks, beginMs, calendar),
    summary: summaryOf(blocks, new LocalTime(start)),
    messages: findings.map(({ message }) => message),
  };
}

const labelsOf = ({ parts }) => parts.map(({ block, hours }) => `${block.title} ${hours}`);

describe('the calendar', () => {
  // Berlin's clocks go forward on the day after this start.
  const SPRING = startAt('2026-03-28T12:00');

  test('dayparts and gaps lie where the clock shows them, on a short day too', async () => {
    const { days } = await weekOf(w3c(`<par>${img('a', daily('06:00', '18:00'))}</par>`), { start: SPRING });
    const hoursOf = ({ parts }) => parts.map(({ block, from, to }) => `${block.title} ${from * 24}-${to * 24}`);
    expect(days.map(({ beginMs, endMs }) => (endMs - beginMs) / HOUR)).toEqual([24, 23, 24, 24, 24, 24, 24]);
    expect(hoursOf(days[0])).toEqual(['a 12-18', 'Nothing plays 18-24']);
    for (const day of days.slice(1))
      expect(hoursOf(day)).toEqual(['Nothing plays 0-6', 'a 6-18', 'Nothing plays 18-24']);
  });

  test("a plain schedule is given in its author's words", async () => {
    const mornings = `<par placard:days="mon-fri" placard:hours="07:00-11:00">${img('a', 'dur="indefinite"')}</par>`;
    const { days } = await weekOf(bare(`<par>${mornings}${img('b', 'placard:hours="11:00-07:00"')}</par>`));
    expect(labelsOf(days[1])).toEqual(['b 00:00–07:00', 'Mon–Fri 07:00–11:00 07:00–11:00', 'b 11:00–24:00']);
    expect(days[1].parts[0].block.schedules).toEqual(['b: Daily 11:00–07:00']);
    expect(labelsOf(days[5])[1]).toBe('Nothing plays 07:00–11:00');
  });

  test('a skipped time moves forward, and weeks count from the first day', () => {
    const calendar = new LocalCalendar(SPRING);
    expect(calendar.msAt(Date.parse('2026-03-29T02:30Z'))).toBe(14.5 * HOUR);
    expect([0, 6 * DAY, 7 * DAY].map((ms) => calendar.weekBeginOf(ms) / HOUR)).toEqual([-12, -12, 7 * 24 - 13]);
  });

  test('a block across the doubled hour names its zones, and is drawn between its neighbours', async () => {
    const playlist = w3c(`<par>${img('a', 'begin="wallclock(2030-10-27T02:45)" dur="30min"')}</par>`);
    const [day] = (await weekOf(playlist, { start: startAt('2030-10-27T00:00') })).days;
    expect(labelsOf(day)).toEqual([
      'Nothing plays 00:00–02:45 CEST',
      'a 02:45 CEST–02:15 CET',
      'Nothing plays 02:15 CET–24:00',
    ]);
    expect(day.parts.map(({ from, to }) => [from, to].map((position) => Math.round(position * 24_000) / 1000))).toEqual(
      [
        [0, 2.375],
        [2.375, 2.625],
        [2.625, 24],
      ],
    );
  });

  test.each([
    ['Europe/Berlin', '2030-10-27', 25],
    ['Australia/Lord_Howe', '2030-04-07', 24.5],
    ['America/Havana', '2030-11-03', 25],
    ['America/Santiago', '2030-04-06', 25],
  ])('in %s, every time of the long day %s has a place of its own', (zone, date, hours) => {
    const calendar = new LocalCalendar(startAt(`${date}T00:00`, zone));
    expect(calendar.midnightOf(0, 1)).toBe(hours * HOUR);
    for (let ms = 0; ms < hours * HOUR; ms += 10 * MINUTE) {
      expect(calendar.positionInDay(ms)).toBeGreaterThan(ms === 0 ? -1 : calendar.positionInDay(ms - MINUTE));
      expect(Math.abs(calendar.msAtPosition(0, calendar.positionInDay(ms)) - ms)).toBeLessThan(3);
    }
  });
});

describe('the summary', () => {
  const slides = (attributes) =>
    `<seq repeatCount="indefinite" ${attributes}>${img('a', 'dur="5s"')}${img('b', 'dur="7s"')}</seq>`;

  test('a week of short slides is followed to its last day', async () => {
    const { summary, days } = await weekOf(
      bare(`<par dur="indefinite">${slides('end="wallclock(2030-06-09T21:00)"')}</par>`),
    );
    expect(labelsOf(days[6]).at(-1)).toBe('Nothing plays 21:00–24:00');
    expect(summary).toEqual({ level: 'bad', text: '1 gap, empty for 3h' });
  });

  test('a whole week without gaps is good', async () => {
    expect((await weekOf(bare(slides('')))).summary).toEqual({ level: 'good', text: 'No gaps' });
  });

  test('a week that was not wholly checked is never good, and its rest is marked', () => {
    const range = { fromMs: 0, untilMs: 7 * DAY };
    const part = (isEmpty) => ({ beginMs: 0, endMs: 3 * DAY, isEmpty, schedules: new Set() });
    const summaries = [[part(false)], [part(true)], []].map((parts) =>
      summaryOf(blocksOf(parts, range), new LocalTime(MONDAY_NOON)),
    );
    expect(summaries).toEqual([
      { level: 'warning', text: 'Not checked from Thu 2030-06-06 12:00' },
      { level: 'bad', text: '1 gap, empty for 3d. Not checked from Thu 2030-06-06 12:00' },
      { level: 'warning', text: 'Not checked from Mon 2030-06-03 12:00' },
    ]);
  });

  test('a change of language counts from its own time', async () => {
    const english = img('a', 'dur="indefinite" systemLanguage="en"');
    const playlist = w3c(
      `<par dur="indefinite"><a href="placard:set?systemLanguage=de" accesskey="d">${english}</a></par>`,
    );
    const { days } = await weekOf(playlist, { inputs: [{ atMs: HOUR, input: { key: 'd' } }] });
    expect(labelsOf(days[0])).toEqual(['Regular content 12:00–13:00', 'Nothing plays 13:00–24:00']);
  });

  test('a missing file leaves a gap, as it does in the picture', async () => {
    const playlist = w3c(`<par>${img('a', daily('00:00', '20:00'))}${img('gone', daily('20:00', '00:00'))}</par>`);
    expect(labelsOf((await weekOf(playlist)).days[1])).toEqual(['a 00:00–20:00', 'Nothing plays 20:00–24:00']);
  });
});

describe('the findings', () => {
  test('each daily gap has its own', async () => {
    const { messages } = await weekOf(
      w3c(`<par>${img('a', daily('08:00', '14:00'))}${img('b', daily('17:00', '22:00'))}</par>`),
    );
    expect(messages).toEqual([
      expect.stringContaining('from 14:00 to 17:00 every day'),
      expect.stringContaining('from 22:00 to 08:00 every day'),
    ]);
  });

  test("they are for the page's zone and week", async () => {
    const playlist = w3c(`<par dur="indefinite">${img('a', 'end="wallclock(2030-06-20T12:00Z)"')}</par>`);
    const start = startAt('2030-06-03T12:00', 'Asia/Tokyo');
    expect((await weekOf(playlist, { start })).messages).toEqual([]);
    expect((await weekOf(playlist, { start, daysLater: 14 })).messages).toEqual([
      expect.stringContaining('from Thu 2030-06-20 21:00'),
    ]);
  });
});
