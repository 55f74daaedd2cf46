/** Carries messages between the screens of a group. A fleet's broker is one such transport. */
export interface Peers {
  /** This screen's name in the group. */
  readonly self: string;
  /** The names of the members that are known to have gone, sorted. */
  readonly missing: readonly string[];
  /** Whether messages can be sent now. */
  readonly isConnected: boolean;
  /** Sends JSON to the members. The message may be lost, and may come back to this screen. */
  publish(channel: string, value: unknown): void;
  /** Calls `hear` with each message on a channel, and the name of its sender. */
  subscribe(channel: string, hear: (value: unknown, from: string) => void): void;
}
