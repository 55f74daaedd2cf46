// The notice that covers the screen while there is nothing to play.

import type { Status } from '../index.ts';
import { explanationOf } from './explanation.ts';

interface NoticeContent {
  readonly headline: string;
  readonly advice: string;
  readonly fraction?: number;
  readonly causes?: readonly string[];
}

/**
 * When the set-up form is shown: `never` if the site names a playlist, `if needed` when the typed one has nothing to play, or `now`.
 */
export type Setup = 'never' | 'if needed' | 'now';

const STARTING: NoticeContent = { headline: 'Getting this screen ready', advice: 'Looking for the playlist' };
const SETUP: NoticeContent = {
  headline: 'Set up this screen',
  advice: 'This screen remembers the address. To change it later, add ?setup to this page’s address.',
};

/** Shows the download's progress or what is wrong, or hides the notice if something is playing. */
export function showNotice(status: Status, setup: Setup): void {
  const notice = setup === 'now' ? SETUP : noticeOf(status);
  element('notice').hidden = !notice;
  if (!notice) return;

  element('notice').classList.toggle('patient', notice === STARTING);
  element('headline').textContent = notice.headline;
  element('advice').textContent = notice.advice;
  element('progress').hidden = notice.fraction === undefined;
  element('progress').setAttribute('value', String(notice.fraction ?? 0));
  const items = (notice.causes ?? []).map((textContent) =>
    Object.assign(document.createElement('li'), { textContent }),
  );
  element('causes').replaceChildren(...items);
  // This comes last, since the field can take the focus only once it is visible.
  showForm(setup === 'now' || (setup === 'if needed' && status.state !== 'loading'));
}

function showForm(isWanted: boolean): void {
  const form = element('setup');
  if (form.hidden !== isWanted) return;
  form.hidden = !isWanted;
  if (isWanted) element('address').focus();
}

function noticeOf({ state, fallbackShown, progress, faults }: Status): NoticeContent | undefined {
  if (state === 'playing' || fallbackShown) return undefined;
  if (state === 'loading') {
    if (!progress) return STARTING;
    const advice = `Downloading: ${progress.doneFiles} of ${progress.totalFiles} files`;
    return { ...STARTING, advice, fraction: progress.fraction };
  }
  return explanationOf(faults);
}

/** Rotates the notice and the service overlay as the `rotate` setting rotates the picture. */
export function rotateOverlays(degrees: number): void {
  if (![90, 180, 270].includes(degrees)) return;
  document.documentElement.style.setProperty('--turn', `${degrees}deg`);
  document.documentElement.classList.toggle('sideways', degrees !== 180);
}

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}
