import { expect, test } from 'vitest';
import { nextPlayOf } from '../../src/preview/next-play.ts';
import { walk } from '../../src/smil/elements.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { WallClock } from '../../src/timing/wall/wall-clock.ts';
import { bare, DAY, HOUR, img, SECOND, timelineOf, w3c } from '../support/engine.js';

const loop = (...items) => `<seq repeatCount="indefinite">${items.join('')}</seq>`;
const A = img('a', 'dur="5s"');
const START_EPOCH_MS = Date.parse('2026-06-01T12:00Z');
const sinceStart = (time) => Date.parse(`${time}Z`) - START_EPOCH_MS;

/** Of the element `x`, in a playlist that began on Monday 1 June 2026 at noon. */
async function nextPlayIn(playlist, untilMs) {
  const timeline = await timelineOf(playlist);
  let x;
  walk(timeline.document.body, (element) => {
    if (element.id === 'x') x = element;
  });
  const wall = new WallClock({ startEpochMs: START_EPOCH_MS, timeZone: 'UTC' }, timeline.mediaFacts);
  const search = nextPlayOf(x, new Simulation(timeline), wall, untilMs);
  for (let step = search.next(); ; step = search.next()) if (step.done) return step.value;
}

test.each([
  ['later in a loop', bare(loop(A, img('x', 'dur="5s"'))), 5 * SECOND],
  [
    'on another day',
    bare(loop(img('a', 'dur="1min"'), img('x', 'dur="5s" expr="adapi-weekday()=5"'))),
    3 * DAY + 12 * HOUR,
  ],
  [
    'years ahead, with nothing in between',
    w3c(`<par>${img('x', 'begin="wallclock(2030-01-01)" dur="1s"')}</par>`),
    sinceStart('2030-01-01T00:00'),
  ],
])('it finds the next play %s', async (_, playlist, atMs) => {
  expect(await nextPlayIn(playlist)).toEqual({ outcome: 'found', atMs });
});

test.each([
  ['a wallclock window', 'begin="wallclock(2026-12-01)" end="wallclock(2026-12-27)"', '2026-12-01T00:00'],
  ['a plain schedule', 'placard:from="2026-12-01" placard:days="fri" placard:hours="07:00-11:00"', '2026-12-04T07:00'],
  ['an expr', `expr="adapi-compare(adapi-date(), '2026-12-01T00:00:00') &gt;= 0"`, '2026-12-01T00:00'],
])('%s that opens months ahead gives a time to go to', async (_, attributes, time) => {
  const playlist = bare(loop(A, img('x', `dur="5s" ${attributes}`)));
  expect(await nextPlayIn(playlist)).toEqual({ outcome: 'scheduled-later', atMs: sinceStart(time) });
});

test('it says never only where nothing more can happen', async () => {
  const waiting = img('x', 'begin="accesskey(k)"');
  expect(await nextPlayIn(w3c(`<par>${waiting}${img('a', 'dur="indefinite"')}</par>`))).toEqual({ outcome: 'never' });
  const late = img('x', 'begin="a.repeat(90000)" dur="1s"');
  const busy = w3c(
    `<par>${late}${img('a', 'dur="1s" repeatCount="indefinite"')}${loop(img('b', 'dur="1s"'), img('c', 'dur="1s"'))}</par>`,
  );
  expect(await nextPlayIn(busy)).toMatchObject({ outcome: 'gave-up' });
});

test('it does not look past the end of its scenario', async () => {
  expect(await nextPlayIn(bare(loop(A, img('x', 'dur="5s"'))), SECOND)).toEqual({ outcome: 'gave-up', atMs: SECOND });
});
