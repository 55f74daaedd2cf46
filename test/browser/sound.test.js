import { describe, expect, test } from 'vitest';
import { fixture } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, evaluateUntouched, mediaOf, seek, trackMedia, useBrowser } from './support/browser.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const MEDIA = Object.fromEntries(['with-sound.webm', 'minute.webm', 'tone.ogg'].map((name) => [name, fixture(name)]));

async function open(newPage, body, { isHeld = false, before, ...layout } = {}) {
  const site = await onlineSiteWith({ ...MEDIA, 'index.smil': smil(body, layout) });
  const page = await newPage();
  await trackMedia(page);
  if (before) await page.addInitScript(before);
  if (isHeld) await seek(page, 0);
  await page.goto(isHeld ? `${site.url}?anchor=${ANCHOR}` : site.url);
  return page;
}

const faultCodesOf = (page) => evaluateUntouched(page, 'placard.status().faults.map(({ code }) => code)');
const isMoving = (media) => media?.paused === false && media.currentTime > 0;

describe('where the browser allows sound', () => {
  const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);

  test.each([
    ['video', 'with-sound.webm'],
    ['audio', 'tone.ogg'],
  ])('%s plays at its soundLevel', async (tag, src) => {
    const page = await open(newPage, `<${tag} src="${src}" soundLevel="50%" repeatCount="indefinite"/>`);
    await expect.poll(async () => isMoving((await mediaOf(page))[0])).toBe(true);
    expect(await mediaOf(page)).toMatchObject([{ muted: false, volume: 0.5 }]);
    expect(await faultCodesOf(page)).toEqual([]);
  });

  test.each([
    ['video', 'with-sound.webm', 'left', [true, false]],
    ['audio', 'tone.ogg', 'right', [false, true]],
  ])('%s with %s is heard only on the %s, as soundAlign says', async (tag, src, side, expected) => {
    // Listens to each channel of whatever is sent to the speakers.
    function before() {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (to, ...rest) {
        if (to instanceof AudioDestinationNode && this instanceof StereoPannerNode) {
          const splitter = connect.call(this, new ChannelSplitterNode(this.context, { numberOfOutputs: 2 }));
          window.ears = [0, 1].map((channel) => splitter.connect(new AnalyserNode(this.context), channel));
        }
        return connect.call(this, to, ...rest);
      };
    }
    const isHeard = () =>
      window.ears?.map((ear) => {
        const samples = new Float32Array(ear.fftSize);
        ear.getFloatTimeDomainData(samples);
        return Math.max(...samples) > 0.01;
      });
    const regions = `<region id="main" soundAlign="${side}"/>`;
    const page = await open(newPage, `<${tag} src="${src}" region="main" repeatCount="indefinite"/>`, {
      regions,
      before,
    });
    await expect.poll(() => page.evaluate(isHeard)).toEqual(expected);
  });

  test.each([
    ['video', 'with-sound.webm', 'audioVisualFade'],
    ['audio', 'tone.ogg', 'audioFade'],
  ])('%s fades in and out', async (tag, src, type) => {
    const body = `<${tag} src="${src}" dur="12s" soundLevel="50%" transIn="fade" transOut="fade"/>`;
    const page = await open(newPage, body, { isHeld: true, head: `<transition id="fade" type="${type}" dur="4s"/>` });
    for (const [atMs, volume] of [
      [1000, 0.125],
      [6000, 0.5],
      [10_000, 0.25],
    ]) {
      await seekAndWake(page, atMs);
      await expect.poll(() => mediaOf(page)).toMatchObject([{ paused: false, volume }]);
    }
  });

  test('a sound that ends while it is still starting does not mute the screen', async () => {
    const before = () => {
      const { play } = HTMLMediaElement.prototype;
      HTMLMediaElement.prototype.play = function () {
        play.call(this).catch(() => {});
        return new Promise((_, reject) =>
          this.addEventListener('emptied', () => {
            reject(new DOMException('The play() request was interrupted.', 'AbortError'));
            window.wasInterrupted = true;
          }),
        );
      };
    };
    const page = await open(newPage, '<audio src="tone.ogg" dur="1s"/><brush color="red" dur="1h"/>', { before });
    await expect.poll(() => evaluateUntouched(page, 'window.wasInterrupted')).toBe(true);
    expect(await faultCodesOf(page)).toEqual([]);
  });

  test('no element is left waiting to play nothing', async () => {
    const site = await onlineSiteWith({ ...MEDIA, 'index.smil': smil('<audio src="tone.ogg"/>') });
    const page = await newPage();
    await page.addInitScript(() => {
      window.sources = [];
      HTMLMediaElement.prototype.play = async function () {
        window.sources.push(this.src);
      };
    });
    await page.goto(site.url);
    await expect.poll(() => page.evaluate('window.sources')).toContainEqual(expect.stringMatching(/^blob:/));
    expect(await page.evaluate('window.sources')).not.toContain('');
  });

  test('audio starts at its clip, pauses, resumes and is released', async () => {
    const page = await open(
      newPage,
      `<excl dur="1h"><priorityClass peers="pause">
        <audio src="tone.ogg" clipBegin="3s" begin="0s"/><brush color="red" begin="2s" dur="1min"/>
      </priorityClass></excl>`,
      { isHeld: true },
    );
    const expectAudio = (expected) => expect.poll(() => mediaOf(page)).toMatchObject([expected]);
    await expectAudio({ paused: false, currentTime: expect.closeTo(3.4, 0) });
    await seekAndWake(page, 10_000);
    await expectAudio({ paused: true });
    await seekAndWake(page, 62_000);
    await expectAudio({ paused: false, currentTime: expect.closeTo(5.4, 0) });
    await seekAndWake(page, 120_000);
    await expectAudio({ paused: true, isLoaded: false });
  });
});

describe('where the browser forbids sound', () => {
  const newPage = useBrowser(['--autoplay-policy=document-user-activation-required']);

  test('a video plays muted and says so, until the page is touched', async () => {
    const page = await open(newPage, '<video src="with-sound.webm" repeatCount="indefinite"/>');
    await expect.poll(async () => isMoving((await mediaOf(page))[0])).toBe(true);
    expect(await mediaOf(page)).toMatchObject([{ muted: true }]);
    expect(await faultCodesOf(page)).toEqual(['sound/blocked']);

    await page.mouse.click(10, 10);
    await expect.poll(() => mediaOf(page)).toMatchObject([{ muted: false, paused: false }]);
    expect(await faultCodesOf(page)).toEqual([]);
  });

  test('audio waits and says so, until the page is touched', async () => {
    const page = await open(newPage, '<audio src="tone.ogg" repeatCount="indefinite"/>');
    await expect.poll(() => faultCodesOf(page)).toEqual(['sound/blocked']);

    await page.mouse.click(10, 10);
    await expect.poll(async () => (await mediaOf(page)).some(isMoving)).toBe(true);
    expect(await faultCodesOf(page)).toEqual([]);
  });

  test('a video that has no sound is no fault', async () => {
    const page = await open(newPage, '<video src="minute.webm"/>');
    await expect.poll(async () => isMoving((await mediaOf(page))[0])).toBe(true);
    expect(await faultCodesOf(page)).toEqual([]);
  });
});
