export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The largest of the values that are there. */
export function largest(values: readonly (number | undefined)[]): number | undefined {
  return values.reduce(
    (most, value) => value === undefined || most! >= value ? most : value,
    undefined,
  );
}

/** The geometric mean of the values raised by `shift`, less `shift`: it keeps tiny values from ruling. */
export function shiftedGeometricMean(values: readonly number[], shift: number): number {
  return Math.exp(mean(values.map((value) => Math.log(value + shift)))) - shift;
}

/** The t that holds 95% of Student's distribution between −t and t. */
export function student95(freedom: number): number {
  // With t = √ν·tan θ the density is proportional to cos^(ν−1) θ, whose integral has a recurrence.
  const area = (angle: number): number => {
    let total = freedom % 2 === 1 ? angle : Math.sin(angle);
    for (let k = freedom % 2 === 1 ? 2 : 3; k < freedom; k += 2) {
      total = (Math.cos(angle) ** (k - 1) * Math.sin(angle) + (k - 1) * total) / k;
    }
    return total;
  };
  let angle = 0;
  for (let step = Math.PI / 4; step > 1e-12; step /= 2) {
    if (area(angle + step) < 0.95 * area(Math.PI / 2)) angle += step;
  }
  return Math.sqrt(freedom) * Math.tan(angle);
}

export interface PowerLaw {
  readonly exponent: number;
  /** Half the width of the exponent's 95% confidence interval. */
  readonly margin: number;
  readonly factor: number;
}

/** The least-squares fit of y = factor·x^exponent to three points or more, on logarithms. */
export function fitPowerLaw(points: readonly { x: number; y: number }[]): PowerLaw {
  const xs = points.map(({ x }) => Math.log(x)), ys = points.map(({ y }) => Math.log(y));
  const xMean = mean(xs), yMean = mean(ys), freedom = points.length - 2;
  const spread = sum(xs.map((x) => (x - xMean) ** 2));
  const exponent = sum(xs.map((x, i) => (x - xMean) * (ys[i] - yMean))) / spread;
  const unexplained = sum(xs.map((x, i) => (ys[i] - yMean - exponent * (x - xMean)) ** 2));
  const margin = student95(freedom) * Math.sqrt(unexplained / freedom / spread);
  return { exponent, margin, factor: Math.exp(yMean - exponent * xMean) };
}
