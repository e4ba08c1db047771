// The Mann-Kendall test and the Theil-Sen slope. Both look only at pairs of points, so neither a
// spike nor a dip can sway them.

export interface Point {
  readonly time: number;
  readonly value: number;
}

/** The slope between each two points, in rising order. */
export function pairSlopes(points: readonly Point[]): number[] {
  return points.flatMap((a, i) =>
    points.slice(i + 1).map((b) => (b.value - a.value) / Math.max(b.time - a.time, 1e-3))
  ).sort((a, b) => a - b);
}

/** The Theil-Sen slope: the median of the slopes between each two points. */
export function slopeOf(points: readonly Point[]): number {
  return points.length < 2 ? 0 : quantile(pairSlopes(points), 0.5);
}

/** Tukey's half-slopes: those between the medians of the first, middle and last third of the points. */
export function halfSlopes(points: readonly Point[]): [earlier: number, later: number] {
  const end = Math.round(points.length / 3);
  const [first, middle, last] = [points.slice(0, end), points.slice(end, -end), points.slice(-end)]
    .map((third) => ({
      time: median(third.map(({ time }) => time)),
      value: median(third.map(({ value }) => value)),
    }));
  return [slopeOf([first!, middle!]), slopeOf([middle!, last!])];
}

function median(values: readonly number[]): number {
  return quantile(values.toSorted((a, b) => a - b), 0.5);
}

/** Of numbers in rising order, interpolating between the two nearest. */
export function quantile(sorted: readonly number[], share: number): number {
  const at = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)]!, sorted[Math.ceil(at)]!];
  return below + (above - below) * (at - Math.floor(at));
}

/**
 * The one-sided Mann-Kendall test: the chance that as many values in a random order would have so
 * few pairs that fall. A pair of equal values counts as half a fall.
 */
export function chanceOfRise(points: readonly Point[]): number {
  const falls = pairSlopes(points).reduce((sum, slope) => sum + (1 - Math.sign(slope)) / 2, 0);
  return chancesOfFalls(points.length).slice(0, Math.ceil(falls) + 1).reduce((a, b) => a + b, 0);
}

const CHANCES: number[][] = [[1]];

/** For each number of falling pairs, its exact chance among the orders of `count` values. */
function chancesOfFalls(count: number): readonly number[] {
  for (let n = CHANCES.length; n <= count; n++) {
    // The nth value adds from 0 to n - 1 falling pairs, each as likely as the others.
    const before = CHANCES[n - 1]!;
    const chances = new Array<number>(before.length + n - 1).fill(0);
    before.forEach((chance, falls) => {
      for (let added = 0; added < n; added++) chances[falls + added]! += chance / n;
    });
    CHANCES.push(chances);
  }
  return CHANCES[count]!;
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
