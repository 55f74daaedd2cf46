// What `check` and the preview say about the coming week.

import { describe, expect, test } from 'vitest';
import { checkWeek } from '../../src/analysis/check-week.ts';
import { summarizeSchedules } from '../../src/analysis/plain-schedules.ts';
import { nestPlaylists } from '../../src/smil/nesting.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, DAY, HOUR, img, MINUTE, read, video } from '../support/engine.js';

/** A Saturday. */
const SATURDAY = { startEpochMs: parseInstant('2027-01-02T09:00', 'Europe/Berlin'), timeZone: 'Europe/Berlin' };

async function findingsOf(playlist, { lengthsMs = {}, inner, ...period } = {}) {
  const bytes = new TextEncoder().encode(playlist);
  const readAs = async (dialect) => (await read(bytes, { dialect })).document;
  const mediaFacts = { factsOf: ({ src }) => ({ state: 'ready', durationMs: lengthsMs[src] }), isComplete: () => true };
  const { document: outer, diagnostics } = await read(bytes);
  const readInner = (url) => (url.endsWith('/inner.smil') ? read(inner) : undefined);
  const { document } = await nestPlaylists(outer, 'http://localhost/index.smil', readInner);
  return checkWeek({ document, diagnostics, bytes, readAs }, { ...SATURDAY, mediaFacts }, period);
}

const linesOf = async (playlist, options) =>
  (await findingsOf(playlist, options)).diagnostics.map(({ line, code, message }) => `${line} ${code}: ${message}`);
const loop = (items, attributes = '') => `<seq repeatCount="indefinite" ${attributes}>${items}</seq>`;
const times = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join('');

describe('gaps', () => {
  test('are found on the last day of a week of five-second slides with conditions', { timeout: 120_000 }, async () => {
    const slides = times(4, (index) => img(`s${index}`, 'dur="5s" expr="adapi-weekday() != 5"'));
    expect(await findingsOf(bare(loop(slides)))).toMatchObject({
      checkedUntilMs: 7 * DAY,
      diagnostics: [{ message: 'Nothing is on screen from Fri 2027-01-08 00:00 to Sat 2027-01-09 00:00, for 1d.' }],
    });
  });

  test('of one minute are found where no clock time announces them', async () => {
    const slides = (length) => `<seq repeatDur="${length}">${img(`a${length.length}`, 'dur="2s"')}</seq>`;
    const body = `${slides('05:10:00')}<par dur="1min"/>${slides('99999h')}`;
    expect(await linesOf(bare(body), { untilMs: 8 * HOUR })).toEqual([
      '1 empty-screen: Nothing is on screen from Sat 2027-01-02 14:10 to Sat 2027-01-02 14:11, for 1min.',
    ]);
  });

  test('are found within a nested playlist', async () => {
    const inner = bare(`<par>${img('a', 'placard:hours="06:00-22:00"')}</par>`);
    expect(await linesOf(bare('<ref src="inner.smil"/>'), { inner })).toEqual([
      '1 empty-screen: Nothing is on screen from 22:00 to 06:00 every day.',
    ]);
  });

  test('are found where a nested playlist ends before its dur', async () => {
    const inner = bare(img('a', 'dur="1h"'));
    expect(await linesOf(bare('<ref src="inner.smil" dur="3h"/>'), { inner, untilMs: 4 * HOUR })).toEqual([
      '1 empty-screen: Nothing is on screen from Sat 2027-01-02 10:00 to Sat 2027-01-02 12:00, for 2h.',
    ]);
  });

  test('need no playing through in a short loop of nested playlists, even if one is missing', async () => {
    const [playlist, inner] = ['<ref src="inner.smil"/><ref src="gone.smil"/>', img('a', 'dur="2s"')].map((body) =>
      bare(body),
    );
    expect(await findingsOf(playlist, { inner, maxWork: 1 })).toMatchObject({
      checkedUntilMs: 7 * DAY,
      diagnostics: [],
    });
  });

  test('that could not be looked for are a warning that says how far the check came', async () => {
    const body = `<par>${img('a', 'begin="0;b.end" dur="1ms"')}${img('b', 'begin="a.end" dur="1ms"')}</par>`;
    const { checkedUntilMs, diagnostics } = await findingsOf(bare(body), { maxWork: 100_000 });
    expect(checkedUntilMs).toBeLessThan(MINUTE);
    expect(diagnostics).toMatchObject([
      {
        code: 'partly-checked',
        message: expect.stringMatching(/^Only the first .* until Sat 2027-01-02 09:00.*ever empty/),
      },
    ]);
  });
});

