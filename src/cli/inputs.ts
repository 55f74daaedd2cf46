// Reads the file that `--inputs` names: facts about the media, and keys, touches and notifications.

import { readFile } from 'node:fs/promises';
import { parseInputs, type SimulationInputs } from '../analysis/inputs.ts';
import { CliError, causeOf } from './errors.ts';

export async function readInputs(path: string | undefined): Promise<SimulationInputs> {
  if (path === undefined) return { media: new Map(), events: [] };
  try {
    const text = new TextDecoder().decode(await readFile(path));
    return parseInputs(JSON.parse(text), 'the file');
  } catch (error) {
    throw new CliError(`The inputs in ${path} cannot be used: ${causeOf(error)}.`, 2);
  }
}
