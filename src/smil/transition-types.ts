// The transition types of SMIL 2.1 with their subtypes. The first subtype of each is its default.

const SIDES = ['fromLeft', 'fromTop', 'fromRight', 'fromBottom'] as const;
const FADES = ['crossfade', 'fadeToColor', 'fadeFromColor'] as const;

/** Those of SMPTE 258M, in which an edge crosses two pictures that stand still. */
export const SMPTE_SUBTYPES = {
  barWipe: ['leftToRight', 'topToBottom'],
  boxWipe: [
    'topLeft',
    'topRight',
    'bottomRight',
    'bottomLeft',
    'topCenter',
    'rightCenter',
    'bottomCenter',
    'leftCenter',
  ],
  fourBoxWipe: ['cornersIn', 'cornersOut'],
  barnDoorWipe: ['vertical', 'horizontal', 'diagonalBottomLeft', 'diagonalTopLeft'],
  diagonalWipe: ['topLeft', 'topRight'],
  bowTieWipe: ['vertical', 'horizontal'],
  miscDiagonalWipe: ['doubleBarnDoor', 'doubleDiamond'],
  veeWipe: ['down', 'left', 'up', 'right'],
  barnVeeWipe: ['down', 'left', 'up', 'right'],
  zigZagWipe: ['leftToRight', 'topToBottom'],
  barnZigZagWipe: ['vertical', 'horizontal'],
  irisWipe: ['rectangle', 'diamond'],
  triangleWipe: ['up', 'right', 'down', 'left'],
  arrowHeadWipe: ['up', 'right', 'down', 'left'],
  pentagonWipe: ['up', 'down'],
  hexagonWipe: ['horizontal', 'vertical'],
  ellipseWipe: ['circle', 'horizontal', 'vertical'],
  eyeWipe: ['horizontal', 'vertical'],
  roundRectWipe: ['horizontal', 'vertical'],
  starWipe: ['fourPoint', 'fivePoint', 'sixPoint'],
  miscShapeWipe: ['heart', 'keyhole'],
  clockWipe: ['clockwiseTwelve', 'clockwiseThree', 'clockwiseSix', 'clockwiseNine'],
  pinWheelWipe: ['twoBladeVertical', 'twoBladeHorizontal', 'fourBlade'],
  singleSweepWipe: [
    'clockwiseTop',
    'clockwiseRight',
    'clockwiseBottom',
    'clockwiseLeft',
    'clockwiseTopLeft',
    'counterClockwiseBottomLeft',
    'clockwiseBottomRight',
    'counterClockwiseTopRight',
  ],
  fanWipe: ['centerTop', 'centerRight', 'top', 'right', 'bottom', 'left'],
  doubleFanWipe: ['fanOutVertical', 'fanOutHorizontal', 'fanInVertical', 'fanInHorizontal'],
  doubleSweepWipe: [
    'parallelVertical',
    'parallelDiagonal',
    'oppositeVertical',
    'oppositeHorizontal',
    'parallelDiagonalTopLeft',
    'parallelDiagonalBottomLeft',
  ],
  saloonDoorWipe: ['top', 'left', 'bottom', 'right'],
  windshieldWipe: ['right', 'up', 'vertical', 'horizontal'],
  snakeWipe: [
    'topLeftHorizontal',
    'topLeftVertical',
    'topLeftDiagonal',
    'topRightDiagonal',
    'bottomRightDiagonal',
    'bottomLeftDiagonal',
  ],
  spiralWipe: [
    'topLeftClockwise',
    'topRightClockwise',
    'bottomRightClockwise',
    'bottomLeftClockwise',
    'topLeftCounterClockwise',
    'topRightCounterClockwise',
    'bottomRightCounterClockwise',
    'bottomLeftCounterClockwise',
  ],
  parallelSnakesWipe: [
    'verticalTopSame',
    'verticalBottomSame',
    'verticalTopLeftOpposite',
    'verticalBottomLeftOpposite',
    'horizontalLeftSame',
    'horizontalRightSame',
    'horizontalTopLeftOpposite',
    'horizontalTopRightOpposite',
    'diagonalBottomLeftOpposite',
    'diagonalTopLeftOpposite',
  ],
  boxSnakesWipe: ['twoBoxTop', 'twoBoxBottom', 'twoBoxLeft', 'twoBoxRight', 'fourBoxVertical', 'fourBoxHorizontal'],
  waterfallWipe: ['verticalLeft', 'verticalRight', 'horizontalLeft', 'horizontalRight'],
} as const;

export const SUBTYPES = {
  ...SMPTE_SUBTYPES,
  pushWipe: SIDES,
  slideWipe: SIDES,
  fade: FADES,
  audioFade: ['fade', 'crossfade'],
  audioVisualFade: FADES,
  /** signageOS's own. */
  billboard: ['billboard'],
} as const;

export type SmpteType = keyof typeof SMPTE_SUBTYPES;
export type TransitionType = keyof typeof SUBTYPES;
export type Subtype<Type extends TransitionType> = (typeof SUBTYPES)[Type][number];
