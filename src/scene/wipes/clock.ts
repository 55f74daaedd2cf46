// Clock wipes: hands that sweep around a pivot. Directions are the hours of a clock's face.

import type { Point, Rect } from '../types.ts';
import { CENTRE, cornersOf, FRAME, heading, range, wedgeOf } from './polygon.ts';
import { flipped, halfTurned, mirrored, paired, together, transposed, turned, type Wipe } from './wipe.ts';

const TOP = { x: 0.5, y: 0 };
const TOP_LEFT = { x: 0, y: 0 };
const CENTRE_OF_TOP_HALF = { x: 0.5, y: 0.25 };
const TOP_HALF = { ...FRAME, height: 0.5 };
const LEFT_HALF = { ...FRAME, width: 0.5 };

/** Keeps each wedge convex. */
const HOURS_PER_WEDGE = 3;

/** Negative `hours` run counter-clockwise. The hand changes nothing outside `within`. */
function hand(pivot: Point, startHour: number, hours: number, within: Rect = FRAME): Wipe {
  return (from, to) => {
    const firstHour = startHour + hours * (hours > 0 ? from : to);
    const sweptHours = Math.abs(hours) * (to - from);
    const wedges = Math.ceil(sweptHours / HOURS_PER_WEDGE);
    const rayOf = (index: number) => heading((firstHour + (sweptHours * index) / wedges) / 12);
    return range(wedges).map((index) => wedgeOf(cornersOf(within), pivot, rayOf(index), rayOf(index + 1)));
  };
}

/** Two hands that start at one hour and turn in opposite directions. */
function fan(pivot: Point, startHour: number, hours: number, within?: Rect): Wipe {
  return together(hand(pivot, startHour, hours, within), hand(pivot, startHour, -hours, within));
}

const twoBlades = paired(hand(CENTRE, 12, 6), halfTurned);
const sideSweep = hand(TOP, 3, 6);
const cornerSweep = hand(TOP_LEFT, 3, 3);
const sideFan = fan(TOP, 6, 3);
const fansOut = paired(fan(CENTRE, 12, 3), flipped);
const fansIn = paired(fan(TOP, 6, 3, TOP_HALF), flipped);
const parallelSweeps = paired(hand(TOP, 3, 3), halfTurned);
const oppositeSweeps = paired(hand(TOP, 3, 6, TOP_HALF), flipped);
const diagonalSweeps = paired(hand(TOP_LEFT, 3, 1.5), halfTurned);
const saloonDoors = paired(hand(TOP_LEFT, 3, 3, LEFT_HALF), mirrored);
const wipers = paired(hand(CENTRE_OF_TOP_HALF, 6, -12, TOP_HALF), flipped);
const fanWipers = paired(fan(CENTRE_OF_TOP_HALF, 12, 6, TOP_HALF), flipped);

export const CLOCK_WIPES = {
  clockWipe: {
    clockwiseTwelve: hand(CENTRE, 12, 12),
    clockwiseThree: hand(CENTRE, 3, 12),
    clockwiseSix: hand(CENTRE, 6, 12),
    clockwiseNine: hand(CENTRE, 9, 12),
  },
  pinWheelWipe: {
    twoBladeVertical: twoBlades,
    twoBladeHorizontal: turned(twoBlades),
    fourBlade: together(...[12, 3, 6, 9].map((hour) => hand(CENTRE, hour, 3))),
  },
  singleSweepWipe: {
    clockwiseTop: sideSweep,
    clockwiseRight: turned(sideSweep),
    clockwiseBottom: halfTurned(sideSweep),
    clockwiseLeft: halfTurned(turned(sideSweep)),
    clockwiseTopLeft: cornerSweep,
    counterClockwiseBottomLeft: flipped(cornerSweep),
    clockwiseBottomRight: halfTurned(cornerSweep),
    counterClockwiseTopRight: mirrored(cornerSweep),
  },
  fanWipe: {
    centerTop: fan(CENTRE, 12, 6),
    centerRight: fan(CENTRE, 3, 6),
    top: sideFan,
    right: turned(sideFan),
    bottom: flipped(sideFan),
    left: transposed(sideFan),
  },
  doubleFanWipe: {
    fanOutVertical: fansOut,
    fanOutHorizontal: turned(fansOut),
    fanInVertical: fansIn,
    fanInHorizontal: turned(fansIn),
  },
  doubleSweepWipe: {
    parallelVertical: parallelSweeps,
    parallelDiagonal: turned(parallelSweeps),
    oppositeVertical: oppositeSweeps,
    oppositeHorizontal: flipped(turned(oppositeSweeps)),
    parallelDiagonalTopLeft: diagonalSweeps,
    parallelDiagonalBottomLeft: turned(diagonalSweeps),
  },
  saloonDoorWipe: {
    top: saloonDoors,
    left: transposed(saloonDoors),
    bottom: flipped(saloonDoors),
    right: turned(saloonDoors),
  },
  windshieldWipe: { right: wipers, up: flipped(turned(wipers)), vertical: fanWipers, horizontal: turned(fanWipers) },
};
