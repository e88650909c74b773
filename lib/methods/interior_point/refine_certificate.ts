// Where every certificate is singular, as an unstable system's is, the path reaches only about half
// of the digits. But it shows the rank, and Gauss-Newton steps on a factor of that rank gain the rest.
import { Arena } from "../../linalg/arena.ts";
import { dot, norm } from "../../linalg/arrays.ts";
import { Eigensolver } from "../../linalg/eigensolver.ts";
import { SparseSymmetric } from "../../linalg/sparse_symmetric.ts";
import { largestMatrix, type Layout } from "../../oracles/layout.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";

/** Eigenvalues below these shares of the largest are taken for zero, in turn. */
const CUTS = [1e-3, 1e-5, 1e-7];
const STEPS = 8, MOST_ENTRIES = 20_000_000;

interface Direction {
  readonly weight: number;
  /** Its length is the root of its weight. */
  readonly vector: Float64Array;
}

function directionsOf(arena: Arena, solver: Eigensolver, rows: Float64Array[]): Direction[] {
  const n = rows.length;
  solver.reduce(SparseSymmetric.full(arena, n, (i, j) => dot(rows[i], rows[j])));
  solver.diagonalize();
  const weights = rows.map((_, k) => Math.max(solver.eigenvalue(k), 0));
  weights.forEach((weight, k) => solver.choose(k, Math.sqrt(weight)));
  const vectors = solver.writeChosen(arena.roomFor(n, n));
  return weights.map((weight, k) => ({
    weight,
    vector: new Float64Array(n).map((_, i) => vectors.get(i, k)),
  }));
}

/** Moves the unknowns towards 𝒜*Y = 0, and with `flat` towards ⟨B, Y⟩ = 0 too. An inequality's y is v². */
function gaussNewton(
  { variables, pieces, row, column, starts, variable, value, constant }: Layout,
  V: PieceRows,
  flat: boolean,
): void {
  const unknowns = V.flat(),
    count = unknowns.reduce((sum, { length }) => sum + length, 0),
    m = variables + Number(flat);
  if (count === 0 || m * Math.max(m, count) > MOST_ENTRIES) return;
  const arena = new Arena(), residual = new Float64Array(m);
  const jacobian = arena.matrix(m, count), normal = arena.paddedMatrix(m, m);
  const solved = arena.vector(m), floors = arena.vector(m), step = arena.vector(count);
  for (let round = 0; round < STEPS; round++) {
    jacobian.clear();
    residual.fill(0);
    let next = 0;
    pieces.forEach(({ kind, first, count: positions }, k) => {
      const rows = V[k], places = rows.map(({ length }) => (next += length) - length);
      const enter = (i: number, r: number, c: number, entry: number): void => {
        if (kind === "equalities") {
          residual[i] += entry * rows[r][0];
          jacobian.add(i, places[r], entry);
          return;
        }
        const weighted = r === c ? entry : 2 * entry;
        residual[i] += weighted * dot(rows[r], rows[c]);
        rows[r].forEach((_, j) => {
          jacobian.add(i, places[r] + j, weighted * rows[c][j]);
          jacobian.add(i, places[c] + j, weighted * rows[r][j]);
        });
      };
      for (let p = first; p < first + positions; p++) {
        for (let q = starts[p]; q < starts[p + 1]; q++) {
          enter(variable[q], row[p], column[p], value[q]);
        }
        if (flat) enter(variables, row[p], column[p], constant[p]);
      }
    });
    normal.clear().addLowerProduct(jacobian, jacobian.transposed);
    // The equations outnumber the unknowns, so the step is damped, as by Levenberg and Marquardt.
    const damping = 1e-3 * norm(residual);
    for (let i = 0; i < m; i++) floors.set(i, damping + 1e-13 * normal.get(i, i));
    if (damping === 0 || !normal.factorCholesky(floors)) return;
    normal.solveCholesky(solved.write(residual));
    step.clear();
    for (let i = 0; i < m; i++) step.addScaled(solved.get(i), jacobian.row(i));
    next = 0;
    for (const own of unknowns) for (let j = 0; j < own.length; j++) own[j] -= step.get(next++);
  }
}

/** Refined versions of a nearly valid certificate, one for each guess at its rank. */
export function* refined(layout: Layout, rough: PieceRows, flat: boolean): Generator<PieceRows> {
  const arena = new Arena(),
    solver = new Eigensolver(arena, largestMatrix(layout)),
    kinds = layout.pieces.map(({ kind }) => kind);
  const directions = rough.map((rows, k) =>
    kinds[k] === "matrix" ? directionsOf(arena, solver, rows) : []
  );
  const weights = rough.flatMap((rows, k) =>
    kinds[k] === "matrix"
      ? directions[k].map(({ weight }) => weight)
      : rows.map(([y]) => Math.abs(y))
  );
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0),
    root = Math.sqrt(largest);
  const ranks = new Map(
    CUTS.map((cut) => [weights.filter((weight) => weight > cut * largest).length, cut * largest]),
  );
  for (const floor of ranks.values()) {
    const V = rough.map((rows, k) => {
      const kept = directions[k].filter(({ weight }) => weight > floor);
      return rows.map(([y], i) => {
        if (kinds[k] === "matrix") return Float64Array.from(kept, ({ vector }) => vector[i] / root);
        return Float64Array.from(
          kinds[k] === "equalities" ? [y / largest] : y > floor ? [Math.sqrt(y / largest)] : [],
        );
      });
    });
    gaussNewton(layout, V, flat);
    yield V.map((rows, k) =>
      kinds[k] === "inequalities" ? rows.map((v) => Float64Array.of(dot(v, v))) : rows
    );
  }
}
