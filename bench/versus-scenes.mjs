// Each scene twice: as a playlist, and as the plain page that a skilled author would write. The pages run no script, and
// animate only what the compositor can animate by itself wherever the effect allows it.

import { playlistOf } from './support/harness.mjs';

const pageOf = (body, style = '') => `<!doctype html><style>
  body { margin: 0; overflow: hidden; background: #000 }
  img, video, div { position: absolute; left: 0; top: 0 }
  ${style}</style>${body}`;

const video = (name) => `<video src="media/${name}" autoplay muted loop></video>`;

function continuous(transition, page) {
  const items = ['a', 'b'].map((name) => `<img src="media/${name}.jpg" dur="2s" transIn="t" fill="transition"/>`);
  const body = `<seq repeatCount="indefinite">${items.join('')}</seq>`;
  return { playlist: playlistOf(body, { head: `<transition id="t" dur="2s" ${transition}/>` }), page, target: 0.75 };
}

const overlaid = (keyframes, more = '') =>
  pageOf(
    '<img src="media/a.jpg"><img src="media/b.jpg" class="top">',
    `.top { animation: t 2s linear infinite alternate; ${more} } @keyframes t { ${keyframes} }`,
  );

const NEWS = 'Fresh bread at noon · The terrace is open · Live music on Friday from eight · Closed on Monday · '.repeat(
  3,
);

export const SCENES = {
  still: {
    playlist: playlistOf('<img src="media/a.jpg" dur="indefinite"/>'),
    page: pageOf('<img src="media/a.jpg">'),
  },
  crossfade: continuous('type="fade"', overlaid('from { opacity: 0 }', 'will-change: opacity')),
  'bar wipe': continuous(
    'type="barWipe"',
    pageOf(
      '<img src="media/a.jpg"><div><img src="media/b.jpg"></div>',
      `div { width: 1920px; height: 1080px; overflow: hidden; --from: -1920px } div img { --from: 1920px }
      div, div img { animation: t 2s linear infinite alternate; will-change: translate }
      @keyframes t { from { translate: var(--from) } }`,
    ),
  ),
  'iris wipe': continuous(
    'type="ellipseWipe"',
    overlaid('from { clip-path: circle(0px) } to { clip-path: circle(1102px) }'),
  ),
  video: {
    playlist: playlistOf('<video src="media/1080p.mp4" repeatCount="indefinite"/>'),
    page: pageOf(video('1080p.mp4')),
    target: 1.1,
  },
  'four zones': {
    playlist: playlistOf(
      `<par>
        <video src="media/720p.mp4" region="film" repeatCount="indefinite"/>
        <img src="media/banner.jpg" region="banner" dur="indefinite"/>
        <seq repeatCount="indefinite">
          <img src="media/side-a.jpg" region="side" dur="3s"/><img src="media/side-b.jpg" region="side" dur="3s"/>
        </seq>
        <ticker region="news" dur="indefinite" velocity="600" fontSize="72" backgroundColor="navy"><text>${NEWS}</text></ticker>
      </par>`,
      {
        regions: `<region id="film" width="1280" height="720"/><region id="banner" top="720" width="1280" height="240"/>
          <region id="side" left="1280" height="960"/><region id="news" top="960"/>`,
      },
    ),
    page: pageOf(
      `${video('720p.mp4')}<img src="media/banner.jpg" style="top: 720px">
      <img src="media/side-a.jpg" class="side"><img src="media/side-b.jpg" class="side second">
      <div class="news"><div>${NEWS}</div></div>`,
      `.side { left: 1280px }
      .second { animation: cut 6s steps(2, jump-none) infinite; will-change: opacity }
      .news { top: 960px; width: 1920px; height: 120px; overflow: hidden; background: navy }
      .news div { font: 72px/120px sans-serif; color: #fff; white-space: nowrap; animation: run 20s linear infinite }
      @keyframes cut { from { opacity: 0 } }
      @keyframes run { from { translate: 1920px } to { translate: -10080px } }`,
    ),
    target: 1.1,
  },
};
