// A playlist that is edited while the whole player plays it.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { playlist, screenPlaying } from './support/fake-screen.js';

const FADE = '<transition id="fade" type="fade" dur="0.2s"/>';
const photo = (name) => `<img src="${name}.png" dur="2s" region="main" transIn="fade" fill="transition"/>`;
const loop = (inside) => `<seq repeatCount="indefinite">${inside}</seq>`;
const CLIP = loop('<video src="clip.mp4" region="right"/>');
const slideshow = (names) => playlist(`<par>${loop([...names].map(photo).join(''))}${CLIP}</par>`, FADE);
const nameOf = (src) => src.replace('.png', '');

/** Notes the pictures that can be seen in the region `main` in every frame, bottom to top. */
function watch({ compositor, clock }) {
  const frames = [];
  const show = compositor.show.bind(compositor);
  compositor.show = (frame) => {
    const seen = frame.scene.layers.filter((layer) => layer.item?.region === 'main' && frame.surfaces.get(layer));
    const isCovered = seen.some(({ opacity }) => opacity === 1);
    frames.push({ atMs: clock.monotonicMs(), names: seen.map(({ item }) => nameOf(item.src)), isCovered });
    show(frame);
  };
  return frames;
}

const withoutRepeats = (list) => list.filter((each, index) => each !== list[index - 1]);
const filmOf = (frames) => withoutRepeats(frames.map(({ names }) => names.join('')));

describe('an update', () => {
  test.each([
    ['a photo is added', 'abnc', ['b', 'bn', 'n', 'nc', 'c']],
    ['the playing photo is removed', 'ac', ['b', 'bc', 'c', 'ca', 'a']],
    ['the next photo is removed', 'ab', ['b', 'ba', 'a', 'ab', 'b']],
  ])('goes on with a crossfade when %s', async (_, names, film) => {
    const screen = await screenPlaying(slideshow('abc'));
    await screen.clock.advance(2500);
    const frames = watch(screen);
    await screen.publish(slideshow(names));
    await screen.clock.advance(5000);
    expect(filmOf(frames)).toEqual(film);
    expect(frames.filter(({ isCovered }) => !isCovered)).toEqual([]);
  });

  test('leaves a video in another region playing, and logs each play once', async () => {
    const screen = await screenPlaying(slideshow('abc'));
    const plays = screen.listen('playend');
    await screen.clock.advance(2500);
    await screen.publish(slideshow('nabc'));
    await screen.clock.advance(2500);
    expect(screen.loads().filter((name) => name === 'clip.mp4')).toHaveLength(1);
    expect(screen.cues().find(({ kind }) => kind === 'video').mediaTimeMs).toBeGreaterThan(4400);

    await screen.clock.advance(5500);
    const logged = plays.map(({ src, completed }) => `${nameOf(src)} ${completed}`).sort();
    expect(logged).toEqual(['a true', 'a true', 'b true', 'c true', 'clip.mp4 true', 'n true']);
  });

  test.each([
    ['title', (n) => `title="Spot ${n}">`],
    ['popCustomId', (n) => `popCustomId="${n}">`],
    ['logContentId', (n) => `><param name="logContentId" value="${n}"/>`],
  ])('cuts no item short when each answer gives it another %s', async (_, label) => {
    const spot = (name, n) => `<img src="${name}.png" dur="30s" region="main" ${label(n)}</img>`;
    const answer = (n) => playlist(loop(spot('a', n) + spot('b', n)));
    const screen = await screenPlaying(answer(0));
    const plays = screen.listen('playend');
    for (let n = 1; n <= 13; n++) {
      await screen.clock.advance(5000);
      await screen.publish(answer(n));
    }
    expect(plays.map(({ src, completed }) => `${nameOf(src)} ${completed}`)).toEqual(['a true', 'b true']);
  });

  test('holds the outgoing photo while the next is late', async () => {
    const screen = await screenPlaying(slideshow('abc'));
    await screen.clock.advance(2500);
    const frames = watch(screen);
    const load = screen.holdBack('n.png');
    await screen.publish(slideshow('abnc'));
    await screen.clock.advance(2000);
    await load();
    expect(filmOf(frames)).toEqual(['b', 'n']);
  });

  test('keeps its place through a pause, and when the clock is set', async () => {
    const screen = await screenPlaying(slideshow('abc'));
    await screen.clock.advance(2500);
    await screen.publish(slideshow('nmabc'));
    await screen.clock.advance(2000);
    const frames = watch(screen);
    screen.player.pause();
    await screen.clock.advance(60_000);
    screen.player.resume();
    screen.clock.setWallClock('2030-06-02T09:00:00Z');
    await screen.clock.advance(2000);
    expect(filmOf(frames)).toEqual(['c', 'cn', 'n']);
  });

  test('leaves an edited alarm up, and the loop beneath it where it was paused', async () => {
    const withAlarm = (alarm, names) =>
      playlist(
        `<excl><priorityClass><img src="${alarm}.png" region="main" begin="notify(fire)" end="notify(clear)"/></priorityClass>
        <priorityClass higher="pause" pauseDisplay="hide"><seq begin="0" repeatCount="indefinite">${[...names].map(photo).join('')}</seq></priorityClass></excl>`,
        FADE,
      );
    const screen = await screenPlaying(withAlarm('X', 'abc'));
    await screen.clock.advance(2500);
    screen.player.notify('fire');
    const frames = watch(screen);
    await screen.playingAfter(1000);
    await screen.publish(withAlarm('Y', 'mabnc'));
    await screen.playingAfter(30_000);
    expect(screen.player.status().notifications).toMatchObject([{ name: 'fire' }]);
    screen.player.notify('clear');
    await screen.playingAfter(2000);
    expect(filmOf(frames)).toEqual(['b', 'X', 'Y', 'b', 'bn', 'n']);
  });

  test('keeps its place within a nested playlist', async () => {
    const release = (names) => ({
      'index.smil': playlist('<ref src="photos.smil" region="left"/>'),
      'photos.smil': playlist(loop([...names].map(photo).join('')), FADE),
    });
    const screen = await screenPlaying(release('abc'));
    await screen.playingAfter(2500);
    const frames = watch(screen);
    await screen.publish(release('nac'));
    await screen.playingAfter(4000);
    expect(filmOf(frames)).toEqual(['b', 'bc', 'c', 'cn', 'n']);
  });

  test('leaves the place to the clock when there is an anchor', async () => {
    const screen = await screenPlaying(slideshow('abc'), { anchor: '2030-06-01T12:00:00Z' });
    await screen.clock.advance(2500);
    await screen.publish(slideshow('nmabc'));
    const frames = watch(screen);
    await screen.clock.advance(2500);
    expect(frames.at(-1).names).toEqual(['a']);
  });
});

