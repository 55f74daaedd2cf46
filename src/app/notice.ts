import type { FaultCode, Status } from '../index.ts';

const MAX_CAUSES = 4;

interface NoticeContent {
  readonly headline: string;
  readonly advice: string;
  readonly fraction?: number;
  readonly causes?: readonly string[];
  /** Whether another address might put it right. */
  readonly isAboutAddress?: boolean;
}

/** Whether the playlist's address is asked for: never where the site gives one, else when it fails, or in any case. */
export type Setup = 'never' | 'if needed' | 'now';

const STARTING: NoticeContent = { headline: 'Getting this screen ready', advice: 'Looking for the playlist' };
const SETUP: NoticeContent = {
  headline: 'Set up this screen',
  advice: 'This screen remembers the address. To change it later, add ?setup to this page’s own.',
  isAboutAddress: true,
};

/** Covers the screen while there is nothing to play, with the download's progress or with what is wrong. */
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
  // Last, since the field takes the focus only once it can be seen.
  showForm(setup !== 'never' && notice.isAboutAddress === true);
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
    const advice = `${progress.doneFiles} of ${progress.totalFiles} files downloaded`;
    return { ...STARTING, advice, fraction: progress.fraction };
  }

  const has = (code: FaultCode) => faults.some((fault) => fault.code === code);
  const causes = faults.slice(-MAX_CAUSES).map(({ message }) => message);
  if (has('playlist/unreachable')) {
    return {
      headline: 'Waiting for the playlist',
      causes,
      advice: 'This screen keeps trying, and starts by itself.',
      isAboutAddress: true,
    };
  }
  if (has('playlist/unreadable')) {
    return {
      headline: 'This playlist cannot be read',
      causes,
      advice: 'Once it is mended, this screen starts by itself.',
      isAboutAddress: true,
    };
  }
  const advice = has('player/error') ? 'Reload the page.' : 'Once this is put right, this screen starts by itself.';
  return { headline: 'Nothing can be played', causes, advice, isAboutAddress: has('playlist/empty') };
}

/** Turns the notice and the service overlay as the `rotate` setting turns the picture. */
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
