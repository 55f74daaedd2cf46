// The playlist that loops a folder's pictures and videos. It has comments, since `placard init` hands it to its author.

import type { PlayedFolder } from '../../smil/document.ts';
import { encodePath } from '../address.ts';
import type { Slide } from './folder.ts';

export const PICTURE_SECONDS = 5;
const FADE_SECONDS = 1;
/** Characters of a file name that a URL or XML would misread or drop, and its bytes that are not UTF-8. */
const NOT_PLAIN = /[%#?:\\&<>"\p{Cc}\p{Cs}]|^\s|(?<=\s)\s|[^\S ]/gu;

export interface SlideshowOptions {
  readonly pictureSeconds?: number | undefined;
  /** How often the screen polls the playlist. By default, the player decides. */
  readonly refreshSeconds?: number | undefined;
  /** Lets the screen say where to put pictures, and which files it cannot show. */
  readonly folder?: PlayedFolder | undefined;
}

export function slideshowOf(slides: readonly Slide[], options: SlideshowOptions = {}): string {
  const { pictureSeconds = PICTURE_SECONDS, refreshSeconds, folder } = options;
  const refresh = refreshSeconds ? `\n    <meta http-equiv="Refresh" content="${refreshSeconds}"/>` : '';
  const items = slides.map(({ name, tag }) => {
    const src = name.replace(NOT_PLAIN, encodePath);
    const dur = tag === 'img' ? ` dur="${pictureSeconds}s"` : '';
    return `\n      <${tag} src="${src}"${dur} region="screen" backgroundColor="black" transIn="fade" fill="transition"/>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<smil>
  <head>${refresh}${folder ? metasOf(folder) : ''}
    <!-- This region fills any screen. fit="meet" shows each picture whole; "slice" crops it to leave no bars. -->
    <layout>
      <region id="screen" fit="meet" mediaAlign="center" backgroundColor="black"/>
    </layout>
    <!-- Other types to try: barWipe, irisWipe, pushWipe. -->
    <transition id="fade" type="fade" dur="${Math.min(FADE_SECONDS, pictureSeconds / 2)}s"/>
  </head>
  <body>
    <!-- A seq plays its items one after another. A picture stays for its dur, and a video plays to its end.
         fill="transition" holds an item while the next fades in, and backgroundColor covers it beside a narrower one. -->
    <seq repeatCount="indefinite">${items.join('')}
    </seq>
  </body>
</smil>
`;
}

function metasOf({ name, leftOut }: PlayedFolder): string {
  const meta = (key: string, text: string) => {
    const content = text.replace(/[\p{Cc}\p{Cs}]/gu, '\ufffd').replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    return `\n    <meta name="placard:${key}" content="${content}"/>`;
  };
  return meta('folder', name) + leftOut.map((file) => meta('leftOut', file)).join('');
}
