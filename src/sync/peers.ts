/** A way for the screens of a group to hear each other. A fleet's broker is one. */
export interface Peers {
  /** This screen's name in the group. */
  readonly self: string;
  /** The names of the members that are known to have gone, sorted. */
  readonly missing: readonly string[];
  readonly isConnected: boolean;
  /** Sends JSON to the members. It may be lost, and may come back to this screen. */
  publish(channel: string, value: unknown): void;
  subscribe(channel: string, hear: (value: unknown, from: string) => void): void;
}
