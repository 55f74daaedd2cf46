import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { formatInstant, parseInstant } from '../../src/timing/zone.ts';
import { at, bare, DAY, HOUR, img, play, timelineOf, video, w3c } from '../support/engine.js';

const beside = (...children) => w3c(`<par dur="indefinite">${children.join('')}</par>`);

/** The local times at which a begin value comes, without year and seconds. */
async function occurrences(begin, { start, tz = 'Europe/Berlin', days, year = false }) {
  const timeline = await timelineOf(beside(img('a', `begin="${begin}" dur="1s"`)), { start, tz });
  return new Simulation(timeline)
    .spans(0, days * DAY)
    .map(({ beginMs }) => formatInstant(parseInstant(start, tz) + beginMs, tz))
    .map((text) => `${text.slice(year ? 0 : 5, 16)}${text.slice(19, 22)}`);
}

describe('one-off values', () => {
  test.each([
    ['2026-06-02T08:30', '06-02T08:30+02'],
    ['2026-06-02', '06-02T00:00+02'],
    ['15:45', '06-01T15:45+02'],
    ['2026-06-02T08:30:00.0Z', '06-02T10:30+02'],
    [' 2026-06-01T15:30-08:00 ', '06-02T01:30+02'],
    ['14:00+05:30', undefined],
    ['23:30Z', undefined],
    ['16:00+01:00', '06-01T17:00+02'],
    ['2026-06-01T24:00', '06-02T00:00+02'],
    ['2026-02-30T09:00', undefined],
  ])('wallclock(%s) comes at %s', async (value, expected) => {
    const found = await occurrences(`wallclock(${value})`, { start: '2026-06-01T12:00', days: 3 });
    expect(found).toEqual(expected ? [expected] : []);
  });

  test('a date decades ahead keeps summer time', async () => {
    const found = await occurrences('wallclock(2071-07-01T09:00)', {
      start: '2026-06-01T12:00',
      days: 20_000,
      year: true,
    });
    expect(found).toEqual(['2071-07-01T09:00+02']);
  });

  test('a time without a date comes again when the document starts again', async () => {
    const playlist = w3c(`<par>${img('a', 'begin="wallclock(22:00)" dur="8h"')}</par>`);
    expect(await play(playlist, { once: false, unit: HOUR, until: 48 })).toEqual({ a: '10-18 34-42' });
  });
});

describe('repeating values', () => {
  const start = '2026-06-01T00:00';

  test.each([
    ['R2/2026-06-01T09:00/P1D', 9, ['06-01T09:00+02', '06-02T09:00+02', '06-03T09:00+02']],
    ['R0/2026-06-01T09:00/P1D', 9, ['06-01T09:00+02']],
    ['R/2020-01-01T00:10/PT8H', 1, ['06-01T00:10+02', '06-01T08:10+02', '06-01T16:10+02']],
    ['R/2026-06-01T09/P1DT12H', 3.5, ['06-01T09:00+02', '06-02T21:00+02', '06-04T09:00+02']],
    ['R/2026-05-18T09:00/P2W', 20, ['06-01T09:00+02', '06-15T09:00+02']],
    ['R/2026-06-01+w1T09:00/P1W', 10, ['06-08T09:00+02']],
    ['R/2026-06-10-w7T09:00/P1W', 14, ['06-07T09:00+02', '06-14T09:00+02']],
    ['R/2026-06-01w3T09:00/P1D', 4, ['06-03T09:00+02', '06-04T09:00+02']],
    ['R/06:00/P1D', 2, ['06-01T06:00+02', '06-02T06:00+02']],
  ])('wallclock(%s)', async (value, days, expected) => {
    expect(await occurrences(`wallclock(${value})`, { start, days })).toEqual(expected);
  });

  test('a list is the union of its series', async () => {
    const list = 'wallclock(R/2021-01-01+w2T09:00/P1W); wallclock(R/2021-01-01+w1T10:00/P1W)';
    expect(await occurrences(list, { start, days: 7 })).toEqual(['06-01T10:00+02', '06-02T09:00+02']);
  });

  test('a month step stops at the last day, and comes back to the 31st', async () => {
    const found = await occurrences('wallclock(R/2027-12-31T09:00/P1M)', { start: '2028-01-01T00:00', days: 125 });
    expect(found).toEqual(['01-31T09:00+01', '02-29T09:00+01', '03-31T09:00+02', '04-30T09:00+02']);
  });

  test('a leap day falls on the 28th in other years', async () => {
    const found = await occurrences('wallclock(R/2024-02-29/P1Y)', {
      start: '2027-01-01T00:00',
      days: 500,
      year: true,
    });
    expect(found).toEqual(['2027-02-28T00:00+01', '2028-02-29T00:00+01']);
  });
});

