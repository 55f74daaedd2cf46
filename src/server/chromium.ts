import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

/** Where installers put it on systems that do not add it to `PATH`. */
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export const NO_BROWSER =
  'No Chrome or Chromium was found. Install one (on Debian, Ubuntu or a Raspberry Pi: sudo apt install chromium), ' +
  'or run "npx playwright-core install chromium". If CHROME_PATH is set, it must be the path of one.';

/** The path of a Chrome or Chromium: only `CHROME_PATH` if that is set, else one that is installed, or Playwright's. */
export function locateChromium(playwrightsPath = ''): string | undefined {
  const { CHROME_PATH, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const candidates = CHROME_PATH ? [CHROME_PATH] : [...onPath, ...USUAL_PLACES, playwrightsPath];
  return candidates.find((path) => existsSync(path));
}
