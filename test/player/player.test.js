import { describe, expect, test } from 'vitest';
import { img } from '../support/engine.js';
import { brush, emptyScreen, playlist, screenPlaying } from './support/fake-screen.js';

const TWO = playlist(brush('a', 'dur="60s"') + brush('b', 'dur="60s"'));

describe('controls', () => {
  test('pause holds the playlist, and seek goes to a time or an id', async () => {
    const { player, clock, settle, drawn } = await screenPlaying(TWO);
    player.pause();
    player.seek(50_000);
    await clock.advance(30_000);
    expect([player.currentTimeMs, player.isPaused]).toEqual([50_000, true]);

    player.seek('#b');
    await settle();
    expect(drawn()).toBe('b');
    player.seek(49_000);
    await settle();
    expect(drawn()).toBe('a');
    player.resume();
    await clock.advance(11_000);
    expect(drawn()).toBe('b');
    expect(() => player.seek(-1)).toThrow('cannot seek to -1 ms');
  });

  test('elements are begun and ended by id, and tell of their begins, repeats and ends', async () => {
    const body = `<par dur="9h">${brush('a', 'begin="indefinite" dur="10s" repeatCount="5"')}</par>`;
    const { player, clock, settle, listen } = await screenPlaying(playlist(body));
    const heard = listen('beginEvent', 'repeatEvent', 'endEvent');
    expect(player.beginElement('nobody')).toBe(false);
    expect(player.beginElement('a')).toBe(true);
    await clock.advance(15_000);
    expect(player.endElement('a')).toBe(true);
    await settle();
    expect(heard.map(({ type, id, iteration, atMs }) => [type, id, iteration, atMs])).toEqual([
      ['beginEvent', 'a', 0, 0],
      ['repeatEvent', 'a', 1, 10_000],
      ['endEvent', 'a', 0, 15_000],
    ]);
  });

  test.each([
    [true, [], []],
    [false, ['menu'], ['menu', 'alarm']],
  ])('notify() raises an event, and with once: %s the screen ends with %j', async (once, atEnd, afterNotify) => {
    const body = `<par dur="1min">${brush('menu')}${brush('alarm', 'begin="notify(fire)" dur="1h"')}</par>`;
    const { player, playingAfter, drawn } = await screenPlaying(playlist(body), { once });
    player.notify('smoke');
    expect(await playingAfter(1000)).toEqual(['menu']);
    player.notify('fire');
    expect(await playingAfter(0)).toEqual(['menu', 'alarm']);
    expect(drawn()).toBe('menu alarm');

    expect(await playingAfter(59_000)).toEqual(atEnd);
    player.notify('fire');
    expect(await playingAfter(1000)).toEqual(afterNotify);
  });

  test('test values change while it plays, and it keeps its place', async () => {
    const choices = [
      brush('upright', 'dur="1h" systemScreenSize="300X100"'),
      brush('german', 'dur="1h" systemLanguage="de"'),
      brush('other', 'dur="1h"'),
    ];
    const screen = await screenPlaying(playlist(`${brush('first', 'dur="5s"')}<switch>${choices.join('')}</switch>`));
    expect(await screen.playingAfter(6000)).toEqual(['other']);
    screen.player.setTests({ systemLanguage: 'de' });
    expect(await screen.playingAfter(0)).toEqual(['german']);
    screen.resize(180, 320);
    expect(await screen.playingAfter(200)).toEqual(['upright']);
    expect(screen.player.currentTimeMs).toBe(6200);
  });

  test('betweenItems() resolves at the next cut', async () => {
    const { player, clock } = await screenPlaying(playlist(brush('a', 'dur="5s"') + brush('b', 'dur="1h"')));
    const resolvedAtMs = player.betweenItems().then(() => player.currentTimeMs);
    await clock.advance(9000);
    expect(await resolvedAtMs).toBe(5000);
  });

  test('destroy() releases every medium and timer, and fires no further status', async () => {
    const screen = await screenPlaying(playlist(img('a', 'dur="1h"')), { idle: 60 });
    await screen.touch();
    const heard = screen.listen('statuschange');
    screen.player.destroy();
    await screen.settle();
    expect([screen.loaded(), screen.clock.timerCount(), heard]).toEqual([[], 0, []]);
    expect(screen.player.status()).toMatchObject({ playing: [], renderer: null });
  });
});

