// The built page's Content-Security-Policy: that all plays under it, and that it holds.

import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil, webServer } from '../fixtures/sites.js';
import { zip } from '../widget/zip.js';
import { expectPlaying, expectStatus, useBrowser } from './support/browser.js';
import { expectPixels } from './support/pixels.js';

const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);
const painting = (color) =>
  `<style>body { margin: 0 }</style><body><script>document.body.style.background = '${color}'</script>`;

async function open(files, query = '') {
  const site = await siteWith(files);
  const page = await newPage();
  const violations = [];
  await page.exposeFunction('onViolation', (directive) => violations.push(directive));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => window.onViolation(event.effectiveDirective)),
  );
  await page.goto(`${site.url}?${query}`);
  return { page, violations };
}

test.each(['canvas', 'webgl'])('every kind of media plays with no violation on the %s renderer', async (renderer) => {
  const remote = await webServer({ 'index.html': painting('red'), 'a.png': png([0, 0, 255]) });
  const items = {
    page: `<ref src="${remote.url}"`,
    data: `<ref src="data:text/html,${encodeURIComponent(painting('lime'))}"`,
    widget: '<ref src="a.wgt"',
    svg: '<img src="a.svg" fit="fill"',
    image: `<img src="${remote.url}a.png" expr="adapi-compare('a', 'b') &lt; 0"`,
    video: '<video src="a.webm"',
    audio: '<audio src="a.ogg" repeatCount="indefinite"',
    text: '<text src="data:,Words"',
  };
  const elements = Object.entries(items).map(
    ([id, start], at) => `${start} id="${id}" left="${at * 20}" width="20" dur="1h"/>`,
  );
  const ticker = '<ticker id="ticker" left="280" dur="1h"><text>News</text></ticker>';
  const files = {
    'index.smil': smil(`<par>${elements.join('')}${ticker}</par>`, {
      head: '<meta name="placard:dialect" content="signage"/>',
    }),
    'a.wgt': zip({ 'index.html': painting('blue') }),
    'a.svg': `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 9"><style>rect { fill: yellow }</style>
      <rect width="1" height="9" style="opacity: 1"/></svg>`,
    'a.webm': fixture('minute.webm'),
    'a.ogg': fixture('tone.ogg'),
  };
  const { page, violations } = await open(files, `renderer=${renderer}`);
  await expectPlaying(page, ...Object.keys(items), 'ticker');
  await expectPixels(page, { '10,90': 'red', '30,90': 'green', '50,90': 'blue', '70,90': 'yellow' });
  await page.keyboard.press('Control+Alt+KeyS');
  await expectStatus(page, { offlineReady: true, faults: [] });
  expect(violations).toEqual([]);
});

test('inline script, eval and javascript: URLs are refused', async () => {
  const bad = ['ref', 'img', 'video'].map((tag) => `<${tag} src=" JavaScript:top.ran='${tag}'" dur="1h"/>`).join('');
  const { page, violations } = await open({ 'index.smil': smil(`${bad}<brush id="last" color="lime" dur="1h"/>`) });
  await expectPlaying(page, 'last');
  await expectStatus(page, { faults: Array(3).fill({ code: 'media/missing' }) });
  expect(violations).toEqual([]);

  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('script'), { text: 'ran = "inline"' }));
    setTimeout('ran = "eval"');
  });
  await expect.poll(() => violations.toSorted()).toEqual(['script-src', 'script-src-elem']);
  expect(await page.evaluate('window.ran')).toBeUndefined();
});
