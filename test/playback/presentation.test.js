import { describe, expect, test } from 'vitest';
import { brush, emptyScreen, playlist, screenPlaying } from '../player/support/fake-screen.js';
import { img, video } from '../support/engine.js';

const A_THEN_B = playlist(img('a', 'dur="10s"') + img('b', 'dur="1h"'));

describe('waking', () => {
  async function wakesIn(screen, ms) {
    const before = screen.compositor.shown.length;
    await screen.clock.advance(ms);
    return screen.compositor.shown.length - before;
  }

  test('a cut is drawn at its millisecond', async () => {
    const screen = await screenPlaying(playlist(brush('a', 'dur="1234ms"') + brush('b', 'dur="1h"')));
    expect(await screen.playingAfter(1233)).toEqual(['a']);
    expect(await screen.playingAfter(1)).toEqual(['b']);
  });

  test('a still picture wakes twice a second, and a transition at every frame while it lasts', async () => {
    const body = brush('a', 'dur="5s" fill="transition"') + brush('b', 'dur="1h" transIn="t"');
    const screen = await screenPlaying(playlist(body, '<transition id="t" type="fade" dur="2s"/>'));
    expect(await wakesIn(screen, 5000)).toBe(10);
    expect(await wakesIn(screen, 1600)).toBe(100);
    await screen.clock.advance(1000);
    expect(await wakesIn(screen, 5000)).toBe(10);
  });

  test('a paused ticker asks for no frames', async () => {
    const screen = await screenPlaying(playlist(brush('a', 'dur="1h"')));
    screen.compositor.wantsFrames = true;
    await screen.clock.advance(1000);
    expect(await wakesIn(screen, 1600)).toBe(100);
    screen.player.pause();
    await screen.settle();
    expect(await wakesIn(screen, 2000)).toBe(4);
  });

  test('a step that throws is a fault, is logged once with its stack, and is tried again', async () => {
    const screen = await screenPlaying(A_THEN_B);
    screen.compositor.error = new Error('out of ink');
    await screen.clock.advance(11_000);
    expect(screen.player.status().faults).toEqual([{ code: 'player/error', message: 'out of ink' }]);
    const errors = screen.logged.filter((entry) => entry.startsWith('error'));
    expect(errors).toEqual([expect.stringMatching(/out of ink\n.*presentation\.test\.js/)]);

    screen.compositor.error = undefined;
    await screen.playingAfter(500);
    expect(screen.drawn()).toBe('b');
  });
});

describe('loading ahead', () => {
  test('the next item is loaded 3 to 4 s before it is due, and the last is released at the cut', async () => {
    const screen = await screenPlaying(A_THEN_B);
    await screen.clock.advance(5900);
    expect(screen.loaded()).toEqual(['a.png']);
    await screen.clock.advance(1100);
    expect(screen.loaded()).toEqual(['a.png', 'b.png']);
    await screen.clock.advance(3000);
    expect([screen.loaded(), screen.film()]).toEqual([['b.png'], ['a', 'b']]);
  });

  test('what one key could bring up is loaded, but no web page and no more than four videos', async () => {
    const videos = [...'123456'].map((key) => video(`v${key}`, `begin="accesskey(${key})"`));
    const others = `${img('map', 'begin="accesskey(m)" dur="1h"')}<ref src="http://localhost/shop.html" begin="accesskey(s)" dur="1h"/>`;
    const screen = await screenPlaying(playlist(`<par dur="1h">${others}${videos.join('')}</par>`));
    expect(screen.loaded().map((name) => name.replace(/\d/, ''))).toEqual(['map.png', ...Array(4).fill('v.mp4')]);
  });

  test('no more than twelve stills are loaded ahead', async () => {
    const stills = Array.from({ length: 30 }, (_, index) => img(`i${index}`, 'dur="0.1s"'));
    const screen = await screenPlaying(playlist(stills.join('')));
    expect(screen.loaded()).toHaveLength(1 + 12);
  });
});

describe('a picture that is late', () => {
  test('is stood in for by the one before it, while other regions play on', async () => {
    const screen = await screenPlaying(
      playlist(`<par><seq>${img('a', 'region="left" dur="10s"')}${img('b', 'region="left" dur="1h"')}</seq>
        <seq>${brush('c', 'region="right" dur="10s"')}${brush('d', 'region="right" dur="1h"')}</seq></par>`),
    );
    const load = screen.holdBack('b.png');
    expect(await screen.playingAfter(12_000)).toEqual(['a', 'd']);
    await load();
    await screen.clock.advance(500);
    expect([screen.film(), screen.loaded()]).toEqual([['a c', 'a d', 'b d'], ['b.png']]);
  });

  test('and then fails is skipped, with a fault and no blank', async () => {
    const screen = await screenPlaying(playlist(['a', 'b', 'c'].map((id) => img(id, 'dur="10s"')).join('')));
    const fail = screen.holdBack('b.png');
    await screen.clock.advance(11_000);
    await fail(new Error('it is cut short'));
    expect([screen.film(), screen.faultCodes()]).toEqual([['a', 'c'], ['media/decode-failed']]);
  });

  test('gets its full time if it is the first', async () => {
    const screen = await emptyScreen();
    const load = screen.holdBack('a.png');
    await screen.publish(A_THEN_B);
    await screen.clock.advance(4000);
    expect([screen.player.status().state, screen.film()]).toEqual(['loading', []]);
    await load();
    expect(await screen.playingAfter(9999)).toEqual(['a']);
    expect(await screen.playingAfter(1)).toEqual(['b']);
  });
});

describe('a new release', () => {
  const NEW = playlist(img('new', 'dur="1h"'));

  test('takes over when an item ends, before the next is drawn', async () => {
    const screen = await screenPlaying(A_THEN_B);
    await screen.clock.advance(3000);
    await screen.publish(NEW);
    expect(await screen.playingAfter(6999)).toEqual(['a']);
    expect(await screen.playingAfter(1)).toEqual(['new']);
    expect([screen.film(), screen.loaded()]).toEqual([['a', 'new'], ['new.png']]);
  });

  test.each(['long', 'paused', 'failing'])('takes over within 10 s from an item that is %s', async (state) => {
    const screen = await screenPlaying(playlist(img('a', `dur="${state === 'long' ? '1h' : '5s'}"`)));
    if (state === 'paused') screen.player.pause();
    if (state === 'failing') screen.compositor.error = new Error('out of ink');
    await screen.publish(NEW);
    expect(await screen.playingAfter(10_000)).toEqual(['new']);
  });

  test('waits for its first picture, while the old one plays on', async () => {
    const screen = await screenPlaying(A_THEN_B);
    const load = screen.holdBack('new.png');
    await screen.publish(NEW);
    expect(await screen.playingAfter(30_000)).toEqual(['b']);
    await load();
    await screen.clock.advance(10_000);
    expect(screen.film()).toEqual(['a', 'b', 'new']);
  });

  test('is dropped, with its media, if another comes before it has the screen', async () => {
    const screen = await screenPlaying(A_THEN_B);
    await screen.clock.advance(3000);
    await screen.publish(NEW);
    await screen.publish(playlist(img('newer', 'dur="1h"')));
    await screen.clock.advance(7000);
    expect([screen.film(), screen.loaded()]).toEqual([['a', 'newer'], ['newer.png']]);
  });
});
