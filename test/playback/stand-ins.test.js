import { expect, test } from 'vitest';
import { withStandIns } from '../../src/playback/stand-ins.ts';

const picture = (key, x, width) => ({
  type: 'picture',
  item: { id: key },
  cue: { key },
  clip: { x, y: 0, width, height: 10 },
});
const frameOf = (...layers) => ({ scene: { layers }, surfaces: new Map(layers.map((layer) => [layer, {}])) });
const drawnIn = ({ scene }) => scene.layers.map(({ cue, clip }) => `${cue.key} ${clip.x}+${clip.width}`);

test('what has gone stands in for each late picture, and leaves a ready one between them alone', () => {
  const [ready, left, right] = [picture('ready', 30, 30), picture('left', 0, 30), picture('right', 60, 30)];
  const frame = withStandIns(frameOf(ready, left, right), new Set([left, right]), frameOf(picture('old', 0, 90)));
  expect(drawnIn(frame)).toEqual(['ready 30+30', 'old 0+30', 'old 60+30']);
  expect(frame.standIns).toEqual([{ id: 'old' }]);
});

test('stand-ins do not multiply while overlapping pictures stay late', () => {
  const late = [picture('a', 0, 60), picture('b', 30, 60)];
  let frame = frameOf(picture('old', 0, 90));
  for (let step = 0; step < 5; step++) {
    frame = withStandIns({ scene: { layers: late }, surfaces: new Map() }, new Set(late), frame);
  }
  expect(drawnIn(frame)).toEqual(['old 0+60', 'old 30+60']);
});
