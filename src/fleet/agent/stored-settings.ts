// The screen's key, and the playlist that the fleet has chosen for it, in localStorage. One origin may hold several
// sites, so each site has its own entries.

function read(name: string): string | undefined {
  try {
    return localStorage.getItem(storageKeyOf(name)) ?? undefined;
  } catch {
    return undefined;
  }
}

function storageKeyOf(name: string): string {
  return `placard fleet ${name} ${new URL('.', document.baseURI).pathname}`;
}

export const storedKey = (): string | undefined => read('key');

export const storeKey = (key: string): void => localStorage.setItem(storageKeyOf('key'), key);

/** Reads `#key=…` from the page's address, and removes it from there. A fragment is used since no server is sent it. */
export function takeOfferedKey(): string | undefined {
  const key = new URLSearchParams(location.hash.slice(1)).get('key') ?? undefined;
  if (key) history.replaceState(history.state, '', location.pathname + location.search);
  return key;
}

/** The playlist that the operator has chosen. It lapses when the screen's own playlist is changed. */
export function chosenPlaylist(ownPlaylist: string): string | undefined {
  const [url, ...replaced] = read('playlist')?.split('\n') ?? [];
  return replaced.join('\n') === ownPlaylist ? url : undefined;
}

export function choosePlaylist(url: string | null, ownPlaylist: string): void {
  if (url === null) localStorage.removeItem(storageKeyOf('playlist'));
  else localStorage.setItem(storageKeyOf('playlist'), `${url.replaceAll('\n', '')}\n${ownPlaylist}`);
}
