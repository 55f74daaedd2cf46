// Keeps a kiosk's visitor on the player's page: no other pages, pop-ups, dialogs, downloads or zoom. It also tells the
// player of input inside its frames, which the player cannot see.

import type { DevTools } from '../devtools.ts';

/** The name of an isolated world: scripts in it share a page's DOM, but the page can neither see nor call them. */
const WORLD = 'placard';
const BINDING = 'noteInput';
const LISTEN_FOR_INPUT = `if (window !== top) {
  let lastMs = -Infinity;
  const note = ({ isTrusted, timeStamp, type, movementX, movementY }) => {
    const isStill = type === 'pointermove' && !movementX && !movementY;
    if (!isTrusted || isStill || timeStamp - lastMs < 200) return;
    lastMs = timeStamp;
    ${BINDING}('');
  };
  for (const type of ['pointerdown', 'pointermove', 'touchmove', 'keydown', 'input', 'wheel']) {
    addEventListener(type, note, { capture: true, passive: true });
  }
  const block = (type, applies) =>
    addEventListener(type, (event) => applies(event) && event.preventDefault(), { capture: true, passive: false });
  block('contextmenu', () => true);
  // Zoom is the whole window's, and the profile remembers it.
  block('wheel', ({ ctrlKey }) => ctrlKey);
  block('keydown', ({ key, ctrlKey, metaKey }) => (ctrlKey || metaKey) && /^[-+=_0]$/.test(key));
}`;

interface AttachedTarget {
  readonly sessionId: string;
  readonly targetInfo: { readonly targetId: string; readonly type: string };
}

/** The player's page, as DevTools knows it. */
export interface PlayerPage {
  readonly sessionId: string;
  readonly frameId: string;
}

/** Resolves once the browser has opened the player's page. */
export function lockDown(devTools: DevTools, playerUrl: string): Promise<PlayerPage> {
  let player: PlayerPage | undefined;
  const isPlayer = (url: string) => [playerUrl, `${playerUrl}index.html`].includes(url.replace(/[?#].*/s, ''));

  function autoAttach(type: string, sessionId?: string): void {
    const params = { autoAttach: true, waitForDebuggerOnStart: true, flatten: true, filter: [{ type }] };
    devTools.send('Target.setAutoAttach', params, sessionId);
  }

  /** A frame from another site has a process, and so a session, of its own. */
  function lockDownFrame(sessionId: string): void {
    const send = (method: string, params?: object) => devTools.send(method, params, sessionId);
    send('Page.enable');
    send('Runtime.enable');
    send('Runtime.addBinding', { name: BINDING, executionContextName: WORLD });
    send('Page.addScriptToEvaluateOnNewDocument', { source: LISTEN_FOR_INPUT, worldName: WORLD, runImmediately: true });
    // A file chooser would show a visitor the machine's files.
    send('Page.setInterceptFileChooserDialog', { enabled: true });
    autoAttach('iframe', sessionId);
    send('Runtime.runIfWaitingForDebugger');
  }

  devTools.on('Runtime.bindingCalled', () =>
    devTools.send('Runtime.evaluate', { expression: 'window.placard?.noteActivity()' }, player?.sessionId),
  );
  devTools.on('Page.javascriptDialogOpening', (_, sessionId) =>
    devTools.send('Page.handleJavaScriptDialog', { accept: false }, sessionId),
  );
  devTools.on<{ requestId: string; frameId: string; request: { url: string } }>(
    'Fetch.requestPaused',
    ({ requestId, frameId, request }, sessionId) => {
      // An aborted navigation leaves the page as it was.
      if (frameId !== player?.frameId || isPlayer(request.url))
        devTools.send('Fetch.continueRequest', { requestId }, sessionId);
      else devTools.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }, sessionId);
    },
  );
  // Some addresses, such as about:blank, are reached without a request.
  devTools.on<{ frame: { id: string; url: string; unreachableUrl?: string } }>('Page.frameNavigated', ({ frame }) => {
    if (frame.id !== player?.frameId || isPlayer(frame.unreachableUrl ?? frame.url)) return;
    devTools.send('Page.navigate', { url: playerUrl }, player.sessionId);
  });

  return new Promise((resolve) => {
    devTools.on<AttachedTarget>('Target.attachedToTarget', ({ sessionId, targetInfo: { targetId, type } }) => {
      if (type === 'iframe') return lockDownFrame(sessionId);
      if (player) {
        devTools.send('Target.closeTarget', { targetId });
        // The page that opened the pop-up is blocked until the pop-up runs.
        return devTools.send('Runtime.runIfWaitingForDebugger', {}, sessionId);
      }
      player = { sessionId, frameId: targetId };
      devTools.send('Fetch.enable', { patterns: [{ resourceType: 'Document' }] }, sessionId);
      lockDownFrame(sessionId);
      return resolve(player);
    });
    devTools.send('Browser.setDownloadBehavior', { behavior: 'deny' });
    autoAttach('page');
  });
}
