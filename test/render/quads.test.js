import { expect, test } from 'vitest';
import { quadsOf } from '../../src/render/quads.ts';
import { Viewport } from '../../src/render/viewport.ts';
import { sceneOf } from '../../src/scene/scene.ts';
import { timelineOf, w3c } from '../support/engine.js';

test.each(['subtype="fromRight"', 'horzRepeat="3"'])(
  'a push with %s leaves no gap at any instant',
  async (attributes) => {
    const head = `<layout><root-layout width="1080" height="940"/></layout><transition id="t" type="pushWipe" dur="2s" ${attributes}/>`;
    const body = '<brush color="red" dur="1s" fill="transition"/><brush color="blue" dur="9s" transIn="t"/>';
    const timeline = await timelineOf(w3c(body, head));
    const screen = { width: 540, height: 470 };

    for (let ms = 1000; ms <= 3000; ms += 10) {
      timeline.advanceTo(ms);
      const scene = sceneOf(timeline, screen);
      const quads = quadsOf({ scene, surfaces: new Map() }, new Viewport(scene, screen, { scale: 'meet' }));
      const rects = quads.map(({ rect }) => rect).sort((a, b) => a.x - b.x);
      expect([...rects.map(({ x }) => x), 540]).toEqual([0, ...rects.map(({ x, width }) => x + width)]);
    }
  },
);
