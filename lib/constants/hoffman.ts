// Hoffman's constant of a linear system, by the cheapest argument that settles it.
import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { SparseSymmetric } from "../linalg/sparse_symmetric.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { type Problem, rangeOf } from "../problem/problem.ts";
import { type Row, RowGram, rowsOf } from "../verify/row_gram.ts";
import type { Steps } from "../solve/progress.ts";
import type { Auxiliary } from "./auxiliary.ts";
import { MOST_GRAM_ROWS } from "./equalities.ts";
import { RowSetSearch } from "./row_sets.ts";
import { attainedRatio, type Bounds, EVERYWHERE, slaterBounds, TIGHT } from "./slater.ts";

/** Beyond so many rows the search over their sets has no hope. */
const MOST_SEARCHED_ROWS = 64;
/** A multiplier below this share of the largest is on its way to 0. */
const IDLE = 1e-3;

const NO_INTERIOR =
  "it has too many rows to try all sets of them, and no strictly feasible point was found";

const isEquality = ({ block }: Row): boolean => block.kind === "equalities";

/** The same for two rows exactly when their entries are, after the second is multiplied by `sign`. */
function keyOf({ block, from, to }: Row, sign = 1): string {
  const { term, value, low, error } = block;
  // An entry with more digits than two doubles hold matches no other.
  if (error?.subarray(from, to).some(Boolean)) return `${sign} ${from} ${to} ${error.length}`;
  return Array.from(
    term.subarray(from, to),
    (own, k) => `${own}:${sign * value[from + k]}:${sign * (low?.[from + k] ?? 0)}`,
  ).join();
}

function withConstant(row: Row): Row {
  return { ...row, from: rangeOf(row.block, row.index, row.index)[0] };
}

/** The rows without the inequalities that mirror an earlier one, and which of them may have either sign. */
function unmirrored(
  rows: readonly Row[],
  view = (row: Row): Row => row,
): { kept: number[]; isFree: boolean[] } {
  const seen = new Map<string, number>(), isFree = rows.map(isEquality);
  const kept = [...rows.keys()].filter((i) => {
    if (isFree[i]) return true;
    const key = keyOf(view(rows[i]), -1), mirror = seen.get(key);
    if (mirror === undefined) return seen.set(keyOf(view(rows[i])), i);
    seen.delete(key);
    isFree[mirror] = true;
    return false;
  });
  return { kept, isFree };
}

/** The same system with one equality for each pair of inequalities that amount to one, and the row behind each of its own. */
function merged(variables: number, rows: readonly Row[]): { system: Problem; behind: number[][] } {
  const { kept, isFree } = unmirrored(rows, withConstant);
  const parts = (["equalities", "inequalities"] as const)
    .map((kind) => ({ kind, own: kept.filter((i) => isFree[i] === (kind === "equalities")) }))
    .filter(({ own }) => own.length > 0);
  const blocks = parts.map(({ kind, own }) => {
    const builder = new BlockBuilder(kind, own.length);
    own.forEach((i, at) => {
      const { block, from, to } = withConstant(rows[i]);
      for (let p = from; p < to; p++) builder.copy(block, p, block.term[p], at, at);
    });
    return builder.build();
  });
  return { system: { variables, blocks }, behind: parts.map(({ own }) => own) };
}

/** The left singular vector of these rows' least singular value. */
function slowestOf(gram: RowGram, set: readonly number[]): Float64Array {
  const arena = new Arena(), solver = new Eigensolver(arena, set.length);
  const vector = arena.vector(set.length);
  solver.reduce(SparseSymmetric.full(arena, set.length, (i, j) => -gram.at(set[i], set[j])));
  solver.topEigenvector(solver.topEigenvalue(), vector);
  return vector.read();
}

/** A lower bound on H. Rows are dropped from the set until its slowest residual has one sign where it must. */
function attainedWithin(gram: RowGram, set: readonly number[], isFree: readonly boolean[]): number {
  if (set.length === 0) return 0;
  const vector = slowestOf(gram, set);
  const lean = vector.reduce((sum, v, k) => sum + (isFree[set[k]] ? 0 : v * Math.abs(v)), 0);
  const fitting = set.filter((i, k) => isFree[i] || vector[k] * (lean < 0 ? -1 : 1) > 0);
  if (fitting.length < set.length) return attainedWithin(gram, fitting, isFree);
  if (gram.isAbove(set, 0)) return gram.stretchAtLeast(set, vector);
  const equalities = set.filter((i) => isEquality(gram.rows[i]));
  return equalities.length < set.length ? attainedWithin(gram, equalities, isFree) : 0;
}

/** The rows that a multiplier of the merged system leans on. */
function supportOf(Y: Multipliers, behind: number[][], rows: readonly Row[]): number[] {
  const weights = new Map(behind.flatMap((own, k) => own.map((i, at) => [i, Y[k][at][0]])));
  const largest = [...weights.values()].reduce((most, weight) => Math.max(most, weight), 0);
  return [...rows.keys()].filter((i) => isEquality(rows[i]) || weights.get(i)! > IDLE * largest);
}

/** What holds for all right sides by the rows alone. */
function byRows(gram: RowGram, solver: Auxiliary): { lower: number; upper: number } {
  const { rows } = gram, { kept, isFree } = unmirrored(rows);
  const lower = attainedWithin(gram, kept, isFree),
    upper = gram.inverseAtMost(kept, lower);
  if (upper <= lower * (1 + TIGHT) || rows.length > MOST_SEARCHED_ROWS) return { lower, upper };
  const search = new RowSetSearch(gram, rows.filter(isEquality).length, lower, () => solver.isLate);
  return { upper: Math.min(search.run(), upper), lower: search.lower };
}

/** For a system that has a solution. */
export function* hoffmanBounds(problem: Problem, solver: Auxiliary): Steps<Bounds> {
  const rows = problem.blocks.flatMap(rowsOf).filter(({ from, to }) => from < to)
    .sort((a, b) => Number(isEquality(b)) - Number(isEquality(a)));
  const gram = rows.length <= MOST_GRAM_ROWS ? new RowGram(rows) : undefined;
  const { lower, upper } = gram ? byRows(gram, solver) : { lower: 0, upper: Infinity };
  if (upper <= lower * (1 + TIGHT)) return { ...EVERYWHERE, lower, upper };

  const { system, behind } = merged(problem.variables, rows);
  let isFeasible = false;
  const found = yield* slaterBounds(system, "hoffman", solver, function* () {
    const { interior, x, proof } = yield* solver.solve(system);
    isFeasible = x !== undefined && proof === "exact";
    return interior ? x! : { status: "no-upper-bound", reason: NO_INTERIOR };
  });
  // Another right side would part the inequalities that were merged.
  const isForAll = found.rightSides === "all" && behind.flat().length === rows.length;
  if (isForAll || upper < Infinity) {
    const support = gram && found.hardest ? supportOf(found.hardest, behind, rows) : [];
    const attained = gram ? attainedWithin(gram, support, rows.map(isEquality)) : 0;
    return {
      ...EVERYWHERE,
      lower: Math.max(lower, attained, isForAll ? found.lower! : 0),
      upper: Math.min(upper, isForAll ? found.upper! : Infinity),
    };
  }
  if (found.scope === "local") return found;
  // Where rounding may have left no solution, a distance to the solutions proves nothing.
  const attained = found.scope || isFeasible ? yield* attainedRatio(system, "hoffman", solver) : 0;
  if (found.scope) return { ...found, lower: attained, rightSides: "this" };
  const least = Math.max(lower, attained);
  return least > 0 ? { ...found, lower: least, scope: "global", rightSides: "all" } : found;
}
