import { randomUUID } from 'node:crypto';
import type { CommandMessage, ResultMessage } from '../protocol/messages.ts';
import { commandTopicOf } from '../protocol/topics.ts';
import type { DispatchView } from '../protocol/views.ts';
import { isOnline, type Screen, type ScreenRegistry } from './screen-registry.ts';

const MAX_DISPATCHES = 20;
const MAX_ERRORS = 5;

interface Dispatch extends Pick<DispatchView, 'command' | 'scope' | 'sentEpochMs' | 'expected'> {
  /** Each screen's error, or null. */
  readonly answers: Map<Screen, string | null>;
}

/** Sends commands and counts their results. Only a change of playlist waits for a screen that is away. */
export class Dispatcher {
  readonly #roster: ScreenRegistry;
  readonly #publish: (topic: string, payload: string) => void;
  #recent: Dispatch[] = [];

  constructor(roster: ScreenRegistry, publish: (topic: string, payload: string) => void) {
    this.#roster = roster;
    this.#publish = publish;
  }

  get recent(): DispatchView[] {
    return this.#recent.map(({ answers, ...dispatch }) => {
      const errors = [];
      for (const [{ name }, error] of answers) if (error !== null) errors.push({ screen: name, error });
      const [done, failed] = [answers.size - errors.length, errors.length];
      return { ...dispatch, done, failed, errors: errors.slice(0, MAX_ERRORS) };
    });
  }

  /** Returns the command's id. */
  send(scope: string, given: CommandMessage): string {
    const command = { ...given, id: randomUUID() };
    const screens = this.#roster.within(scope);
    this.#publish(commandTopicOf(scope), JSON.stringify(command));
    const expected = screens.filter(isOnline).length;
    const dispatch = { command, scope, sentEpochMs: Date.now(), expected, answers: new Map() };
    this.#recent = [dispatch, ...this.#recent].slice(0, MAX_DISPATCHES);
    if (command.command === 'playlist') for (const screen of screens) this.#owe(screen, command);
    return command.id;
  }

  /** The screen has come online. */
  remind({ name, owed }: Screen): void {
    if (owed) this.#publish(commandTopicOf(name), JSON.stringify(owed));
  }

  hear(screen: Screen, { id, command, error }: ResultMessage): void {
    const dispatch = this.#recent.find((each) => each.command.id === id);
    dispatch?.answers.set(screen, error);
    // A playlist that another program has set since then outdates the one that is owed.
    const isOutdated = command === 'playlist' && error === null && !dispatch;
    if (screen.owed && (screen.owed.id === id || isOutdated)) this.#owe(screen, null);
  }

  #owe(screen: Screen, command: CommandMessage | null): void {
    screen.owed = command;
    this.#roster.touch(screen);
  }
}
