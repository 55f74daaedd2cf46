// Runs first in a widget's frame: unpacks it, stands in for a web server and for storage, and writes its page.
// It is bundled into one text, so that it needs no server either.

import { systemClock } from '../shared/clock.ts';
import { unpack, WidgetError } from './archive.ts';
import { configOf, type WidgetConfig, withoutOuterFolder } from './config.ts';
import { relinkFromNowOn } from './elements.ts';
import { WidgetFiles } from './files.ts';
import { markupOf } from './markup.ts';
import { patchCall, replace } from './patch.ts';
import { pathIn, ROOT, type StartMessage, type WidgetMessage } from './protocol.ts';
import { answerRequests } from './requests.ts';
import { cookieJar, storageOf } from './storage.ts';

/** Given by the frame's stub. */
declare const port: MessagePort;
declare const order: StartMessage;

/** A widget that waits for a server which is away is shown as far as it has got. */
const LOAD_TIMEOUT_MS = 3000;
/** No event tells when a background image has come that a script's change of class asked for. */
const SETTLING_MS = 100;

const report = (message: WidgetMessage) => port.postMessage(message);
const wait = (delayMs: number) => new Promise<void>((resolve) => systemClock.after(delayMs, resolve));

async function start(): Promise<void> {
  const files = new WidgetFiles(withoutOuterFolder(unpack(new Uint8Array(await order.archive.arrayBuffer()))));
  const config = configOf(files);
  const markup = markupOf(new URL(pathIn(location) || config.startFile, ROOT).href, config.encoding, files);
  const { write } = document;

  // This removes all listeners, so it comes before them.
  document.open();
  provideGlobals(config);
  forwardInput();
  keepBrowserAway();
  followLinks(files);
  relinkFromNowOn(files);
  const requestsAnswered = answerRequests(files);
  const loaded = new Promise((resolve) => addEventListener('load', resolve));
  const timeout = wait(LOAD_TIMEOUT_MS);
  write.call(document, markup);
  document.close();

  await Promise.race([loaded.then(requestsAnswered).then(painted), timeout]);
  report({ type: 'ready' });
}

async function painted(): Promise<void> {
  const nextFrame = () => new Promise((resolve) => systemClock.atNextFrame(resolve));
  await nextFrame();
  await Promise.all([document.fonts.ready, wait(SETTLING_MS)]);
  await nextFrame();
  await nextFrame();
}

function provideGlobals({ metadata, preferences }: WidgetConfig): void {
  const keep = (key: string | null, value: string | null) => report({ type: 'store', key, value });
  replace(window, 'localStorage', storageOf(order.stored, keep));
  replace(window, 'sessionStorage', storageOf([]));
  Object.defineProperty(document, 'cookie', cookieJar(systemClock));
  replace(window, 'widget', {
    ...metadata,
    width: innerWidth,
    height: innerHeight,
    preferences: storageOf([...preferences, ...order.params]),
  });
}

function forwardInput(): void {
  // signageOS's widgets share their parent's origin, and dispatch events on it.
  const standIn = Object.assign(new EventTarget(), { postMessage: parent.postMessage.bind(parent) });
  standIn.addEventListener('sosEvent', (event) =>
    report({ type: 'trigger', data: `${(event as CustomEvent).detail}` }),
  );
  replace(window, 'parent', standIn);

  for (const type of ['pointerdown', 'keydown', 'wheel']) {
    addEventListener(type, ({ isTrusted }) => isTrusted && report({ type: 'input' }), { capture: true, passive: true });
  }
}

/** The player's page cannot do this from outside. */
function keepBrowserAway(): void {
  addEventListener('contextmenu', (event) => event.preventDefault());
  addEventListener('wheel', (event) => event.ctrlKey && event.preventDefault(), { passive: false });
  addEventListener('selectstart', (event) => {
    if (!document.activeElement?.matches(':read-write')) event.preventDefault();
  });
}

function followLinks(files: WidgetFiles): void {
  addEventListener('click', (event) => {
    const href = event
      .composedPath()
      .find((target) => target instanceof HTMLAnchorElement || target instanceof HTMLAreaElement)
      ?.getAttribute('href');
    if (event.defaultPrevented || typeof href !== 'string' || !files.isInside(href)) return;
    event.preventDefault();
    if (href.startsWith('#')) location.hash = href;
    else if (files.has(href)) location.replace(files.linkPage(href));
  });

  // Of this frame's address, only the fragment can change.
  for (const name of ['pushState', 'replaceState']) {
    patchCall(History.prototype, name, ([state, title, url]) => {
      const fragment = /#.*/s.exec(String(url))?.[0];
      return [state, title, fragment && location.href.replace(/#.*|$/s, () => fragment)];
    });
  }
}

start().catch((error: Error) =>
  report({ type: 'failed', reason: error.message, isTooLarge: error instanceof WidgetError && error.isTooLarge }),
);
