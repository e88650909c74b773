// Proves that a dual point with small residuals has an exactly feasible one beside it, after
// Jansson's VSDP. With diagonal weights D, the change ΔY = D^½·Z·D^½ that removes the residuals r has
// ‖Z‖ ≤ δ = √(rᵀG⁻¹r), for the Gram matrix G of the weighted Aᵢ. If Y ⪰ δD, then Y + ΔY ⪰ 0.
import { commonIntegers, type Exact } from "../problem/binary.ts";
import { Echelon, exactRow, hasVariables, OverBudget } from "../problem/echelon.ts";
import { exactEntry } from "../problem/exact_entries.ts";
import { diagonalOf, type DualPoint, type Multipliers } from "../problem/multipliers.ts";
import { rowSizes } from "../problem/natural_scales.ts";
import { objectiveRow } from "../problem/objective.ts";
import { type Block, CONSTANT, type Objective, type Problem } from "../problem/problem.ts";
import { headOfBlock } from "./arrow.ts";
import { provedAbove, provedGramAbove } from "./cholesky.ts";
import { chordalCovers } from "./chordal_cover.ts";
import { lowered, provedNegative } from "./enclosure.ts";
import { entryOf } from "./pairing.ts";
import { UNDERFLOW } from "./thresholds.ts";

/** The proof is not tried beyond these counts of operations: in doubles, and on long integers. */
const MOST_OPERATIONS = 4e8, MOST_EXACT_OPERATIONS = 3e5;
/** Lower bounds to try for the least eigenvalue of G, on a unit diagonal. */
const EIGENVALUE_BOUNDS = [1e-2, 1e-6, 1e-10];

/** About the operations that the room in a pair of rows takes as long as. */
const A_PAIR = 2000;

/** Up to this many rows, Y is formed in twice the precision. */
const FEW_ROWS = 40;

type Weights = readonly Float64Array[];

/** Y's own diagonal, and then the data's units on the rows that Y uses. An equality is always free. */
function weightsToTry(problem: Problem, Y: Multipliers): Weights[] {
  const own = diagonalOf(problem.blocks, Y), units = rowSizes(problem);
  let largest = 0;
  own.forEach((rows, k) => rows.forEach((y, i) => largest = Math.max(largest, y * units[k][i])));
  return [true, false].map((graded) =>
    own.map((rows, k) =>
      rows.map((y, i) =>
        problem.blocks[k].kind === "equalities" || (y > 0 && !graded) ? largest / units[k][i] : y
      )
    )
  );
}

/** Shows `visit` each place that the weights do not rule out, as a range of entries and its weight. */
function eachPlace(
  { blocks }: Problem,
  weights: Weights,
  visit: (block: Block, from: number, to: number, weight: number) => void,
): void {
  blocks.forEach((block, k) => {
    const { row, column } = block;
    for (let from = 0, to = 0; from < row.length; from = to) {
      const i = row[from], j = column[from];
      while (to < row.length && row[to] === i && column[to] === j) to++;
      if (weights[k][i] === 0 || weights[k][j] === 0) continue;
      visit(block, from, to, (i === j ? 1 : 2) * weights[k][i] * weights[k][j]);
    }
  });
}

/** Terms whose equations imply all others exactly, on the places that Y uses. */
function independentTerms(
  problem: Problem,
  weights: Weights,
  share: number,
  objective?: Objective,
): number[] | undefined {
  const rows = Array.from(
    { length: problem.variables + 1 },
    () => ({ places: [] as number[], values: [] as Exact[] }),
  );
  let place = CONSTANT;
  const list = (block: Block, from: number, to: number): void => {
    for (let p = from; p < to; p++) {
      rows[block.term[p]].places.push(place);
      rows[block.term[p]].values.push(exactEntry(block, p));
    }
  };
  const costs = objective && objectiveRow(objective);
  if (costs) list(costs, 0, costs.term.length);
  eachPlace(problem, weights, (block, from, to) => {
    place++;
    list(block, from, to);
  });
  const echelon = new Echelon(share * MOST_EXACT_OPERATIONS), kept: number[] = [];
  try {
    for (let t = 1; t < rows.length; t++) {
      const row = echelon.reduce(exactRow(t, rows[t].places, commonIntegers(rows[t].values)));
      if (hasVariables(row)) {
        echelon.keep(row);
        kept.push(t);
      } else if (row.terms.size > 0) return undefined;
    }
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
  return kept;
}

/** δ for the equations of some terms, if their Gram matrix is certainly definite. */
function changeNeeded(
  problem: Problem,
  weights: Weights,
  terms: number[],
  misses: Float64Array,
): number | undefined {
  const n = terms.length, index = new Int32Array(problem.variables + 1).fill(-1);
  const gram = new Float64Array(n * n);
  let places = 0, lost = false;
  terms.forEach((t, i) => index[t] = i);
  eachPlace(problem, weights, ({ term, value }, from, to, weight) => {
    places++;
    lost ||= !(weight > UNDERFLOW);
    for (let p = from; p < to; p++) {
      const i = index[term[p]], own = weight * value[p];
      for (let q = from; q <= p && i >= 0; q++) {
        if (index[term[q]] >= 0) gram[i * n + index[term[q]]] += own * value[q];
      }
    }
  });
  const roots = Float64Array.from(terms, (_, i) => Math.sqrt(gram[i * n + i]));
  if (lost || !roots.every((root) => root * root > UNDERFLOW && root < Infinity)) return undefined;
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) gram[i * n + j] /= roots[i] * roots[j];
  const rounding = n * (places + 8) * Number.EPSILON;
  const least = EIGENVALUE_BOUNDS.find((bound) => provedAbove(n, gram, bound + rounding));
  return least &&
    lengthAbove(roots.map((root, i) => misses[terms[i] - 1] / root)) / Math.sqrt(least);
}

