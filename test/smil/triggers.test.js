import { describe, expect, test } from 'vitest';
import { at, bare, codesOf, DAY, img, play, SECOND, timelineOf } from '../support/engine.js';

const LAYOUT = `<layout><region regionName="main"><region regionName="one"/><region regionName="two"/></region>
  <region regionName="side"/></layout>`;
const trigger = (id, condition = '') =>
  `<trigger id="${id}" condition="or">${condition && `<condition ${condition}/>`}</trigger>`;
const still = (id, seconds, region = 'main') => img(id, `dur="${seconds}s" region="${region}"`);
const LOOP = `<par><seq repeatCount="indefinite">${still('x', 10)}${still('y', 10)}</seq>${still('side', 100, 'side')}</par>`;
const block = (attributes, content = still('help', 3)) => `<par><seq ${attributes}>${content}</seq></par>`;
const playlist = (triggers, blocks, loop = LOOP) => bare(loop + blocks, `<triggers>${triggers}</triggers>${LAYOUT}`);
const fire = (notify, ...times) => times.map((at) => ({ at, notify }));
const type = (text, from, gap) => [...text].map((key, index) => ({ at: from + index * gap, key }));

describe('a trigger is fired', () => {
  test.each([
    ['by keys in quick succession', 'origin="keyboard" data="42"', type('442', 1.6, 0.2), '2-5'],
    ['not by slow ones', 'origin="keyboard" data="42"', type('42', 1, 0.25), undefined],
    ['not by others between them', 'origin="keyboard" data="42"', type('412', 1, 0.1), undefined],
    ['by a touch on anything', 'origin="mouse" action="click"', [{ at: 2, activate: 'side' }], '2-5'],
    ['by a touch on nothing', 'origin="mouse" action="click"', [{ at: 2, activate: null }], '2-5'],
    ['by a widget', 'origin="widget" data="button 1"', fire('button 1', 2), '2-5'],
    ['by its id', 'origin="r1" data="7" action="picked"', fire('trigger1', 2), '2-5'],
    [
      'and stopped by a sensor',
      'origin="r1" data="7" action="picked"',
      [...fire('r1:7:picked', 2), ...fire('r1:7:placed', 4)],
      '2-4',
    ],
  ])('%s', async (_, condition, events, help) => {
    const text = playlist(trigger('trigger1', condition), block('begin="trigger1"'));
    expect(await codesOf(text)).toEqual([]);
    expect((await play(text, { events })).help).toBe(help);
  });
});

describe('a triggered block', () => {
  const withBlock = (attributes, events, content) =>
    play(playlist(trigger('trigger1'), block(`begin="trigger1" ${attributes}`, content)), { until: 30, events });

  test("has its region's playlist wait, and no other", async () => {
    expect(await withBlock('repeatCount="2"', fire('trigger1', 4, 5))).toEqual({
      x: '0-4 paused:4-10 10-16 26-30',
      y: '16-26',
      help: '4-7 7-10',
      side: '0-30',
    });
  });

  test('loops until its dur has passed since the latest firing', async () => {
    expect((await withBlock('dur="5"', fire('trigger1', 1, 5))).help).toBe('1-4 4-7 7-10');
  });

  test('toggles where its end is its begin', async () => {
    expect((await withBlock('end="trigger1" dur="7"', fire('trigger1', 1, 2, 10))).help).toBe('1-2 10-13 13-16 16-17');
  });

  test('gives a still without a dur its time', async () => {
    expect((await withBlock('end="trigger1"', fire('trigger1', 1), img('help', 'region="main"'))).help).toBe('1-6');
  });

  test('plays where the playlist has nothing else', async () => {
    const text = playlist(trigger('trigger1'), block('begin="trigger1"'), '');
    expect(await play(text, { once: false, events: fire('trigger1', 2.5) })).toEqual({ help: '2.5-5.5' });
  });

  test('does not hold up a playlist in other regions', async () => {
    const text = playlist(trigger('trigger1'), block('begin="trigger1" dur="indefinite"'), still('side', 4, 'side'));
    expect((await play(text, { once: false, until: 12, events: fire('trigger1', 1) })).side).toBe('0-4 4-8 8-12');
  });
});

describe('slots', () => {
  const ids = ['a', 'b', 'c'];
  const three = playlist(
    ids.map((id) => trigger(`trigger${id}`)).join(''),
    ids.map((id) => block(`begin="trigger${id}"`, still(id, 10))).join(''),
  );
  const shown = (timeline) =>
    timeline
      .presences()
      .flatMap(({ element, display }) =>
        display === 'show' && element.id !== 'side' ? `${element.id}@${element.regions[0].regionName}` : [],
      );

  test('are taken in turn, and the first is given up when none is free', async () => {
    const timeline = await timelineOf(three);
    const after = (seconds, id) => {
      timeline.advanceTo(seconds * SECOND);
      if (id) timeline.input({ notify: `trigger${id}` });
      return shown(timeline);
    };
    expect(after(1, 'b')).toEqual(['b@one']);
    expect(after(2, 'a')).toEqual(['a@two', 'b@one']);
    expect(after(3, 'c')).toEqual(['a@two', 'c@one']);
    expect(after(12)).toEqual(['c@one']);
    expect(after(13)).toEqual(['x@main']);
    // The loop has lost 12 s, and is found again after a year.
    expect(at(timeline, 365 * DAY + 13 * SECOND).x.elapsedMs).toBe(SECOND);
  });

  test('never show two things in a storm', async () => {
    const timeline = await timelineOf(three);
    for (let n = 0; n < 1000; n++) {
      timeline.advanceTo(n * 70);
      timeline.input({ notify: `trigger${ids[(n * n + (n >> 3)) % 3]}` });
      const slots = shown(timeline).map((each) => each.split('@')[1]);
      expect(slots.toSorted().join()).toMatch(/^(one|two|one,two)$/);
    }
  });
});

test.each([
  ['origin="keyboard"', ['bad-value']],
  ['origin="radar" data="1"', ['bad-value']],
])('the condition %s is reported', async (condition, codes) => {
  expect(await codesOf(playlist(trigger('trigger1', condition), block('begin="trigger1"')))).toEqual(codes);
});
