// The screen's id and name, as its server and `expr` see them.

import { version } from '../../package.json';

const ID_KEY = 'placard player id';

export interface Identity {
  readonly playerId: string;
  readonly playerName: string;
}

/**
 * A UUID that is made once and kept in `localStorage`. Where storage is forbidden, it lasts as long as the page. A
 * browser that is killed within seconds loses it, unless the caller has kept a `copy` elsewhere.
 */
export function lastingPlayerId(copy?: string): string {
  try {
    const id = localStorage.getItem(ID_KEY) || copy || newUuid();
    localStorage.setItem(ID_KEY, id);
    return id;
  } catch {
    return copy ?? newUuid();
  }
}

/** The value of `X-Signage-Agent`, in the shape of the `User-Agent` of IAdea and garlic players. */
export function agentOf({ playerId, playerName }: Identity): string {
  const escaped = (text: string) => encodeURIComponent(text).replaceAll('(', '%28').replaceAll(')', '%29');
  return `GAPI/1.0 (UUID:${escaped(playerId)}; NAME:${escaped(playerName)}) placard/${version} (MODEL:Placard)`;
}

/** Lets one address serve every screen of a fleet, as it does on IAdea players. */
export function fillInIdentity(url: string, { playerId }: Identity): string {
  return url
    .replace(/(\{|%7B)\$player-id(\}|%7D)/gi, () => encodeURIComponent(playerId))
    .replace(/(\{|%7B)\$fw-version(\}|%7D)/gi, version);
}

/** `crypto.randomUUID` exists only in a secure context. */
function newUuid(): string {
  const digit = (mask: number, bits = 0) => ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) & mask) | bits;
  const pattern = 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx';
  return pattern.replace(/[xy]/g, (place) => (place === 'x' ? digit(15) : digit(3, 8)).toString(16));
}
