export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b), middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** The largest of the values that are there. */
export function largest(values: readonly (number | undefined)[]): number | undefined {
  return values.reduce(
    (most, value) => value === undefined || most! >= value ? most : value,
    undefined,
  );
}

export interface PowerLaw {
  readonly exponent: number;
  readonly factor: number;
}

/** The least-squares fit of y = factor·x^exponent, on logarithms. */
export function fitPowerLaw(points: readonly { x: number; y: number }[]): PowerLaw {
  const xs = points.map(({ x }) => Math.log(x)), ys = points.map(({ y }) => Math.log(y));
  const xMean = mean(xs), yMean = mean(ys);
  const spread = sum(xs.map((x) => (x - xMean) * (x - xMean)));
  const exponent = sum(xs.map((x, i) => (x - xMean) * (ys[i] - yMean))) / spread;
  return { exponent, factor: Math.exp(yMean - exponent * xMean) };
}
