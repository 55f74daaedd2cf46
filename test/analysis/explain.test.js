import { expect, test } from 'vitest';
import { controlsOf } from '../../src/analysis/controls.ts';
import { explain } from '../../src/analysis/explain.ts';
import { PlaylistOutline } from '../../src/analysis/outline.ts';
import { LocalTime } from '../../src/analysis/wording.ts';
import { nestPlaylists } from '../../src/smil/nesting.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { bare, img, read, SECOND, signageos, timelineFor, w3c } from '../support/engine.js';

const local = new LocalTime({ startEpochMs: Date.parse('2026-06-01T12:00Z'), timeZone: 'UTC' });
const daily = (from, to) => `begin="wallclock(R/2026-01-01T${from}/P1D)" end="wallclock(R/2026-01-01T${to}/P1D)"`;
const loop = (...items) => `<seq repeatCount="indefinite">${items.join('')}</seq>`;
const classes = (rules, high, low) =>
  w3c(
    `<excl dur="1h"><priorityClass ${rules}>${high}</priorityClass><priorityClass ${rules}>${low}</priorityClass></excl>`,
  );

/** The element `x` of a playlist that began on a Monday at noon. */
async function simulated(playlist, atMs, { inputs, ...options } = {}) {
  const [{ document }, { document: unabridged }] = [await read(playlist), await read(playlist, { environment: 'any' })];
  const simulation = new Simulation(timelineFor(document, options), inputs);
  simulation.advanceTo(atMs);
  return {
    simulation,
    entry: new PlaylistOutline(document, unabridged).entries.find(({ element }) => element.id === 'x'),
  };
}

async function why(...given) {
  const { simulation, entry } = await simulated(...given);
  const { state, reasons } = explain(entry, { timeline: simulation.timeline, local });
  return [state, ...reasons.map(({ element, text }) => `${element.id ?? element.tag}: ${text}`)];
}

const A = img('a', 'dur="5s"');

test.each([
  [
    'its turn',
    bare(loop(A, img('x', 'dur="5s"'))),
    17,
    ['playing', 'x: It began at 12:00:15, in its turn as item 2 of 2.', 'seq: It repeats without end.'],
  ],
  [
    "a container's window",
    w3c(`<par><par id="lunch" ${daily('11:30', '14:00')}>${img('x', 'begin="2s" dur="5h"')}</par></par>`),
    0,
    [
      'playing',
      'x: It began at 11:30:02, 2s after lunch.',
      'lunch: Its window is open until 14:00.',
      'lunch: It began at 11:30, by the clock.',
    ],
  ],
  [
    'a hold',
    w3c(`<par dur="1h">${img('x', 'dur="1s" fill="freeze"')}</par>`),
    9,
    ['held', 'x: Its own time is over, and fill="freeze" keeps it on screen.', 'x: It began at 12:00, with <par>.'],
  ],
  [
    'a closed window',
    w3c(`<par>${img('x', daily('07:00', '09:00'))}</par>`),
    0,
    ['absent', 'x: Its window is closed until Tue 2026-06-02 07:00.'],
  ],
  [
    'a closed filter around it',
    bare(loop(A, `<seq id="late" ${daily('17:00', '22:00')}>${img('x', 'dur="5s"')}</seq>`)),
    0,
    ['absent', 'late: Its window is closed until 17:00.'],
  ],
  [
    'an expired window',
    bare(loop(A, img('x', 'dur="5s" begin="wallclock(2020-01-01)" end="wallclock(2020-02-01)"'))),
    0,
    ['absent', 'x: Its window is closed and will not open again.'],
  ],
  [
    'a time to come',
    w3c(`<par>${img('x', 'begin="wallclock(2026-06-01T13:00)" dur="1s"')}</par>`),
    0,
    ['absent', 'x: Its time next comes at 13:00.'],
  ],
  [
    'a false expr, before a turn',
    bare(loop(A, `<seq>${img('x', 'dur="5s" expr="adapi-weekday()=3"')}</seq>`)),
    0,
    ['absent', 'x: Its expr is false: adapi-weekday()=3', 'seq: It comes later in its seq, and a has the turn.'],
  ],
  [
    'a turn gone by',
    bare(loop(img('x', 'dur="5s"'), A)),
    6,
    ['absent', 'x: It has had its turn in its seq, and a has the turn.'],
  ],
  [
    'a pause',
    classes('higher="pause"', img('a', 'begin="2s" dur="5s"'), img('x', 'begin="0s" dur="9s"')),
    3,
    ['paused', 'x: It is paused for a, which has a higher priority.'],
  ],
  [
    'a stop',
    classes('higher="stop"', img('a', 'begin="2s" dur="5s"'), img('x', 'begin="0s" dur="9s"')),
    3,
    ['absent', 'x: A sibling in its excl stopped it. Now playing is a, which has a higher priority.'],
  ],
  [
    'a queue',
    classes('lower="defer"', img('a', 'begin="0s" dur="5s"'), img('x', 'begin="1s" dur="9s"')),
    3,
    ['absent', 'x: It queues behind a, which has a higher priority.'],
  ],
  [
    'a refusal',
    classes('lower="never"', img('a', 'begin="0s" dur="5s"'), img('x', 'begin="1s" dur="9s"')),
    6,
    ['absent', 'x: Its excl was taken when its time came, and it does not come back by itself.'],
  ],
  [
    'its own end, whatever plays after it',
    classes('', img('a', 'begin="2s" dur="5s"'), img('x', 'begin="0s" dur="2s"')),
    3,
    ['absent', 'x: Its time is over.'],
  ],
  [
    'inputs',
    w3c(`<par dur="1h">${A}${img('x', 'begin="accesskey(k); notify(fire); a.activateEvent+2s" dur="1s"')}</par>`),
    0,
    ['absent', 'x: It waits for the key k or the trigger fire or a touch on a + 2s.'],
  ],
  [
    'a key in either case, once',
    bare(`<par dur="1h">${A}${img('x', 'begin="accesskey(k)" dur="1s"')}</par>`),
    0,
    ['absent', 'x: It waits for the key k.'],
  ],
  [
    'a begin that a seq cannot wait for',
    bare(loop(A, img('x', 'begin="accesskey(k)" dur="5s"'))),
    0,
    ['absent', 'x: It is skipped, since a seq cannot wait for an input or for a time that never comes.'],
  ],
  [
    'an unreadable date in a seq',
    bare(loop(A, img('x', 'begin="wallclock(03/04/2027)" dur="5s"'))),
    0,
    ['absent', 'x: Its begin has a mistake, so that time never comes.'],
  ],
  [
    'an unreadable date in a par',
    bare(`<par>${A}${img('x', 'begin="wallclock(03/04/2027)" dur="5s"')}</par>`),
    0,
    ['absent', 'x: Its begin has a mistake, so that time never comes.'],
  ],
  [
    'a plain schedule that is closed',
    bare(`<par>${A}${img('x', 'placard:days="wed-fri" placard:hours="07:00-11:00"')}</par>`),
    0,
    ['absent', 'x: Its schedule: Wed–Fri 07:00–11:00; next on Wednesday at 07:00.'],
  ],
  [
    'a plain schedule that is open',
    bare(`<par>${img('x', 'placard:days="mon-fri" placard:hours="12:00-14:00"')}</par>`),
    1,
    [
      'playing',
      'x: Its schedule: Mon–Fri 12:00–14:00; open now, closes today at 14:00.',
      'x: It began at 12:00, by the clock.',
    ],
  ],
  [
    'a switch',
    w3c(`<switch>${img('x', 'systemLanguage="de" dur="5s"')}${A}</switch>`),
    0,
    ['absent', 'x: A switch or a test attribute leaves it out on this screen.'],
  ],
])('it names %s', async (_, playlist, atSeconds, expected) => {
  expect(await why(playlist, atSeconds * SECOND)).toEqual(expected);
});

