import type { Release } from '../offline/release.ts';
import type { Fault, FaultList } from '../shared/faults.ts';
import { withoutSignature } from '../smil/signatures.ts';
import { sourcesOf } from '../smil/sources.ts';
import type { ParsedPlaylist } from './update/needed-files.ts';
import type { UpdateOutcome } from './update/release-updater.ts';
import { isSamePlaylist } from './update/sameness.ts';

/** Owns the faults that an update finds: `playlist/held-back`, `storage/full` and `media/gone`. */
export class UpdateFaults {
  readonly #list: FaultList;
  /** By the file's URL. */
  #shown = new Map<string, Fault>();

  constructor(list: FaultList) {
    this.#list = list;
  }

  /** Replaces the faults of the last update with those of this one. */
  show(outcome: UpdateOutcome, parsed: ParsedPlaylist, playing: Release | undefined): void {
    const faults = new Map([...goneFaults(outcome, parsed), ...obstacleFaults(outcome, parsed, playing)]);
    for (const [url, { code }] of this.#shown) if (faults.get(url)?.code !== code) this.#list.withdraw(code, url);
    this.#shown = faults;
    for (const [url, fault] of faults) this.#list.report(fault, url);
  }
}

function goneFaults({ gone }: UpdateOutcome, { document }: ParsedPlaylist): [string, Fault][] {
  const uses = new Map(gone.size > 0 ? sourcesOf(document).map((use) => [use.source.url, use]) : []);
  return [...gone].map(([url, { reason }]) => {
    const use = uses.get(url);
    const src = use?.source.src ?? url;
    const message = `${withoutSignature(src)} plays from its stored copy, but the server no longer gives it: ${reason}`;
    return [url, { code: 'media/gone', message, src, ...use?.location }];
  });
}

function obstacleFaults(
  { obstacles, release }: UpdateOutcome,
  { playlist }: ParsedPlaylist,
  playing: Release | undefined,
): [string, Fault][] {
  const isSameAsPlaying = playing !== undefined && obstacles.size > 0 && isSamePlaylist(playing.playlist, playlist);
  // A file that has gone from the release that is playing has a fault of its own.
  const hasOwnFault = (url: string) => isSameAsPlaying && playing.files[url] !== undefined;
  return [...obstacles]
    .filter(([url, { failure }]) => failure === 'no-room' || !hasOwnFault(url))
    .map(([url, { failure, reason }]) => {
      const name = withoutSignature(url);
      const effect = release ? `${name} is not updated` : `The new playlist waits for ${name}`;
      return [
        url,
        { code: failure === 'no-room' ? 'storage/full' : 'playlist/held-back', message: `${effect}: ${reason}` },
      ];
    });
}