describe('when the clocks change', () => {
  const spring = { start: '2026-03-28T12:00', days: 2 };
  const autumn = { start: '2026-10-24T12:00', days: 2 };

  test('a skipped time moves forward by the gap, for that day only', async () => {
    expect(await occurrences('wallclock(R/2020-01-01T02:30/P1D)', spring)).toEqual([
      '03-29T03:30+02',
      '03-30T02:30+02',
    ]);
  });

  test('a doubled time comes once, the first time', async () => {
    expect(await occurrences('wallclock(R/2020-01-01T02:30/P1D)', autumn)).toEqual([
      '10-25T02:30+02',
      '10-26T02:30+01',
    ]);
  });

  test('a short period neither doubles nor loses its order', async () => {
    const night = (date, period) =>
      occurrences(`wallclock(R/${date}T01:00/${period})`, { start: `${date}T01:30`, days: 0.1 });
    expect(await night('2026-03-29', 'PT40M')).toEqual([
      '03-29T01:40+01',
      '03-29T03:00+02',
      '03-29T03:20+02',
      '03-29T03:40+02',
      '03-29T04:20+02',
    ]);
    expect(await night('2026-10-25', 'PT1H')).toEqual(['10-25T02:00+02']);
  });

  test.each([
    ['02:00', '03:00', '25-26'],
    ['02:30', '03:15', '25.5-26.25'],
    ['02:30', '05:00', '2.5-4 25.5-28'],
    ['02:30', '02:15', '0-2.25 2.5-25.25 25.5-30'],
  ])('a window from %s to %s does not grow by a day in spring', async (from, to, spans) => {
    const window = `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;
    const night = { start: '2026-03-29T00:00', tz: 'Europe/Berlin', unit: HOUR, until: 30 };
    expect((await play(beside(img('a', window)), night)).a).toBe(spans);
    const filtered = bare(`<seq repeatCount="indefinite">${img('a', `dur="indefinite" ${window}`)}<par/></seq>`);
    const atNoon = at(await timelineOf(filtered, night), 11 * HOUR);
    expect('a' in atNoon).toBe(to === '02:15');
  });

  test('a series with a zone of its own does not move', async () => {
    expect(await occurrences('wallclock(R/2020-01-01T08:00Z/P1D)', { ...spring, start: '2026-03-28T00:00' })).toEqual([
      '03-28T09:00+01',
      '03-29T10:00+02',
    ]);
  });

  test('half an hour of summer time works too', async () => {
    const options = { start: '2026-10-03T12:00', days: 1, tz: 'Australia/Lord_Howe' };
    expect(await occurrences('wallclock(R/2020-01-01T02:10/P1D)', options)).toEqual(['10-04T02:40+11']);
  });
});

describe('windows', () => {
  const daily = (from, to) => `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;
  const hours = { unit: HOUR, until: 48 };

  test.each([
    ['09:00', '14:00', '0-2 21-26 45-48'],
    ['22:00', '06:00', '10-18 34-42'],
    ['12:00', '13:00', '0-1 24-25'],
    ['11:00', '12:00', '23-24 47-48'],
    ['00:00', '00:00', '0-12 12-36 36-48'],
  ])('from %s to %s, started at noon', async (from, to, spans) => {
    expect((await play(beside(img('a', daily(from, to))), hours)).a).toBe(spans);
  });

  test('a one-off end stops a daily begin for good', async () => {
    const attributes = 'begin="wallclock(R/2020-01-01T13:00/P1D)" dur="1h" end="wallclock(2026-06-02T13:30)"';
    expect((await play(beside(img('a', attributes)), { unit: HOUR, until: 99 })).a).toBe('1-2 25-25.5');
  });

  test('one that is open at the start is joined where it would be', async () => {
    const loop = `<seq ${daily('11:00', '13:00')} repeatCount="indefinite">${img('a', 'dur="7s"')}${video('v')}</seq>`;
    // 3,600 s is 211 passes of 17 s and 13 s more.
    expect(at(await timelineOf(beside(loop)), 0).v.mediaTimeMs).toBe(6000);
  });

  test('a screen that is restarted is back in step, with events inside the loop too', async () => {
    const pass = img('a', 'dur="7s"') + video('v', 'begin="a.endEvent" dur="media"');
    const playlist = beside(`<par begin="wallclock(2026-06-01T09:00)" repeatCount="indefinite">${pass}</par>`);
    const steady = at(await timelineOf(playlist, { start: '2026-06-01T08:00' }), 4 * HOUR + 5000);
    const restarted = at(await timelineOf(playlist), 5000);
    expect(restarted.v.mediaTimeMs).toBe(steady.v.mediaTimeMs);
  });

  test('a dense series that began years ago is at its latest occurrence', async () => {
    const timeline = await timelineOf(beside(video('v', 'begin="wallclock(R/2001-01-01T00:00:03/PT10S)"')));
    expect(at(timeline, 0).v.mediaTimeMs).toBe(7000);
  });

  test('a loop with nothing open rests until something opens', async () => {
    const timeline = await timelineOf(
      bare(
        `<seq repeatCount="indefinite">${img('a', daily('15:00', '16:00'))}${img('b', daily('14:00', '15:00'))}</seq>`,
      ),
    );
    expect(timeline.nextChangeMs).toBe(2 * HOUR);
  });
});
