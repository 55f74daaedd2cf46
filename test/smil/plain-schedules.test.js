import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeSchedule } from '../../src/smil/schedule/describe.ts';
import { WallClock } from '../../src/timing/wall/wall-clock.ts';
import {
  at,
  bare,
  codesOf,
  DAY,
  HOUR,
  img,
  MINUTE,
  play,
  read,
  SECOND,
  timelineOf,
  video,
  w3c,
} from '../support/engine.js';

/** `days="mon"` becomes `placard:days="mon"`. */
const plain = (attributes) => attributes.replace(/\b(days|hours|from|until|except|weight)=/g, 'placard:$1=');
const always = (body) => plain(`<par dur="indefinite">${body}</par>`);
const loop = (body) => plain(`<seq repeatCount="indefinite">${body}</seq>`);

/** Hours since Monday, 1 March 2027, 00:00. */
const WEEK = { start: '2027-03-01T00:00', tz: 'Europe/Berlin', unit: HOUR, until: 168 };
const hoursOf = async (attributes, options) =>
  (await play(bare(always(img('a', attributes))), { ...WEEK, ...options })).a;

async function readOne(attributes) {
  const { document, diagnostics } = await read(bare(always(img('a', attributes))));
  return { schedule: document.body.children[0].children[0].timing.schedule, diagnostics };
}

