import fc from 'fast-check';
import { expect, test } from 'vitest';
import { daypartsOf } from '../../src/analysis/dayparts.ts';
import { alwaysShowsSomething } from '../../src/analysis/never-empty.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, DAY, HOUR, img, MINUTE, read, timelineFor } from '../support/engine.js';
import { inputs, playlists } from '../timing/generate.js';

const MONDAY = { startEpochMs: parseInstant('2026-06-01T00:00', 'UTC'), timeZone: 'UTC' };
const daily = (from, to) => `begin="wallclock(R/2026-01-01T${from}/P1D)" end="wallclock(R/2026-01-01T${to}/P1D)"`;
const loop = (attributes, ...ids) =>
  `<seq repeatCount="indefinite" ${attributes}>${ids.map((id) => img(id, 'dur="5s"')).join('')}</seq>`;

/** Like `['0-9 gap', '9-17 a b']`, in hours. */
async function parts(body, options = { untilMs: DAY }) {
  const { document } = await read(bare(body));
  const hours = (ms) => Math.round((ms / HOUR) * 1e4) / 1e4;
  return [...daypartsOf(document, MONDAY, options)].map(({ beginMs, endMs, isEmpty, media }) => {
    const ids = [...media].map(({ id }) => id).sort();
    return `${hours(beginMs)}-${hours(endMs)} ${isEmpty ? 'gap' : ids.join(' ')}`;
  });
}

test('a plain loop is one daypart', async () => {
  expect(await parts(loop('', 'a', 'b'), { untilMs: 7 * DAY })).toEqual(['0-168 a b']);
});

test('windows make dayparts, with gaps between them', async () => {
  const body = `<par>${loop(daily('06:00', '11:00'), 'a')}${loop(daily('11:00', '14:00'), 'b')}${loop(daily('14:15', '22:00'), 'c')}</par>`;
  expect(await parts(body)).toEqual(['0-6 gap', '6-11 a', '11-14 b', '14-14.25 gap', '14.25-22 c', '22-24 gap']);
  expect(await parts(body, { fromMs: 300 * DAY + 12 * HOUR, untilMs: 300 * DAY + 14 * HOUR })).toEqual(['7212-7214 b']);
});

test('so does an expr', async () => {
  const morning = `expr="adapi-compare(substring-after(adapi-date(),'T'),'12:00:00')&lt;0"`;
  expect(await parts(img('a', `dur="5s" ${morning}`) + img('b', 'dur="5s"'))).toEqual(['0-12 a b', '12-24 b']);
  expect(await parts(img('a', `dur="5s" ${morning}`))).toEqual(['0-12 a', '12-24 gap']);
});

test('a gap that no clock time announces is found to the instant', async () => {
  const body = `<par dur="indefinite"><seq repeatDur="09:45:00">${img('a', 'dur="100ms"')}</seq></par>`;
  expect(await parts(body)).toEqual(['0-9.75 a', '9.75-24 gap']);
});

test('among many short slides, each pause of a minute or more is a gap, and no shorter one', async () => {
  const stretches = fc.array(fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 50, max: 70 })), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(stretches, async (lengths) => {
    const expected = [];
    let [body, seconds] = ['', 0];
    for (const [slides, pause] of lengths) {
      body += `<seq repeatDur="${slides}s"><img src="a.png" dur="1s"/></seq><par dur="${pause}s"/>`;
      seconds += slides + pause;
      if (pause >= 60) expected.push([seconds - pause, seconds]);
    }
    const { document } = await read(bare(body));
    const gaps = [...daypartsOf(document, MONDAY, { untilMs: seconds * 1000 })].filter(({ isEmpty }) => isEmpty);
    expect(gaps.map(({ beginMs, endMs }) => [beginMs / 1000, endMs / 1000])).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a pause between items is no gap, and sound fills one only where there is nothing to see', async () => {
  expect(await parts(img('a', 'begin="59s" dur="5s"'))).toEqual(['0-24 a']);
  const sound = '<audio id="s" src="s.mp3" dur="12h"/>';
  expect(await parts(sound)).toEqual(['0-24 s']);
  expect(await parts(sound + img('a', 'dur="12h"'))).toEqual(['0-12 gap', '12-24 a']);
});

