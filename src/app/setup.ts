// The set-up form, with which a player that was built without a playlist asks for its address.

import { element } from './notice.ts';

/** Prepares the form in the notice. `onAddress` stores the answer, and rejects if it cannot. */
export function prepareSetup(current: string | undefined, onAddress: (url: string) => Promise<void>): void {
  const input = element('address') as HTMLInputElement;
  const showError = (message: string) => {
    element('complaint').textContent = message;
  };
  // The password is left out, since passers-by can read the screen.
  input.value = current ? Object.assign(new URL(current), { username: '', password: '' }).href : '';
  input.addEventListener('input', () => showError(''));
  element('setup').addEventListener('submit', async (event) => {
    event.preventDefault();
    const answer = readAddress(input.value, document.baseURI);
    if ('objection' in answer) return showError(answer.objection);
    await onAddress(answer.url).catch(() =>
      showError('This browser cannot remember the address. Open this page with ?playlist= and the address instead.'),
    );
  });
}

/**
 * Reads an address as people type it: `example.com/a.smil` is on another server, and `a.smil` or `/a.smil` is on this
 * one.
 */
export function readAddress(typed: string, pageUrl: string): { url: string } | { objection: string } {
  const text = typed.trim();
  const beginsWithHost = /^(localhost|[\w-]+(\.[\w-]+)+|[\w-]+(?=:\d))(:\d+)?\//.test(text);
  const whole = beginsWithHost ? `//${text}` : text;
  const url = text && URL.canParse(whole, pageUrl) ? new URL(whole, pageUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    return { objection: 'Give a web address, like https://example.com/lobby.smil.' };
  }
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol === 'http:' && pageUrl.startsWith('https:') && !isLoopback) {
    return { objection: 'A page on HTTPS cannot read from http://. Use https://, or run “placard play” with it.' };
  }
  return { url: url.href };
}