describe('a window', () => {
  test.each([
    ['days="mon-wed" hours="07:00-11:00"', '7-11 31-35 55-59'],
    ['days="FRIDAY"', '96-120'],
    ['days="sat-tue"', '0-48 120-168'],
    ['days="fri, sat" hours="22:00-02:00"', '118-122 142-146'],
    ['days="sun" hours="22:00-02:00"', '0-2 166-168'],
    ['days="tue" hours="17:00-21:00, 07:00-11:00"', '31-35 41-45'],
    ['days="tue" hours="18:00-24:00"', '42-48'],
    ['days="tue" hours="06:00-06:00"', '30-54'],
    ['from="2027-03-03" until="2027-03-04"', '48-96'],
    ['from="2027-03-03T18:00" until="2027-03-04T06:30"', '66-78.5'],
    ['from="2027-03-03T18:00Z"', '67-168'],
    ['from="2020-01-01"', '0-168'],
    ['until="2027-03-02"', '0-48'],
    ['until="2027-02-28"', undefined],
    ['except="2027-03-01, 2027-03-03..2027-03-04"', '24-48 96-168'],
    ['except="2020-03-01"', '0-168'],
    ['days="mon-sun" hours="00:00-24:00"', '0-168'],
    ['days="" hours=" " from="" until="" except="" dur="indefinite"', '0-168'],
    ['hours="22:00-02:00" from="2027-03-02" until="2027-03-03"', '46-50 70-74'],
    ['hours="22:00-02:00" from="2027-03-02T01:00" until="2027-03-03T01:00"', '25-26 46-49'],
    ['hours="22:00-02:00" except="2027-03-02..2027-03-06"', '0-2 22-26 166-168'],
  ])('%s is open in the hours %s', async (attributes, expected) => {
    expect(await hoursOf(attributes)).toBe(expected);
  });

  test.each([
    ['days="mon" hours="07:00-09:00, 09:00-11:00"', '7-8'],
    ['days="mon" hours="07:00-10:00, 09:00-11:00"', '7-8'],
    ['days="tue-thu"', '24-25'],
    ['days="mon, tue" hours="22:00-24:00, 00:00-02:00"', '0-1 22-23 46-47'],
  ])('%s opens only once where its parts touch', async (attributes, expected) => {
    expect(await hoursOf(`${attributes} dur="1h"`)).toBe(expected);
  });

  test.each([
    ['2027-03-28', '01:00-04:00', '1-3'],
    ['2027-03-28', '02:30-04:00', '2.5-3'],
    ['2027-03-28', '02:30-03:00', undefined],
    ['2027-03-28', '00:00-24:00', '0-23'],
    ['2027-10-31', '01:00-04:00', '1-5'],
    ['2027-10-31', '02:00-02:30', '2-2.5'],
    ['2027-10-31', '00:00-24:00', '0-25'],
  ])('on %s, when the clocks change, %s is open in the hours %s', async (day, hours, expected) => {
    expect(await hoursOf(`days="sun" hours="${hours}"`, { start: `${day}T00:00`, until: 48 })).toBe(expected);
  });

  test('is joined where it would be', async () => {
    const slides = img('a', 'dur="10min"') + img('b', 'dur="10min"');
    const playlist = bare(always(`<seq repeatCount="indefinite" hours="09:00-10:00">${slides}</seq>`));
    const played = await play(playlist, { start: '2027-03-01T09:35', unit: MINUTE });
    expect(played).toEqual({ b: '0-5 15-25', a: '5-15' });
  });

  test('inside another is open only while both are', async () => {
    const playlist = bare(always(`<par days="tue">${img('a', 'hours="22:00-02:00"')}</par>`));
    expect(await play(playlist, WEEK)).toEqual({ a: '24-26 46-48' });
  });

  test.each(['w3c', 'signage', 'signageos'])('interrupts in an excl and filters in a seq, in %s', async (dialect) => {
    const slides = img('b', 'dur="1h"') + img('c', 'dur="1h" hours="02:30-03:30"');
    const playlist = bare(
      plain(`<excl dur="indefinite"><priorityClass>${img('a', 'hours="06:00-07:00"')}</priorityClass>
        <priorityClass higher="stop"><seq begin="0s" repeatCount="4">${slides}</seq></priorityClass></excl>`),
    );
    const { a, c } = await play(playlist, { ...WEEK, until: 8, dialect });
    expect({ a, c }).toEqual({ a: '6-7', c: '3-3.5' });
  });

  test('in an excl wins over a peer that begins at 0, whichever comes first', async () => {
    const [open, peer] = [img('a', 'hours="23:00-01:00"'), img('b', 'begin="0" dur="indefinite"')];
    for (const children of [open + peer, peer + open]) {
      const playlist = bare(plain(`<excl><priorityClass peers="pause">${children}</priorityClass></excl>`));
      expect(await play(playlist, { ...WEEK, until: 2 })).toEqual({ a: '0-1', b: '1-2' });
    }
  });

  test('on the body, or on its only child, is waited for', async () => {
    const options = { ...WEEK, until: 48, once: false };
    const onBody = `<smil><body placard:hours="09:00-10:00">${img('a', 'dur="indefinite"')}</body></smil>`;
    expect(await play(onBody, options)).toEqual({ a: '9-10 33-34' });
    expect(await play(bare(plain(img('a', 'hours="09:00-10:00"'))), options)).toEqual({ a: '9-10 33-34' });
  });

  test.each([loop, plain])('on an only child with a length repeats it while it is open', async (wrap) => {
    const playlist = bare(wrap(img('a', 'dur="30min" hours="09:00-10:00"')));
    expect(await play(playlist, { ...WEEK, until: 24, once: false })).toEqual({ a: '9-9.5 9.5-10' });
  });

  test('in a loop lets an endless child play once in each pass, and gives a still its 5 s', async () => {
    const endless = `<seq repeatCount="indefinite" days="mon">${img('a', 'dur="2s"')}</seq>`;
    const played = await play(bare(loop(endless + img('b', 'days="mon"'))), { start: WEEK.start, until: 14 });
    expect(played).toEqual({ a: '0-2 7-9', b: '2-7 9-14' });
  });

  test('from a date on leaves a video its own length', async () => {
    const playlist = bare(always(video('a', 'from="2027-03-01T00:00:05" fill="remove"')));
    expect(await play(playlist, { start: WEEK.start })).toEqual({ a: '5-15' });
  });

  test('is found years ahead with little work', async () => {
    const items = img('a', 'days="mon-fri" hours="07:00-11:00"') + img('b', 'from="2031-06-02" until="2031-06-02"');
    const timeline = await timelineOf(bare(always(items)), { start: WEEK.start });
    const ms = Date.UTC(2031, 5, 2, 8) - Date.UTC(2027, 2, 1);
    expect(Object.keys(at(timeline, ms))).toEqual(['a', 'b']);
    expect(timeline.graph.work).toBeLessThan(100);
  });
});

