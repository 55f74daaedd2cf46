import { describe, expect, test } from 'vitest';
import { FakeElement } from '../player/support/fake-dom.js';
import { brush, playlist, screenPlaying } from '../player/support/fake-screen.js';

describe('keys', () => {
  const KEYS = playlist(`<excl dur="1h">${brush('start', 'begin="0s"')}${brush('k', 'begin="accesskey(k)"')}
    ${brush('down', 'begin="accesskey(PageDown)"')}</excl>`);

  test('raise accesskey, by character and by name, and others are left to the browser', async () => {
    const { press, playing } = await screenPlaying(KEYS);
    expect([await press('x'), playing()]).toEqual([false, ['start']]);
    expect([await press('k'), playing()]).toEqual([true, ['k']]);
    expect([await press('PageDown'), playing()]).toEqual([true, ['down']]);
  });

  test.each([
    [{ ctrlKey: true }, 'start'],
    [{ altKey: true }, 'start'],
    [{ metaKey: true }, 'start'],
    [{ repeat: true }, 'start'],
    [{ ctrlKey: true, altKey: true }, 'k'],
  ])('with %j lead to %s', async (modifiers, id) => {
    const { press, playing } = await screenPlaying(KEYS);
    await press('k', modifiers);
    expect(playing()).toEqual([id]);
  });

  test("are ignored while another of the page's elements has the focus", async () => {
    const { press, playing } = await screenPlaying(KEYS);
    document.activeElement = new FakeElement('input');
    expect([await press('k'), playing()]).toEqual([false, ['start']]);
  });
});

describe('the focus', () => {
  const BUTTONS = playlist(`<par dur="1h">
    ${brush('west', 'region="left" tabindex="2" alt="West"')}${brush('east', 'region="right" tabindex="1" alt="East" dur="5s"')}
    ${brush('focused', 'region="main" begin="east.focusInEvent" end="east.focusOutEvent"')}
    ${brush('chosen', 'region="main" begin="west.activateEvent"')}</par>`);
  const announced = ({ container }) => container.descendants.find(({ ariaLive }) => ariaLive).textContent;

  test('moves by Tab and the arrows, is read aloud, and is activated by Enter', async () => {
    const screen = await screenPlaying(BUTTONS);
    await screen.press('Tab');
    expect([announced(screen), screen.compositor.hasFocusRing]).toEqual(['East', true]);
    expect(screen.playing()).toContain('focused');
    await screen.press('ArrowLeft');
    await screen.press('Enter');
    expect([announced(screen), screen.playing()]).toEqual(['West', ['west', 'east', 'chosen']]);
  });

  test('passes to the first stop when its element ends', async () => {
    const screen = await screenPlaying(BUTTONS);
    await screen.press('Tab');
    await screen.playingAfter(5000);
    expect([announced(screen), screen.compositor.hasFocusRing]).toEqual(['West', true]);
  });

  test('follows a touch, without a ring', async () => {
    const screen = await screenPlaying(BUTTONS);
    await screen.touch(270, 30);
    expect([announced(screen), screen.compositor.hasFocusRing]).toEqual(['East', false]);
  });

  test('is left alone by a player that is one part of a page', async () => {
    const screen = await screenPlaying(BUTTONS);
    screen.container.clientWidth = 200;
    expect(await screen.press('Tab')).toBe(false);
    expect(screen.playing()).not.toContain('focused');
  });
});

test('a picture that appears beneath a still mouse has inBoundsEvent', async () => {
  const screen = await screenPlaying(
    playlist(`<par dur="1h">${brush('button', 'region="left" begin="2s"')}
      ${brush('over', 'region="right" begin="button.inBoundsEvent" end="button.outOfBoundsEvent"')}</par>`),
  );
  await screen.hover(50, 30);
  expect(await screen.playingAfter(2000)).toEqual(['button', 'over']);
  await screen.hover(160, 90);
  expect(screen.playing()).toEqual(['button']);
});
