// `excl` and `priorityClass`. Times are in seconds.

import { describe, expect, test } from 'vitest';
import { at, img, play, timelineOf, video, w3c } from '../support/engine.js';

const group = (attributes, ...children) => `<priorityClass ${attributes}>${children.join('')}</priorityClass>`;
const excl = (...children) => `<excl dur="indefinite">${children.join('')}</excl>`;
const first = img('a', 'begin="0" dur="10s"');
const second = img('b', 'begin="4s" dur="3s"');

const OUTCOMES = {
  stop: { a: '0-4', b: '4-7' },
  pause: { a: '0-4 paused:4-7 7-13', b: '4-7' },
  defer: { a: '0-10', b: '10-13' },
  never: { a: '0-10' },
};

describe('when one child begins while another plays', () => {
  test.each(['stop', 'pause', 'defer', 'never'])('peers="%s"', async (rule) => {
    expect(await play(w3c(excl(group(`peers="${rule}"`, first, second))))).toEqual(OUTCOMES[rule]);
  });

  test.each(['stop', 'pause'])('higher="%s"', async (rule) => {
    expect(await play(w3c(excl(group('', second), group(`higher="${rule}"`, first))))).toEqual(OUTCOMES[rule]);
  });

  test.each(['defer', 'never'])('lower="%s"', async (rule) => {
    expect(await play(w3c(excl(group(`lower="${rule}"`, first), group('', second))))).toEqual(OUTCOMES[rule]);
  });

  test('the defaults are stop, pause and defer', async () => {
    expect(await play(w3c(excl(first, second)))).toEqual(OUTCOMES.stop);
    expect(await play(w3c(excl(group('', second), group('', first))))).toEqual(OUTCOMES.pause);
    expect(await play(w3c(excl(group('', first), group('', second))))).toEqual(OUTCOMES.defer);
  });

  test('simultaneous begins go in document order, and each raises its events', async () => {
    const slides = ['a', 'b', 'c'].map((id) => img(id, 'begin="0" dur="5s"'));
    const played = await play(w3c(`<par>${excl(...slides)}${img('w', 'begin="a.endEvent" dur="1s"')}</par>`));
    expect(played).toEqual({ c: '0-5', w: '0-1' });
  });

  test('a blocked begin reaches no dependent, and a deferred one reaches it late', async () => {
    const follower = img('w', 'begin="b.begin" dur="1s"');
    const beside = (rule) => play(w3c(`<par>${follower}${excl(group(`peers="${rule}"`, first, second))}</par>`));
    expect((await beside('never')).w).toBeUndefined();
    expect((await beside('defer')).w).toBe('10-11');
  });
});