describe('beside other timing', () => {
  const DAILY = (time) => `wallclock(R/2026-01-01T${time}/P1D)`;

  test.each([
    ['begin="0s" hours="09:00-10:00"', '9-10 33-34'],
    ['begin="2h" hours="01:00-03:00"', '2-3 25-27'],
    ['begin="5h" hours="01:00-03:00"', '25-27'],
    ['dur="30min" hours="09:00-10:00"', '9-9.5 33-33.5'],
    ['dur="2h" hours="09:00-10:00"', '9-10 33-34'],
    ['end="9.5h" hours="09:00-10:00"', '9-9.5'],
    ['end="wallclock(2027-03-01T09:30)" hours="09:00-10:00"', '9-9.5'],
    [`begin="${DAILY('08:00')}" end="${DAILY('12:00')}" days="tue"`, '32-36'],
    [`begin="${DAILY('08:00')}" end="${DAILY('12:00')}" hours="10:00-14:00"`, '10-12 34-36'],
    ['begin="wallclock(R/2026-01-01T00:00/PT1H)" dur="30min" days="mon" hours="09:30-11:15"', '10-10.5 11-11.25'],
    ['expr="adapi-weekday() = 2" hours="09:00-10:00"', '33-34'],
  ])('%s plays in the hours %s', async (attributes, expected) => {
    expect(await hoursOf(attributes, { until: 48 })).toBe(expected);
  });

  test('an event counts only while the window is open', async () => {
    const events = [8, 9.5].map((hour) => ({ at: hour, notify: 'go' }));
    expect(await hoursOf('begin="notify(go)" dur="2h" hours="09:00-10:00"', { events, until: 48 })).toBe('9.5-10');
  });

  test('in a seq, a wallclock window must be open too', async () => {
    const both = img('a', `dur="1h" begin="${DAILY('01:00')}" end="${DAILY('03:00')}" hours="02:00-04:00"`);
    expect((await play(bare(loop(both + img('b', 'dur="1h"'))), { ...WEEK, until: 8 })).a).toBe('2-3');
  });
});

