// The units in which a problem's entries are nearest to 1. They follow any rescaling of its rows,
// variables, B or objective, so what is measured in them does not depend on the user's units.
import { exponentOf, powerOfTwo, roughLog2 } from "./binary.ts";
import { sizeOfEntry } from "./exact_entries.ts";
import { objectiveRow, withoutConstant } from "./objective.ts";
import { type Block, CONSTANT, type Problem, totalSize } from "./problem.ts";

/** Powers of two. Entry (i, j) of term t becomes rows[i]·rows[j]·terms[t] times itself. */
export interface NaturalScales {
  readonly rows: readonly Float64Array[];
  /** For B, and then for each variable. */
  readonly terms: Float64Array;
  /** The objective is one more scalar row, and this is its entry of `rows`. */
  readonly objective: number;
}

/** Entries by the three exponents that scale each. */
interface Entries {
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly term: Int32Array;
  readonly log: Float64Array;
}

const FITS = 3, MOST_STEPS = 60, SWEEPS = 8, LARGEST_EXPONENT = 250;
/** Entries more than this many bits below their fit lose weight, since dust says nothing of units. */
const DUST = 4;

function entriesOf(blocks: readonly Block[], firstRow: number): Entries {
  const count = blocks.reduce((sum, { value }) => sum + value.length, 0);
  const row = new Int32Array(count), column = row.slice(), term = row.slice();
  const log = new Float64Array(count);
  let next = 0;
  for (const block of blocks) {
    for (let p = 0; p < block.value.length; p++) {
      if (block.value[p] === 0 && !block.error?.[p]) continue;
      row[next] = firstRow + block.row[p];
      column[next] = firstRow + block.column[p];
      term[next] = block.term[p];
      log[next++] = block.value[p] ? roughLog2(sizeOfEntry(block, p)) : exponentOf(block.exact!(p));
    }
    firstRow += block.size;
  }
  return { row, column, term, log: log.subarray(0, next) };
}

/**
 * The entries as a definite matrix would bear them: those off the diagonal of a row count together.
 * If each alone were fitted to 1, the units would drift exponentially along a chain of coupled rows.
 */
function crowded(entries: Entries, rows: number): Entries {
  const { row, column, log } = entries, counts = new Float64Array(rows);
  for (let p = 0; p < log.length; p++) {
    if (row[p] === column[p] || (row[p] === row[p - 1] && column[p] === column[p - 1])) continue;
    counts[row[p]]++;
    counts[column[p]]++;
  }
  const bits = counts.map((count) => count && roughLog2(count) / 2);
  const raised = log.slice();
  for (let p = 0; p < log.length; p++) {
    if (row[p] !== column[p]) raised[p] = log[p] + bits[row[p]] + bits[column[p]];
  }
  return { ...entries, log: raised };
}

/** Curtis and Reid's least-squares fit of the logarithms, by conjugate gradients from `exponents`. */
function fit(
  { row, column, term, log }: Entries,
  weights: Float64Array,
  exponents: Float64Array,
): void {
  const n = exponents.length, diagonal = new Float64Array(n), residual = new Float64Array(n);
  const direction = new Float64Array(n), effect = new Float64Array(n);
  const normal = (x: Float64Array, offset: number, out: Float64Array): void => {
    out.fill(0);
    for (let p = 0; p < log.length; p++) {
      const miss = weights[p] * (x[row[p]] + x[column[p]] + x[term[p]] + offset * log[p]);
      out[row[p]] += miss;
      out[column[p]] += miss;
      out[term[p]] += miss;
    }
  };
  for (let p = 0; p < log.length; p++) {
    diagonal[row[p]] += 2 * weights[p];
    diagonal[column[p]] += 2 * weights[p];
    diagonal[term[p]] += weights[p];
  }
  normal(exponents, 1, residual);
  for (let step = 0, before = Infinity; step < MOST_STEPS; step++) {
    let size = 0, worst = 0, curvature = 0;
    for (let i = 0; i < n; i++) {
      const change = residual[i] / (diagonal[i] || 1);
      size += change * residual[i];
      worst = Math.max(worst, Math.abs(change));
    }
    if (worst < 0.01) return;
    for (let i = 0; i < n; i++) {
      direction[i] = size / before * direction[i] - residual[i] / (diagonal[i] || 1);
    }
    normal(direction, 0, effect);
    for (let i = 0; i < n; i++) curvature += direction[i] * effect[i];
    if (!(curvature > 0)) return;
    for (let i = 0; i < n; i++) {
      exponents[i] += size / curvature * direction[i];
      residual[i] += size / curvature * effect[i];
    }
    before = size;
  }
}

