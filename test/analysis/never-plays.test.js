import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeUnplayed, unplayedIn } from '../../src/analysis/never-plays.ts';
import { walk } from '../../src/smil/elements.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, img, MINUTE, read, signageos, timelineFor, video, w3c } from '../support/engine.js';
import { inputs, playlists } from '../timing/generate.js';

async function unplayed(playlist, start = '2026-06-01T12:00') {
  const { document } = await read(playlist);
  const timeline = timelineFor(document, { start });
  const playback = { startEpochMs: parseInstant(start, 'UTC'), timeZone: 'UTC', mediaFacts: timeline.mediaFacts };
  return { timeline, found: unplayedIn(document, playback) };
}

const slide = (id, attributes = '') => img(id, `dur="5s" ${attributes}`);
const loop = (id, attributes = '') => `<seq id="${id}" repeatCount="indefinite" ${attributes}>${slide(`${id}1`)}</seq>`;
const window = (begin, end) => `begin="wallclock(${begin})" end="wallclock(${end})"`;
const classes = (...children) =>
  `<excl>${children.map((each) => `<priorityClass>${each}</priorityClass>`).join('')}</excl>`;
const before = (date) => `expr="adapi-compare(adapi-date(),'${date}')&lt;0"`;

describe('finds', () => {
  test.each([
    [
      'what follows an endless loop',
      bare(loop('l') + slide('a') + slide('b')),
      'a b',
      /and 1 item after it never play: the <seq> on line 1 comes first/,
    ],
    ['a child of excl without a begin', w3c(`<excl>${slide('a')}</excl>`), 'a', /needs one, such as begin="0s"/],
    [
      'a begin after the end of the parent',
      w3c(`<par dur="5s"><par>${slide('a', 'begin="5s"')}</par></par>`),
      'a',
      /the <par> on line 1 ends before/,
    ],
    [
      'a turn after the end of the seq',
      w3c(`<seq dur="15s">${slide('a')}${video('v')}${slide('b')}</seq>`),
      'b',
      /ends before/,
    ],
    ['an end before the begin', w3c(`<par>${img('a', 'begin="10s" end="5s"')}</par>`), 'a', /for a length, use dur/],
    ['a still that lasts no time', w3c(img('a') + slide('b')), 'a', /without a dur/],
    ['a clip beyond the file', w3c(video('v', 'clipBegin="12s"')), 'v', /end of its clip, at 10s/],
    [
      'what lies under an endless higher class',
      bare(classes(loop('l', 'begin="0"'), slide('a', 'begin="notify(n)"'))),
      'a',
      /higher priority/,
    ],
    ['an expr that is never true', bare(slide('a', 'expr="adapi-weekday()=7"') + slide('b')), 'a', /never true/],
    [
      'a window that closes before it opens',
      bare(`<par>${img('a', window('2027-03-04', '2027-02-04'))}</par>`),
      'a',
      /its end is not after/,
    ],
    [
      "signageOS's end date before its begin",
      signageos(`<par>${loop('l', window('R/2027-01-01T09:00/P1D', 'R/2026-03-01T17:00/P1D'))}</par>`),
      'l',
      /its end is not after/,
    ],
    [
      'a window that is over',
      bare(`<par>${img('a', window('2026-01-01', '2026-02-01T18:00'))}</par>`),
      'a',
      /has expired: its time ended on Sun 2026-02-01 18:00/,
    ],
    ['a filter that is over', bare(slide('a', window('2026-01-01', '2026-02-01')) + slide('b')), 'a', /has expired/],
    [
      'a series that is used up',
      bare(`<par>${slide('a', 'begin="wallclock(R2/2026-01-01T09:00/P1D)"')}</par>`),
      'a',
      /2026-01-03 09:00:05/,
    ],
    [
      "signageOS's end date",
      signageos(`<par>${loop('l', window('R/2025-01-01T09:00/P1D', 'R/2026-03-01T17:00/P1D'))}</par>`),
      'l',
      /2026-03-01 17:00/,
    ],
    ['an expr whose date has passed', bare(slide('a', before('2026-05-01')) + slide('b')), 'a', /has expired/],
  ])('%s', async (_, playlist, ids, message) => {
    const { found } = await unplayed(playlist);
    expect(found.map(({ elements }) => elements.map(({ id }) => id).join(' '))).toEqual([ids]);
    expect(describeUnplayed(found[0]).message).toMatch(message);
  });
});

describe('leaves alone', () => {
  test.each([
    ['what a link leads to, and what follows it', bare(`<a href="#b">${loop('l')}</a>${slide('b')}${slide('c')}`)],
    ['a link into an excl', w3c(`<par><a href="#b">${slide('a')}</a><excl>${slide('b')}</excl></par>`)],
    ['what waits for a visitor', w3c(`<par>${slide('a')}${slide('b', 'begin="a.activateEvent"')}</par>`)],
    ['a window in years to come', bare(`<par>${img('a', window('2030-01-01', '2030-02-01'))}</par>`)],
    ['a window that is open', bare(`<par>${img('a', window('2026-01-01', '2026-07-01'))}</par>`)],
    ['a loop that began long ago', bare(`<par>${loop('l', 'begin="wallclock(2020-01-01)"')}</par>`)],
    ['a time of day that has passed today', bare(`<par>${img('a', window('09:00', '10:00'))}</par>`)],
    ['an expr for next year', bare(slide('a', `expr="adapi-compare(adapi-date(),'2027-12-24')>0"`))],
    ['an expr for another screen', bare(slide('a', `expr="smil-playerId()='lobby'"`))],
    ['a shuffled seq', bare(`<seq playMode="random">${loop('l')}${slide('a')}</seq>`)],
    ['a still that is held', w3c(img('a', 'fill="hold"') + slide('b'))],
    ['the default loop in the last class', bare(classes(slide('a', 'begin="notify(n)"'), loop('l', 'begin="0"')))],
  ])('%s', async (_, playlist) => {
    expect((await unplayed(playlist)).found).toEqual([]);
  });
});

test('in any playlist, what is said never to play does not', { timeout: 300_000 }, async () => {
  let claims = 0;
  const property = fc.asyncProperty(
    playlists,
    inputs,
    fc.constantFrom('03:58', '04:02'),
    async (playlist, script, time) => {
      const { timeline, found } = await unplayed(playlist, `2026-06-01T${time}`);
      const claimed = new Set();
      for (const element of found.flatMap(({ elements }) => elements)) walk(element, (each) => claimed.add(each));
      if (claimed.size === 0) return;
      claims++;
      const byVisitors = script.filter(({ input }) => !('link' in input || 'begin' in input || 'end' in input));
      const spans = new Simulation(timeline, byVisitors).spans(0, 4 * MINUTE);
      const played = spans.filter(({ element, state }) => claimed.has(element) && state !== 'paused');
      expect(
        played.map(({ element, state, beginMs }) => `${element.id} ${state} ${beginMs}`),
        found.map(({ cause }) => cause).join(),
      ).toEqual([]);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
  });
  expect(claims).toBeGreaterThan(30);
});
