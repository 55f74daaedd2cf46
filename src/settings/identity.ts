// The screen's id and name, as its server and `expr` see them.

import { version } from '../../package.json';

const ID_KEY = 'placard player id';

export interface Identity {
  readonly playerId: string;
  readonly playerName: string;
  /** The `agent` setting: the name of another player to pass for, or a text of the installer's own. */
  readonly agent?: string | undefined;
}

const PLAYER_ID = /(\{|%7B)\$player-id(\}|%7D)/gi;
const SCREEN = '(UUID:{$player-id}; NAME:{$player-name})';
const OWN_AGENT = `GAPI/1.0 ${SCREEN} placard/${version} (MODEL:Placard)`;

/**
 * garlic-hub serves only the models that it knows, and writes a simpler playlist for a
 * Garlic whose version ends in less than 566.
 */
const OTHER_AGENTS = new Map([
  ['garlic', `GAPI/1.0 ${SCREEN} garlic-linux/v0.6.0.745 (MODEL:Garlic)`],
  ['iadea', `ADAPI/1.0 ${SCREEN} RK3188-ADAPI/1.2.84.533 (MODEL:XMP-6250)`],
]);

/**
 * A UUID that is made once and kept in `localStorage`. Where storage is forbidden, it lasts as long as the page. A
 * browser that is killed within seconds loses it, unless the caller has kept a `copy` elsewhere.
 */
export function localStoragePlayerId(copy?: string): string {
  try {
    const id = localStorage.getItem(ID_KEY) || copy || newUuid();
    localStorage.setItem(ID_KEY, id);
    return id;
  } catch {
    return copy ?? newUuid();
  }
}

/** The value of `X-Signage-Agent`. Unless it is the installer's own, it has the shape that IAdea and garlic players use. */
export function agentOf(identity: Identity): string {
  const template = templateOfAgent(identity.agent);
  return fillInIdentity(template, identity).replace(/\{\$player-name\}/gi, () => escaped(identity.playerName));
}

/** The agent that a value of the `agent` setting stands for, before the screen's id and name are filled in. */
export function templateOfAgent(agent: string | undefined): string {
  return agent === undefined ? OWN_AGENT : (OTHER_AGENTS.get(agent.toLowerCase()) ?? agent);
}

/** Lets one address serve every screen of a fleet, as it does on IAdea players. */
export function fillInIdentity(text: string, { playerId }: Pick<Identity, 'playerId'>): string {
  return text.replace(PLAYER_ID, () => escaped(playerId)).replace(/(\{|%7B)\$fw-version(\}|%7D)/gi, version);
}

export function needsPlayerId(text: string): boolean {
  return text.search(PLAYER_ID) >= 0;
}

/** A bracket would end a field of the agent. */
function escaped(text: string): string {
  return encodeURIComponent(text).replaceAll('(', '%28').replaceAll(')', '%29');
}

/** `crypto.randomUUID` exists only in a secure context. */
function newUuid(): string {
  const digit = (mask: number, bits = 0) => ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) & mask) | bits;
  const pattern = 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx';
  return pattern.replace(/[xy]/g, (place) => (place === 'x' ? digit(15) : digit(3, 8)).toString(16));
}
