// The MQTT topics, and who may publish and subscribe to them. docs/fleet.md describes the same for other programs.

const ROOT = 'placard';
const WORD = '[A-Za-z0-9][\\w.-]{0,63}';
const ONE_WORD = new RegExp(`^${WORD}$`);
const TWO_WORDS = new RegExp(`^${WORD}/${WORD}$`);

export const NAME_RULE = 'up to 64 letters, digits, dots, dashes and underscores, beginning with a letter or a digit';

/** The last level of each topic on which a screen sends to the collector. */
export const REPORT_TOPICS = ['presence', 'status', 'plays', 'picture', 'results'] as const;
export type ReportTopic = (typeof REPORT_TOPICS)[number];

/** A screen's name is its group and its name within the group: `shop-12/left`. */
export const isScreenName = (name: string): boolean => TWO_WORDS.test(name);

/** The name of a group, or of a program that has an account. */
export const isWord = (name: string): boolean => ONE_WORD.test(name);

/** A screen, a group, or with the empty string, the whole fleet. */
export const isScope = (scope: string): boolean => scope === '' || isWord(scope) || isScreenName(scope);

export const groupOf = (screen: string): string => screen.slice(0, screen.indexOf('/'));

/** The scopes that include a screen, widest first. */
export const scopesOf = (screen: string): string[] => ['', groupOf(screen), screen];

export function topicOf(screen: string, leaf: ReportTopic | 'receipts' | `peers/${string}`): string {
  return `${ROOT}/${screen}/${leaf}`;
}

export function commandTopicOf(scope: string): string {
  return scope ? `${ROOT}/${scope}/commands` : `${ROOT}/commands`;
}

/** Undefined unless the topic lies under a screen's name. */
export function readTopic(topic: string): { screen: string; leaf: string } | undefined {
  const [root, group, place, ...rest] = topic.split('/');
  const screen = `${group}/${place}`;
  return root === ROOT && isScreenName(screen) && rest.length > 0 ? { screen, leaf: rest.join('/') } : undefined;
}

/** The topic filters that an account may use. */
export interface Rights {
  readonly publish: readonly string[];
  readonly subscribe: readonly string[];
}

/**
 * A screen publishes only under its own name, and subscribes only to its own and its group's topics. A program may use
 * all.
 */
export function rightsOf(account: string): Rights {
  if (!isScreenName(account)) return { publish: [`${ROOT}/#`], subscribe: [`${ROOT}/#`] };
  const members = `${groupOf(account)}/+`;
  return {
    publish: [...REPORT_TOPICS.map((report) => topicOf(account, report)), topicOf(account, 'peers/+')],
    subscribe: [
      ...scopesOf(account).map(commandTopicOf),
      topicOf(account, 'receipts'),
      topicOf(members, 'presence'),
      topicOf(members, 'peers/+'),
    ],
  };
}

/** Whether an MQTT filter matches a topic, or everything that a narrower filter matches. */
export function covers(filter: string, topic: string): boolean {
  const [wide, narrow] = [filter.split('/'), topic.split('/')];
  for (const [index, level] of wide.entries()) {
    if (level === '#') return true;
    if (level === '+' ? narrow[index] === '#' : level !== narrow[index]) return false;
  }
  return wide.length === narrow.length;
}