test('a schedule is open exactly when a reading of the local clock says so', async () => {
  const days = fc.uniqueArray(fc.constantFrom('mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'), { minLength: 1 });
  // No edge lies in the hours in which clocks change, for which the rule is tested above.
  const hour = fc.integer({ min: 4, max: 22 });
  const day = fc.integer({ min: 0, max: 60 });
  const zone = fc.constantFrom('Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe', 'Pacific/Kiritimati');
  const firstDay = Date.UTC(2027, 2, 1) / DAY;
  const iso = (index) => new Date((firstDay + index) * DAY).toISOString().slice(0, 10);
  const property = fc.asyncProperty(
    fc.record({
      days,
      ranges: fc.array(fc.tuple(hour, hour), { minLength: 1, maxLength: 3 }),
      from: day,
      length: day,
      except: day,
      zone,
    }),
    async ({ days, ranges, from, length, except, zone }) => {
      const hours = ranges.map(([begin, end]) => `${begin}:00-${end}:00`);
      const { schedule } = await readOne(
        `days="${days}" hours="${hours}" from="${iso(from)}" until="${iso(from + length)}" except="${iso(except)}..${iso(except + 20)}"`,
      );
      const format = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'short' });
      function isOpen(ms) {
        const localMs = Date.parse(`${format.format(firstDay * DAY + ms).replace(' ', 'T')}Z`) - firstDay * DAY;
        return [0, 1].some((daysAgo) => {
          const index = Math.floor(localMs / DAY) - daysAgo;
          const sinceMidnight = (localMs - index * DAY) / HOUR;
          const isDay = index >= from && index <= from + length && (index < except || index > except + 20);
          const weekday = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'][index % 7];
          const holds = ([begin, end]) => sinceMidnight >= begin && sinceMidnight < (end > begin ? end : end + 24);
          return isDay && days.includes(weekday) && ranges.some(holds);
        });
      }
      const wall = new WallClock({ startEpochMs: firstDay * DAY, timeZone: zone }, {});
      for (let ms = -DAY; ms < 125 * DAY; ms += 7 * HOUR) {
        const state = wall.scheduleAt(schedule, ms);
        expect(state.isOpen).toBe(isOpen(ms));
        if (state.untilMs === Infinity) expect(state.isOpen).toBe(false);
        else expect([isOpen(state.untilMs - 1), isOpen(state.untilMs)]).toEqual([state.isOpen, !state.isOpen]);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

describe('a value', () => {
  test.each([
    ...[
      '2027-03-15',
      '2027/3/15',
      '20270315',
      '15.3.2027',
      '15. 03. 27',
      '15/03/2027',
      '03/15/2027',
      '15-Mar-2027',
    ].map((date) => [`until="${date}"`, 'Until 15 Mar 2027']),
    ...['March 15, 2027', 'Mon, 15th of March 2027', '15. März 2027', '2027年3月15日'].map((date) => [
      `until="${date}"`,
      'Until 15 Mar 2027',
    ]),
    ['from="1.3.2027"', 'From 1 Mar 2027'],
    ['from="03/03/2027"', 'From 3 Mar 2027'],
    ['from="15 Mar 2027 6:30 pm"', 'From 15 Mar 2027 18:30'],
    ['from="2027-03-15 18:00:00"', 'From 15 Mar 2027 18:00'],
    ['from="2027-03-15T18:00:00.000-05:00"', 'From 15 Mar 2027 18:00 UTC-05:00'],
    ['days="mon-fri" hours="07:00-11:00"', 'Mon–Fri 07:00–11:00'],
    ['days="Fri – Mon; Wed."', 'Wed, Fri–Mon'],
    ['days="sa su"', 'Sat, Sun'],
    ['days="Tuesdays to Thursdays"', 'Tue–Thu'],
    ['hours="9am to 5:30 PM"', 'Daily 09:00–17:30'],
    ['hours="22.00 – 2.00 7-11"', 'Daily 07:00–11:00, 22:00–02:00'],
    ['hours="12am-12pm, 18:00-00:00"', 'Daily 00:00–12:00, 18:00–24:00'],
    ['except="Dec 25, 2027, Jan 1, 2028"', 'Except 25 Dec 2027, 1 Jan 2028'],
    ['except="24.12.2027..26.12.2027,27.12.2027"', 'Except 24 Dec 2027 – 27 Dec 2027'],
    ['except="2027-12-25,2028-01-01;"', 'Except 25 Dec 2027, 1 Jan 2028'],
    [
      'days="sun" from="2027-01-01" until="2027-01-31" except="2027-01-10"',
      'Sun, from 1 Jan 2027 until 31 Jan 2027, except 10 Jan 2027',
    ],
  ])('%s means "%s"', async (attributes, words) => {
    const { schedule, diagnostics } = await readOne(attributes);
    expect([describeSchedule(schedule), diagnostics]).toEqual([words, []]);
  });

  test.each([
    ['from="03/04/2027"', /ambiguous: write 2027-04-03 or 2027-03-04/],
    ['until="2027-02-30"', /no date 2027-02-30/],
    ['until="3.15.2027"', /no date 3.15.2027/],
    ['until="15 March"', /a full year/],
    ['until="Tue 15 Mar 2027"', /weekday on which that date does not fall/],
    ['until="2027-03-15T25:00"', /no time 25:00/],
    ['from="2027-03-05" until="2027-03-04"', /until is not after placard:from/],
    ['days="mon-fir"', /"fir" is not a day of the week. Did you mean "Fri"/],
    ['days="1-5"', /"1" is not a day of the week/],
    ['days=","', /no entries/],
    ['hours="9-5"', /morning or the afternoon/],
    ['hours="9-5pm"', /morning or the afternoon/],
    ['hours="09:00"', /not a range of hours/],
    ['hours="09:00-24:30"', /no time 24:30/],
    ['except="2027-12-26..2027-12-24"', /ends before it begins/],
    ['except="2027-12-24T12:00"', /only whole days/],
    ['weight="1.5"', /whole number/],
    ['weight="-1"', /whole number/],
    ['weight="1001"', /at most 1000/],
  ])('%s is a warning, and its element plays nowhere', async (attributes, cause) => {
    const { diagnostics } = await readOne(attributes);
    expect(diagnostics).toMatchObject([{ code: 'bad-value', message: expect.stringMatching(cause) }]);
    for (const wrap of [always, loop, (body) => plain(`<excl dur="indefinite">${body}</excl>`)]) {
      const playlist = bare(wrap(img('a', `dur="1h" ${attributes}`) + img('b', 'dur="1h" begin="0s"')));
      expect(Object.keys(await play(playlist, WEEK))).toEqual(['b']);
    }
  });
});

describe('a weight', () => {
  /** The ids of the first plays of a loop of one-second items. */
  async function orderOf(weights, count, { onSeq = '', wrap = bare } = {}) {
    const items = Object.entries(weights).map(([id, weight]) => img(id, `dur="1s" weight="${weight}"`));
    const timeline = await timelineOf(wrap(plain(`<seq repeatCount="indefinite" ${onSeq}>${items.join('')}</seq>`)));
    return Array.from({ length: count }, (_, second) => Object.keys(at(timeline, second * SECOND))).join('');
  }

  test.each([
    [{ a: 3, b: '', c: 1, d: 1 }, 'abacad'],
    [{ a: 1, b: 2, c: 1 }, 'abcb'],
    [{ a: 2, b: 2, c: 1, d: 1 }, 'acbadb'],
    [{ a: 4, b: 2, c: 1, d: 1 }, 'abacabad'],
    [{ a: 1, b: 0, c: 1 }, 'ac'],
    [{ a: 2 }, 'aa'],
  ])('of %j gives passes of %s', async (weights, pass) => {
    for (const wrap of [bare, w3c]) expect(await orderOf(weights, 2 * pass.length, { wrap })).toBe(pass + pass);
  });

  test('is the number of plays in a pass, and the heaviest item never follows itself if it need not', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 2, maxLength: 6 }),
      fc.constantFrom('', 'playMode="random"', 'playMode="one"'),
      async (weights, onSeq) => {
        const total = weights.reduce((sum, weight) => sum + weight);
        const order = await orderOf(
          Object.fromEntries(weights.map((weight, index) => ['abcdef'[index], weight])),
          total,
          { onSeq },
        );
        const most = Math.max(...weights);
        expect(weights.map((_, index) => order.split('abcdef'[index]).length - 1)).toEqual(weights);
        if (2 * most <= total) expect(order + order[0]).not.toContain('abcdef'[weights.indexOf(most)].repeat(2));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('leaves one element, which raises and hears events at each play', async () => {
    const items = img('a', 'dur="4s" end="activateEvent" weight="2"') + img('b', 'dur="4s"') + img('c', 'dur="4s"');
    const playlist = bare(plain(`<par><seq>${items}</seq>${img('d', 'begin="a.end" dur="1s"')}</par>`));
    const events = [1, 7].map((second) => ({ at: second, activate: 'a' }));
    expect(await play(playlist, { events })).toEqual({ a: '0-1 5-7', b: '1-5', c: '7-11', d: '1-2 7-8' });
  });

  test('outside a seq is a warning', async () => {
    expect(await codesOf(bare(always(img('a', 'weight="2"'))))).toEqual(['ignored-attribute']);
  });
});

describe('the start of the day', () => {
  /** When `a`, the first of two five-hour items in a loop that varies, begins. */
  async function beginsOf(head) {
    const playlist = bare(loop(img('a', 'dur="5h" from="2020-01-01"') + img('b', 'dur="5h"')), head);
    return (await play(playlist, { ...WEEK, until: 24 })).a.match(/[\d.]+(?=-)/g).join(' ');
  }
  const meta = (content) => `<meta name="placard:dayStart" content="${content}"/>`;

  test.each([
    ['', '0 4 14'],
    [meta('05:30'), '0 5.5 15.5'],
    [meta('00:00'), '0 10 20'],
    [meta('OFF'), '0 10 20'],
    [meta('dawn'), '0 4 14'],
  ])('with %s a loop that varies begins at %s', async (head, expected) => {
    expect(await beginsOf(head)).toBe(expected);
  });

  test('gives the same after a jump as after every step', async () => {
    for (const content of ['05:30', 'off']) {
      const playlist = bare(loop(img('a', 'dur="5h" days="mon-fri"') + img('b', 'dur="2h"')), meta(content));
      const [stepped, sought] = [await timelineOf(playlist), await timelineOf(playlist)];
      for (let ms = 0; ms < 30 * DAY; ms += HOUR) stepped.advanceTo(ms);
      expect(at(sought, 30 * DAY)).toEqual(at(stepped, 30 * DAY));
    }
  });

  test('that cannot be read, or is off for screens that need it, is a warning', async () => {
    expect(await codesOf(bare(img('a'), meta('dawn')))).toEqual(['bad-value']);
    const synced = `${meta('off')}<layout><region id="r" sync="true"/></layout>`;
    expect(await codesOf(bare(img('a'), synced))).toEqual(['ignored-attribute']);
  });
});
