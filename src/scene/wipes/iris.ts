// Iris wipes: a figure grows from the centre until it covers the frame.

import type { Point } from '../types.ts';
import { CENTRE, cornersOf, cross, cut, FRAME, heading, minus, range, sidesOf, wedgeOf } from './polygon.ts';
import { faceted, flipped, transposed, turned, type Wipe } from './wipe.ts';

/** An outline, clockwise around the origin, all of which can be seen from there. Its size does not matter. */
type Figure = readonly Point[];
type Side = readonly [Point, Point];

interface ConvexRun {
  readonly first: Point;
  last: Point;
  readonly members: Side[];
}

/** A circle of this many sides strays less than a pixel from a true one on a screen of 1920×1080. */
const SIDES_OF_CIRCLE = 96;

/** The figure keeps its proportions in a frame of any shape. */
function iris(figure: Figure): Wipe {
  return (from, to, aspect) => stretchedIris(figure.map(({ x, y }) => ({ x: x / aspect, y })))(from, to, aspect);
}

/** The figure is stretched with the frame. */
function stretchedIris(figure: Figure): Wipe {
  const sides = sidesOf(figure);
  const wedgeFrom = (a: Point, b: Point) => wedgeOf(cornersOf(FRAME), CENTRE, a, b);
  const fullScale = Math.max(...sides.flatMap((side) => wedgeFrom(...side).map((point) => scaleAt(side, point))));
  const ring = faceted(
    sides.map((side) => ({ polygon: wedgeFrom(...side), progressAt: (point) => scaleAt(side, point) / fullScale })),
  );

  // The inside needs only a few pieces, and a canvas would leave a pinhole where a sliver for each side met.
  const inside = (progress: number) =>
    convexRunsOf(sides).map(({ first, last, members }) =>
      members.reduce(
        (polygon, side) => cut(polygon, (point) => progress * fullScale - scaleAt(side, point)),
        wedgeFrom(first, last),
      ),
    );
  return (from, to, aspect) => (from === 0 ? inside(to) : ring(from, to, aspect));
}

/** The scale at which a side of the figure reaches a point of the frame. */
function scaleAt([a, b]: Side, point: Point): number {
  return cross(minus(point, CENTRE), minus(b, a)) / cross(a, b);
}

/** Neighbouring sides, for as long as they make a convex piece with the origin. */
function convexRunsOf(sides: readonly Side[]): ConvexRun[] {
  const runs: ConvexRun[] = [];
  let before = { x: 0, y: 0 };
  for (const side of sides) {
    const [a, b] = side;
    const run = runs.at(-1);
    if (run && cross(minus(a, before), minus(b, a)) > 0 && cross(run.first, b) > 0) {
      run.members.push(side);
      run.last = b;
    } else {
      runs.push({ first: a, last: b, members: [side] });
    }
    before = a;
  }
  return runs;
}

/** Corners at even angles, the first one up. They take the radii in turn. */
function regular(corners: number, radii = [1]): Figure {
  return range(corners).map((index) => heading(index / corners, radii[index % radii.length]));
}

/** Part of a circle with both its ends, which are in turns from twelve. */
function arc(centre: Point, radius: number, from: number, to: number): Figure {
  const sides = Math.ceil((to - from) * SIDES_OF_CIRCLE);
  return range(sides + 1).map((index) => {
    const { x, y } = heading(from + ((to - from) * index) / sides, radius);
    return { x: centre.x + x, y: centre.y + y };
  });
}

/** Completes a figure from its right half, which runs from the top down. */
function symmetric(half: Figure): Figure {
  const offAxis = half.filter(({ x }) => x > 1e-6);
  return [...half, ...offAxis.toReversed().map(({ x, y }) => ({ x: -x, y }))];
}

const turnsOf = (radians: number) => radians / (2 * Math.PI);

const triangle = iris(regular(3));
const pentagon = iris(regular(5));
const hexagon = iris(regular(6));
const star = (points: number) => iris(regular(2 * points, [1, 0.5]));
const wideEllipse = iris(regular(SIDES_OF_CIRCLE).map(({ x, y }) => ({ x: 2 * x, y })));

const arrowHead = iris(
  symmetric([
    { x: 0, y: -1 },
    { x: 0.87, y: 0.5 },
    { x: 0, y: 0.28 },
  ]),
);

/** The circle through (0, -12), (5, 0) and (0, 12) has this radius. */
const EYE_RADIUS = 16.9;
const EYE_TURNS = turnsOf(Math.asin(12 / EYE_RADIUS));
const tallEye = iris(symmetric(arc({ x: 5 - EYE_RADIUS, y: 0 }, EYE_RADIUS, 0.25 - EYE_TURNS, 0.25 + EYE_TURNS)));

const wideRoundRect = iris(
  symmetric([...arc({ x: 1.5, y: -0.5 }, 0.5, 0, 0.25), ...arc({ x: 1.5, y: 0.5 }, 0.5, 0.25, 0.5)]),
);

/** A square on its corner, with half a disc on each of its upper sides. */
const heart = iris(symmetric([...arc({ x: 0.5, y: -0.5 }, Math.SQRT1_2, -0.125, 0.375), { x: 0, y: 1 }]));

/** The slot's side runs from the top of the disc to (1, 2), and leaves the disc at twice its own slope. */
const keyhole = iris(symmetric([...arc({ x: 0, y: -1 }, 1, 0, 0.5 - turnsOf(2 * Math.atan(1 / 4))), { x: 1, y: 2 }]));

function upAndAround(up: Wipe) {
  return { up, right: turned(up), down: flipped(up), left: transposed(up) };
}

export const IRIS_WIPES = {
  irisWipe: {
    rectangle: stretchedIris(cornersOf({ x: -1, y: -1, width: 2, height: 2 })),
    diamond: stretchedIris(regular(4)),
  },
  triangleWipe: upAndAround(triangle),
  arrowHeadWipe: upAndAround(arrowHead),
  pentagonWipe: { up: pentagon, down: flipped(pentagon) },
  hexagonWipe: { horizontal: transposed(hexagon), vertical: hexagon },
  ellipseWipe: { circle: iris(regular(SIDES_OF_CIRCLE)), horizontal: wideEllipse, vertical: transposed(wideEllipse) },
  eyeWipe: { horizontal: transposed(tallEye), vertical: tallEye },
  roundRectWipe: { horizontal: wideRoundRect, vertical: transposed(wideRoundRect) },
  starWipe: { fourPoint: star(4), fivePoint: star(5), sixPoint: star(6) },
  miscShapeWipe: { heart, keyhole },
};
