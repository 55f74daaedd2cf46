// The entry point of a widget's frame. It unpacks the widget, emulates a web server and storage for it, and writes its
// page. It is bundled into one string, so that it needs no server itself.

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

/** These two are passed in by the bootstrap script in protocol.ts. */
declare const port: MessagePort;
declare const startMessage: StartMessage;

/** After this long a widget is shown as it is, since it may be waiting for a server that is down. */
const LOAD_TIMEOUT_MS = 3000;
/** Time for background images that a script has just asked for, whose loading fires no event. */
const SETTLING_MS = 100;

const report = (message: WidgetMessage) => port.postMessage(message);
const wait = (delayMs: number) => new Promise<void>((resolve) => systemClock.after(delayMs, resolve));

async function start(): Promise<void> {
  const files = new WidgetFiles(withoutOuterFolder(unpack(new Uint8Array(await startMessage.archive.arrayBuffer()))));
  const config = configOf(files);
  const markup = markupOf(new URL(pathIn(location) || config.startFile, ROOT).href, config.encoding, files);
  const { write } = document;

  // This removes all listeners, so it comes before them.
  document.open();
  provideGlobals(config);
  forwardInput();
  blockBrowserGestures();
  followLinks(files);
  relinkFromNowOn(files);
  const requestsAnswered = answerRequests(files);
  const loaded = new Promise((resolve) => addEventListener('load', resolve));
  const timeout = wait(LOAD_TIMEOUT_MS);
  write.call(document, markup);
  document.close();

  await Promise.race([loaded.then(requestsAnswered).then(untilPainted), timeout]);
  report({ type: 'ready' });
}

async function untilPainted(): Promise<void> {
  const nextFrame = () => new Promise((resolve) => systemClock.atNextFrame(resolve));
  await nextFrame();
  await Promise.all([document.fonts.ready, wait(SETTLING_MS)]);
  await nextFrame();
  await nextFrame();
}

function provideGlobals({ metadata, preferences }: WidgetConfig): void {
  const store = (key: string | null, value: string | null) => report({ type: 'store', key, value });
  replace(window, 'localStorage', storageOf(startMessage.stored, store));
  replace(window, 'sessionStorage', storageOf([]));
  Object.defineProperty(document, 'cookie', cookieJar(systemClock));
  replace(window, 'widget', {
    ...metadata,
    width: innerWidth,
    height: innerHeight,
    preferences: storageOf([...preferences, ...startMessage.params]),
  });
}

function forwardInput(): void {
  // signageOS's widgets share their parent's origin and dispatch events on it, so `parent` is emulated.
  const fakeParent = Object.assign(new EventTarget(), { postMessage: parent.postMessage.bind(parent) });
  fakeParent.addEventListener('sosEvent', (event) =>
    report({ type: 'trigger', data: `${(event as CustomEvent).detail}` }),
  );
  replace(window, 'parent', fakeParent);

  for (const type of ['pointerdown', 'keydown', 'wheel']) {
    addEventListener(type, ({ isTrusted }) => isTrusted && report({ type: 'input' }), { capture: true, passive: true });
  }
}

/** Blocks the context menu, zooming and selecting, which the player's page cannot do from outside the frame. */
function blockBrowserGestures(): void {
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

  // Only the fragment of a `data:` URL can be changed.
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
