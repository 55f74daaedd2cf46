import { isScreenName } from './topics.ts';

/** A screen's credential. It is written as one word, `shop-12/left:SECRET`: the MQTT user name and password. */
export interface Key {
  readonly screen: string;
  readonly secret: string;
}

export function readKey(text: string): Key | undefined {
  const [, screen = '', secret = ''] = /^([^:]+):(.+)$/.exec(text) ?? [];
  return isScreenName(screen) ? { screen, secret } : undefined;
}
