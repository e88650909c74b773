// Arithmetic on single double-double numbers (Dekker, 1971). The kernels do it on vectors.

/** The sum of its two parts, of which the second is below the first's last bit. */
export type Precise = readonly [high: number, low: number];

function normalized(large: number, small: number): Precise {
  const high = large + small;
  return [high, small - (high - large)];
}

function leadingHalf(a: number): number {
  const spread = 134_217_729 * a;
  return spread - (spread - a);
}

export function negated([high, low]: Precise): Precise {
  return [-high, -low];
}

export function plus([a, aLow]: Precise, [b, bLow]: Precise): Precise {
  const sum = a + b, added = sum - a;
  return normalized(sum, a - (sum - added) + (b - added) + (aLow + bLow));
}

export function times([a, aLow]: Precise, [b, bLow]: Precise): Precise {
  const product = a * b, a1 = leadingHalf(a), a2 = a - a1, b1 = leadingHalf(b), b2 = b - b1;
  const lost = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
  return normalized(product, lost + (a * bLow + aLow * b));
}

export function over(a: Precise, b: Precise): Precise {
  const guess = a[0] / b[0];
  return normalized(guess, plus(a, times([-guess, 0], b))[0] / b[0]);
}

/** NaN unless the number is positive. */
export function rootOf(a: Precise): Precise {
  const guess = Math.sqrt(a[0]);
  return normalized(guess, plus(a, times([-guess, 0], [guess, 0]))[0] / (2 * guess));
}
