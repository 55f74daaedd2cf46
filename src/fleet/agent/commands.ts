import { CommandMessage, check, clip, jsonIn, type ResultMessage } from '../protocol/messages.ts';
import { commandTopicOf, scopesOf } from '../protocol/topics.ts';
import type { Link } from './link.ts';

/** Carries out a command, or rejects with the reason. `reload` asks for that, once the result has been sent. */
export type Deed = (command: CommandMessage) => Promise<'reload' | undefined>;

/** Answers every command that is meant for this screen, its group or the fleet. */
export function obeyCommands(link: Link, carryOut: Deed, reload: () => void): void {
  const topics = scopesOf(link.screen).map(commandTopicOf);
  let running = 0;
  let isReloadDue = false;

  async function obey(json: unknown): Promise<void> {
    const { id, command } = Object(json);
    const textOf = (value: unknown) => (typeof value === 'string' && value ? clip(value) : null);
    const result: ResultMessage = { id: textOf(id), command: textOf(command), error: null };
    running++;
    try {
      const checked = check(CommandMessage, json);
      if (checked instanceof Error) throw checked;
      if ((await carryOut(checked)) === 'reload') isReloadDue = true;
    } catch (error) {
      result.error = clip(error instanceof Error ? error.message : String(error));
    }
    link.send('results', JSON.stringify(result));
    // A reload must not cut another command short.
    if (--running === 0 && isReloadDue) reload();
  }

  link.onMessage(({ topic, payload, isRetained }) => {
    // A retained `reload` would come again after every reload.
    if (topics.includes(topic) && !isRetained && payload.length > 0) void obey(jsonIn(payload));
  });
}
