// What the notice says when faults leave the screen with nothing to play.

import type { Fault, FaultCode } from '../index.ts';

const MAX_CAUSES = 4;

interface FaultExplanation {
  readonly headline: string;
  readonly causes: readonly string[];
  readonly advice: string;
}

const NOTHING = 'Nothing can be played';
const STARTS_ITSELF = 'This screen then starts by itself.';

/** What to do about each fault. The first that applies is shown. */
const REMEDIES: readonly (readonly [code: FaultCode, headline: string, advice: string])[] = [
  [
    'playlist/unreachable',
    'Waiting for the playlist',
    'Check the playlist’s address and the network. This screen keeps trying, and starts by itself.',
  ],
  [
    'playlist/unreadable',
    'This playlist cannot be read',
    `Check that the address is that of a SMIL file, and correct the errors that “placard check” lists. ${STARTS_ITSELF}`,
  ],
  ['player/error', NOTHING, 'Reload the page.'],
  ['playlist/empty', NOTHING, `Add a picture or a video to the playlist. ${STARTS_ITSELF}`],
  ['storage/full', NOTHING, `Make room on this device, or use smaller files. ${STARTS_ITSELF}`],
  [
    'media/missing',
    NOTHING,
    `The playlist is there, but its files are not. Upload them, or correct their names in it. ${STARTS_ITSELF}`,
  ],
  [
    'media/unreachable',
    NOTHING,
    'Check the network, and that the files’ server lets this page read them (CORS). This screen keeps trying.',
  ],
  ['media/too-large', NOTHING, `Save the pictures at a smaller size. ${STARTS_ITSELF}`],
  ['media/decode-failed', NOTHING, `Save pictures as JPEG or PNG, and videos as H.264 in MP4. ${STARTS_ITSELF}`],
];

export function explanationOf(faults: readonly Fault[]): FaultExplanation {
  const emptyFolder = faults.find(({ code, src }) => code === 'playlist/empty' && src);
  if (emptyFolder) {
    return {
      headline: 'Put pictures here',
      causes: causesOf(faults.filter((fault) => fault !== emptyFolder)),
      advice: `Copy pictures or videos into the folder “${emptyFolder.src}”, not into a subfolder. ${STARTS_ITSELF}`,
    };
  }
  const remedy = REMEDIES.find(([code]) => faults.some((fault) => fault.code === code));
  const [, headline = NOTHING, advice = `Fix the problems above. ${STARTS_ITSELF}`] = remedy ?? [];
  return { headline, causes: causesOf(faults), advice };
}

/** The latest messages, and how many more there are. */
function causesOf(faults: readonly Fault[]): string[] {
  const messages = faults.map(({ message }) => message);
  if (messages.length <= MAX_CAUSES) return messages;
  const shown = messages.slice(1 - MAX_CAUSES);
  return [...shown, `And ${messages.length - shown.length} more`];
}
