import { safeParse } from 'valibot';
import { CHANNELS, type GroupMessages } from './messages.ts';
import type { Peers } from './peers.ts';

/** Sends and receives the group's messages, with their types. It drops malformed ones, and this screen's own. */
export class GroupMessenger {
  readonly peers: Peers;

  constructor(peers: Peers) {
    this.peers = peers;
  }

  send<Channel extends keyof GroupMessages>(channel: Channel, message: GroupMessages[Channel]): void {
    this.peers.publish(channel, message);
  }

  on<Channel extends keyof GroupMessages>(channel: Channel, receive: (message: GroupMessages[Channel]) => void): void {
    this.peers.subscribe(channel, (value, from) => {
      const { success, output } = safeParse(CHANNELS[channel], value);
      if (success && from !== this.peers.self) receive(output as GroupMessages[Channel]);
    });
  }
}
