// The six errors of the DIMACS challenge (Mittelmann, 2003), in their usual order. Its X, y, Z, b
// and C are our Y, x, S, c and B, up to signs.
import { type BlockValues, placeOf, valueCount } from "../problem/block_values.ts";
import { InputError } from "../problem/input_error.ts";
import { innerOfRows, type Multipliers } from "../problem/multipliers.ts";
import { costsToMinimize, objectiveOf, senseSign } from "../problem/objective.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import { headOf } from "./arrow.ts";
import { CarefulSum } from "./careful_sum.ts";
import { factors } from "./cholesky.ts";
import { type Enclosed, provedNegative } from "./enclosure.ts";
import { extremeEigenvalue } from "./extreme_eigenvalue.ts";
import { objectiveSum, objectiveValue } from "./objective_value.ts";
import { residual } from "./residual.ts";
import { isLargeAndSparse } from "./sparse_cholesky.ts";
import { topEigenvalue } from "./top_eigenvalue.ts";

/** What an optimiser returns. */
export interface DimacsPoint {
  readonly x: ArrayLike<number>;
  /** Y as factors, or else in full. */
  readonly dual?: Multipliers;
  readonly dualMatrix?: BlockValues;
  /** B − 𝒜x by default. */
  readonly slack?: BlockValues;
}

export interface Dimacs {
  /** Those that need Y are missing without it. The last two have a sign. */
  readonly errors: readonly (number | undefined)[];
  /** The largest size among them, if all are there. */
  readonly worst?: number;
  /** In the problem's own sense, and with its constant. */
  readonly objective: number;
  readonly dualValue?: number;
}

type Entries = (row: number, column: number) => number;

/** 1 + the largest entry of B, against which the errors of x are measured. */
export function constantScale({ blocks }: Problem): number {
  return 1 + blocks.reduce(
    (most, { term, value }) =>
      value.reduce((own, v, p) => term[p] === CONSTANT ? Math.max(own, Math.abs(v)) : own, most),
    0,
  );
}

/** How far values are outside their block's cone: less the least eigenvalue, or 0. */
function outside(block: Block, values: Float64Array): number {
  const { kind, size } = block;
  if (kind === "equalities") return 0;
  if (kind === "inequalities") return values.reduce((most, value) => Math.max(most, -value), 0);
  const square = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    square.set(values.subarray(placeOf(block, i, 0), placeOf(block, i + 1, 0)), i * size);
  }
  return factors(size, square) ? 0 : Math.max(0, extremeEigenvalue(size, values, -1));
}

function checkShapes(
  { variables, blocks }: Problem,
  { x, dual, dualMatrix, slack }: DimacsPoint,
): void {
  if (x.length !== variables) {
    throw new InputError(`the point has ${x.length} entries, not ${variables}`);
  }
  for (const [name, parts] of Object.entries({ dual, dualMatrix, slack })) {
    if (!parts) continue;
    if (parts.length !== blocks.length) {
      throw new InputError(`${name} has ${parts.length} blocks, not ${blocks.length}`);
    }
    blocks.forEach((block, k) => {
      const wanted = name === "dual" ? block.size : valueCount(block);
      if (parts[k]?.length !== wanted) {
        throw new InputError(`${name}[${k}] has a length of ${parts[k]?.length}, not ${wanted}`);
      }
      if (name === "dual" && dual![k].some((row) => typeof row?.every !== "function")) {
        throw new InputError(
          `dual[${k}] must be a list of rows, each an array; for Y entry by entry, give dualMatrix`,
        );
      }
    });
  }
}

/** A block's Y, entry by entry, and what tells how far it is outside its cone. */
function dualOf(
  block: Block,
  k: number,
  { dual, dualMatrix }: DimacsPoint,
): [Entries, () => number] {
  if (!dualMatrix && block.kind === "matrix") {
    const rows = dual![k], finite = rows.every((own) => own.every(Number.isFinite));
    return [(i, j) => innerOfRows(rows[i], rows[j]), () => finite ? 0 : NaN];
  }
  const values = Float64Array.from(dualMatrix?.[k] ?? dual![k].map((own) => own[0]));
  return [
    (i, j) => values[placeOf(block, i, j)],
    () => values.every(Number.isFinite) ? outside(block, values) : NaN,
  ];
}

interface Slack {
  /** The Frobenius norm of 𝒜x + S − B. */
  readonly miss: number;
  readonly outside: number;
  /** Adds ⟨S, Y⟩ to a sum. */
  pair(Y: Entries, sum: CarefulSum): void;
}

/** B − 𝒜x in a block that is not held in full. An arrow's eigenvalue is as close as a full block's. */
function sparseSlack({ size }: Block, entries: Enclosed[], isArrow: boolean): Slack {
  const finite = entries.every(({ value }) => Number.isFinite(value));
  const top = finite && !provedNegative(size, entries) ? topEigenvalue(size, entries) : undefined;
  return {
    miss: 0,
    outside: top ? Math.max(0, top.value + (isArrow ? 0 : top.error)) : finite ? 0 : NaN,
    pair(Y, sum) {
      for (const { row, column, value } of entries) {
        sum.add(row === column ? -value : -2 * value, Y(row, column));
      }
    },
  };
}

