import { describe, expect, it } from 'vitest';
import { readKey } from '../../src/fleet/protocol/key.ts';
import { CommandMessage, check, clip, MAX_TEXT_CHARACTERS, ReportedPlay } from '../../src/fleet/protocol/messages.ts';
import { covers, readTopic, rightsOf } from '../../src/fleet/protocol/topics.ts';

describe("a screen's rights", () => {
  const { publish, subscribe } = rightsOf('shop/left');
  const isAmong = (filters, topic) => filters.some((filter) => covers(filter, topic));

  it.each([
    ['placard/shop/left/status', true, false],
    ['placard/shop/left/peers/trigger', true, true],
    ['placard/shop/right/peers/trigger', false, true],
    ['placard/shop/right/presence', false, true],
    ['placard/shop/right/status', false, false],
    ['placard/shop/right/commands', false, false],
    ['placard/shop/commands', false, true],
    ['placard/commands', false, true],
    ['placard/other/left/presence', false, false],
    ['placard/shop/left/peers/#', false, false],
    ['placard/shop/left/peers', false, false],
    ['placard/+/left/receipts', false, false],
    ['placard/#', false, false],
  ])('on %s: publish %s, subscribe %s', (topic, mayPublish, maySubscribe) => {
    expect([isAmong(publish, topic), isAmong(subscribe, topic)]).toEqual([mayPublish, maySubscribe]);
  });
});

it('finds the screen in a topic', () => {
  expect(readTopic('placard/shop/left/peers/a')).toEqual({ screen: 'shop/left', leaf: 'peers/a' });
  expect(['placard/shop/commands', 'placard/a b/c/status', 'other/a/b/status'].filter(readTopic)).toEqual([]);
});

it('reads a key', () => {
  expect(readKey('shop/left:a:b')).toEqual({ screen: 'shop/left', secret: 'a:b' });
  expect(['left:a', 'shop/left', 'shop/+:a', 'a/b/c:d'].filter(readKey)).toEqual([]);
});

it('names what is wrong with a message', () => {
  expect(check(CommandMessage, { command: 'playlist', url: 'file:///a.smil' }).message).toMatch(/^url: /);
  expect(check(CommandMessage, { command: 'dance' }).message).toMatch(/^command: /);
  expect(check(ReportedPlay, { id: 'a', beganAtMs: 1, endedAtMs: 2, shownMs: -1, completed: true }).message).toMatch(
    /^shownMs: /,
  );
});

it('keeps both ends of a long text', () => {
  const clipped = clip(`https://${'a'.repeat(1000)}/spot.mp4`);
  expect(clipped).toHaveLength(MAX_TEXT_CHARACTERS);
  expect(clipped).toMatch(/^https:.*….*spot\.mp4$/);
});
