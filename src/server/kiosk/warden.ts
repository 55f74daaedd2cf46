// Keeps a browser on the player's page, and tells the player of input that its frames hide from it.

import type { DevTools } from './devtools.ts';

/** A world of scripts beside each page's own, which that page can neither see nor call. */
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

interface Attachment {
  readonly sessionId: string;
  readonly targetInfo: { readonly targetId: string; readonly type: string };
}

/** Resolves with the session of the player's page. */
export function guard(devTools: DevTools, playerUrl: string): Promise<string> {
  let player: { readonly sessionId: string; readonly frameId: string } | undefined;
  const isPlayer = (url: string) => [playerUrl, `${playerUrl}index.html`].includes(url.replace(/[?#].*/s, ''));

  function attachTo(type: string, sessionId?: string): void {
    const params = { autoAttach: true, waitForDebuggerOnStart: true, flatten: true, filter: [{ type }] };
    devTools.tell('Target.setAutoAttach', params, sessionId);
  }

  /** A frame from another site has a process, and so a session, of its own. */
  function enter(sessionId: string): void {
    const tell = (method: string, params?: object) => devTools.tell(method, params, sessionId);
    tell('Page.enable');
    tell('Runtime.enable');
    tell('Runtime.addBinding', { name: BINDING, executionContextName: WORLD });
    tell('Page.addScriptToEvaluateOnNewDocument', { source: LISTEN_FOR_INPUT, worldName: WORLD, runImmediately: true });
    // It would show a visitor the machine's files.
    tell('Page.setInterceptFileChooserDialog', { enabled: true });
    attachTo('iframe', sessionId);
    tell('Runtime.runIfWaitingForDebugger');
  }

  devTools.on('Runtime.bindingCalled', () =>
    devTools.tell('Runtime.evaluate', { expression: 'window.placard?.noteActivity()' }, player?.sessionId),
  );
  devTools.on('Page.javascriptDialogOpening', (_, sessionId) =>
    devTools.tell('Page.handleJavaScriptDialog', { accept: false }, sessionId),
  );
  devTools.on<{ requestId: string; frameId: string; request: { url: string } }>(
    'Fetch.requestPaused',
    ({ requestId, frameId, request }, sessionId) => {
      // An aborted navigation leaves the page as it was.
      if (frameId !== player?.frameId || isPlayer(request.url))
        devTools.tell('Fetch.continueRequest', { requestId }, sessionId);
      else devTools.tell('Fetch.failRequest', { requestId, errorReason: 'Aborted' }, sessionId);
    },
  );
  // Some addresses, such as about:blank, are reached without a request.
  devTools.on<{ frame: { id: string; url: string; unreachableUrl?: string } }>('Page.frameNavigated', ({ frame }) => {
    if (frame.id !== player?.frameId || isPlayer(frame.unreachableUrl ?? frame.url)) return;
    devTools.tell('Page.navigate', { url: playerUrl }, player.sessionId);
  });

  return new Promise((resolve) => {
    devTools.on<Attachment>('Target.attachedToTarget', ({ sessionId, targetInfo: { targetId, type } }) => {
      if (type === 'iframe') return enter(sessionId);
      if (player) {
        devTools.tell('Target.closeTarget', { targetId });
        // Its opener waits until it runs.
        return devTools.tell('Runtime.runIfWaitingForDebugger', {}, sessionId);
      }
      player = { sessionId, frameId: targetId };
      devTools.tell('Fetch.enable', { patterns: [{ resourceType: 'Document' }] }, sessionId);
      enter(sessionId);
      return resolve(sessionId);
    });
    devTools.tell('Browser.setDownloadBehavior', { behavior: 'deny' });
    attachTo('page');
  });
}
