// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Short names for the two-lane operations. Addresses and strides are in bytes throughout.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

export function laneSum(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** The sums of the lanes of `a` and of `b`, side by side. */
export function laneSums(a: v128, b: v128): v128 {
  return add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

export function get(array: usize, index: usize): f64 {
  return load<f64>(array + (index << 3));
}

export function set(array: usize, index: usize, value: f64): void {
  store<f64>(array + (index << 3), value);
}

export function getIndex(array: usize, index: usize): usize {
  return load<u32>(array + (index << 2));
}
