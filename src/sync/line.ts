import { safeParse } from 'valibot';
import type { Playhead } from '../playback/playhead.ts';
import { CHANNELS, type Messages } from './messages.ts';
import type { Peers } from './peers.ts';

/** The playlist that is on the screen, as a group sees it. */
export interface Seat {
  playhead(): Playhead | undefined;
  /** Changes that playhead, and has the picture follow. */
  control(change: (playhead: Playhead) => void): void;
  /** The clock that the group shares. */
  now(): number;
  /** A visitor has used another screen of the wall. */
  noteActivity(): void;
}

/** The group's channels, typed, and without this screen's echo or anything malformed. */
export class Line {
  readonly peers: Peers;

  constructor(peers: Peers) {
    this.peers = peers;
  }

  say<Channel extends keyof Messages>(channel: Channel, message: Messages[Channel]): void {
    this.peers.publish(channel, message);
  }

  on<Channel extends keyof Messages>(channel: Channel, hear: (message: Messages[Channel]) => void): void {
    this.peers.subscribe(channel, (value, from) => {
      const { success, output } = safeParse(CHANNELS[channel], value);
      if (success && from !== this.peers.self) hear(output as Messages[Channel]);
    });
  }
}