/** More than a vector's length, whether or not its squares would vanish. */
function lengthAbove(vector: Float64Array): number {
  const most = vector.reduce((top, entry) => Math.max(top, entry), Number.MIN_VALUE);
  return 1.01 * most * Math.sqrt(vector.reduce((sum, v) => sum + v / most * (v / most), 1e-30));
}

/**
 * Where each variable has a place to itself, as one with a bound has, the change can be made there
 * and needs no Gram matrix. Gives δ, and what the change can add to ⟨B, Y⟩.
 */
function changeInOwnPlaces(
  problem: Problem,
  weights: Weights,
  misses: Float64Array,
): { delta: number; cost: number } | undefined {
  const grips = new Float64Array(problem.variables), prices = grips.slice();
  eachPlace(problem, weights, ({ term, value }, from, to, weight) => {
    const own = term[from] === CONSTANT ? from + 1 : from, i = term[own] - 1;
    if (own + 1 !== to || !(weight > UNDERFLOW)) return;
    const grip = Math.sqrt(weight) * Math.abs(value[own]);
    if (!(grip > grips[i] && grip > UNDERFLOW && grip < Infinity)) return;
    grips[i] = grip;
    prices[i] = own > from ? Math.abs(value[from] / value[own]) : 0;
  });
  const delta = lengthAbove(misses.map((miss, i) => miss && miss / grips[i]));
  const cost = 1.01 * misses.reduce((sum, miss, i) => sum + miss * prices[i], 0);
  return Number.isFinite(delta + cost) ? { delta, cost } : undefined;
}

