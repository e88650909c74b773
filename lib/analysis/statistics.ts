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
  return shift * Math.expm1(mean(values.map((value) => Math.log1p(value / shift))));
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

export interface Line {
  readonly slope: number;
  /** Half the width of the slope's 95% confidence interval. */
  readonly margin: number;
  readonly intercept: number;
}

/** The least-squares line through three points or more. */
export function fitLine(points: readonly { x: number; y: number }[]): Line {
  const xMean = mean(points.map(({ x }) => x)), yMean = mean(points.map(({ y }) => y));
  const spread = sum(points.map(({ x }) => (x - xMean) ** 2)), freedom = points.length - 2;
  const slope = sum(points.map(({ x, y }) => (x - xMean) * (y - yMean))) / spread;
  const unexplained = sum(points.map(({ x, y }) => (y - yMean - slope * (x - xMean)) ** 2));
  const margin = student95(freedom) * Math.sqrt(unexplained / freedom / spread);
  return { slope, margin, intercept: yMean - slope * xMean };
}

/** The fit of y = factor·x^exponent, as a line through the logarithms. */
export function fitPowerLaw(points: readonly { x: number; y: number }[]): PowerLaw {
  const { slope, margin, intercept } = fitLine(
    points.map(({ x, y }) => ({ x: Math.log(x), y: Math.log(y) })),
  );
  return { exponent: slope, margin, factor: Math.exp(intercept) };
}
