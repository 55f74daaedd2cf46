// The browser behind `placard snapshot`.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Clock } from '../shared/clock.ts';
import { launchBrowser } from './browser-process.ts';
import { locateChromium, NO_BROWSER } from './chromium.ts';
import { type DevTools, DevToolsError } from './devtools.ts';

const LOAD_TIMEOUT_MS = 180_000;

const HEADLESS_ARGS = [
  '--headless',
  // The sandbox cannot start as root or in most containers, where snapshots are often taken.
  '--no-sandbox',
  '--disable-dev-shm-usage',
  '--disable-extensions',
  '--mute-audio',
  // The picture must not depend on the machine's screen or graphics card.
  '--hide-scrollbars',
  '--force-color-profile=srgb',
  '--enable-unsafe-swiftshader',
];

/** There is no browser, or it failed. The message is meant for the user. */
export class BrowserError extends Error {}

type ViewportSize = Readonly<Record<'width' | 'height', number>>;

export interface Screenshot {
  readonly png: Buffer;
  readonly renderer: string;
  readonly faults: readonly { code: string; message: string; line?: number; column?: number }[];
}

/** Opens the snapshot page in a headless browser, passes `request` to its `draw`, and captures the result. */
export async function takeScreenshot(
  pageUrl: string,
  size: ViewportSize,
  request: object,
  clock: Clock,
): Promise<Screenshot> {
  const executable = locateChromium();
  if (!executable) throw new BrowserError(NO_BROWSER);

  // With a profile, if only a temporary one, a browser can keep large files on disk.
  const profile = await mkdtemp(join(tmpdir(), 'placard-snapshot-'));
  const { devTools, ended, close } = launchBrowser(
    { executable, profile, url: 'about:blank', args: HEADLESS_ARGS },
    clock,
  );
  const failed = new AbortController();
  const failure = new Promise<never>((_, reject) => {
    failed.signal.onabort = () => reject(new BrowserError(failed.signal.reason));
  });
  const interrupt = () => failed.abort('Interrupted before the picture was drawn.');
  const cancelTimeout = clock.after(LOAD_TIMEOUT_MS, () =>
    failed.abort(`${executable} did not load the page in time.`),
  );
  void ended.then((how) => failed.abort(`${executable} ${how}`));
  devTools.on('Inspector.targetCrashed', () => failed.abort('The picture could not be drawn: the page crashed.'));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const sessionId = await Promise.race([openPage(devTools, pageUrl, size), failure]);
    cancelTimeout();
    return await Promise.race([drawAndCapture(devTools, sessionId, request), failure]);
  } catch (error) {
    if (!(error instanceof DevToolsError)) throw error;
    const cause = devTools.isClosed ? `${executable} ${await Promise.race([ended, failure])}` : error.message;
    throw new BrowserError(`The picture could not be drawn: ${cause}`);
  } finally {
    cancelTimeout();
    await close();
    await rm(profile, { recursive: true, force: true, maxRetries: 3 });
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** Resolves with the page's DevTools session once the page has loaded. */
async function openPage(devTools: DevTools, url: string, { width, height }: ViewportSize): Promise<string> {
  const { targetId } = await devTools.call<{ targetId: string }>('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await devTools.call<{ sessionId: string }>('Target.attachToTarget', {
    targetId,
    flatten: true,
  });
  const call = <T>(method: string, params?: object) => devTools.call<T>(method, params, sessionId);
  // A page that a playlist shows may call `alert`, which would stop everything.
  devTools.on('Page.javascriptDialogOpening', () =>
    devTools.send('Page.handleJavaScriptDialog', { accept: false }, sessionId),
  );
  await Promise.all([
    call('Page.enable'),
    call('Inspector.enable'),
    call('Emulation.setDeviceMetricsOverride', {
      ...{ width, height, screenWidth: width, screenHeight: height },
      ...{ deviceScaleFactor: 1, mobile: false },
    }),
    call('Emulation.setEmulatedMedia', { features: [{ name: 'prefers-color-scheme', value: 'light' }] }),
  ]);

  const { errorText } = await call<{ errorText?: string }>('Page.navigate', { url });
  if (errorText) throw new DevToolsError(errorText);
  await devTools.evaluate(
    `new Promise((loaded) => (document.readyState === 'complete' ? loaded() : addEventListener('load', () => loaded())))`,
    sessionId,
  );
  await allowAllOrigins(devTools, sessionId, new URL(url).origin);
  return sessionId;
}

async function drawAndCapture(devTools: DevTools, sessionId: string, request: object): Promise<Screenshot> {
  const drawn = await devTools.evaluate<Omit<Screenshot, 'png'>>(`draw(${literalOf(request)})`, sessionId);
  const { data } = await devTools.call<{ data: string }>('Page.captureScreenshot', { format: 'png' }, sessionId);
  return { ...drawn, png: Buffer.from(data, 'base64') };
}

/** Plain data as JavaScript. Unlike JSON it keeps `Infinity`, which is the length of a live stream. */
function literalOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalOf)}]`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? JSON.stringify(value) : `${value}`;
  return `Object.fromEntries(${literalOf(Object.entries(value))})`;
}

interface PausedResponse {
  readonly requestId: string;
  readonly request: { readonly url: string };
  readonly responseStatusCode?: number;
  readonly responseHeaders?: readonly { readonly name: string; readonly value: string }[];
}

/** Adds a CORS header to other origins' responses. The page's own origin is a random port, which no server allows. */
async function allowAllOrigins(devTools: DevTools, sessionId: string, ownOrigin: string): Promise<void> {
  const header = { name: 'Access-Control-Allow-Origin', value: '*' };
  devTools.on<PausedResponse>(
    'Fetch.requestPaused',
    ({ requestId, request, responseStatusCode, responseHeaders = [] }) => {
      if (responseStatusCode === undefined || new URL(request.url).origin === ownOrigin) {
        return devTools.send('Fetch.continueRequest', { requestId }, sessionId);
      }
      const others = responseHeaders.filter(({ name }) => name.toLowerCase() !== header.name.toLowerCase());
      const response = {
        responseCode: responseStatusCode,
        responsePhrase: 'Relayed',
        responseHeaders: [...others, header],
      };
      return devTools.send('Fetch.continueResponse', { requestId, ...response }, sessionId);
    },
  );
  await devTools.call('Fetch.enable', { patterns: [{ requestStage: 'Response' }] }, sessionId);
}
