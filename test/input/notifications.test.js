import { describe, expect, test } from 'vitest';
import { brush, emptyScreen, playlist, screenPlaying, storedNotifications } from '../player/support/fake-screen.js';
import { HOUR, img, MINUTE, video } from '../support/engine.js';

const LOOP = `<seq begin="0" repeatCount="indefinite">${brush('a', 'dur="10s"')}${brush('b', 'dur="10s"')}</seq>`;
const ALARM = brush('alarm', 'begin="notify(fire)" end="notify(clear)"');
const over = (top, loop = LOOP) =>
  `<excl dur="indefinite"><priorityClass pauseDisplay="hide">${top}</priorityClass><priorityClass pauseDisplay="hide">${loop}</priorityClass></excl>`;
const beside = (items) => `<par dur="indefinite">${brush('menu')}${items}</par>`;
const upOn = ({ player }) => player.status().notifications.map(({ name }) => name);

async function notify(screen, name, thenMs = 1000) {
  screen.player.notify(name);
  await screen.settle();
  return screen.playingAfter(thenMs);
}

/** Ends a screen, and starts another with its storage after this long. */
async function restarted(screen, text, options, afterMs = 3000) {
  await screen.settle();
  screen.player.destroy();
  return screenPlaying(text, { ...options, at: screen.clock.epochMs() + afterMs });
}

