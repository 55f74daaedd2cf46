import type { NotificationFact } from '../playback/notification-recall.ts';
import type { Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';

const MAX_NAMES = 500;

/** One record of lasting storage. */
export interface NotificationStore {
  read(): Promise<unknown>;
  write(facts: readonly NotificationFact[]): Promise<void>;
}

/** Remembers the last firing of each notification, through reloads and restarts. */
export class NotificationMemory {
  /** Emits when the stored notifications have been read. */
  readonly loads = new Emitter();
  /** Says which names are forgotten last, so that a flood of other names cannot push an alarm out. */
  isProtected: (name: string) => boolean = () => false;
  readonly #clock: Pick<Clock, 'epochMs'>;
  readonly #faults: FaultList;
  #facts: readonly NotificationFact[] = [];
  /** Set once it has been read, so that nothing unread is overwritten. */
  #store: NotificationStore | undefined;

  constructor(clock: Pick<Clock, 'epochMs'>, faults: FaultList) {
    this.#clock = clock;
    this.#faults = faults;
  }

  /** In the order in which they were raised. */
  get facts(): readonly NotificationFact[] {
    return this.#facts;
  }

  /** Reads what is stored, and keeps the store up to date from then on. It does not reject. */
  async open(store: NotificationStore): Promise<void> {
    // Storage that cannot be read is a fault once there is something to write.
    const stored = await store.read().catch(() => undefined);
    const raised = this.#facts;
    const earlier = (Array.isArray(stored) ? stored : []).filter(isFact).filter(({ name }) => !this.#find(name));
    this.#store = store;
    this.#facts = [...earlier, ...raised];
    if (raised.length > 0) this.#save(this.#facts);
    if (earlier.length > 0) this.loads.emit();
  }

  /** Notes a notification that this screen has just been given. */
  raise(name: string): void {
    this.#save([...this.#othersThan(name), { name, epochMs: this.#clock.epochMs() }]);
  }

  /** Notes a notification with the instant that a group has given it, unless a later firing is known. */
  raiseAt(name: string, epochMs: number): void {
    if (epochMs <= (this.#find(name)?.epochMs ?? -Infinity)) return;
    const others = this.#othersThan(name);
    const index = others.findLastIndex((other) => other.epochMs <= epochMs) + 1;
    this.#save(others.toSpliced(index, 0, { name, epochMs }));
  }

  /** Notes that nothing of what a notification began is left. */
  end(name: string): void {
    this.#change(name, ({ epochMs }) => ({ name, epochMs, endEpochMs: this.#clock.epochMs() }));
  }

  /** Notes that some of the elements that a notification began have ended. */
  endElements(name: string, keys: readonly string[]): void {
    const ends = keys.map((key) => [key, this.#clock.epochMs()] as const);
    this.#change(name, (fact) => ({ ...fact, elementEnds: [...new Map([...(fact.elementEnds ?? []), ...ends])] }));
  }

  #find(name: string): NotificationFact | undefined {
    return this.#facts.find((fact) => fact.name === name);
  }

  #othersThan(name: string): NotificationFact[] {
    return this.#facts.filter((fact) => fact.name !== name);
  }

  #change(name: string, change: (fact: NotificationFact) => NotificationFact): void {
    this.#save(this.#facts.map((fact) => (fact.name === name ? change(fact) : fact)));
  }

  #save(facts: readonly NotificationFact[]): void {
    const surplus = facts.length - MAX_NAMES;
    const dropped = surplus > 0 ? facts.filter(({ name }) => !this.isProtected(name)).slice(0, surplus) : [];
    this.#facts = facts.filter((fact) => !dropped.includes(fact)).slice(-MAX_NAMES);
    this.#store?.write(this.#facts).then(
      () => this.#faults.withdraw('storage/unavailable', 'notifications'),
      (error) => {
        const message = `Notifications cannot be stored, so a reload will forget them: ${messageOf(error)}`;
        this.#faults.report({ code: 'storage/unavailable', message }, 'notifications');
      },
    );
  }
}

function isFact(value: Partial<NotificationFact> | null): value is NotificationFact {
  const { name, epochMs, elementEnds = [] } = value ?? {};
  return (
    typeof name === 'string' &&
    Number.isFinite(epochMs) &&
    Array.isArray(elementEnds) &&
    elementEnds.every(Array.isArray)
  );
}
