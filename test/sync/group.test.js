import { beforeEach, describe, expect, test, vi } from 'vitest';
import { Playhead } from '../../src/playback/playhead.ts';
import { startGroupMember } from '../../src/sync/group-member.ts';
import { bare, codesOf, HOUR, img, play, read, w3c } from '../support/engine.js';
import { fakeClock } from '../support/fake-clock.js';

const NOON = Date.parse('2030-06-01T12:00Z');
const ANCHORED = { anchorEpochMs: NOON - HOUR };

let clock;
beforeEach(() => {
  clock = fakeClock(NOON);
});

const after = (ms) => clock.advance(ms);

/** Screens without pictures, whose messages take `delayMs`. */
function groupOf({ delayMs = 40 } = {}) {
  const members = new Map();
  const deliver = (channel, text, from) => {
    for (const { peers, listeners } of members.values()) {
      if (peers.isConnected) listeners.get(channel)?.(JSON.parse(text), from);
    }
  };
  return async function switchOn(self, playlist, options) {
    const { document } = await read(playlist);
    const playhead = new Playhead(document, clock, { timeZone: 'UTC', ...options });
    const [listeners, lifetime] = [new Map(), new AbortController()];
    const peers = {
      self,
      isConnected: true,
      get missing() {
        return [...members].flatMap(([name, other]) => (other.peers.isConnected || name === self ? [] : name)).sort();
      },
      publish(channel, value) {
        const text = JSON.stringify(value);
        if (peers.isConnected) clock.after(delayMs, () => deliver(channel, text, self));
      },
      subscribe: (channel, hear) => listeners.set(channel, hear),
    };
    members.set(self, { peers, listeners });
    const current = () => {
      playhead.advance();
      return playhead;
    };
    const playback = {
      get current() {
        return { playhead: current(), control: (change) => change(playhead) };
      },
    };
    playhead.start();
    const triggers = startGroupMember(peers, playback, clock, lifetime.signal);
    const onRemoteActivity = vi.fn();
    triggers.remoteActivity.subscribe(onRemoteActivity);
    return {
      peers,
      triggers,
      onRemoteActivity,
      playhead,
      input: (input) => triggers.deliver(current(), input),
      /** Each item's id and age. */
      shown: () =>
        current()
          .timeline.presences()
          .flatMap(({ element, display, elapsedMs }) => (display === 'hide' ? [] : `${element.id} ${elapsedMs}`))
          .join(),
      switchOff() {
        peers.isConnected = false;
        lifetime.abort();
      },
    };
  };
}

const shownOn = (...screens) => screens.map((screen) => screen.shown());

