import { homedir } from 'node:os';
import { join } from 'node:path';

/** The default folder for what a command keeps between runs. */
export function stateFolder(name: string): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'), 'placard', name);
}
