// Gauss-Newton steps in double-double on the factors of a certificate of low rank. Where a certificate
// is singular the path reaches it slowly, and these gain the remaining digits in a few steps.
import { Arena } from "../../linalg/arena.ts";
import { norm } from "../../linalg/arrays.ts";
import { PreciseQr } from "../../linalg/precise_qr.ts";
import { PreciseVector } from "../../linalg/precise_vector.ts";
import type { DualPoint, Multipliers } from "../../problem/multipliers.ts";
import { CONSTANT, type Problem } from "../../problem/problem.ts";
import { pairing } from "../../verify/pairing.ts";
import { FIRM_WITHOUT_RANK } from "../../verify/thresholds.ts";

const MOST_STEPS = 40, MOST_MISFIRES = 2;
const MOST_OPERATIONS_A_STEP = 6e7;

/** The numbers of Y that may move, each in proportion with the size of its row. */
class Unknowns {
  readonly values: PreciseVector;
  readonly units: Float64Array;
  /** Where each row begins, or −1 for a row that stays 0. */
  readonly starts: number[][];

  constructor(arena: Arena, readonly shape: Multipliers) {
    const values: number[] = [], units: number[] = [];
    this.starts = shape.map((rows) =>
      rows.map((row) => {
        const size = norm(row);
        for (const entry of size > 0 ? row : []) units[values.push(entry) - 1] = size;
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

/** Writes the derivative of each term's pairing over `sizes`, in doubles, to the top of the columns. */
function writeJacobian(
  { blocks }: Problem,
  Y: Multipliers,
  { starts, units }: Unknowns,
  sizes: Float64Array,
  columns: readonly PreciseVector[],
): void {
  const add = (unknown: number, term: number, slope: number): void =>
    columns[unknown].set(term, columns[unknown].high(term) + slope * units[unknown] / sizes[term]);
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
export function polished(problem: Problem, Y: Multipliers, flat: boolean): DualPoint | undefined {
  const equations = problem.variables + 1;
  const count = Y.flat().reduce((sum, row) => sum + (norm(row) > 0 ? row.length : 0), 0);
  if (count === 0 || (equations + count) * count * count > MOST_OPERATIONS_A_STEP) return undefined;
  const arena = new Arena(),
    unknowns = new Unknowns(arena, Y),
    qr = new PreciseQr(arena, equations + count, count);
  const side = PreciseVector.zeros(arena, equations + count),
    step = PreciseVector.zeros(arena, count);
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
    if (least < FIRM_WITHOUT_RANK / 10 || misfires > MOST_MISFIRES || !(error < 1)) break;
    // The solutions are not isolated, so the step is damped, as by Levenberg and Marquardt.
    const damping = Math.max(error, 1e-18);
    qr.columns.forEach((column, j) => column.clear().set(equations + j, damping));
    writeJacobian(problem, point.high, unknowns, sizes, qr.columns);
    qr.factor(0);
    side.write(misses);
    qr.columns.forEach((column, j) => step.set(j, ...column.dot(side)));
    unknowns.values.addScaled(-1, step.setTimes(qr.solve(step), units));
  }
  return best;
}
