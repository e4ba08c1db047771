// Robust statistics for time series. The Mann-Kendall test and the Theil-Sen slope use only ranks
// and medians over pairs of points, so a single outlier barely affects them.

export interface Point {
  readonly time: number;
  readonly value: number;
}

/** Returns the slope between every pair of points, in ascending order. */
export function pairSlopes(points: readonly Point[]): number[] {
  return points.flatMap((a, i) =>
    points.slice(i + 1).map((b) => (b.value - a.value) / Math.max(b.time - a.time, 1e-3))
  ).sort((a, b) => a - b);
}

/** Returns the median of the slopes between every pair of points. */
export function theilSenSlope(points: readonly Point[]): number {
  return points.length < 2 ? 0 : quantile(pairSlopes(points), 0.5);
}

/** Tukey's half-slopes: those between the medians of the first, middle and last third of the points. */
export function halfSlopes(points: readonly Point[]): [earlier: number, later: number] {
  const end = Math.round(points.length / 3);
  const [first, middle, last] = [points.slice(0, end), points.slice(end, -end), points.slice(-end)]
    .map((third) => ({
      time: quantile(third.map(({ time }) => time), 0.5),
      value: quantile(third.map(({ value }) => value), 0.5),
    }));
  return [theilSenSlope([first!, middle!]), theilSenSlope([middle!, last!])];
}

/** Returns a quantile of the values, interpolating linearly between the two nearest. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)]!, sorted[Math.ceil(at)]!];
  return below + (above - below) * (at - Math.floor(at));
}

/**
 * Returns the exact one-sided p-value of the Mann-Kendall test for a rising trend. This is the
 * probability that a random order of the values has at most as many inversions (pairs in which the
 * later value is lower). A tie counts as half an inversion.
 */
export function mannKendallPValue(points: readonly Point[]): number {
  const inversions = pairSlopes(points).reduce((sum, slope) => sum + (1 - Math.sign(slope)) / 2, 0);
  return inversionDistribution(points.length).slice(0, Math.ceil(inversions) + 1).reduce(
    (a, b) => a + b,
    0,
  );
}

const DISTRIBUTIONS: number[][] = [[1]];

/**
 * Returns the probability of each number of inversions in a random permutation of `count` values.
 */
function inversionDistribution(count: number): readonly number[] {
  for (let n = DISTRIBUTIONS.length; n <= count; n++) {
    // The nth value adds from 0 to n - 1 inversions, each with equal probability.
    const before = DISTRIBUTIONS[n - 1]!;
    const chances = new Array<number>(before.length + n - 1).fill(0);
    before.forEach((chance, inversions) => {
      for (let added = 0; added < n; added++) chances[inversions + added]! += chance / n;
    });
    DISTRIBUTIONS.push(chances);
  }
  return DISTRIBUTIONS[count]!;
}

/** Pearson's correlation, or 0 if either series is constant. */
export function correlation(xs: readonly number[], ys: readonly number[]): number {
  const centred = (values: readonly number[]) => {
    const mean = values.reduce((a, b) => a + b, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i]!, 0);
  const [a, b] = [centred(xs), centred(ys)];
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}