describe('a guessed dialect', () => {
  const news = '\n<ticker region="bar" dur="indefinite"><text>News</text></ticker>\n';
  const night = 'begin="wallclock(R/2026-01-01T22:00/P1D)" end="wallclock(R/2026-01-02T02:00/P1D)"';
  const playlistWith = (window, head = '') =>
    bare(
      `<par>${news}${loop(img('ad', 'region="main" dur="10min"'), window)}</par>`,
      `${head}<layout><region id="main"/><region id="bar"/></layout>`,
    );

  test('is a warning at its sign where it changes what plays', async () => {
    expect(await linesOf(playlistWith(night))).toContainEqual(
      expect.stringMatching(
        /^2 guessed-dialect: Because line 2 has <ticker>.*Sat 2027-01-02 22:00, "ad" \(line 3\) does not play.*placard:dialect/,
      ),
    );
  });

  test('is none where it changes nothing, or where the dialect is named', async () => {
    expect(await linesOf(playlistWith(''))).toEqual([]);
    expect(await linesOf(playlistWith(night, '<meta name="placard:dialect" content="signage"/>'))).toEqual([]);
  });
});

describe('the daily fresh start', () => {
  const ALWAYS = 'expr="adapi-weekday() &lt; 7"';
  const hourSlides = (count) => times(count, (index) => `\n${img(`s${index}`, `dur="1h" ${ALWAYS}`)}`);
  const film = loop(`\n${video('film', ALWAYS)}`);
  const dayStart = (content) => `<meta name="placard:dayStart" content="${content}"/>`;

  test('keeps a loop of 30 hours from its last six items', async () => {
    expect(await linesOf(bare(loop(hourSlides(30))))).toEqual([
      expect.stringMatching(/^26 day-start: This <img> and 5 later items are never reached.*04:00.*placard:dayStart/),
    ]);
  });

  test('cuts off a long film', async () => {
    // Nine plays of two hours end at 03:00, and the tenth is half over at 04:00.
    const lengthsMs = { 'film.mp4': 2 * HOUR };
    expect(await linesOf(bare(film), { lengthsMs })).toEqual([
      expect.stringMatching(
        /^2 day-start: This <video> is cut off on Sun 2027-01-03 04:00, with 1h left.*placard:dayStart/,
      ),
    ]);
    expect(await linesOf(bare(film, dayStart('05:30')), { lengthsMs })).toEqual([
      expect.stringMatching(/cut off on Sun 2027-01-03 05:30, with 1h 30min left/),
    ]);
  });

  test.each([
    ['a loop that fits into a day', bare(loop(hourSlides(24))), 0],
    ['a loop that does not vary', bare(loop(hourSlides(30).replaceAll(ALWAYS, ''))), 0],
    ['a loop for which it is off', bare(loop(hourSlides(30)), dayStart('off')), 0],
    ['an item that waits for its date', bare(loop(hourSlides(3) + img('x', 'dur="5s" placard:from="2027-06-01"'))), 0],
    ['a short clip', bare(film), 7 * MINUTE],
    ['a film that ends just then', bare(film), HOUR],
    ['a film for which it is off', bare(film, dayStart('off')), 2 * HOUR],
  ])('does no harm to %s', async (_, playlist, filmMs) => {
    expect(await linesOf(playlist, { lengthsMs: { 'film.mp4': filmMs } })).toEqual([]);
  });
});

describe('a plain schedule', () => {
  const beside = (attributes, outer = '') =>
    bare(loop(`${img('base', 'dur="30min"')}<seq ${outer}>\n${img('x', `dur="5s" ${attributes}`)}</seq>`));

  test.each([
    ['placard:days="mon-fri" placard:hours="07:00-11:00"', 'Mon–Fri 07:00–11:00; next on Monday at 07:00'],
    ['placard:hours="08:00-11:00"', 'Daily 08:00–11:00; open now, closes today at 11:00'],
    ['placard:from="2027-06-01"', 'From 1 Jun 2027; next on Tuesday 2027-06-01 at 00:00'],
    ['placard:until="2026-12-24"', 'Until 24 Dec 2026; will not open from now on'],
  ])('%s is explained', async (attributes, text) => {
    const { document } = await read(beside(attributes));
    expect(summarizeSchedules(document, SATURDAY)).toEqual([{ name: 'x', text, line: 2, column: 1 }]);
  });

  test.each([
    [
      'placard:until="2026-12-24"',
      '',
      /^2 expired: .*\(Until 24 Dec 2026\) closed for the last time on Fri 2026-12-25 00:00/,
    ],
    [
      'placard:days="sun" placard:from="2027-03-01" placard:until="2027-03-05"',
      '',
      /^2 never-plays: .*no time at which it is open/,
    ],
    ['placard:days="sat"', 'placard:days="mon-fri"', /^2 never-plays: .*\(Sat\) is never open while .*\(Mon–Fri\)/],
  ])('%s within "%s" is reported', async (attributes, outer, line) => {
    expect(await linesOf(beside(attributes, outer))).toEqual([expect.stringMatching(line)]);
  });

  test('that opens years ahead is not reported, and one has expired by a later week', async () => {
    expect(await linesOf(beside('placard:from="2031-01-01"', 'placard:days="mon"'))).toEqual([]);
    expect(await linesOf(beside('placard:until="2027-02-01"'), { fromMs: 60 * DAY })).toEqual([
      expect.stringMatching(/^2 expired/),
    ]);
  });
});
