import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

/** Where installers put the browser on systems that do not add it to `PATH`. */
const USUAL_PATHS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The executable within a browser that Playwright has downloaded, on Linux, Windows and macOS. */
const PLAYWRIGHT_EXECUTABLES = [
  'chrome',
  'chrome.exe',
  'Google Chrome for Testing.app/Contents/MacOS/Google Chrome for Testing',
];

export const NO_BROWSER =
  'No Chrome or Chromium was found. Install one (on Debian, Ubuntu or a Raspberry Pi: sudo apt install chromium), ' +
  'or run "npx playwright-core install chromium". If CHROME_PATH is set, it must be the path of one.';

/** The path of a Chrome or Chromium: only `CHROME_PATH` if that is set, else one that is installed, or Playwright's. */
export function locateChromium(): string | undefined {
  const { CHROME_PATH, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const candidates = CHROME_PATH ? [CHROME_PATH] : [...onPath, ...USUAL_PATHS, ...playwrightDownloads()];
  return candidates.find((path) => existsSync(path));
}

/** The paths at which `playwright-core install chromium` may have put one, newest first. */
function playwrightDownloads(): string[] {
  const { PLAYWRIGHT_BROWSERS_PATH, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  const cache =
    process.platform === 'darwin'
      ? join(homedir(), 'Library', 'Caches')
      : LOCALAPPDATA || XDG_CACHE_HOME || join(homedir(), '.cache');
  return childrenOf(PLAYWRIGHT_BROWSERS_PATH || join(cache, 'ms-playwright'))
    .filter((folder) => /chromium-\d+$/.test(folder))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap(childrenOf)
    .flatMap((folder) => PLAYWRIGHT_EXECUTABLES.map((name) => join(folder, name)));
}

function childrenOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}
