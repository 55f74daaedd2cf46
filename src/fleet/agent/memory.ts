// What a screen remembers of its fleet. One origin may hold several sites, so each has its own.

function read(name: string): string | undefined {
  try {
    return localStorage.getItem(entryOf(name)) ?? undefined;
  } catch {
    return undefined;
  }
}

function entryOf(name: string): string {
  return `placard fleet ${name} ${new URL('.', document.baseURI).pathname}`;
}

export const storedKey = (): string | undefined => read('key');

export const storeKey = (key: string): void => localStorage.setItem(entryOf('key'), key);

/** From an address that ends in `#key=…`, which then does so no more. A fragment is never sent to a server. */
export function takeOfferedKey(): string | undefined {
  const key = new URLSearchParams(location.hash.slice(1)).get('key') ?? undefined;
  if (key) history.replaceState(history.state, '', location.pathname + location.search);
  return key;
}

/** The operator's choice. It lapses when the screen itself is given another playlist. */
export function chosenPlaylist(ownPlaylist: string): string | undefined {
  const [url, ...replaced] = read('playlist')?.split('\n') ?? [];
  return replaced.join('\n') === ownPlaylist ? url : undefined;
}

export function choosePlaylist(url: string | null, ownPlaylist: string): void {
  if (url === null) localStorage.removeItem(entryOf('playlist'));
  else localStorage.setItem(entryOf('playlist'), `${url.replaceAll('\n', '')}\n${ownPlaylist}`);
}