describe.each([
  ['without an anchor', {}],
  ['with an anchor', { anchor: '2030-06-01T00:00Z' }],
])('%s', (_name, options) => {
  test('an alarm lasts through an update and restarts, with no other frame, until it is cleared', async () => {
    const [first, second] = [playlist(over(ALARM)), playlist(over(ALARM, LOOP.replace('"b"', '"c"')))];
    let screen = await screenPlaying(first, options);
    await screen.playingAfter(2000);
    expect(await notify(screen, 'clear')).toEqual(['a']);
    expect(await notify(screen, 'fire')).toEqual(['alarm']);
    await screen.publish(second);
    expect(await screen.playingAfter(20_000)).toEqual(['alarm']);
    expect(screen.film()).toEqual(['a', 'alarm']);

    screen = await restarted(screen, second, options, 72 * HOUR);
    expect(screen.film()).toEqual(['alarm']);
    expect(screen.player.status().notifications).toEqual([{ name: 'fire', at: '2030-06-01T12:00:03.000Z' }]);
    expect(await notify(screen, 'clear')).toEqual(['a']);
    expect(upOn(screen)).toEqual([]);
    expect((await restarted(screen, second, options)).film()).toEqual(['a']);
  });

  test.each([
    ['renamed', over(ALARM.replace('"alarm"', '"exit"'))],
    ['moved', beside(`<par begin="notify(fire)" end="notify(clear)">${brush('exit')}</par>`)],
  ])('an alarm that an update has %s stays up, and does not come back once cleared', async (_change, body) => {
    const screen = await screenPlaying(playlist(over(ALARM)), options);
    await screen.playingAfter(2000);
    await notify(screen, 'fire');
    await screen.publish(playlist(body));
    expect([(await screen.playingAfter(20_000)).at(-1), upOn(screen)]).toEqual(['exit', ['fire']]);
    expect(screen.film().slice(1)).toEqual(['alarm', expect.stringContaining('exit')]);
    await notify(screen, 'clear');
    await screen.publish(playlist(over(ALARM)));
    await screen.playingAfter(20_000);
    expect(screen.film().filter((ids) => ids.includes('alarm'))).toHaveLength(1);
  });

  test('a greeting is joined at its true time, and does not come back once that is over', async () => {
    const text = playlist(beside(video('hello', 'begin="notify(door)" dur="8s"')));
    let screen = await screenPlaying(text, options);
    await notify(screen, 'door');
    screen = await restarted(screen, text, options);
    expect(screen.cues().map(({ mediaTimeMs }) => mediaTimeMs)).toEqual([4000]);
    expect(await screen.playingAfter(3999)).toEqual(['menu', 'hello']);
    expect(await screen.playingAfter(1)).toEqual(['menu']);
    await notify(screen, 'door');
    expect((await restarted(screen, text, options, 24 * HOUR)).film()).toEqual(['menu']);
  });

  test.each([
    ['a touch', 'end="activateEvent"', (screen) => screen.touch()],
    ['a key', 'end="accesskey(x); notify(clear)"', (screen) => screen.press('x')],
    ['a second firing', 'end="notify(on)" restart="whenNotActive"', (screen) => notify(screen, 'on')],
    ['idleness', 'dur="indefinite"', (screen) => screen.touch().then(() => screen.playingAfter(MINUTE))],
    ['the service overlay', 'end="notify(clear)"', ({ player }) => player.clearNotification('on')],
  ])('what %s has ended stays ended', async (_cause, timing, end) => {
    const text = playlist(beside(brush('x', `begin="notify(on)" ${timing}`)));
    const idle = { ...options, idle: '30s' };
    let screen = await screenPlaying(text, idle);
    await notify(screen, 'on');
    screen = await restarted(screen, text, idle);
    expect(await screen.playingAfter(2000)).toEqual(['menu', 'x']);
    await end(screen);
    expect([await screen.playingAfter(0), upOn(screen)]).toEqual([['menu'], []]);
    screen = await restarted(screen, text, idle);
    expect(screen.film()).toEqual(['menu']);
    expect(await notify(screen, 'on')).toEqual(['menu', 'x']);
  });

  const SIREN = brush('siren', 'end="accesskey(m); notify(mute); notify(clear)"');
  describe.each([
    ['beside', ALARM + SIREN.replace('end=', 'begin="notify(fire)" end=')],
    ['within', `<par begin="notify(fire)" end="notify(clear)">${brush('alarm')}${SIREN}</par>`],
  ])('a siren %s an alarm', (_place, items) => {
    test.each([
      ['a key', (screen) => screen.press('m')],
      ['a notification', (screen) => notify(screen, 'mute')],
    ])('stays silent once %s has ended it, until the next firing', async (_cause, silence) => {
      const text = playlist(beside(items));
      let screen = await screenPlaying(text, options);
      await notify(screen, 'fire');
      await silence(screen);
      screen = await restarted(screen, text, options);
      expect(screen.film()).toEqual(['menu alarm']);
      await notify(screen, 'fire');
      expect((await restarted(screen, text, options)).playing()).toEqual(['menu', 'alarm', 'siren']);
    });
  });

  test.each(['flash.end', 'flash.endEvent', 'flash.beginEvent'])('what begins at %s is joined too', async (begin) => {
    const text = playlist(
      beside(brush('flash', 'begin="notify(fire)" dur="5s"') + brush('exit', `begin="${begin}" end="notify(clear)"`)),
    );
    let screen = await screenPlaying(text, options);
    await notify(screen, 'fire', MINUTE);
    screen = await restarted(screen, text, options);
    expect([screen.playing(), upOn(screen)]).toEqual([['menu', 'exit'], ['fire']]);
    await notify(screen, 'clear');
    expect((await restarted(screen, text, options)).playing()).toEqual(['menu']);
  });

  test('an alarm outlasts idleness and a clock that is set back', async () => {
    const text = playlist(over(ALARM));
    const screen = await screenPlaying(text, { ...options, idle: '30s' });
    await notify(screen, 'clear');
    await notify(screen, 'fire');
    await screen.touch();
    expect(await screen.playingAfter(MINUTE)).toEqual(['alarm']);
    screen.clock.setWallClock('2030-06-01T09:00Z');
    expect(await screen.playingAfter(1000)).toEqual(['alarm']);
    expect((await restarted(screen, text, options)).playing()).toEqual(['alarm']);
  });

  test('a clock that is set back twice does not count as a second firing', async () => {
    const text = playlist(beside(brush('x', 'begin="notify(on)" end="notify(on)" restart="whenNotActive"')));
    const screen = await screenPlaying(text, options);
    await notify(screen, 'on');
    for (const time of ['11:00', '11:00:30']) {
      screen.clock.setWallClock(`2030-06-01T${time}Z`);
      expect(await screen.playingAfter(MINUTE)).toEqual(['menu', 'x']);
    }
  });

  test('a greeting that is over does not come back when the clock is set back, or as it catches up', async () => {
    const text = playlist(beside(brush('hello', 'begin="notify(door)" dur="20s"')));
    let screen = await screenPlaying(text, options);
    await notify(screen, 'door', MINUTE);
    screen.clock.setWallClock('2030-06-01T11:59Z');
    await screen.playingAfter(10_000);
    expect(screen.film()).toEqual(['menu', 'menu hello', 'menu']);
    screen = await restarted(screen, text, options);
    await screen.playingAfter(2 * MINUTE);
    expect(screen.film()).toEqual(['menu']);
  });

  test('an alarm that was raised twice and cleared stays away when the clock is set back to between the two', async () => {
    const screen = await screenPlaying(playlist(beside(ALARM)), options);
    await notify(screen, 'fire', 3 * MINUTE);
    await notify(screen, 'fire');
    screen.player.clearNotification('fire');
    await screen.playingAfter(1000);
    screen.clock.setWallClock('2030-06-01T12:01Z');
    await screen.playingAfter(5 * MINUTE);
    expect(screen.film()).toEqual(['menu', 'menu alarm', 'menu']);
  });

  test('an update that waits for the end of a greeting does not play it again', async () => {
    const hello = brush('hello', 'begin="notify(door)" dur="20s"');
    const screen = await screenPlaying(playlist(beside(hello)), options);
    await screen.playingAfter(1000);
    await notify(screen, 'door', 15_000);
    await screen.publish(playlist(beside(hello + ALARM)));
    expect(await screen.playingAfter(4999)).toEqual(['menu', 'hello']);
    expect([await screen.playingAfter(1000), upOn(screen)]).toEqual([['menu'], []]);
  });

  test('being told again logs no play twice', async () => {
    const items = img('alarm', 'begin="notify(fire)" end="notify(clear)"') + img('hi', 'begin="notify(door)" dur="5s"');
    const [first, second] = [playlist(beside(items)), playlist(beside(items + brush('new')))];
    const playsOf = (heard) => heard.filter(({ itemId }) => /alarm|hi/.test(itemId)).map(({ itemId }) => itemId);
    const screen = await screenPlaying(first, options);
    const before = screen.listen('playbegin');
    await screen.playingAfter(1000);
    await notify(screen, 'door', 10_000);
    await notify(screen, 'fire');
    await screen.publish(second);
    expect(await screen.playingAfter(20_000)).toEqual(['menu', 'alarm', 'new']);
    expect(playsOf(before)).toEqual(['hi', 'alarm']);

    screen.player.destroy();
    const next = await emptyScreen({ ...options, at: screen.clock.epochMs() + 3000 });
    const after = next.listen('playbegin');
    await next.publish(second);
    await next.playingAfter(20_000);
    expect(playsOf(after)).toEqual(['alarm']);
  });

  test('a playlist that is the first to listen joins the alarm, unless it has been cleared', async () => {
    const screen = await screenPlaying(playlist(beside('')), options);
    for (const name of ['fire', 'flood', 'dry']) await notify(screen, name);
    await screen.publish(playlist(beside(ALARM + brush('wet', 'begin="notify(flood)" end="notify(dry)"'))));
    expect(await screen.playingAfter(10_000)).toEqual(['menu', 'alarm']);
  });
});

