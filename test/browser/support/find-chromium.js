import { chromium } from 'playwright-core';
import { locateChromium } from '../../../dist/cli/chromium.js';

/** Nothing but loopback can be reached. `insecure.test` is loopback too, but is no secure context. */
export const LAUNCH_ARGS = [
  '--no-proxy-server',
  '--host-resolver-rules=MAP insecure.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export const installedChromium = () => locateChromium(chromium.executablePath());

/** The path of a Chrome or Chromium: `CHROME_PATH`, else one from PATH, else Playwright's. */
export function findChromium() {
  const path = installedChromium();
  if (!path) throw new Error('No Chrome or Chromium was found. Set CHROME_PATH, or run scripts/install-programs.mjs.');
  return path;
}
