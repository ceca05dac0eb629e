// Root finding and integration for functions of time that only rise, or only fall.
type OfTime = (years: number) => number;

const RELATIVE_WIDTH = 1e-13;
/** What has not happened after this many years never does. */
const NEVER = 1e15;

/**
 * The first time at which a rising function reaches a target: Infinity if it never does, and NaN if
 * it stops being defined before then. It may have steps and flat stretches.
 */
export function firstReaching(rising: OfTime, target: number): number {
  if (!(target > 0)) return target === 0 ? 0 : NaN;
  let low = 0;
  let under = rising(0) - target;
  if (!(under < 0)) return under >= 0 ? 0 : NaN;
  let high = 4;
  let over = rising(high) - target;
  while (over < 0) {
    if (high > NEVER) return Infinity;
    low = high;
    under = over;
    high *= high < 256 ? 4 : high;
    over = rising(high) - target;
  }
  // False position with Anderson and Björck's damping, halving whenever that stalls.
  let side = 0;
  let earlierWidth = high - low;
  for (let step = 1; high - low > RELATIVE_WIDTH * high && high > 1e-200; step++) {
    const width = high - low;
    const stalled = step % 4 === 0 && width > earlierWidth / 2;
    if (step % 4 === 0) earlierWidth = width;
    const share = stalled || !(over < Infinity) ? 0.5 : under / (under - over);
    const margin = (RELATIVE_WIDTH * high) / 2;
    const time = Math.min(Math.max(low + share * width, low + margin), high - margin);
    const gap = rising(time) - target;
    if (gap < 0) {
      if (side < 0) over *= damping(gap, under);
      low = time;
      under = gap;
      side = -1;
    } else {
      if (side > 0) under *= damping(gap, over);
      high = time;
      over = gap;
      side = 1;
    }
  }
  return over >= 0 ? high : NaN;
}

function damping(gap: number, gapBefore: number): number {
  const factor = 1 - gap / gapBefore;
  return factor > 0.01 ? factor : 0.5;
}

// The 15-point Kronrod rule on [-1, 1], outermost first, and the 7-point Gauss rule within it.
const POINTS = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945,
  0.5860872354676911, 0.4058451513773972, 0.2077849550078985, 0,
];
const KRONROD = [
  0.02293532201052922, 0.06309209262997856, 0.1047900103222502, 0.1406532597155259,
  0.1690047266392679, 0.1903505780647854, 0.2044329400752989, 0.2094821410847278,
];
const GAUSS = [
  0, 0.1294849661688697, 0, 0.2797053914892767, 0, 0.3818300505051189, 0, 0.4179591836734694,
];

/** In years, for each piece. */
const TOLERANCE = 1e-11;
const MOST_HALVINGS = 40;
const MOST_PIECES = 100_000;

/**
 * The integral from 0 of a function that falls from at most 1. `nextBreak` gives its first kink or
 * step after a time, and no rule is laid across one.
 */
export function areaUnder(falling: OfTime, nextBreak: OfTime, until: number): number {
  if (!(until >= 0 && until < Infinity)) return NaN;
  let pieces = 0;

  function piece(from: number, to: number, halvings: number): number {
    if (++pieces > MOST_PIECES) return NaN;
    const half = (to - from) / 2;
    const middle = from + half;
    let [kronrod, gauss, first, second] = [0, 0, 0, 0];
    for (let index = 0; index < POINTS.length; index++) {
      const offset = half * POINTS[index];
      const left = falling(middle - offset);
      const pair = offset === 0 ? left : left + falling(middle + offset);
      kronrod += KRONROD[index] * pair;
      gauss += GAUSS[index] * pair;
      if (index === 0) first = left;
      if (index === 1) second = left;
    }
    // Both rules miss a plunge that is over before their first point.
    const plunge = falling(from) - first;
    const missed = plunge > first - second ? plunge * (1 - POINTS[0]) : 0;
    const error = half * (Math.abs(kronrod - gauss) + missed);
    if (!(error > TOLERANCE * Math.max(1, half * kronrod)) || halvings === MOST_HALVINGS)
      return half * kronrod;
    return piece(from, middle, halvings + 1) + piece(middle, to, halvings + 1);
  }

  let area = 0;
  for (let from = 0; from < until && area === area;) {
    const next = nextBreak(from);
    const to = next > from ? Math.min(next, until) : until;
    area += piece(from, to, 0);
    from = to;
  }
  return area;
}