/** The used rows of a block, in the groups that its entries couple. Y's other entries may as well be 0. */
export function coupledRows({ size, row, column }: Block, weights: Float64Array): number[][] {
  const parent = Array.from({ length: size }, (_, i) => i);
  const root = (i: number): number => {
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  row.forEach((i, p) => {
    if (weights[i] > 0 && weights[column[p]] > 0) parent[root(i)] = root(column[p]);
  });
  const groups: number[][] = [];
  weights.forEach((weight, i) => weight > 0 && (groups[root(i)] ??= []).push(i));
  return groups.filter(Boolean);
}

/**
 * The groups of rows on which Y must be semidefinite. For an arrow it is enough that each row is so
 * with the head: the entries that the block does not read can then be filled in (Grone and others, 1984).
 * So it is with the cliques of any chordal `cover`.
 */
function cliquesOf(block: Block, weights: Float64Array, cover?: number[][]): number[][] {
  if (cover) {
    return cover.map((rows) => rows.filter((i) => weights[i] > 0)).filter(({ length }) =>
      length > 0
    );
  }
  const groups = coupledRows(block, weights), head = headOfBlock(block);
  return groups.flatMap((rows) =>
    rows.length > 2 && head !== undefined
      ? rows.filter((i) => i !== head).map((i) => [head, i])
      : [rows]
  );
}

/** Whether Y ⪰ δD certainly holds on each of those. */
function hasRoom(problem: Problem, Y: DualPoint, weights: Weights, delta: number): boolean {
  return problem.blocks.every((block, k) => {
    if (block.kind === "equalities") return true;
    if (block.kind === "inequalities") {
      return weights[k].every((weight, i) =>
        weight === 0 || Y.high[k][i][0] / weight > 1.01 * delta
      );
    }
    return cliquesOf(block, weights[k], chordalCovers(problem)[k]).every((rows) => {
      // A factor with fewer columns than rows is singular.
      if (rows.every((i) => Y.high[k][i].length < rows.length)) return false;
      // A triangular factor's last pivot bounds the least eigenvalue from above.
      const last = Y.high[k][rows.at(-1)!], column = rows.length - 1;
      const isLone = rows.every((i, at) => at === column || !Y.high[k][i][column]) &&
        last.length === rows.length;
      if (isLone && last[column] * last[column] < delta * weights[k][rows.at(-1)!]) return false;
      if (!Y.low && rows.length > FEW_ROWS) {
        return provedGramAbove(
          rows.map((i) => Y.high[k][i]),
          rows.map((i) => 1.01 * delta * weights[k][i]),
        );
      }
      const negated = rows.flatMap((i, row) =>
        rows.slice(0, row + 1).map((j, column) => {
          const entry = entryOf(block.kind, Y, k, i, j);
          return { ...entry, row, column, value: -entry.value, low: -entry.low! };
        })
      );
      return provedNegative(
        rows.length,
        lowered(negated, rows.map((i) => -1.01 * delta * weights[k][i])),
      );
    });
  });
}

/** The bounds here take each value to be its entry to the last bit, which a double near 0 may not be. */
function hasUnderflown({ value, error }: Block): boolean {
  return error?.some((own, p) => own > Number.EPSILON / 100 * Math.abs(value[p])) ?? false;
}

const cube = (n: number): number => n * n * n;

/** What `hasRoom` takes. */
function operationsForRoom(problem: Problem): number {
  return problem.blocks.reduce((sum, block, k) => {
    if (block.kind !== "matrix") return sum;
    const cover = chordalCovers(problem)[k];
    if (cover) {
      return cover.reduce((all, { length }) => all + A_PAIR * length + 3 * cube(length), sum);
    }
    return sum + (headOfBlock(block) === undefined ? 3 * cube(block.size) : A_PAIR * block.size);
  }, 0);
}

function operationsForGram(problem: Problem, weights: Weights): number {
  let count = cube(problem.variables) / 6;
  eachPlace(problem, weights, (_, from, to) => count += (to - from) * (to - from));
  return count;
}

/** Whether a proof could succeed within so many operations, by what takes far less to find out. */
export function isWorthProving(
  problem: Problem,
  Y: Multipliers,
  mostOperations: number = MOST_OPERATIONS,
): boolean {
  const room = operationsForRoom(problem);
  if (3 * room + cube(problem.variables) / 6 <= mostOperations) return true;
  const tiny = new Float64Array(problem.variables).fill(Number.EPSILON);
  return room <= mostOperations &&
    changeInOwnPlaces(problem, diagonalOf(problem.blocks, Y), tiny) !== undefined;
}

/**
 * If some Y′ in the dual cone certainly has 𝒜*Y′ + c = 0: a bound on |⟨B, Y′ − Y⟩|. `misses`
 * bounds what Y's own equations are off by.
 */
export function costOfExactness(
  problem: Problem,
  Y: DualPoint,
  misses: Float64Array,
  { objective, mostOperations = MOST_OPERATIONS }: {
    objective?: Objective;
    mostOperations?: number;
  } = {},
): number | undefined {
  if (misses.every((miss) => miss === 0)) return 0;
  const room = operationsForRoom(problem);
  if (room > mostOperations || problem.blocks.some(hasUnderflown)) return undefined;
  const choices = weightsToTry(problem, Y.high), reached = new Uint8Array(problem.variables + 1);
  const simple = changeInOwnPlaces(problem, choices[0], misses);
  if (simple && hasRoom(problem, Y, choices[0], simple.delta)) return simple.cost;
  if (operationsForGram(problem, choices[0]) + 3 * room > mostOperations) return undefined;
  eachPlace(
    problem,
    choices[0],
    ({ term }, from, to) => term.subarray(from, to).forEach((t) => reached[t] = 1),
  );
  if (misses.some((miss, i) => miss > 0 && !reached[i + 1])) return undefined;
  const all = Array.from(reached.keys()).filter((t) => t !== CONSTANT && reached[t]);
  let independent = false;
  for (const pruned of [false, true]) {
    if (independent) return undefined;
    const terms = pruned
      ? independentTerms(problem, choices[0], mostOperations / MOST_OPERATIONS, objective)
      : all;
    if (!terms || (pruned && terms.length === all.length)) return undefined;
    for (const weights of choices) {
      const delta = changeNeeded(problem, weights, terms, misses);
      independent ||= delta !== undefined;
      if (delta === undefined || !hasRoom(problem, Y, weights, delta)) continue;
      let size = 0;
      eachPlace(problem, weights, ({ term, value }, from, _, weight) => {
        if (term[from] === CONSTANT) size += Math.sqrt(weight) * Math.abs(value[from]);
      });
      return 1.01 * delta * size;
    }
  }
}