describe('events', () => {
  test('statuschange fires once for a cut, and not for the frames between', async () => {
    const screen = await screenPlaying(TWO);
    const heard = screen.listen('statuschange');
    await screen.clock.advance(59_000);
    expect(heard).toHaveLength(0);
    await screen.clock.advance(2000);
    expect(heard).toHaveLength(1);
  });

  test('blankchange fires as adapi:blankScreen begins and ends', async () => {
    const screen = await screenPlaying(playlist(`${brush('a', 'dur="2s"')}<ref src="adapi:blankScreen" dur="2s"/>`));
    const states = [];
    screen.player.addEventListener('blankchange', () => states.push(screen.player.isBlank));
    await screen.clock.advance(5000);
    expect(states).toEqual([true, false]);
  });

  test('plays are told to a listener', async () => {
    const screen = await emptyScreen();
    const heard = screen.listen('playbegin', 'playend');
    await screen.publish(playlist(img('a', 'dur="2s"') + img('b', 'dur="1h"')));
    await screen.clock.advance(3000);
    screen.player.destroy();
    const told = heard.map(({ type, itemId }) => `${type} ${itemId}`);
    expect(told).toEqual(['playbegin a', 'playend a', 'playbegin b', 'playend b']);
  });
});

describe('faults', () => {
  test('a player with no playlist says so, in its status, its history and the log', async () => {
    const { player, logged } = await emptyScreen({ playlist: '' });
    expect(player.status()).toMatchObject({ state: 'fallback', faults: [{ code: 'playlist/none' }] });
    expect(player.faultHistory()).toMatchObject([{ code: 'playlist/none', at: '2030-06-01T12:00:00.000Z' }]);
    expect(logged).toEqual(['warn: Placard: No playlist was given (playlist/none)']);
  });

  test('the log level "error" keeps them out of the log', async () => {
    const { faultCodes, logged } = await emptyScreen({ playlist: '', logLevel: 'error' });
    expect([faultCodes(), logged]).toEqual([['playlist/none'], []]);
  });
});

describe('in a group', () => {
  const ALARM = playlist(`<par dur="indefinite">${brush('alarm', 'begin="notify(fire); accesskey(f)"')}</par>`);

  async function member() {
    const screen = await screenPlaying(ALARM, { anchor: '2030-06-01T11:00', idle: 10 });
    const [sent, listeners] = [[], {}];
    screen.player.joinGroup({
      self: 'left',
      missing: [],
      isConnected: true,
      publish: (channel, { triggers }) => channel === 'triggers' && sent.push(...triggers),
      subscribe: (channel, hear) => Object.assign(listeners, { [channel]: hear }),
    });
    await screen.settle();
    const anchorEpochMs = Date.parse('2030-06-01T11:00Z');
    const receive = (trigger) => listeners.triggers({ anchorEpochMs, triggers: [trigger] }, trigger.from);
    return { ...screen, sent, receive };
  }

  test('a notification is sent to the others, and drawn at its shared instant', async () => {
    const { player, clock, sent, playingAfter } = await member();
    player.notify('fire');
    expect(sent).toEqual([{ input: { notify: 'fire' }, epochMs: clock.epochMs() + 250, from: 'left' }]);
    expect(await playingAfter(249)).toEqual([]);
    expect(await playingAfter(1)).toEqual(['alarm']);
    expect(() => player.joinGroup({})).toThrow('only one group');
  });

  test('a key on another screen is followed, counts as activity, and does not come back after idleness', async () => {
    const { clock, receive, playingAfter } = await member();
    const trigger = { input: { key: 'f' }, epochMs: clock.epochMs(), from: 'right' };
    receive(trigger);
    expect(await playingAfter(9999)).toEqual(['alarm']);
    expect(await playingAfter(1)).toEqual([]);
    receive(trigger);
    expect(await playingAfter(1000)).toEqual([]);
  });
});