/** An equality has no slack, whatever is given. */
function slackOf(block: Block, x: ArrayLike<number>, given?: ArrayLike<number>): Slack {
  const entries = residual(block, x), isFree = block.kind !== "equalities";
  if (!given && block.kind === "matrix") {
    const isArrow = headOf(block.size, entries) !== undefined;
    if (isArrow || isLargeAndSparse(block.size, entries.length)) {
      return sparseSlack(block, entries, isArrow);
    }
  }
  const S = new Float64Array(valueCount(block));
  if (given && isFree) S.set(given);
  const misses = S.slice();
  for (const { row, column, value, low } of entries) {
    const at = placeOf(block, row, column);
    if (!given && isFree) S[at] = -value;
    else misses[at] = S[at] + value + low!;
  }
  return {
    miss: Math.sqrt(pairingOf(block, misses, (i, j) => misses[placeOf(block, i, j)]).value),
    outside: S.every(Number.isFinite) ? outside(block, S) : NaN,
    pair: (Y, sum) => void pairingOf(block, S, Y, sum),
  };
}

function pairingOf(block: Block, S: Float64Array, Y: Entries, sum = new CarefulSum()): CarefulSum {
  for (let i = 0, at = 0; i < block.size; i++) {
    for (let j = block.kind === "matrix" ? 0 : i; j <= i; j++, at++) {
      if (S[at] !== 0) sum.add(i === j ? S[at] : 2 * S[at], Y(i, j));
    }
  }
  return sum;
}

/** Adds ⟨B, Y⟩ and each ⟨Aᵢ, Y⟩ to the sum of its term. */
function addTerms({ term, row, column, value }: Block, Y: Entries, sums: CarefulSum[]): void {
  for (let p = 0, entry = 0; p < value.length; p++) {
    const i = row[p], j = column[p];
    if (p === 0 || i !== row[p - 1] || j !== column[p - 1]) entry = (i === j ? 1 : 2) * Y(i, j);
    sums[term[p]].add(value[p], entry);
  }
}

/** The first and the fifth error, which take one pass over the data, with what the others are divided by. */
function linearErrors(
  problem: Problem,
  x: ArrayLike<number>,
  duals: readonly Entries[],
): Record<"first" | "fifth" | "dual" | "byCosts" | "byValues", number> {
  const objective = objectiveOf(problem), costs = costsToMinimize(objective);
  const sums = Array.from({ length: problem.variables + 1 }, () => new CarefulSum());
  duals.forEach((Y, k) => addTerms(problem.blocks[k], Y, sums));
  costs.forEach((cost, i) => sums[i + 1].add(cost, 1));
  const primal = senseSign(objective) * objectiveSum(objective, x, 0).value,
    dual = -sums[CONSTANT].value;
  const byCosts = 1 + costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0),
    byValues = 1 + Math.abs(primal) + Math.abs(dual);
  const first = Math.sqrt(sums.slice(1).reduce((sum, { value }) => sum + value * value, 0)) /
    byCosts;
  return { first, fifth: (primal - dual) / byValues, dual, byCosts, byValues };
}

/** For an answer with a dual point: a lower bound on its worst error that takes no eigenvalue. */
export function leastDimacsError(problem: Problem, given: DimacsPoint): number {
  checkShapes(problem, given);
  const duals = problem.blocks.map((block, k) => dualOf(block, k, given)[0]);
  const { first, fifth } = linearErrors(problem, given.x, duals);
  return Math.max(first, Math.abs(fifth));
}

/** The errors of an answer, from the original data. One that is not a number is Infinity. */
export function dimacsErrors(problem: Problem, answer: DimacsPoint): Dimacs {
  checkShapes(problem, answer);
  const objective = objectiveOf(problem), { x } = answer, duals: Entries[] = [];
  const hasDual = Boolean(answer.dual ?? answer.dualMatrix), product = new CarefulSum();
  let slackMiss = 0, slackOutside = 0, dualOutside = 0;
  problem.blocks.forEach((block, k) => {
    const slack = slackOf(block, x, answer.slack?.[k]);
    slackMiss += slack.miss; // The challenge's norm is the sum of the blocks' norms.
    slackOutside = Math.max(slackOutside, slack.outside);
    if (!hasDual) return;
    const [Y, howFarOut] = dualOf(block, k, answer);
    dualOutside = Math.max(dualOutside, howFarOut());
    slack.pair(Y, product);
    duals.push(Y);
  });
  const { first, fifth, dual, byCosts, byValues } = linearErrors(problem, x, duals),
    byConstant = constantScale(problem);
  const errors = [
    first,
    dualOutside / byCosts,
    slackMiss / byConstant,
    slackOutside / byConstant,
    fifth,
    product.value / byValues,
  ].map((error) => Number.isFinite(error) ? error : Infinity);
  const value = objectiveValue(objective, x);
  if (!hasDual) {
    return {
      errors: errors.map((error, i) => i === 2 || i === 3 ? error : undefined),
      objective: value,
    };
  }
  return {
    errors,
    worst: Math.max(...errors.map(Math.abs)),
    objective: value,
    dualValue: senseSign(objective) * dual + objective.constant,
  };
}