describe('hundreds of random edits', () => {
  /** Adds, removes, replaces or moves a photo. A name is never used again. */
  function edit(names, random, fresh) {
    const place = (list) => Math.floor(random() * list.length);
    const kind = names.length < 4 ? 0 : names.length > 9 ? 1 : Math.floor(random() * 4);
    const index = place(names);
    if (kind === 0) return names.toSpliced(place([...names, fresh]), 0, fresh);
    if (kind === 1) return names.toSpliced(index, 1);
    if (kind === 2) return names.with(index, fresh);
    return names.toSpliced(index, 1).toSpliced(place(names), 0, names[index]);
  }

  /** The photo that follows `last` in `newer`; if it has gone, the one that follows the closest photo before it. */
  function followerOf(last, older, newer) {
    const anchor = older.slice(0, older.indexOf(last) + 1).findLast((name) => newer.includes(name));
    return newer[(newer.indexOf(anchor) + 1) % newer.length];
  }

  test('bring no blank frame, no restart and no photo passed over', async () => {
    const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed: 15, numRuns: 2000 });
    const random = () => numbers.pop() / 10_000;
    const versions = [{ atMs: 0, names: ['p', 'q', 'r', 's', 't'] }];
    const screen = await screenPlaying(slideshow(versions[0].names));
    const plays = screen.listen('playend');
    await screen.clock.advance(500);
    const frames = watch(screen);
    for (let count = 0; count < 250; count++) {
      // Some edits overtake the one before, and some fall within a crossfade. None falls on a cut.
      await screen.clock.advance(10 * Math.floor(random() * 250) + (count === 0 ? 5 : 0));
      const names = edit(versions.at(-1).names, random, `n${count}`);
      versions.push({ atMs: screen.clock.monotonicMs(), names });
      await screen.publish(slideshow(names));
    }

    expect(frames.filter(({ isCovered }) => !isCovered)).toEqual([]);
    const arrivals = frames.filter(({ names }, index) => names.at(-1) !== frames[index - 1]?.names.at(-1));
    const versionAt = (atMs) => versions.findLast((version) => version.atMs < atMs).names;
    expect(arrivals.length).toBeGreaterThan(125);
    for (const [index, { atMs, names }] of arrivals.slice(1).entries()) {
      const last = arrivals[index];
      const follower = followerOf(last.names.at(-1), versionAt(last.atMs), versionAt(atMs));
      expect(names, `at ${atMs} ms`).toEqual([last.names.at(-1), follower]);
      if (index > 0) expect(atMs - last.atMs).toBeCloseTo(2000, -1);
    }
    const clips = plays.filter(({ src }) => src === 'clip.mp4');
    expect(clips).toHaveLength(Math.floor(screen.clock.monotonicMs() / 10_000));
    expect(plays.filter(({ completed }) => !completed)).toEqual([]);
    expect([screen.faultCodes(), screen.logged]).toEqual([[], []]);
  }, 120_000);
});
