// Where every certificate is singular, as an unstable system's is, the path reaches only about half
// of the digits. But it shows the rank, and Gauss-Newton steps on a factor of that rank gain the rest.
import { Arena, rowStride } from "../../linalg/arena.ts";
import { dot, norm } from "../../linalg/arrays.ts";
import { Eigensolver } from "../../linalg/eigensolver.ts";
import { fullTriangle } from "../../linalg/sparse_symmetric.ts";
import { largestMatrix, type Layout } from "../../oracles/layout.ts";

/** For each piece, the rows of its multiplier: of a factor, where it is a matrix. */
export type PieceRows = Float64Array[][];

/** Eigenvalues below these shares of the largest are taken for zero, in turn. */
const CUTS = [1e-3, 1e-5, 1e-7];
const STEPS = 8, MOST_ENTRIES = 20_000_000;

interface Direction {
  readonly weight: number;
  /** Its length is the root of its weight. */
  readonly vector: Float64Array;
}

function directionsOf(arena: Arena, solver: Eigensolver, rows: Float64Array[]): Direction[] {
  const n = rows.length, stride = rowStride(n), out = arena.doubles(n * stride / 8);
  solver.reduce(fullTriangle(arena, n, (i, j) => dot(rows[i], rows[j])));
  solver.diagonalize();
  const weights = rows.map((_, k) => Math.max(solver.eigenvalue(k), 0));
  weights.forEach((weight, k) => solver.choose(k, Math.sqrt(weight)));
  solver.writeChosen(out, stride);
  return weights.map((weight, k) => ({
    weight,
    vector: new Float64Array(n).map((_, i) => arena.f64[((out + i * stride) >>> 3) + k]),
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
  const arena = new Arena(),
    { kernels } = arena,
    stride = rowStride(m),
    residual = new Float64Array(m);
  const jacobian = arena.doubles(m * count), normal = arena.doubles(m * stride / 8);
  const solved = arena.doubles(m),
    floors = arena.doubles(m),
    step = arena.doubles(count),
    { f64 } = arena;
  for (let round = 0; round < STEPS; round++) {
    arena.clear(jacobian, m * count);
    residual.fill(0);
    let next = jacobian >>> 3;
    pieces.forEach(({ kind, first, count: positions }, k) => {
      const rows = V[k], places = rows.map(({ length }) => (next += length) - length);
      const enter = (i: number, r: number, c: number, entry: number): void => {
        if (kind === "equalities") {
          residual[i] += entry * rows[r][0];
          f64[i * count + places[r]] += entry;
          return;
        }
        const weighted = r === c ? entry : 2 * entry;
        residual[i] += weighted * dot(rows[r], rows[c]);
        rows[r].forEach((_, j) => {
          f64[i * count + places[r] + j] += weighted * rows[c][j];
          f64[i * count + places[c] + j] += weighted * rows[r][j];
        });
      };
      for (let p = first; p < first + positions; p++) {
        for (let q = starts[p]; q < starts[p + 1]; q++) {
          enter(variable[q], row[p], column[p], value[q]);
        }
        if (flat) enter(variables, row[p], column[p], constant[p]);
      }
    });
    arena.clear(normal, m * stride / 8);
    kernels.rankUpdate(m, count, 1, jacobian, 8 * count, normal, stride);
    // The equations outnumber the unknowns, so the step is damped, as by Levenberg and Marquardt.
    const damping = 1e-3 * norm(residual);
    for (let i = 0; i < m; i++) {
      f64[(floors >>> 3) + i] = damping + 1e-13 * f64[((normal + i * stride) >>> 3) + i];
    }
    if (damping === 0 || !kernels.cholesky(m, normal, stride, floors)) return;
    arena.write(solved, residual);
    kernels.solveLower(m, normal, stride, solved);
    kernels.solveLowerTransposed(m, normal, stride, solved);
    arena.clear(step, count);
    for (let i = 0; i < m; i++) {
      kernels.addScaled(count, f64[(solved >>> 3) + i], jacobian + 8 * i * count, step);
    }
    next = step >>> 3;
    for (const own of unknowns) for (let j = 0; j < own.length; j++) own[j] -= f64[next++];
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
