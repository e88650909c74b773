// @ts-nocheck: AssemblyScript, which its own compiler checks.
// What the host may do with native kernels, in the terms of the kernel of the same name. Each
// returns false if it leaves the work undone.

/** Work of fewer multiplications is done before a native call would have begun. */
export const FEWEST_OFFERED: f64 = 4000;

export declare function nativeMultiply(
  m: usize,
  n: usize,
  k: usize,
  factor: f64,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  stride: usize,
  lowerOnly: bool,
): bool;

export declare function nativeSolveRows(
  n: usize,
  l: usize,
  stride: usize,
  rows: usize,
  b: usize,
  bStride: usize,
  isTransposed: bool,
): bool;
