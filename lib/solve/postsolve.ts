// Multipliers of the presolved problem, as multipliers of the problem as given. A reduction adds up
// to nothing, so any multiple of it may be added; enough of it brings its rows back into their cones.
// Where no exact multipliers exist, as for weak infeasibility, these are large and approximate.
import { dot } from "../linalg/arrays.ts";
import { ratio } from "../problem/binary.ts";
import { innerOfRows, type Multipliers, zeroMultipliers } from "../problem/multipliers.ts";
import { rowSizes } from "../problem/natural_scales.ts";
import type { Place } from "../problem/on_face.ts";
import type { Problem } from "../problem/problem.ts";
import { checkCertificate } from "../verify/certificate.ts";
import type { Reduction, WeightedEntry } from "../verify/reductions.ts";
import { sweptDuals, weighted } from "../verify/sweep.ts";
import { type Presolved, unreduced } from "./presolve.ts";

/** The share by which the diagonal is raised, so that a singular Y has a factor to extend. */
const JITTER = 1e-14;
const MOST_TRIES = 200;

/** A matrix block's Y, whose Cholesky factor grows by a row at a time. */
class GrowingFactor {
  readonly #order: number[] = [];
  readonly rows: Float64Array[] = [];

  constructor(readonly entry: (i: number, j: number) => number, readonly floors: Float64Array) {}

  get size(): number {
    return this.#order.length;
  }

  /** Appends row i, and returns how much more its diagonal entry needs for a pivot that is sound. */
  append(i: number): number {
    const order = this.#order, row = new Float64Array(order.length + 1);
    let used = 0;
    order.forEach((j, at) => {
      row[at] = (this.entry(i, j) - dot(row.subarray(0, at), this.rows[j])) / this.rows[j][at];
      used += row[at] * row[at];
    });
    const own = this.entry(i, i);
    row[order.length] = Math.sqrt(
      Math.max(own - used, 0) + JITTER * Math.abs(own) + this.floors[i],
    );
    this.rows[i] = row;
    order.push(i);
    return 2 * used - own;
  }

  truncate(size: number): void {
    this.#order.length = size;
  }
}

/** For each reduction, the diagonal entries and inequalities that it is the first to show to be 0. */
function newRows({ blocks }: Problem, reductions: readonly Reduction[]): WeightedEntry[][] {
  const seen = blocks.map(({ kind, size }) =>
    new Uint8Array(size).fill(Number(kind === "equalities"))
  );
  return reductions.map((reduction) =>
    reduction.filter(({ block, row, column }) =>
      row === column && !seen[block][row] && (seen[block][row] = 1)
    )
  );
}

/** With `last`, that reduction is added once whether it is needed or not: it is the certificate. */
export function postsolve(
  problem: Problem,
  { reductions, face }: Pick<Presolved, "reductions" | "face">,
  Y: Multipliers = zeroMultipliers(face.problem),
  last = false,
): Multipliers {
  if (reductions.length === 0) return Y;
  const { blocks } = problem, fresh = newRows(problem, reductions), sizes = rowSizes(problem);
  const zero = blocks.map(({ size }) => new Uint8Array(size)),
    added = blocks.map(() => new Map<number, number>());
  for (const { block, row } of fresh.flat()) zero[block][row] = 1;
  const add = ({ block, row, column }: Place, amount: number): void => {
    const at = row * blocks[block].size + column;
    added[block].set(at, (added[block].get(at) ?? 0) + (row === column ? amount : amount / 2));
  };
  const entry = (k: number, i: number, j: number): number => {
    const extra = added[k].get(Math.max(i, j) * blocks[k].size + Math.min(i, j)) ?? 0;
    if (zero[k][i] || zero[k][j]) return extra;
    return extra + (blocks[k].kind === "matrix" ? innerOfRows(Y[k][i], Y[k][j]) : Y[k][i][0]);
  };
  face.moved.forEach((place, e) => add(place, Y[blocks.length][e][0]));
  const unit = weighted(problem, Y.slice(0, blocks.length), sizes).flat().reduce(
    (a, b) => Math.max(a, b),
    0,
  ) || 1;
  const factors = blocks.map(({ kind }, k) => {
    if (kind !== "matrix" || !zero[k].includes(1)) return undefined;
    const factor = new GrowingFactor(
      (i, j) => entry(k, i, j),
      sizes[k].map((size) => JITTER * JITTER * unit / size),
    );
    zero[k].forEach((isZero, i) => isZero || factor.append(i));
    return factor;
  });

  for (let step = reductions.length - 1; step >= 0; step--) {
    const largest = reductions[step].reduce(
      (most, { weight }) => BigInt(weight) > most ? BigInt(weight) : most,
      1n,
    );
    const weightOf = ({ weight }: WeightedEntry): number => ratio(BigInt(weight), largest);
    const before = fresh[step].map(({ block }) => factors[block]?.size ?? 0);
    let more = last && step === reductions.length - 1 ? 1 : 0;
    for (let tries = 0; tries === 0 || (more > 0 && tries < MOST_TRIES); tries++) {
      for (const place of reductions[step]) add(place, more * weightOf(place));
      fresh[step].forEach(({ block }, n) => factors[block]?.truncate(before[n]));
      more = fresh[step].reduce((most, place) => {
        const lack = factors[place.block]?.append(place.row) ??
          -entry(place.block, place.row, place.row);
        return Math.max(most, 2 * lack / weightOf(place));
      }, 0);
    }
  }
  return blocks.map(({ kind }, k) =>
    factors[k]?.rows.map((row) => Float64Array.from(zero[k], (_, j) => row[j] ?? 0)) ??
      (kind === "matrix" ? Y[k] : Y[k].map((_, i) => Float64Array.of(entry(k, i, i))))
  );
}

/** The first reduction, which needs no other, as a certificate that no point is strictly feasible. */
export function noInteriorCertificate(
  problem: Problem,
  { reductions }: Presolved,
): Multipliers | undefined {
  if (reductions.length === 0) return undefined;
  const first = { reductions: reductions.slice(0, 1), face: unreduced(problem).face };
  return withoutRoundoff(problem, postsolve(problem, first, undefined, true));
}

/** The certificate of infeasibility for the problem as given, without the tiny entries that postsolve adds. */
export function plainCertificate(
  problem: Problem,
  presolved: Presolved,
  Y?: Multipliers,
): Multipliers {
  const lifted = postsolve(problem, presolved, Y, presolved.infeasible);
  return lifted === Y ? Y : withoutRoundoff(problem, lifted, "infeasible");
}

function withoutRoundoff(problem: Problem, Y: Multipliers, wanted?: "infeasible"): Multipliers {
  const swept = [...sweptDuals(problem, { high: Y })].find(({ high }) => {
    const { proves } = checkCertificate(problem, high);
    return wanted ? proves === wanted : proves;
  });
  return swept?.high ?? Y;
}
