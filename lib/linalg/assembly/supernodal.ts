// @ts-nocheck: AssemblyScript, which its own compiler checks.
// K = L·S·Lᵀ with S = ±I, front by front. `table` describes each front in six words: its first
// column, its width, its height, the address of its rows' numbers, that of its panel, and the
// panel's stride, whose last bit is set where S is −I.
import { cholesky, solveLower, solveLowerTransposed, solveRows } from "./cholesky.ts";
import { get, getIndex, set } from "./lanes.ts";
import { multiply } from "./multiply.ts";
import { addScaled, copyScaled, dot } from "./vector.ts";

const RECORD: usize = 24;
/** An update is formed this many columns at a time. Fronts up to NARROW wide need no product. */
const CHUNK: usize = 128, NARROW: usize = 4;

function firstOf(front: usize): usize {
  return getIndex(front, 0);
}

function widthOf(front: usize): usize {
  return getIndex(front, 1);
}

function heightOf(front: usize): usize {
  return getIndex(front, 2);
}

function rowsOf(front: usize): usize {
  return getIndex(front, 3);
}

function panelOf(front: usize): usize {
  return getIndex(front, 4);
}

function strideOf(front: usize): usize {
  return getIndex(front, 5) & ~1;
}

function signOf(front: usize): f64 {
  return getIndex(front, 5) & 1 ? -1 : 1;
}

