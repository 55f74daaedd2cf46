import { randomUUID } from 'node:crypto';
import type { Clock } from '../../shared/clock.ts';
import type { CommandMessage, ResultMessage } from '../protocol/messages.ts';
import { commandTopicOf } from '../protocol/topics.ts';
import type { SentCommandView } from '../protocol/views.ts';
import type { ScreenRecord, ScreenRegistry } from './screen-registry.ts';

const MAX_RECENT = 20;
const MAX_ERRORS = 5;

interface SentCommand extends Pick<SentCommandView, 'command' | 'scope' | 'sentEpochMs' | 'expected'> {
  /** Each screen's error, or null. */
  readonly results: Map<ScreenRecord, string | null>;
}

/** Sends commands and counts their results. Only a change of playlist is kept for a screen that is offline. */
export class CommandDispatcher {
  readonly #screens: ScreenRegistry;
  readonly #publish: (topic: string, payload: string) => void;
  readonly #clock: Clock;
  #recent: SentCommand[] = [];

  constructor(screens: ScreenRegistry, publish: (topic: string, payload: string) => void, clock: Clock) {
    this.#clock = clock;
    this.#screens = screens;
    this.#publish = publish;
  }

  get recent(): SentCommandView[] {
    return this.#recent.map(({ results, ...sent }) => {
      const errors = [];
      for (const [{ name }, error] of results) if (error !== null) errors.push({ screen: name, error });
      const [done, failed] = [results.size - errors.length, errors.length];
      return { ...sent, done, failed, errors: errors.slice(0, MAX_ERRORS) };
    });
  }

  /** Returns the command's id. */
  send(scope: string, given: CommandMessage): string {
    const command = { ...given, id: randomUUID() };
    const screens = this.#screens.within(scope);
    this.#publish(commandTopicOf(scope), JSON.stringify(command));
    const expected = screens.filter((screen) => this.#screens.isOnline(screen)).length;
    const sent = { command, scope, sentEpochMs: this.#clock.epochMs(), expected, results: new Map() };
    this.#recent = [sent, ...this.#recent].slice(0, MAX_RECENT);
    if (command.command === 'playlist') for (const screen of screens) this.#setPending(screen, command);
    return command.id;
  }

  /** To be called when a screen comes online. */
  resendPending({ name, pendingCommand }: ScreenRecord): void {
    if (pendingCommand) this.#publish(commandTopicOf(name), JSON.stringify(pendingCommand));
  }

  recordResult(screen: ScreenRecord, { id, command, error }: ResultMessage): void {
    const sent = this.#recent.find((each) => each.command.id === id);
    sent?.results.set(screen, error);
    // A playlist that another program has set since then replaces the pending one.
    const isOutdated = command === 'playlist' && error === null && !sent;
    if (screen.pendingCommand && (screen.pendingCommand.id === id || isOutdated)) this.#setPending(screen, null);
  }

  #setPending(screen: ScreenRecord, command: CommandMessage | null): void {
    screen.pendingCommand = command;
    this.#screens.markUnsaved(screen);
  }
}
