import { type CDPSession, chromium } from 'playwright-core';
import { locateChromium, NO_BROWSER } from './chromium.ts';

/** There is no browser, or it did not do as it was asked. The message is for people. */
export class BrowserError extends Error {}

export interface Photograph {
  readonly png: Buffer;
  readonly renderer: string;
  readonly faults: readonly { code: string; message: string; line?: number; column?: number }[];
}

/** Opens the snapshot page in a browser of its own, hands it a `SnapshotOrder`, and photographs what it draws. */
export async function photograph(
  pageUrl: string,
  viewport: { width: number; height: number },
  order: object,
): Promise<Photograph> {
  const executablePath = locateChromium(chromium.executablePath());
  if (!executablePath) throw new BrowserError(NO_BROWSER);

  // With a profile, if only a temporary one, a browser can keep large files on disk.
  const browser = await chromium
    .launchPersistentContext('', { executablePath, viewport })
    .catch(failing(`${executablePath} did not start`));
  try {
    const page = browser.pages()[0] ?? (await browser.newPage());
    await page.goto(pageUrl);
    await waiveCors(await browser.newCDPSession(page), new URL(pageUrl).origin);
    const drawn = await page.evaluate<Omit<Photograph, 'png'>, object>(
      (given) => Reflect.get(window, 'draw')(given),
      order,
    );
    return { ...drawn, png: await page.screenshot() };
  } catch (error) {
    return failing('The picture could not be drawn')(error);
  } finally {
    await browser.close();
  }
}

/** The page's origin is an accident of this command, and no server can be expected to allow it. */
async function waiveCors(session: CDPSession, ownOrigin: string): Promise<void> {
  const allowance = { name: 'Access-Control-Allow-Origin', value: '*' };
  session.on('Fetch.requestPaused', ({ requestId, request, responseStatusCode, responseHeaders = [] }) => {
    const others = responseHeaders.filter(({ name }) => name.toLowerCase() !== allowance.name.toLowerCase());
    const resumed =
      responseStatusCode === undefined || new URL(request.url).origin === ownOrigin
        ? session.send('Fetch.continueRequest', { requestId })
        : session.send('Fetch.continueResponse', {
            requestId,
            responseCode: responseStatusCode,
            responsePhrase: 'Relayed',
            responseHeaders: [...others, allowance],
          });
    // The page may have given the request up meanwhile.
    resumed.catch(() => {});
  });
  await session.send('Fetch.enable', { patterns: [{ requestStage: 'Response' }] });
}

/** Playwright puts its call's name before a message, and a log after it. */
function failing(what: string): (error: unknown) => never {
  return (error) => {
    const [cause] = String(error instanceof Error ? error.message : error).split('\n');
    throw new BrowserError(`${what}: ${cause?.replace(/^\w+\.\w+: (\w+: )?/, '')}`);
  };
}
