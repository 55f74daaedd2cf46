import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where a command keeps what must outlast it, unless it is told. */
export function stateFolder(name: string): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'), 'placard', name);
}
