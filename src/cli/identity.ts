// How a command names the screen to the playlist's server.

import { isRemote } from '../server/address.ts';
import type { ScreenIdentity } from '../server/relay/relay.ts';
import { agentOf, fillInIdentity, needsPlayerId, templateOfAgent } from '../settings/identity.ts';
import { SETTINGS } from '../settings/table.ts';
import { CliError } from './errors.ts';

export interface IdentityFlags {
  readonly playerId?: string | undefined;
  readonly playerName?: string | undefined;
  readonly agent?: string | undefined;
}

/** An id is never made up, since a server would register it as a new screen. Without one there may be no agent. */
export function identityOf({ playerId, playerName, agent }: IdentityFlags): ScreenIdentity {
  if (playerId === undefined && needsPlayerId(templateOfAgent(agent))) return {};
  const identity = { playerId: playerId ?? '', playerName: playerName ?? SETTINGS.playerName.default, agent };
  return { playerId, agent: agentOf(identity) };
}

/** For a command that has no browser to ask for the screen's id: the address that the screen would fetch. */
export function addressFor(path: string, { playerId, agent }: IdentityFlags): string {
  if (!isRemote(path)) return path;
  if (playerId === undefined && needsPlayerId(path)) {
    throw new CliError("The address holds {$player-id}. Give the screen's id with --player-id.", 2);
  }
  if (playerId === undefined && agent !== undefined && needsPlayerId(templateOfAgent(agent))) {
    throw new CliError('This --agent names a screen by its id. Give that with --player-id.', 2);
  }
  return fillInIdentity(path, { playerId: playerId ?? '' });
}
