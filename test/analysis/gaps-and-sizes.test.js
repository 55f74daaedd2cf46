// Gaps and sizes, as `check` words them.

import { describe, expect, test } from 'vitest';
import { daypartsOf } from '../../src/analysis/dayparts.ts';
import { checkGaps } from '../../src/analysis/gaps.ts';
import { sizeProblemsIn } from '../../src/analysis/sizes.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, DAY, img, read, w3c } from '../support/engine.js';

describe('the coming week', () => {
  async function gaps(playlist, { start = '2026-06-01T12:00', ...options } = {}) {
    const { document } = await read(playlist);
    const playback = { startEpochMs: parseInstant(start, 'Europe/Berlin'), timeZone: 'Europe/Berlin', ...options };
    const parts = [...daypartsOf(document, playback, { untilMs: 7 * DAY })];
    return checkGaps(document, playback, { untilMs: 7 * DAY }, parts).diagnostics.map(({ message }) =>
      message.replace('Nothing is on screen ', ''),
    );
  }
  const open = (begin, end) => bare(`<par>${img('a', `begin="${begin}" end="${end}"`)}</par>`);
  const daily = (time) => `wallclock(R/2026-01-01T${time}/P1D)`;
  const weekly = (days, time) => days.map((day) => `wallclock(R/2026-01-01+w${day}T${time}/P1W)`).join(';');

  test.each(['2026-06-01T12:00', '2026-06-01T03:00', '2026-06-01T22:00', '2026-06-01T06:00', '2026-10-22T12:00'])(
    'nights are one message, from %s',
    async (start) => {
      expect(await gaps(open(daily('06:00'), daily('22:00')), { start })).toEqual(['from 22:00 to 06:00 every day.']);
    },
  );

  test.each([
    '2027-10-27T09:00',
    '2027-10-31T01:00',
    '2027-03-24T09:00',
    '2027-03-28T01:00',
    '2027-03-21T01:00',
    '2027-10-24T05:00',
  ])('the night on which the clocks change is one of the nights, from %s', async (start) => {
    expect(await gaps(open(daily('06:00'), daily('23:00')), { start })).toEqual(['from 23:00 to 06:00 every day.']);
  });

  test('a time in the doubled hour has its offset', async () => {
    const playlist = open('0; wallclock(2027-10-31T02:15+01:00)', 'wallclock(2027-10-31T02:45+02:00); indefinite');
    expect(await gaps(playlist, { start: '2027-10-27T09:00' })).toEqual([
      'from Sun 2027-10-31 02:45+02:00 to Sun 2027-10-31 02:15+01:00, for 30min.',
    ]);
  });

  test('a weekend is told apart from the nights', async () => {
    expect(await gaps(open(weekly([1, 2, 3, 4, 5], '09:00'), daily('17:00')))).toEqual([
      'from 17:00 to 09:00 on Mon, Tue, Wed, Thu.',
      'from Fri 2026-06-05 17:00 to Mon 2026-06-08 09:00, for 2d 16h.',
    ]);
  });

  test('content that runs out', async () => {
    const playlist = open('wallclock(2026-01-01)', 'wallclock(2026-06-03T18:00)');
    expect(await gaps(playlist)).toEqual(['from Wed 2026-06-03 18:00 until at least Mon 2026-06-08 12:00.']);
    expect(await gaps(playlist, { once: true })).toEqual([]);
  });

  test('a playlist that takes no time', async () => {
    expect(await gaps(w3c(img('a', 'fill="remove"')))).toEqual([
      expect.stringMatching(/^at any time in the coming week.*a dur/),
    ]);
  });

  test('many gaps are summed up', async () => {
    const hourly = bare(`<par>${img('a', 'begin="wallclock(R/2026-01-01T00:00/PT1H)" dur="30min"')}</par>`);
    expect((await gaps(hourly)).slice(4)).toEqual([
      'from 16:30 to 17:00 every day.',
      'at 133 more times in the coming week, for 2d 18h 30min in all.',
    ]);
  });
});

describe('sizes', () => {
  async function problems(body, width, height, root = 'width="1920" height="1080"') {
    const regions = `<region id="full" fit="meet"/><region id="logo" width="200" height="100" fit="meet"/>
      <region id="raw" width="200" height="100"/><region id="out" left="1920" width="100"/>`;
    const { document } = await read(w3c(body, `<layout><root-layout ${root}/>${regions}</layout>`));
    const mediaFacts = { factsOf: () => ({ state: 'ready', width, height }) };
    return sizeProblemsIn(document, mediaFacts, { width: 1920, height: 1080 }).map(({ message }) => message);
  }
  const at = (region) => img('a', `region="${region}"`);

  test.each([
    [at('logo'), 4000, 3000, /4000×3000, far larger than the 133×100/],
    [at('full'), 8000, 6000, /1440×1080/],
    [at('raw'), 1920, 1080, /only a part of it is shown. Add fit="meet"/],
    [at('out') + at('out'), 10, 10, /never seen.*"out"/],
  ])('%s at %i×%i', async (body, width, height, message) => {
    expect(await problems(body, width, height)).toEqual([expect.stringMatching(message)]);
  });

  test('pass where the picture is for 4K, is small, is also shown large, or is panned', async () => {
    const pan = '<animate attributeName="left" to="-500" dur="9s"/>';
    expect(await problems(at('full'), 3840, 2160)).toEqual([]);
    expect(await problems(at('full'), 1920, 1080, 'width="320" height="180"')).toEqual([]);
    expect(await problems(at('logo'), 800, 600)).toEqual([]);
    expect(await problems(at('logo') + at('full'), 1920, 1080)).toEqual([]);
    expect(await problems(`<img src="a.png" region="raw">${pan}</img>`, 4000, 3000)).toEqual([]);
  });
});