describe('the pause queue', () => {
  test('puts the paused before, and the deferred after, those of their priority', async () => {
    const low = [img('d1', 'begin="3s" dur="1s"'), img('p', 'begin="0" dur="3s"'), img('d2', 'begin="4s" dur="1s"')];
    const middle = img('m', 'begin="5s" dur="1s"');
    const played = await play(
      w3c(excl(group('', img('h', 'begin="2s" dur="8s"')), group('', middle), group('', ...low))),
    );
    expect(played).toEqual({ h: '2-10', m: '10-11', p: '0-2 paused:2-11 11-12', d1: '12-13', d2: '13-14' });
  });

  test('holds an element only once', async () => {
    const played = await play(w3c(excl(group('peers="defer"', first, img('b', 'begin="2;4;6" dur="1s"')))));
    expect(played.b).toBe('10-11');
  });

  test('moves an element that is deferred again to the back', async () => {
    const waiting = [img('x', 'begin="2;6" dur="1s"'), img('y', 'begin="4" dur="1s"')];
    expect(await play(w3c(excl(group('peers="defer"', first, ...waiting))))).toMatchObject({ y: '10-11', x: '11-12' });
  });

  test('is not disturbed by a restart of what plays', async () => {
    const played = await play(w3c(excl(group('peers="pause"', first, img('b', 'begin="4;6" dur="3s"')))));
    expect(played).toEqual({ a: '0-4 paused:4-9 9-15', b: '4-6 6-9' });
  });

  test('gives up an element that restarts while paused', async () => {
    const played = await play(w3c(excl(group('peers="pause"', img('a', 'begin="0;5" dur="10s"'), second))));
    expect(played).toEqual({ a: '0-4 paused:4-5 5-15', b: '4-5 paused:5-15 15-17' });
  });

  test('loses an element whose end comes while it waits', async () => {
    const paused = img('a', 'begin="0" end="6s"');
    expect(await play(w3c(excl(group('peers="pause"', paused, second))))).toEqual({ a: '0-4 paused:4-6', b: '4-7' });
    const deferred = img('b', 'begin="4s" end="8s"');
    expect(await play(w3c(excl(group('peers="defer"', first, deferred))))).toEqual({ a: '0-10' });
  });

  test('does not move when a sibling stops what plays', async () => {
    const high = [img('h1', 'begin="2s" dur="9s"'), img('h2', 'begin="3s" dur="1s"')];
    expect((await play(w3c(excl(group('', ...high), group('', first))))).a).toBe('0-2 paused:2-4 4-12');
  });

  test('is cleared when the excl repeats', async () => {
    const body = `<excl dur="6s" repeatCount="2">${group('peers="defer"', first, second)}</excl>`;
    expect(await play(w3c(body))).toEqual({ a: '0-6 6-12' });
  });

  test('keeps the excl going until it is empty', async () => {
    const played = await play(w3c(`<excl>${group('peers="pause"', first, second)}</excl>${img('z', 'dur="1s"')}`));
    expect(played.z).toBe('13-14');
  });

  test('tells dependents of a moved end as soon as it is known', async () => {
    const played = await play(
      w3c(`<par>${excl(group('peers="pause"', first, img('b', 'begin="8s" dur="5s"')))}
      ${img('w', 'begin="a.end-3.5s" dur="1s" restart="always"')}</par>`),
    );
    expect(played.w).toBe('6.5-7.5 11.5-12.5');
  });
});

describe('a paused container', () => {
  test('holds its children, nested excls included', async () => {
    const inner = `<excl begin="0">${group('peers="pause"', video('v', 'begin="0" dur="media"'), img('i', 'begin="2s" dur="4s"'))}</excl>`;
    const playlist = w3c(excl(group('', second), group('', inner)));
    expect(await play(playlist)).toEqual({ v: '0-2 paused:2-9 9-17', i: '2-4 paused:4-7 7-9', b: '4-7' });

    const timeline = await timelineOf(playlist);
    expect(at(timeline, 8000).v).toMatchObject({ mediaTimeMs: 2000, rate: 0 });
    expect(at(timeline, 10_000).v).toMatchObject({ mediaTimeMs: 3000, rate: 1 });
  });

  test('takes no time out of a window inside it', async () => {
    const windowed = img('w', 'begin="wallclock(12:00:02)" end="wallclock(12:00:09)"');
    const played = await play(
      w3c(excl(group('', second), group('', `<par begin="0" dur="indefinite">${windowed}</par>`))),
    );
    expect(played.w).toBe('2-4 paused:4-7 7-9');
  });

  test('meets, on resuming, a window that opened or closed meanwhile', async () => {
    const opened = img('o', 'begin="wallclock(12:00:05)" end="wallclock(12:00:20)"');
    const closed = img('c', 'begin="wallclock(R/12:00:01/P1D)" end="wallclock(R/12:00:06/P1D)"');
    const played = await play(w3c(excl(group('', second), group('', `<par begin="0">${opened}${closed}</par>`))));
    expect(played).toMatchObject({ o: '7-20', c: '1-4 paused:4-7' });
  });

  test.each(['show', 'hide', 'disable'])('passes on pauseDisplay="%s"', async (display) => {
    const low = group(`pauseDisplay="${display}"`, `<seq begin="0">${img('a', 'dur="9s"')}</seq>`);
    const timeline = await timelineOf(w3c(excl(group('', second), low)));
    expect(at(timeline, 5000).a.display).toBe(display);
    expect(at(timeline, 8000).a.display).toBe('show');
  });
});

