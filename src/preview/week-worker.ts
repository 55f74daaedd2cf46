// A week can take seconds of unbroken work, so it is rehearsed off the page's thread.

import { daypartsOf } from '../analysis/dayparts.ts';
import { blockOf } from '../analysis/week.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import { readPlaylist } from '../smil/read.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import type { WeekRequest } from './week-request.ts';

addEventListener('message', async ({ data: order }: MessageEvent<WeekRequest>) => {
  const { url, playlists, reading, stored, facts, playback, stretch } = order;
  async function read(at: string) {
    const playlist = playlists.get(at);
    return playlist && readPlaylist(playlist.bytes, { url: playlist.url, ...reading, factsOf: (of) => stored.get(of) });
  }
  try {
    const outer = (await read(url))?.document;
    const { document } = outer ? await nestPlaylists(outer, url, read) : {};
    const library: MediaFactsSource = {
      factsOf: (of) => facts.get(of.url) ?? { state: 'failed' },
      isComplete: () => true,
    };
    postMessage(
      document ? Array.from(daypartsOf(document, { ...playback, mediaFacts: library }, stretch), blockOf) : [],
    );
  } catch (error) {
    reportError(error);
  }
});
