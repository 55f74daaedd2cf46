// Finds links such as `more.smil#id` whose id does not exist in the other playlist.

import { idOf } from '../smil/attributes.ts';
import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Link } from '../smil/links.ts';
import { didYouMean } from '../smil/spelling.ts';
import { reparseXml } from '../smil/xml/parse.ts';
import { allWithin } from '../smil/xml/tree.ts';
import type { PlaylistFile } from './playlist.ts';

/** `playlists` are the readable ones, by URL. An id in any branch counts, since another screen may take that. */
export function brokenLinksIn({ body }: Document, playlists: ReadonlyMap<string, PlaylistFile>): Diagnostic[] {
  const links = new Set<Link>();
  walk(body, ({ link }) => void (link && links.add(link)));

  const idsByFile = new Map<PlaylistFile, ReadonlySet<string | undefined>>();
  return [...links].flatMap(({ destination, location }) => {
    if (destination.type !== 'playlist' || destination.id === undefined) return [];
    const { id, source } = destination;
    const file = playlists.get(source.url);
    if (!file) return [];
    const ids = idsByFile.get(file) ?? idsIn(file);
    idsByFile.set(file, ids);
    if (ids.has(id)) return [];
    const message = `"${source.src}" leads to the top of that playlist, where nothing has the id "${id}".`;
    return warning('unknown-id', message + didYouMean(id, () => ids)(), location);
  });
}

function idsIn({ bytes }: PlaylistFile): Set<string | undefined> {
  return new Set(allWithin(reparseXml(bytes).root).map(idOf));
}