describe('an excl', () => {
  test('whose children have no begin takes no time', async () => {
    expect(await play(w3c(`<excl>${img('a', 'dur="5s"')}</excl>${img('z', 'dur="1s"')}`))).toEqual({ z: '0-1' });
  });

  test('unfreezes a child when another begins or resumes', async () => {
    const frozen = img('a', 'begin="0" dur="1s" fill="freeze"');
    expect((await play(w3c(excl(frozen, second)))).a).toBe('0-1 frozen:1-4');
    const interrupter = img('b', 'begin="4s" dur="3s" fill="freeze"');
    expect((await play(w3c(excl(group('peers="pause"', first, interrupter))))).b).toBe('4-7');
  });

  test.each(['b', 'all'])('does not take a blocked begin for an end under endsync="%s"', async (endsync) => {
    const children = group('peers="never"', first, img('b', 'begin="2;12" dur="2s"'));
    expect(await play(w3c(`<excl endsync="${endsync}">${children}</excl>`))).toEqual({ a: '0-10', b: '12-14' });
  });

  test('lets a window that is open at the start win over a standby that begins at 0', async () => {
    const open = img('open', 'begin="wallclock(09:00)" end="wallclock(12:00:30)"');
    const standby = img('standby', 'begin="0;open.endEvent" dur="indefinite"');
    expect(await play(w3c(excl(open, standby)))).toEqual({ open: '0-30', standby: '30-60' });
  });

  test('lets the latest of several past begins play', async () => {
    const daily = (id, time) => img(id, `begin="wallclock(R/2020-01-01T${time}/P1D)" dur="indefinite"`);
    expect(await play(w3c(excl(daily('day', '08:00'), daily('night', '20:00'))))).toEqual({ day: '0-60' });
  });

  test('is not interrupted by what was over before it began', async () => {
    const over = `<seq begin="wallclock(11:00)">${img('old', 'dur="5s"')}</seq>`;
    expect(await play(w3c(excl(group('', over), group('higher="stop"', first))))).toEqual({ a: '0-10' });
  });
});

describe('a deferred child without a numeric dur', () => {
  const queued = (child) =>
    w3c(`<excl dur="indefinite"><priorityClass peers="defer">
      ${img('a', 'begin="0s" dur="5s"')}${child}${img('z', 'begin="3s" dur="1s"')}
    </priorityClass></excl>`);

  test.each([
    ['a video', video('v', 'begin="2s"'), '15-16'],
    ['a video with dur="media"', video('v', 'begin="2s" dur="media"'), '15-16'],
    ['a clip that repeats', video('v', 'begin="2s" clipEnd="3s" repeatCount="2"'), '11-12'],
    ['a video with an area', video('v', 'begin="2s"', '<area href="#a" dur="1s"/>'), '15-16'],
    ['a video that eases', video('v', 'begin="2s" accelerate="1"', '<area href="#a" dur="1s"/>'), '15-16'],
    ['a container of a video', `<seq begin="2s">${video('v')}</seq>`, '15-16'],
    ['a picture', img('v', 'begin="2s"'), '5-6'],
  ])('lasts as long as its media: %s', async (_, child, next) => {
    expect((await play(queued(child))).z).toBe(next);
  });

  test('takes a length that is learnt while it is paused', async () => {
    const media = { 'v.mp4': { durationMs: undefined } };
    const children = `${video('v', 'begin="0s"')}${img('a', 'begin="1s" dur="5s"')}`;
    const body = `<excl><priorityClass peers="pause">${children}</priorityClass></excl>${img('z', 'dur="1s"')}`;
    const timeline = await timelineOf(w3c(body), { media });
    timeline.advanceTo(3000);
    media['v.mp4'].durationMs = 4000;
    timeline.mediaChanged();
    expect(at(timeline, 9500).z.beganAtMs).toBe(9000);
  });

  test.each([4, 7])('takes a length that is learnt at %i s', async (seconds) => {
    const media = { 'v.mp4': { durationMs: undefined } };
    const timeline = await timelineOf(queued(video('v', 'begin="2s"')), { media });
    timeline.advanceTo(seconds * 1000);
    media['v.mp4'].durationMs = 4000;
    timeline.mediaChanged();
    expect(at(timeline, 9500).z.beganAtMs).toBe(9000);
  });
});