describe("a group's triggers", () => {
  const interrupted = (begin) =>
    w3c(`<excl dur="indefinite"><priorityClass peers="pause" pauseDisplay="hide">
      <seq begin="0" repeatCount="indefinite">${img('a', 'dur="10s"')}${img('b', 'dur="10s"')}</seq>
      ${img('news', `begin="${begin}" dur="5s"`)}</priorityClass></excl>`);
  const NEWS = interrupted('notify(news)');

  async function wall(playlist = NEWS, options) {
    const switchOn = groupOf(options);
    const screens = [await switchOn('left', playlist, ANCHORED), await switchOn('right', playlist, ANCHORED)];
    await after(1000);
    return [...screens, switchOn];
  }

  test('fire at one instant on every screen', async () => {
    const [left, right] = await wall();
    left.input({ notify: 'news' });
    await after(249);
    expect(shownOn(left, right)).toEqual(['a 1249', 'a 1249']);
    expect(right.playhead.nextInputMs).toBe(HOUR + 1250);
    await after(1);
    expect(shownOn(left, right)).toEqual(['news 0', 'news 0']);
  });

  test('keep their instant when they come late', async () => {
    const [left, right] = await wall(NEWS, { delayMs: 2000 });
    left.input({ notify: 'news' });
    await after(2250);
    expect(shownOn(left, right)).toEqual(['news 2000', 'news 2000']);
  });

  test.each([0, 20, 600])('fire once when two screens are told %d ms apart', async (apartMs) => {
    const [left, right] = await wall();
    left.input({ notify: 'news' });
    await after(apartMs);
    right.input({ notify: 'news' });
    await after(1250 - apartMs);
    expect(shownOn(left, right)).toEqual(['news 1000', 'news 1000']);
  });

  test('keep their order', async () => {
    const [left, right] = await wall(
      w3c(`<par dur="indefinite">${img('a', 'begin="notify(on)" end="notify(off)"')}</par>`),
    );
    for (const notify of ['on', 'off', 'on']) left.input({ notify });
    await after(1252);
    expect(shownOn(left, right)).toEqual(['a 1000', 'a 1000']);
  });

  test.each([
    ['a key', 'accesskey(n)', () => ({ key: 'n' })],
    ['a touch', 'a.activateEvent', ({ timeline }) => ({ activate: timeline.presences()[0].element.order })],
  ])('include %s, which its own screen answers at once', async (_, begin, inputOf) => {
    const [left, right] = await wall(interrupted(begin));
    left.shown();
    expect(left.input(inputOf(left.playhead))).toBe(true);
    expect(left.shown()).toBe('news 0');
    await after(100);
    expect(shownOn(left, right)).toEqual(['news 100', 'news 100']);
    expect(right.onRemoteActivity).toHaveBeenCalledOnce();
  });

  test('are told to a screen that starts later, so that it is in step', async () => {
    const [left, , switchOn] = await wall();
    left.input({ notify: 'news' });
    await after(60_000);
    const late = await switchOn('middle', NEWS, ANCHORED);
    expect(late.shown()).not.toBe(left.shown());
    await after(1000);
    expect(shownOn(left, late)).toEqual(['b 7000', 'b 7000']);
  });

  test('that a screen has stored are not sent again, and count once when the group tells of them too', async () => {
    const toggle = w3c(
      `<par dur="indefinite">${img('a', 'begin="notify(on)" end="notify(on)" restart="whenNotActive"')}</par>`,
    );
    const [left, right, switchOn] = await wall(toggle);
    const facts = [];
    right.triggers.notifications.subscribe((fact) => facts.push(fact));
    left.input({ notify: 'on' });
    await after(1250);
    expect(facts).toEqual([{ name: 'on', epochMs: NOON + 1250 }]);

    const restarted = await switchOn('right', toggle, { ...ANCHORED, notifications: () => facts });
    const publish = vi.spyOn(restarted.peers, 'publish');
    expect(restarted.shown()).toBe('a 1000');
    await after(1000);
    expect(shownOn(left, restarted)).toEqual(['a 2000', 'a 2000']);
    expect(publish.mock.calls.map(([channel]) => channel)).toEqual(['hello']);
  });

  test('are not brought back to a screen that has gone idle', async () => {
    const [left, , switchOn] = await wall(interrupted('accesskey(n)'));
    left.input({ key: 'n' });
    await after(1000);
    const idle = await switchOn('middle', interrupted('accesskey(n)'), ANCHORED);
    idle.triggers.forgetVisitor();
    await after(1000);
    expect(shownOn(left, idle)).toEqual(['news 2000', 'a 3000']);
  });

  test('fire at once on a screen that is cut off, and reach the others when it is back', async () => {
    const [left, right] = await wall();
    left.peers.isConnected = false;
    left.input({ notify: 'news' });
    await after(1000);
    expect(shownOn(left, right)).toEqual(['news 1000', 'a 2000']);
    left.peers.isConnected = true;
    await after(1000);
    expect(shownOn(left, right)).toEqual(['news 2000', 'news 2000']);
  });

  test('leave alone the screens that are not in step with their sender', async () => {
    const [left, , switchOn] = await wall();
    const [door, till] = [await switchOn('door', NEWS), await switchOn('till', NEWS, { anchorEpochMs: NOON })];
    left.input({ notify: 'news' });
    await after(1000);
    expect(shownOn(door, till)).toEqual(['a 1000', 'a 2000']);
    door.input({ notify: 'news' });
    await after(500);
    expect(shownOn(left, door)).toEqual(['news 1250', 'news 500']);
  });

  test('do not wait for a sender whose clock is far ahead, and are dropped if malformed', async () => {
    const [left, right] = await wall();
    const send = (trigger) => left.peers.publish('triggers', { ...ANCHORED, triggers: [trigger] });
    send({ input: { begin: 'news' }, epochMs: NOON, from: 'left' });
    send({ input: { notify: 'news' }, epochMs: 'now', from: 'left' });
    await after(100);
    expect(right.shown()).toBe('a 1100');
    send({ input: { notify: 'news' }, epochMs: NOON + HOUR, from: 'left' });
    await after(140);
    expect(right.shown()).toBe('news 100');
  });
});

const layoutOf = (sync) =>
  `<layout><region regionName="main"><region regionName="fullScreenTrigger" sync="${sync}"/></region></layout>`;
const still = (id, seconds) => img(id, `dur="${seconds}s" region="main"`);
const loopOf = (items) => `<par><seq repeatCount="indefinite">${items}</seq></par>`;

