// Runs the tasks of a server's `TaskSchedule`, each once, and remembers their states in localStorage.

import type { Clock } from '../../shared/clock.ts';

/** A server may go on listing a task long after it was done. */
const MAX_TASKS = 100;
const CLEARING_COMMAND = /^clear_(cache|playercache|all_caches)$/;

export interface TaskState {
  /** The name of the task's element. */
  readonly kind: string;
  readonly id: string;
  readonly state: 'pending' | 'aborted' | 'completed';
  readonly atMs: number;
}

export interface TaskHost {
  readonly reload: (() => unknown) | undefined;
  clearCache(): Promise<void>;
}

export class TaskRunner {
  readonly #storageKey: string;
  readonly #clock: Clock;
  readonly #host: TaskHost;
  readonly #onChange: () => void;

  constructor(playerId: string, host: TaskHost, onChange: () => void, clock: Clock) {
    this.#clock = clock;
    this.#storageKey = `placard tasks ${playerId}`;
    this.#host = host;
    this.#onChange = onChange;
  }

  /** Oldest first. */
  get states(): TaskState[] {
    try {
      return JSON.parse(localStorage.getItem(this.#storageKey) ?? '[]').filter((task: TaskState) => task.id);
    } catch {
      return [];
    }
  }

  /** Rejects where a task cannot be remembered, since a screen would then restart for ever. */
  async run(schedule: string): Promise<void> {
    if (schedule.trim() === '') return;
    const xml = new DOMParser().parseFromString(schedule.trim(), 'application/xml');
    if (xml.querySelector('parsererror')) throw new Error('the schedule is not well-formed XML');

    let needsReload = false;
    let count = 0;
    for (const list of xml.querySelectorAll('timedTaskList')) {
      const at = list.getAttribute('at') ?? '';
      const isDue = !(/^\d{4}-/.test(at) && Date.parse(at) > this.#clock.epochMs());
      let isAborted = false;
      for (const task of list.children) {
        if (!task.id || ++count > MAX_TASKS) continue;
        let state = this.states.find(({ kind, id }) => kind === task.localName && id === task.id)?.state;
        if (!isDue && !state) this.#setState(task, 'pending');
        if (isDue && (state ?? 'pending') === 'pending') {
          // It is marked as aborted first, so that a task during which the page dies is not tried again.
          this.#setState(task, 'aborted');
          state = !isAborted && (await this.#attempt(task).catch(() => false)) ? 'completed' : 'aborted';
          this.#setState(task, state);
          needsReload ||= state === 'completed';
        }
        isAborted ||= state === 'aborted' && list.getAttribute('abortOnError') === 'true';
      }
    }
    this.#onChange();
    if (needsReload) void this.#host.reload?.();
  }

  /** Does a task, except for the reload that ends it. False for a task that a browser cannot do. */
  async #attempt(task: Element): Promise<boolean> {
    const { reload, clearCache } = this.#host;
    const textOf = (name: string) => task.querySelector(name)?.textContent?.trim();
    if (!reload) return false;
    if (task.localName === 'shutdownPlayer') return (textOf('type') || 'reboot') === 'reboot';
    if (task.localName !== 'applyCommand' || !CLEARING_COMMAND.test(textOf('command') ?? '')) return false;
    await clearCache();
    return true;
  }

  #setState({ localName: kind, id }: Element, state: TaskState['state']): void {
    const others = this.states.filter((task) => task.kind !== kind || task.id !== id);
    const states = [...others, { kind, id, state, atMs: this.#clock.epochMs() }];
    localStorage.setItem(this.#storageKey, JSON.stringify(states.slice(-2 * MAX_TASKS)));
  }
}
