// Gauss-Newton steps on the factors of a certificate of low rank. Where a certificate
// is singular the path reaches it slowly, and these gain the remaining digits in a few steps.
import { Arena } from "../../../linalg/arena.ts";
import { norm } from "../../../linalg/arrays.ts";
import { DampedLeastSquares } from "../../../linalg/damped_least_squares.ts";
import { DampedNormalEquations } from "../../../linalg/damped_normal_equations.ts";
import { PreciseVector } from "../../../linalg/precise_vector.ts";
import type { DualPoint, Multipliers } from "../../../problem/multipliers.ts";
import { CONSTANT, type Problem } from "../../../problem/problem.ts";
import { rowSizes } from "../../../problem/natural_scales.ts";
import { weighted } from "../../../verify/sweep.ts";
import { pairing } from "../../../verify/pairing.ts";
import { FIRM_WITHOUT_RANK } from "../../../verify/thresholds.ts";

const MOST_STEPS = 40, MOST_MISFIRES = 2;

/** How a step is found in each precision, and the error at which it has all its digits. */
const WAYS = {
  "double": { Solver: DampedNormalEquations, enough: Number.EPSILON },
  "double-double": { Solver: DampedLeastSquares, enough: FIRM_WITHOUT_RANK / 10 },
};

export interface Effort {
  readonly precision: keyof typeof WAYS;
  /** What a step may cost, by its solver's own measure. */
  readonly most: number;
}

/** The numbers of Y that may move, each in proportion to the unit of its row. */
class Unknowns {
  readonly values: PreciseVector;
  readonly units: Float64Array;
  /** Where each row begins, or −1 for a row that stays 0. */
  readonly starts: number[][];

  constructor(
    arena: Arena,
    readonly shape: Multipliers,
    unitOf: (size: number, k: number, i: number) => number,
  ) {
    const values: number[] = [], units: number[] = [];
    this.starts = shape.map((rows, k) =>
      rows.map((row, i) => {
        const size = norm(row);
        for (const entry of size > 0 ? row : []) units[values.push(entry) - 1] = unitOf(size, k, i);
        return size > 0 ? values.length - row.length : -1;
      })
    );
    this.values = PreciseVector.zeros(arena, values.length).write(values);
    this.units = Float64Array.from(units);
  }

  point(): Required<DualPoint> {
    const [high, low] = [this.values.highs(), this.values.lows()].map((part) =>
      this.shape.map((rows, k) =>
        rows.map(({ length }, i) => {
          const start = this.starts[k][i];
          return start < 0 ? new Float64Array(length) : part.slice(start, start + length);
        })
      )
    );
    return { high, low };
  }
}

/** Hands `add` the derivatives of each term's pairing, in doubles. */
function differentiate(
  { blocks }: Problem,
  Y: Multipliers,
  { starts }: Unknowns,
  add: (unknown: number, term: number, slope: number) => void,
): void {
  blocks.forEach(({ kind, term, row, column, value }, k) =>
    value.forEach((entry, p) => {
      const i = row[p], j = column[p], a = starts[k][i], b = starts[k][j];
      if (a < 0 || b < 0) return;
      if (kind !== "matrix") return add(a, term[p], entry);
      for (let c = 0, weight = i === j ? entry : 2 * entry; c < Y[k][i].length; c++) {
        add(a + c, term[p], weight * Y[k][j][c]);
        add(b + c, term[p], weight * Y[k][i][c]);
      }
    })
  );
}

/** Y moved towards 𝒜*Y = 0, and with `flat` towards ⟨B, Y⟩ = 0 too. Undefined if that is too dear. */
export function polished(
  problem: Problem,
  Y: Multipliers,
  { flat, precision, most }: Effort & { flat: boolean },
): DualPoint | undefined {
  const equations = problem.variables + 1, { Solver, enough } = WAYS[precision];
  const count = Y.flat().reduce((sum, row) => sum + (norm(row) > 0 ? row.length : 0), 0);
  if (count === 0 || Solver.cost(equations, count) > most) return undefined;
  const sizes = rowSizes(problem),
    weight = Math.max(...weighted(problem, Y, sizes).map((own) => Math.max(...own)));
  // A row's own size is the better unit, but the system is then too ill conditioned for doubles.
  const unitOf = (own: number, k: number, i: number): number => {
    const natural = weight / sizes[k][i];
    return precision !== "double"
      ? own
      : problem.blocks[k].kind === "matrix"
      ? Math.sqrt(natural)
      : natural;
  };
  const arena = new Arena(), unknowns = new Unknowns(arena, Y, unitOf);
  const system = new Solver(arena, equations, count);
  const units = PreciseVector.zeros(arena, count).write(unknowns.units);
  let best: DualPoint | undefined, least = Infinity;
  for (let round = 0, misfires = 0; round <= MOST_STEPS; round++) {
    const point = unknowns.point(), paired = pairing(problem, point);
    if (!paired) break;
    const sizes = paired.size.map((size, term) =>
      (flat || term !== CONSTANT) && size > 0 ? size : Infinity
    );
    const misses = sizes.map((size, term) => paired.sums[term].value / size), error = norm(misses);
    misfires = error < least / 2 ? 0 : misfires + 1;
    if (error < least) [best, least] = [point, error];
    if (least < enough || misfires > MOST_MISFIRES || !(error < 1)) break;
    // The solutions are not isolated, so the step is damped, as by Levenberg and Marquardt.
    system.begin(Math.max(error, 1e-18));
    differentiate(
      problem,
      point.high,
      unknowns,
      (unknown, term, slope) =>
        system.add(term, unknown, slope * unknowns.units[unknown] / sizes[term]),
    );
    const step = system.solve(misses);
    unknowns.values.addScaled(-1, step.setTimes(step, units));
  }
  return best && precision === "double" ? { high: best.high } : best;
}