/** Ruiz's iteration, which brings the largest entry of each row and term to 1. */
function levelLargest(
  { row, column, term, log }: Entries,
  exponents: Float64Array,
  terms: number,
): void {
  const largest = new Float64Array(exponents.length);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    largest.fill(-Infinity);
    for (let p = 0; p < log.length; p++) {
      const size = log[p] + exponents[row[p]] + exponents[column[p]] + exponents[term[p]];
      if (size > largest[row[p]]) largest[row[p]] = size;
      if (size > largest[column[p]]) largest[column[p]] = size;
      if (size > largest[term[p]]) largest[term[p]] = size;
    }
    for (let i = 0; i < exponents.length; i++) {
      if (largest[i] > -Infinity) exponents[i] -= largest[i] / (i < terms ? 2 : 4);
    }
  }
}

/** The scales as whole exponents of two, however large. With `byEntry`, each entry is fitted to 1 by itself. */
export function naturalExponents(problem: Problem, byEntry = false): NaturalScales {
  const terms = problem.variables + 1, { objective } = problem;
  const blocks = [
    ...problem.blocks,
    ...objective ? [objectiveRow(withoutConstant(objective))] : [],
  ];
  const entries = entriesOf(blocks, terms),
    exponents = new Float64Array(terms + totalSize(problem) + 1);
  const fitted = byEntry ? entries : crowded(entries, exponents.length),
    { row, column, term, log } = fitted;
  const weights = new Float64Array(log.length).fill(1);
  for (let round = 0; round < FITS; round++) {
    fit(fitted, weights, exponents);
    for (let p = 0; p < log.length; p++) {
      const below = -(log[p] + exponents[row[p]] + exponents[column[p]] + exponents[term[p]]);
      weights[p] = below > DUST ? DUST * DUST / (below * below) : 1;
    }
  }
  levelLargest(entries, exponents, terms);
  const whole = exponents.map(Math.round);
  let next = terms;
  const rows = problem.blocks.map(({ size }) => whole.subarray(next, next += size));
  return { rows, terms: whole.subarray(0, terms), objective: whole[next] };
}

function compute(problem: Problem, byEntry = false): NaturalScales {
  const { rows, terms, objective } = naturalExponents(problem, byEntry);
  const scale = (exponent: number): number =>
    powerOfTwo(Math.min(Math.max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT));
  return {
    rows: rows.map((own) => own.map(scale)),
    terms: terms.map(scale),
    objective: scale(objective),
  };
}

const computed = new WeakMap<Problem, NaturalScales>();

/** The scales are kept with the problem, so it must not change afterwards. */
export function naturalScales(problem: Problem): NaturalScales {
  if (!computed.has(problem)) computed.set(problem, compute(problem));
  return computed.get(problem)!;
}

/** The scales from which a problem is posed for a first-order method. Its counts depend on every bit of them. */
export function scalesByEntry(problem: Problem): NaturalScales {
  return compute(problem, true);
}

/** The size of each variable that the data suggest. */
export function variableSizes(problem: Problem): Float64Array {
  const { terms } = naturalScales(problem);
  return terms.subarray(1).map((scale) => scale / terms[CONSTANT]);
}

/** The size of each row, or diagonal entry, that the data suggest. */
export function rowSizes(
  problem: Problem,
  { rows, terms }: NaturalScales = naturalScales(problem),
): Float64Array[] {
  return rows.map((own) => own.map((scale) => 1 / (scale * scale * terms[CONSTANT])));
}

/** The size of the objective that the data suggest. */
export function objectiveSize(problem: Problem): number {
  const { objective, terms } = naturalScales(problem);
  return 1 / (objective * objective * terms[CONSTANT]);
}

/** The largest entry of x, in the sizes that the data suggest. */
export function naturalLength(problem: Problem, x: ArrayLike<number>): number {
  return variableSizes(problem).reduce((most, size, i) => Math.max(most, Math.abs(x[i]) / size), 0);
}