/** Where a row stands in a front, which has it at `low` or later. */
function findRow(front: usize, row: usize, low: usize): usize {
  if (row - firstOf(front) < widthOf(front)) return row - firstOf(front);
  const rows = rowsOf(front);
  if (getIndex(rows, low) == row) return low;
  for (let high = heightOf(front) - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (getIndex(rows, middle) < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The address of entry (i, j) of the matrix, for j ≤ i. */
export function frontEntry(table: usize, frontOf: usize, i: usize, j: usize): usize {
  const front = table + getIndex(frontOf, j) * RECORD;
  return panelOf(front) + findRow(front, i, 0) * strideOf(front) + ((j - firstOf(front)) << 3);
}

/**
 * Adds values, `step` bytes apart, to the entries of the k-th node with each up to itself. A node's
 * table has, for each node, where that one's row in this one's front would have column 0.
 */
export function addElementRow(
  k: usize,
  places: usize,
  tables: usize,
  values: usize,
  step: usize,
  mass: usize,
): void {
  const own = getIndex(places, k), table = getIndex(tables, k);
  set(mass, own, get(mass, own) + abs(load<f64>(values + k * step)));
  for (let q: usize = 0; q <= k; q++, values += step) {
    const other = getIndex(places, q);
    const at = other < own
      ? getIndex(getIndex(tables, q), k) + (other << 3)
      : getIndex(table, q) + (own << 3);
    store<f64>(at, load<f64>(at) + load<f64>(values));
  }
}

/** The same as `update`, from one column to another. Sparse factors consist mostly of these. */
function updateColumn(front: usize, from: usize, target: usize): void {
  const height = heightOf(front), rows = rowsOf(front), panel = panelOf(front);
  const theirs = rowsOf(target), out = panelOf(target), pivot = signOf(front) * get(panel, from);
  for (let r = from, at: usize = 0; r < height; r++, at++) {
    const row = getIndex(rows, r);
    while (getIndex(theirs, at) != row) at++;
    set(out, at, get(out, at) - pivot * get(panel, r));
  }
}

/** Takes the products of a front's rows from `from` on with those up to `to` off the target. */
function update(front: usize, from: usize, to: usize, target: usize, work: usize): void {
  const width = widthOf(front), height = heightOf(front), rows = rowsOf(front);
  const panel = panelOf(front), stride = strideOf(front), sign = signOf(front);
  const first = firstOf(target), count = to - from, wide = width > NARROW && count > 2;
  if (wide) {
    const own = panel + from * stride;
    memory.fill(work, 0, ((height - from) * count) << 3);
    multiply(
      height - from,
      count,
      width,
      1,
      own,
      stride,
      8,
      own,
      8,
      stride,
      work,
      count << 3,
      true,
    );
  }
  for (let r = from, at: usize = 0; r < height; r++, at++, work += count << 3) {
    at = findRow(target, getIndex(rows, r), at);
    const out = panelOf(target) + at * strideOf(target) - (first << 3), own = panel + r * stride;
    const end = min(r + 1, to);
    if (width == 1) {
      const factor = sign * get(own, 0);
      for (let c = from; c < end; c++) {
        const column = getIndex(rows, c);
        set(out, column, get(out, column) - factor * get(panel, c));
      }
      continue;
    }
    for (let c = from; c < end; c++) {
      const product = wide ? get(work, c - from) : dot(width, own, panel + c * stride);
      const column = getIndex(rows, c);
      set(out, column, get(out, column) - sign * product);
    }
  }
}

/**
 * Factors in place. Each pivot grows by `share` of its `mass`, to which fronts of the other sign
 * add. `work` holds 128 doubles for each row of the tallest front that updates another.
 */
export function factorFronts(
  count: usize,
  table: usize,
  frontOf: usize,
  mass: usize,
  share: f64,
  work: usize,
): void {
  for (let front = table; front < table + count * RECORD; front += RECORD) {
    const width = widthOf(front), height = heightOf(front), rows = rowsOf(front);
    const panel = panelOf(front), stride = strideOf(front), floors = mass + (firstOf(front) << 3);
    for (let r: usize = 0; signOf(front) < 0 && r < height; r++) {
      copyScaled(min(r + 1, width), -1, panel + r * stride, panel + r * stride);
    }
    for (let i: usize = 0; i < width; i++) {
      set(floors, i, get(floors, i) > 0 ? share * get(floors, i) : 1e-8);
    }
    cholesky(width, panel, stride, floors);
    if (width == 1) copyScaled(height - 1, 1 / get(panel, 0), panel + 8, panel + 8);
    else solveRows(width, panel, stride, height - width, panel + width * stride, stride);
    for (let from = width, to = width; from < height; from = to) {
      const target = table + getIndex(frontOf, getIndex(rows, from)) * RECORD;
      const end = firstOf(target) + widthOf(target), last = min(from + CHUNK, height);
      for (; to < last && getIndex(rows, to) < end; to++) {
        if (signOf(target) == signOf(front)) continue;
        const row = getIndex(rows, to), own = panel + to * stride;
        set(mass, row, get(mass, row) + dot(width, own, own));
      }
      const isThin = width == 1 && widthOf(target) == 1 && heightOf(target) < 8 * (height - from);
      if (isThin) updateColumn(front, from, target);
      else update(front, from, to, target, work);
    }
  }
}

/** x = K⁻¹·x, in the order of the factor. */
export function solveFronts(count: usize, table: usize, x: usize): void {
  const end = table + count * RECORD;
  for (let front = table; front < end; front += RECORD) {
    const width = widthOf(front), rows = rowsOf(front), panel = panelOf(front);
    const stride = strideOf(front), own = x + (firstOf(front) << 3);
    solveLower(width, panel, stride, own);
    for (let r = width; r < heightOf(front); r++) {
      const row = getIndex(rows, r);
      const product = width == 1
        ? get(panel, r) * get(own, 0)
        : dot(width, panel + r * stride, own);
      set(x, row, get(x, row) - product);
    }
    if (signOf(front) < 0) copyScaled(width, -1, own, own);
  }
  for (let front = end; front > table;) {
    front -= RECORD;
    const width = widthOf(front), rows = rowsOf(front), panel = panelOf(front);
    const stride = strideOf(front), own = x + (firstOf(front) << 3);
    for (let r = width; r < heightOf(front); r++) {
      const entry = get(x, getIndex(rows, r));
      if (width == 1) set(own, 0, get(own, 0) - entry * get(panel, r));
      else addScaled(width, -entry, panel + r * stride, own);
    }
    solveLowerTransposed(width, panel, stride, own);
  }
}
