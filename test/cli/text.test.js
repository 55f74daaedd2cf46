// What the commands print for people.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { AirTimeCounter } from '../../src/analysis/air-time.ts';
import { LocalTime } from '../../src/analysis/wording.ts';
import { formatDiagnostics } from '../../src/cli/messages.ts';
import { ProgressLine } from '../../src/cli/progress-line.ts';
import { paintFor } from '../../src/cli/terminal.ts';
import { formatTimeline } from '../../src/cli/timeline-text.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, DAY, HOUR, img, read, SECOND, timelineOf, w3c } from '../support/engine.js';

const plain = (_, text) => text;

afterEach(() => {
  vi.unstubAllEnvs();
});

describe('a message', () => {
  async function messagesOf(playlist) {
    const bytes = Buffer.from(playlist);
    return formatDiagnostics('a.smil', (await read(bytes)).diagnostics, plain, bytes);
  }

  test('has the source line, with a caret under the cause', async () => {
    const playlist = bare('\r\n\t\t<img\tsrc="日本.png" region="mian"/>\r\n', '<layout><region id="main"/></layout>');
    expect(await messagesOf(playlist)).toEqual([
      [
        'a.smil:2:21: warning: There is no region "mian", so the default one is used. Did you mean "main"? [unknown-region]',
        '  2 | <img src="日本.png" region="mian"/>',
        '    |                     ^~~~~~~~~~~~~',
      ].join('\n'),
    ]);
  });

  test('shows only a part of a very long line', async () => {
    const slides = '<img src="a.png"/>'.repeat(500);
    const [, line, caret] = (await messagesOf(bare(`${slides}<vidoe/>${slides}`)))[0].split('\n');
    expect(line).toMatch(/^ {2}1 \| ….{110}…$/);
    expect(line.slice(caret.indexOf('^'), caret.length)).toBe('<vidoe');
  });

  test('that comes hundreds of times is cut short', async () => {
    const messages = await messagesOf(bare('<img src="a.png" region="x"/>\n'.repeat(300)));
    expect(messages.slice(20)).toEqual([expect.stringContaining('280 more messages of this kind')]);
  });

  test("does not pass on a playlist's control characters", async () => {
    expect((await messagesOf(bare('<img src="\x1b[2J"/>'))).join()).toMatch(/^[^\p{Cc}]+(\n[^\p{Cc}]+){2}$/u);
  });
});

test.each([
  [{}, true, true],
  [{}, false, false],
  [{ NO_COLOR: '1' }, true, false],
  [{ TERM: 'dumb' }, true, false],
  [{ FORCE_COLOR: '1' }, false, true],
  [{ FORCE_COLOR: '1', NO_COLOR: '1' }, true, false],
])('with %j, and a terminal: %s, colour is %s', (env, isTTY, isColored) => {
  for (const name of ['NO_COLOR', 'FORCE_COLOR', 'TERM']) vi.stubEnv(name, env[name] ?? '');
  expect(paintFor({ isTTY })('red', 'x')).toBe(isColored ? '\x1b[31mx\x1b[39m' : 'x');
});

test.each([
  [true, ['\rWork: 1 s\x1b[K', '\rWork: 2 s\x1b[K', '\rWork: 3 s\x1b[K', '\rWork: 4 s\x1b[K', '\r\x1b[K']],
  [false, ['Work: 3 s\n']],
])('progress is shown only for long work; on a terminal: %s', (isTTY, expected) => {
  let nowMs = 0;
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  const progress = new ProgressLine(
    'Work',
    { monotonicMs: () => nowMs },
    { isTTY, write: (text) => written.push(text) },
  );
  for (let seconds = 0; seconds < 5; seconds++, nowMs += SECOND) progress.report(() => `${seconds} s`);
  progress.clear();
  expect(written).toEqual(expected);
});

describe('a schedule', () => {
  async function scheduleOf(playlist, untilMs) {
    const [start, tz] = ['2026-06-01T12:00', 'Europe/Berlin'];
    const timeline = await timelineOf(playlist, { start, tz });
    const local = new LocalTime({ startEpochMs: parseInstant(start, tz), timeZone: tz });
    const counter = new AirTimeCounter(timeline, local);
    const spans = new Simulation(timeline).spans(0, untilMs, Infinity, (ms) => counter.record(ms));
    const report = { fromMs: 0, untilMs, spans, airTimes: counter.finish(untilMs), dayLengthsMs: counter.dayLengthsMs };
    return formatTimeline(report, local, plain).split('\n');
  }

  test('folds loops, shows gaps, and sums air time', async () => {
    const hours = 'begin="wallclock(R/2026-01-01T09:00/P1D)" end="wallclock(R/2026-01-01T17:00/P1D)"';
    const slides = img('a', 'dur="10s"') + img('b', 'dur="30s"') + img('a2', 'dur="20s"');
    expect(await scheduleOf(bare(`<par><seq repeatCount="indefinite" ${hours}>${slides}</seq></par>`), DAY)).toEqual([
      'From Mon 2026-06-01 12:00 to Tue 2026-06-02 12:00, Europe/Berlin',
      '',
      'Mon 2026-06-01',
      '  time      for  id  src',
      '  12:00:00  10s  a   a.png',
      '  12:00:10  30s  b   b.png',
      '  12:00:40  20s  a2  a2.png',
      '  … these 3 repeat 299 more times, until Mon 2026-06-01 17:00',
      '  17:00:00  16h      (nothing)',
      '',
      'Tue 2026-06-02',
      '  09:00:00  10s  a   a.png',
      '  09:00:10  30s  b   b.png',
      '  09:00:40  20s  a2  a2.png',
      '  … these 3 repeat 179 more times, until Tue 2026-06-02 12:00',
      '',
      'Air time by day',
      '  day             total     share  plays  id  src',
      '  Mon 2026-06-01  2h 30min  20.8%  300    b   b.png',
      '  Mon 2026-06-01  1h 40min  13.9%  300    a2  a2.png',
      '  Mon 2026-06-01  50min     6.9%   300    a   a.png',
      '  Tue 2026-06-02  1h 30min  12.5%  180    b   b.png',
      '  Tue 2026-06-02  1h        8.3%   180    a2  a2.png',
      '  Tue 2026-06-02  30min     4.2%   180    a   a.png',
      '',
      'Air time',
      '  total     share  plays  id  src',
      '  4h        16.7%  480    b   b.png',
      '  2h 40min  11.1%  480    a2  a2.png',
      '  1h 20min  5.6%   480    a   a.png',
    ]);
  });

  test('counts a held picture as on air, and a paused one not', async () => {
    const items = img('a', 'begin="0" dur="30min"') + img('b', 'begin="10min" dur="6min"');
    const playlist = w3c(
      `<par dur="1h">${img('logo')}<excl><priorityClass peers="pause">${items}</priorityClass></excl></par>`,
    );
    expect((await scheduleOf(playlist, HOUR)).slice(-3)).toEqual([
      '  1h     100.0%  1      logo  logo.png',
      '  30min  50.0%   1      a     a.png',
      '  6min   10.0%   1      b     b.png',
    ]);
  });
});
