import { messageOf } from '../../shared/faults.ts';
import { isLikelyBug, type Log } from '../../shared/log.ts';
import { CommandMessage, check, clip, jsonIn, type ResultMessage } from '../protocol/messages.ts';
import { commandTopicOf, scopesOf } from '../protocol/topics.ts';
import type { BrokerConnection } from './broker-connection.ts';

/**
 * Carries out a command, or rejects with the reason. If it returns `reload`, the page reloads once the result is sent.
 */
export type CommandHandler = (command: CommandMessage) => Promise<'reload' | undefined>;

/** Answers every command that is meant for this screen, its group or the fleet. */
export function answerCommands(
  connection: BrokerConnection,
  handle: CommandHandler,
  reload: () => void,
  log: Log,
): void {
  const topics = scopesOf(connection.screen).map(commandTopicOf);
  let running = 0;
  let isReloadDue = false;

  async function answer(json: unknown): Promise<void> {
    const { id, command } = Object(json);
    const textOf = (value: unknown) => (typeof value === 'string' && value ? clip(value) : null);
    const result: ResultMessage = { id: textOf(id), command: textOf(command), error: null };
    running++;
    try {
      const checked = check(CommandMessage, json);
      if (checked instanceof Error) throw checked;
      if ((await handle(checked)) === 'reload') isReloadDue = true;
    } catch (error) {
      if (isLikelyBug(error)) log.error(`The fleet's command "${result.command}" failed.`, error);
      result.error = clip(messageOf(error));
    }
    connection.send('results', JSON.stringify(result));
    // A reload must not cut another command short.
    if (--running === 0 && isReloadDue) reload();
  }

  connection.onMessage(({ topic, payload, isRetained }) => {
    // A retained `reload` would come again after every reload.
    if (topics.includes(topic) && !isRetained && payload.length > 0) void answer(jsonIn(payload));
  });
}
