import { describe, expect, test } from 'vitest';
import { brush, playlist, screenPlaying } from '../player/support/fake-screen.js';
import { img, video } from '../support/engine.js';

const home = (href, attributes = '') => playlist(`<a href="${href}" ${attributes}>${brush('home', 'dur="1h"')}</a>`);
const MORE = { 'more/index.smil': playlist(img('green', 'dur="1h"') + brush('blue', 'dur="1h"')) };

describe('a link to another playlist', () => {
  test('can name a place in it, and its end leads back', async () => {
    const screen = await screenPlaying({ 'index.smil': home('more/index.smil#blue'), ...MORE });
    await screen.touch();
    expect(screen.playing()).toEqual(['blue']);
    screen.player.endElement('blue');
    expect(await screen.playingAfter(0)).toEqual(['home']);
    expect(screen.film()).toEqual(['home', 'blue', 'home']);
  });

  test.each([
    ['pause', 3000],
    ['play', 8000],
    ['stop', 0],
  ])('with sourcePlaystate="%s" comes back at %d ms', async (state, backAtMs) => {
    const link = home('more/index.smil', `show="new" sourcePlaystate="${state}"`);
    const screen = await screenPlaying({ 'index.smil': link, ...MORE });
    await screen.clock.advance(2999);
    await screen.touch();
    expect(await screen.playingAfter(5000)).toEqual(['green']);
    expect(await screen.press('Escape')).toBe(true);
    expect([screen.playing(), screen.player.currentTimeMs]).toEqual([['home'], backAtMs]);
    expect([screen.player.isPaused, await screen.press('Escape')]).toEqual([false, false]);
  });

  test('that is missing leaves the screen as it was, and says so', async () => {
    const screen = await screenPlaying(home('gone.smil'));
    await screen.touch();
    expect(screen.player.status()).toMatchObject({ playing: [{ id: 'home' }], faults: [{ src: 'gone.smil' }] });
    expect(screen.player.isPaused).toBe(false);
  });

  test('is followed once, however often it is touched while that playlist loads', async () => {
    const screen = await screenPlaying({ 'index.smil': home('more/index.smil'), ...MORE });
    const load = screen.holdBack('more/green.png');
    await screen.touch();
    await screen.touch();
    await load();
    await screen.press('Escape');
    expect(screen.film()).toEqual(['home', 'green', 'home']);
  });

  test('that opens the first again as it loads changes the screen once a second', async () => {
    const opening = (href, id) => playlist(`<a href="${href}" actuate="onLoad">${brush(id, 'dur="1h"')}</a>`);
    const screen = await screenPlaying({ 'index.smil': opening('b.smil', 'a'), 'b.smil': opening('index.smil', 'b') });
    for (let step = 0; step < 7; step++) await screen.playingAfter(500);
    expect(screen.film()).toEqual(['a', 'b', 'a', 'b']);
  });
});

describe('a link to an outside address', () => {
  const [SHOP, ALLOW] = ['https://shop.test/', { allow: ['shop.test'] }];
  const backButtonOf = ({ container }) => container.descendants.find(({ ariaLabel }) => ariaLabel === 'Back');

  test.each([
    ['https://other.test/', 'link/refused'],
    [`${SHOP}broken`, 'link/failed'],
  ])('such as %s is the fault %s, and the playlist plays on', async (href, code) => {
    const screen = await screenPlaying(home(href), ALLOW);
    await screen.touch();
    expect([screen.faultCodes(), screen.player.isPaused, backButtonOf(screen)]).toEqual([[code], false, undefined]);
  });

  test("quietens the playlist, and keeps the visitor's keys from it but not notifications", async () => {
    const screen = await screenPlaying(
      playlist(`<par dur="1h"><a href="${SHOP}" show="new" sourceLevel="50%">${video('film')}</a>
        ${brush('key', 'region="left" begin="accesskey(k)"')}${brush('alarm', 'region="right" begin="notify(fire)"')}</par>`),
      ALLOW,
    );
    await screen.touch();
    await screen.press('k');
    screen.player.notify('fire');
    expect([await screen.playingAfter(0), screen.cues()[0].soundLevel]).toEqual([['film', 'alarm'], 0.5]);
    await screen.press('Escape');
    expect([backButtonOf(screen), screen.cues()[0].soundLevel]).toEqual([undefined, 1]);
  });

  test('makes a playlist that is read again or replaced beneath it wait, and then play on', async () => {
    const linked = (body) => playlist(`<a href="${SHOP}">${body}</a>`);
    const choices = brush('german', 'dur="1h" systemLanguage="de"') + brush('home', 'dur="1h"');
    const screen = await screenPlaying(linked(`<switch>${choices}</switch>`), ALLOW);
    for (const [id, change] of [
      ['german', () => screen.player.setTests({ systemLanguage: 'de' })],
      ['fresh', () => screen.publish(linked(brush('fresh', 'dur="1h"')))],
    ]) {
      await screen.touch();
      await change();
      expect([await screen.playingAfter(10_000), screen.player.isPaused]).toEqual([[id], true]);
      backButtonOf(screen).dispatchEvent(new Event('click'));
      await screen.settle();
      expect([backButtonOf(screen), screen.drawn(), screen.player.isPaused]).toEqual([undefined, id, false]);
    }
  });

  test('is closed when the visitor leaves', async () => {
    const screen = await screenPlaying(home(SHOP), { ...ALLOW, idle: 10 });
    await screen.touch();
    expect(backButtonOf(screen)).toBeDefined();
    await screen.playingAfter(10_000);
    expect([backButtonOf(screen), screen.player.isPaused]).toEqual([undefined, false]);
  });
});

describe('a screen that is left alone', () => {
  test("returns to its start, and forgets the visitor's language", async () => {
    const index = playlist(`<switch>
      <a href="more/index.smil" systemLanguage="de">${brush('german', 'dur="1h"')}</a>
      <a href="placard:set?systemLanguage=de">${brush('english', 'dur="1h"')}</a></switch>`);
    const screen = await screenPlaying({ 'index.smil': index, ...MORE }, { idle: '10s' });
    const heard = screen.listen('idle');
    await screen.touch();
    await screen.touch();
    expect(await screen.playingAfter(8000)).toEqual(['green']);
    await screen.press('x');
    await screen.clock.advance(8000);
    screen.player.noteActivity();
    expect(await screen.playingAfter(9999)).toEqual(['green']);
    await screen.playingAfter(1);
    expect(screen.film()).toEqual(['english', 'german', 'green', 'english']);
    expect(heard).toEqual([{ type: 'idle', needsReload: false }]);
  });

  test('is never restarted if nobody has used it', async () => {
    const screen = await screenPlaying(playlist(brush('a', 'dur="1h"')), { idle: '10s' });
    await screen.clock.advance(30_000);
    expect(screen.player.currentTimeMs).toBe(30_000);
  });
});