test.each([
  ['sync="true"', playlist(over(ALARM)).replace('id="main"', 'id="main" sync="true"')],
  ['a loop that varies', playlist(`<par>${ALARM}${brush('a', 'dur="10s" placard:hours="00:00-23:00"')}</par>`)],
])("an alarm lasts through the day's start with %s", async (_name, text) => {
  const screen = await screenPlaying(text, { at: '2030-06-01T03:59:00Z' });
  await notify(screen, 'fire');
  expect(await screen.playingAfter(2 * MINUTE)).toEqual(['alarm']);
  screen.freezeUntil('2030-06-04T05:00Z');
  expect([await screen.playingAfter(1000), upOn(screen)]).toEqual([['alarm'], ['fire']]);
  expect(await notify(screen, 'clear')).not.toContain('alarm');
});

test.each([
  ['a restart', 'id="main"', (screen, text) => restarted(screen, text)],
  ["the day's start", 'id="main" sync="true"', (screen) => screen.playingAfter(2 * MINUTE).then(() => screen)],
])('after %s an alarm still covers what it covered', async (_name, region, goOn) => {
  const alarm = `<par begin="notify(fire)" end="notify(clear)">${brush('alarm')}</par>`;
  const others = brush('hello', 'begin="notify(door)" dur="1h"') + brush('menu');
  const text = playlist(`<par dur="indefinite">${alarm}${others}</par>`).replace('id="main"', region);
  const screen = await screenPlaying(text, { at: '2030-06-01T03:59:00Z' });
  await screen.playingAfter(1000);
  await notify(screen, 'door');
  await notify(screen, 'fire');
  expect(screen.drawn()).toBe('menu hello alarm');
  expect((await goOn(screen, text)).drawn()).toBe('menu hello alarm');
});