test('a nested playlist that cannot be had is called missing, and no expr is blamed', async () => {
  const { document: outer } = await read(w3c(`<ref id="x" src="gone.smil"/>${img('a', 'dur="5s"')}`));
  const { document } = await nestPlaylists(outer, 'file:///index.smil', async () => undefined);
  const timeline = timelineFor(document);
  timeline.advanceTo(SECOND);
  const entry = new PlaylistOutline(document, document).entries.find(({ element }) => element.id === 'x');
  expect(new Set(explain(entry, { timeline, local }).reasons.map(({ code }) => code))).toEqual(
    new Set(['missing-file']),
  );
});

test('a missing file comes before all else', async () => {
  const [state, first] = await why(bare(loop(A, img('x', 'dur="5s"'))), 0, { media: { 'x.png': { state: 'failed' } } });
  expect([state, first]).toEqual(['absent', 'x: Its file x.png is missing or cannot be played.']);
});

const TRIGGERED = signageos(
  `<par>${loop(img('x', 'dur="9s" region="r"'))}<seq begin="trigger1">${img('a', 'dur="5s" region="r"')}</seq></par>`,
  `<layout><region id="r"/></layout>
   <triggers><trigger id="trigger1"><condition origin="keyboard" data="12"/></trigger></triggers>`,
);

test("it names a trigger that has taken an item's region", async () => {
  const inputs = [{ atMs: SECOND, input: { notify: 'trigger1' } }];
  expect(await why(TRIGGERED, 2 * SECOND, { inputs })).toEqual(['paused', 'x: A trigger has taken its region.']);
});

test('it lists each key and trigger once', async () => {
  const labelsOf = async (playlist) =>
    controlsOf((await read(playlist)).document).map(({ kind, label }) => `${kind} ${label}`);
  const body = `${img('a', 'begin="accesskey(K)" end="notify(off)"')}<a href="#a" accesskey="1">${img('b', 'end="notify(off)"')}</a>`;
  expect(await labelsOf(bare(`<par>${body}</par>`))).toEqual(['key k', 'trigger off', 'key 1']);
  expect(await labelsOf(TRIGGERED)).toEqual(['trigger trigger1', 'key 12']);
});

test('an entry is found again after an edit before it', async () => {
  const twice = '<img src="same.png" dur="1s"/>\n<img src="same.png" dur="2s"/>';
  const [before, after] = [(await read(bare(twice))).document, (await read(bare(`${A}\n${twice}`))).document];
  const { key } = new PlaylistOutline(before).atLine(2);
  expect(new PlaylistOutline(after).withKey(key).element).toMatchObject({
    location: { line: 3 },
    timing: { dur: 2000 },
  });
});

test.each([daily('09:00', '17:00'), 'placard:hours="09:00-17:00"'])(
  'a missing file is the only reason given within the open window %s',
  async (window) => {
    const playlist = bare(`<par>${loop(A)}${img('x', window)}</par>`);
    expect(await why(playlist, SECOND, { media: { 'x.png': { state: 'failed' } } })).toEqual([
      'absent',
      'x: Its file x.png is missing or cannot be played.',
    ]);
  },
);
