import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { locateChromium } from '../../src/server/chromium.ts';
import { folderWith } from '../fixtures/sites.js';

test.runIf(process.platform === 'linux')("finds an installed browser, or else the newest of Playwright's", () => {
  const names = ['bin/chromium', 'chromium-999/chrome-linux/chrome', 'chromium-1200/chrome-linux64/chrome'];
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('CHROME_PATH', '').stubEnv('PLAYWRIGHT_BROWSERS_PATH', folder).stubEnv('PATH', join(folder, 'bin'));
  expect(locateChromium()).toBe(join(folder, names[0]));
  vi.stubEnv('PATH', '');
  expect(locateChromium()).toBe(join(folder, names[2]));
});