test('an alarm that comes before the playlist is joined when its parent begins', async () => {
  const screen = await emptyScreen();
  await notify(screen, 'fire');
  await screen.publish(playlist(`<seq>${brush('intro', 'dur="5s"')}${over(ALARM)}</seq>`));
  await screen.playingAfter(6000);
  expect(screen.film()).toEqual(['intro', 'alarm']);
});

test('a loop that makes way for an alarm stays away after a restart, and is back when the alarm is cleared', async () => {
  const loop = LOOP.replace('begin="0"', 'begin="0; notify(clear)" end="notify(fire)"');
  const text = playlist(`<par dur="indefinite">${loop}${ALARM}</par>`);
  let screen = await screenPlaying(text);
  await notify(screen, 'fire');
  screen = await restarted(screen, text);
  expect(screen.playing()).toEqual(['alarm']);
  expect([screen.player.clearNotification('clear'), screen.player.clearNotification('fire')]).toEqual([false, true]);
  expect(await screen.playingAfter(1000)).toEqual(['a']);
});

test('an alarm is raised or cleared on the way back from a linked playlist', async () => {
  const link = `<a href="more.smil" accesskey="m">${brush('link', 'region="left" dur="indefinite"')}</a>`;
  const more = playlist(brush('more', 'dur="1min"'));
  const screen = await screenPlaying({ 'index.smil': playlist(beside(link + ALARM)), 'more.smil': more });
  for (const name of ['fire', 'clear', 'fire']) {
    await screen.playingAfter(1000);
    await screen.press('m');
    expect(await notify(screen, name)).toEqual(['more']);
    expect((await screen.playingAfter(MINUTE)).includes('alarm')).toBe(name === 'fire');
  }
});

test('an alarm outlasts an outside page that stops the playlist', async () => {
  const link = `<a href="http://shop.test/" accesskey="s" show="new" sourcePlaystate="stop">${brush('link', 'dur="1h"')}</a>`;
  const screen = await screenPlaying(playlist(beside(link + ALARM)), { allow: ['http://shop.test/'] });
  await screen.playingAfter(1000);
  await notify(screen, 'fire');
  await screen.press('s');
  await screen.press('Escape');
  expect(await screen.playingAfter(1000)).toContain('alarm');
  expect(screen.player.currentTimeMs).toBe(1000);
});

test('being told again follows no link', async () => {
  const link = `<a href="http://elsewhere.test/" actuate="onLoad">${brush('x')}</a>`;
  const text = playlist(beside(`<par begin="notify(fire)" end="notify(clear)">${link}</par>`));
  let screen = await screenPlaying(text);
  await notify(screen, 'fire');
  expect(screen.faultCodes()).toEqual(['link/refused']);
  screen = await restarted(screen, text);
  expect([screen.playing(), screen.faultCodes()]).toEqual([['menu', 'x'], []]);
});

test('500 names are kept, and an alarm that is up is the last to go', async () => {
  const text = playlist(over(ALARM));
  const screen = await screenPlaying(text);
  await notify(screen, 'fire');
  for (let index = 0; index < 600; index++) screen.player.notify(`scan ${index}`);
  expect((await restarted(screen, text)).playing()).toEqual(['alarm']);
  expect([...storedNotifications.values()].map(({ length }) => length)).toEqual([500]);
});

test('a damaged record is passed over', async () => {
  storedNotifications.set('http://localhost/index.smil test', [null, { name: 'clear' }, { name: 'fire', epochMs: 0 }]);
  expect((await screenPlaying(playlist(over(ALARM)))).playing()).toEqual(['alarm']);
});
