// Tells a leak from warm-up, from a cache that fills, and from a buffer that is emptied now and
// then.

export const MIN_SNAPSHOTS = 3;
/** A leak's late rate is at least this share of its rate in the middle. */
const STEADINESS = 0.35;
/** As a share of its growth. What falls back more often than this only wavers. */
const MAX_GIVEN_BACK = 0.5;

export interface Trend {
  readonly kind: "growing" | "levelled" | "flat";
  /** Since the warm-up if it is growing, and otherwise since the first moment. */
  readonly growth: number;
  readonly perMinute: number;
}

/** The positions at which the second and the last third begin. The first is taken for warm-up. */
export function thirdsOf(times: readonly number[]): [middle: number, late: number] {
  const last = times.length - 1;
  const nearest = (share: number, least: number, most: number) => {
    const aim = times[0]! + share * (times[last]! - times[0]!);
    const distances = times.slice(least, most + 1).map((time) => Math.abs(time - aim));
    return least + distances.indexOf(Math.min(...distances));
  };
  const middle = nearest(1 / 3, 0, last - 2);
  return [middle, nearest(2 / 3, middle + 1, last - 1)];
}

/** A leak grows in both thirds after the warm-up. Only what is never given back counts. */
export function trendOf(times: readonly number[], sizes: readonly number[], noise: number): Trend {
  const floor = sizes.map((_, i) => Math.min(...sizes.slice(i)));
  const [[middle, late], last] = [thirdsOf(times), times.length - 1];
  const growth = (from: number, to: number) => floor[to]! - floor[from]!;
  const rate = (from: number, to: number) =>
    growth(from, to) / Math.max(times[to]! - times[from]!, 1e-3);
  const [earlier, later] = [rate(middle, late), rate(late, last)];
  const isSteady = later >= STEADINESS * earlier && earlier >= STEADINESS ** 3 * later;
  const givenBack = sizes.slice(middle + 1)
    .reduce((sum, size, i) => sum + Math.max(0, sizes[middle + i]! - size), 0);
  if (
    isSteady && givenBack <= MAX_GIVEN_BACK * growth(middle, last) && growth(middle, last) >= noise
  ) {
    const perMinute = Math.round(60 * rate(middle, last));
    return { kind: "growing", growth: growth(middle, last), perMinute };
  }
  const hasLevelled = growth(0, late) >= noise && later < STEADINESS * rate(0, late);
  return { kind: hasLevelled ? "levelled" : "flat", growth: growth(0, last), perMinute: 0 };
}
