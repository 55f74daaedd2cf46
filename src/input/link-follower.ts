import type { PlaylistNavigator } from '../playback/playlist-navigator.ts';
import type { Presentation } from '../playback/presentation.ts';
import type { TestValues } from '../playback/test-values.ts';
import { isAllowed } from '../settings/allow-list.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';
import type { Link } from '../smil/links.ts';
import type { ExternalPage } from './external-page.ts';

export interface LinkFollowerOptions {
  readonly navigator: Pick<PlaylistNavigator, 'follow' | 'canGoBack' | 'back'>;
  readonly externalPage: Pick<ExternalPage, 'isOpen' | 'open' | 'close'>;
  readonly tests: Pick<TestValues, 'setForVisitor'>;
  /** The outside addresses that may be opened. */
  readonly allowances: readonly URL[];
  readonly faults: FaultList;
}

/** Follows the links that lead out of a document: to another playlist, to an outside address, or to new test values. */
export class LinkFollower {
  readonly #options: LinkFollowerOptions;

  constructor(options: LinkFollowerOptions) {
    this.#options = options;
  }

  /** Follows the links that have been activated since the last frame. */
  followLinksOf(presentation: Presentation): void {
    const { navigator, tests } = this.#options;
    for (const { link } of presentation.playhead.timeline.takeLinks()) {
      const { destination } = link;
      if (destination.type === 'settings') tests.setForVisitor(destination.values);
      if (destination.type === 'playlist') void navigator.follow(link, destination.source.url, destination.id);
      if (destination.type === 'address') void this.#openAddress(destination.url, link, presentation);
    }
  }

  /** Leaves the outside page or the linked playlist. Returns false if there is nowhere to go back to. */
  goBack(): boolean {
    const { navigator, externalPage } = this.#options;
    if (externalPage.isOpen) externalPage.close();
    else if (navigator.canGoBack) void navigator.back();
    else return false;
    return true;
  }

  async #openAddress(url: string, link: Link, source: Presentation): Promise<void> {
    const { externalPage, allowances, faults } = this.#options;
    const place = { src: url, ...link.location };
    if (!isAllowed(url, allowances)) {
      const message = `${url} is not opened: the setting "allow" does not name it`;
      return faults.reportPassing({ code: 'link/refused', message, ...place });
    }
    try {
      await externalPage.open(source.files.newestAddressOf(url), link, source);
      faults.withdraw('link/failed', url);
    } catch (error) {
      faults.reportPassing({ code: 'link/failed', message: `${url} cannot be opened: ${messageOf(error)}`, ...place });
    }
  }
}