describe('sync="true"', () => {
  const SYNCED = bare(loopOf(still('a', 7) + still('b', 7)), layoutOf(true));

  test('puts screens in step whenever they start, and again each day at 04:00', async () => {
    expect(await codesOf(SYNCED)).toEqual([]);
    const switchOn = groupOf();
    const first = await switchOn('first', SYNCED);
    first.switchOff();
    expect(first.playhead.anchorEpochMs).toBe(NOON - 8 * HOUR);
    clock.setWallClock(NOON + 16 * HOUR - 1000);
    const second = await switchOn('second', SYNCED);
    expect(shownOn(first, second)).toEqual(['a 5000', 'a 5000']);
    await after(1500);
    expect(shownOn(first, second, await switchOn('third', SYNCED))).toEqual(['a 500', 'a 500', 'a 500']);
  });

  test.each([
    [{ anchorEpochMs: NOON - 1000 }, 'a 1000'],
    [{ once: true }, 'a 0'],
  ])('gives way to the setting %j', async (options, shown) => {
    expect((await groupOf()('only', SYNCED, options)).shown()).toBe(shown);
  });
});

describe('emitDynamic', () => {
  const blockOf = (name, items) => `<par><seq begin="${name}" end="dynamic2">${items}</seq></par>`;
  const leading = (sync) =>
    bare(
      loopOf(`${still('own', 6)}<emitDynamic data="dynamicA,dynamicB" syncId="1"/>`) +
        blockOf('dynamicA', still('promo', 4)),
      layoutOf(sync),
    );
  const FOLLOWING = bare(
    loopOf(still('menu', 100)) + blockOf('dynamicB', still('side', 60)),
    `<meta log="false"/>${layoutOf(true)}`,
  );

  test("plays the leader's own block in its place, and without sync is a wait", async () => {
    expect(await codesOf(leading(true))).toEqual([]);
    expect(await play(leading(true), { until: 16 })).toEqual({ own: '0-6 10-16', promo: '6-10' });
    expect(await play(leading(false), { until: 13 })).toEqual({ own: '0-6 frozen:6-7 7-13' });
  });

  test("begins and ends the followers' blocks with it, and holds up none of their playlists", async () => {
    const switchOn = groupOf();
    const screens = [await switchOn('leader', leading(true)), await switchOn('follower', FOLLOWING)];
    const shownAfter = (ms) => after(ms).then(() => shownOn(...screens));
    expect(await shownAfter(5999)).toEqual(['own 5999', 'menu 5999']);
    expect(await shownAfter(1)).toEqual(['promo 0', 'side 0']);
    expect(await shownAfter(3999)).toEqual(['promo 3999', 'side 3999']);
    expect(await shownAfter(1)).toEqual(['own 0', 'menu 10000']);
    expect(await shownAfter(6000)).toEqual(['promo 0', 'side 0']);
  });

  test('is joined part-way, and ended when the leader falls silent', async () => {
    const switchOn = groupOf();
    const leader = await switchOn('leader', leading(true).replace('dur="4s"', 'dur="24s"'));
    await after(8000);
    const follower = await switchOn('follower', FOLLOWING);
    await after(1000);
    expect(follower.shown()).toBe('side 3000');
    leader.switchOff();
    await after(2000);
    expect(follower.shown()).toBe('side 5000');
    await after(1500);
    expect(follower.shown()).toBe('menu 12500');
  });

  test('plays once on two screens with the same playlist', async () => {
    const switchOn = groupOf();
    const screens = [await switchOn('left', leading(true)), await switchOn('right', leading(true))];
    await after(7000);
    expect(shownOn(...screens)).toEqual(['promo 1000', 'promo 1000']);
    expect(screens[0].playhead.inputs.map(({ input }) => input)).toEqual([]);
  });
});

describe('failover', () => {
  const MISSING = ['C', 'BC'];
  const triggers = MISSING.map(
    (data) => `<trigger id="trigger${data}"><condition origin="sync" data="${data}"/></trigger>`,
  );
  const blocks = MISSING.map(
    (data) => `<par><seq begin="trigger${data}" dur="indefinite">${still(`for${data}`, 100)}</seq></par>`,
  );
  const PLAYLIST = bare(
    loopOf(still('menu', 100)) + blocks.join(''),
    `<triggers>${triggers.join('')}</triggers>${layoutOf(false)}`,
  );

  test.each([
    ['in step', ANCHORED],
    ['by themselves', {}],
  ])('stands in for those that are missing until all are back, on screens that play %s', async (_, options) => {
    const switchOn = groupOf();
    const [a, b, c] = [
      await switchOn('A', PLAYLIST, options),
      await switchOn('B', PLAYLIST, options),
      await switchOn('C', PLAYLIST, options),
    ];
    c.peers.isConnected = false;
    await after(2000);
    expect(a.shown()).toBe('menu 2000');
    await after(3000);
    expect(a.shown()).toMatch(/^forC \d+$/);
    expect(b.shown()).toBe(a.shown());

    b.peers.isConnected = false;
    await after(5000);
    expect(a.shown()).toMatch(/^forBC \d+$/);
    for (const { peers } of [b, c]) peers.isConnected = true;
    await after(2000);
    expect(shownOn(a, b, c)).toEqual(['menu 12000', 'menu 12000', 'menu 12000']);
  });
});