test('a document that shows nothing and starts again each second is not followed through every one', async () => {
  expect(await parts(img('a', 'dur="0s"'), { untilMs: 7 * DAY, maxWork: 1000 })).toEqual(['0-168 gap']);
});

test('inputs count', async () => {
  const body = `<par dur="indefinite">${img('a', 'begin="notify(n)" dur="1h"')}</par>`;
  const options = { untilMs: DAY, inputs: [{ atMs: 2 * HOUR, input: { notify: 'n' } }] };
  expect(await parts(body, options)).toEqual(['0-2 gap', '2-3 a', '3-24 gap']);
});

test('what cannot be skipped ends early, rather than taking long', async () => {
  const body = `<par>${img('a', 'begin="0;b.end" dur="1ms"')}${img('b', 'begin="a.end" dur="1ms"')}</par>`;
  expect(await parts(body, { untilMs: DAY, maxWork: 100_000 })).toEqual([expect.stringMatching(/^0-0\.\d+ a b$/)]);
});

test('for any playlist, the dayparts leave no hole and nothing shows in a gap', { timeout: 120_000 }, async () => {
  const start = '2026-06-01T03:58';
  const playback = { startEpochMs: parseInstant(start, 'UTC'), timeZone: 'UTC' };
  let gaps = 0;
  const property = fc.asyncProperty(playlists, inputs, async (playlist, script) => {
    const { document } = await read(playlist);
    const timeline = timelineFor(document, { start });
    const options = { untilMs: 20 * MINUTE, inputs: script };
    const found = [...daypartsOf(document, { ...playback, mediaFacts: timeline.mediaFacts }, options)];
    expect([0, ...found.map(({ endMs }) => endMs)]).toEqual([...found.map(({ beginMs }) => beginMs), 20 * MINUTE]);

    const simulation = new Simulation(timeline, script);
    for (const { beginMs, endMs } of found.filter(({ isEmpty }) => isEmpty)) {
      gaps++;
      for (let ms = beginMs; ms < endMs; ms = simulation.nextChangeMs) {
        simulation.advanceTo(ms);
        expect(timeline.presences().filter(({ display }) => display !== 'hide')).toEqual([]);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
  expect(gaps).toBeGreaterThan(10);
});

test.each([
  [true, img('a', 'dur="5s"') + img('b', 'dur="5s" expr="false()"')],
  [true, `<par>${loop('', 'a')}${loop(daily('06:00', '11:00'), 'b')}</par>`],
  [
    true,
    `<excl><priorityClass>${loop(daily('06:00', '11:00'), 'b')}</priorityClass><priorityClass>${loop('begin="0"', 'a')}</priorityClass></excl>`,
  ],
  [false, img('b', 'dur="5s" expr="false()"')],
  [false, img('a', 'begin="1h" dur="5s"')],
  [false, `<seq dur="1h">${img('a', 'dur="5s"')}</seq>`],
  [false, `<par>${loop(daily('06:00', '11:00'), 'b')}</par>`],
])('that the screen is never empty can be seen from the markup: %s for %s', async (isSure, body) => {
  expect(alwaysShowsSomething((await read(bare(body))).document.body)).toBe(isSure);
});

test('where that is seen, the screen is never empty', { timeout: 120_000 }, async () => {
  let sure = 0;
  // Few generated playlists are sure, unless their two zones are also tried in a row.
  for (const playlist of fc.sample(playlists, { seed: 1, numRuns: 2000 })) {
    const inRow = playlist.replace('<body><par>', '<body><seq>').replace('</par></body>', '</seq></body>');
    for (const { document } of [await read(playlist), await read(inRow)]) {
      if (!alwaysShowsSomething(document.body)) continue;
      sure++;
      const timeline = timelineFor(document, { start: '2026-06-01T03:58' });
      for (let ms = 0; ms < 4 * MINUTE; ms = timeline.nextChangeMs) {
        timeline.advanceTo(ms);
        expect(
          timeline.presences().some(({ display }) => display !== 'hide'),
          `${ms} ${playlist}`,
        ).toBe(true);
      }
    }
  }
  expect(sure).toBeGreaterThan(20);
});
