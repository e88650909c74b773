import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { SparseSymmetric } from "../linalg/sparse_symmetric.ts";
import { Tridiagonal } from "../linalg/tridiagonal.ts";
import { uniformStream } from "../linalg/uniform_stream.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Layout } from "./layout.ts";
import { Operator } from "./operator.ts";

/** Up to this many variables 𝒜*𝒜 is formed, which takes no more products than Lanczos would. */
const LANCZOS_STEPS = 400;

/**
 * By Kuczyński and Woźniakowski (1992), k Lanczos steps from a random start fall short by more than
 * a share ε with probability at most 1.648·√n·exp(−√ε·(2k − 1)): here, √n times 5e-16.
 */
const LANCZOS_SHORTFALL = 0.002;

/** out += 𝒜*𝒜x */
type Gram = (x: Vector, out: Vector) => void;

function topOfGram(arena: Arena, n: number, gram: Gram): number {
  const unit = arena.vector(n), full = arena.matrix(n, n);
  for (let i = 0; i < n; i++) {
    unit.set(i, 1);
    gram(unit, full.row(i));
    unit.set(i, 0);
  }
  const solver = new Eigensolver(arena, n);
  solver.reduce(SparseSymmetric.full(arena, n, (i, j) => full.get(i, j)));
  return solver.topEigenvalue();
}

function topByLanczos(arena: Arena, n: number, gram: Gram): number {
  const uniform = uniformStream(1), projection = new Tridiagonal(arena, LANCZOS_STEPS);
  let current = arena.vectorOf(Array.from({ length: n }, () => uniform() - 0.5));
  let other = arena.vector(n), length = current.norm();
  while (projection.size < LANCZOS_STEPS && length > 1e-100) {
    current.setScaled(1 / length, current);
    other.setScaled(-length, other);
    gram(current, other);
    const along = current.dot(other);
    other.addScaled(-along, current);
    projection.append(along, length = other.norm());
    [current, other] = [other, current];
  }
  return projection.topEigenvalue() / (1 - LANCZOS_SHORTFALL);
}

/** ‖𝒜‖ of (4.10), from above: within rounding up to 400 variables, and within 0.1% beyond. */
export function operatorNorm(layout: Layout): number {
  const scale = layout.value.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (scale === 0) return 0;
  const n = layout.variables, arena = new Arena();
  const operator = new Operator(arena, { ...layout, value: layout.value.map((v) => v / scale) });
  const gram: Gram = (x, out) => {
    operator.apply(x, 0);
    operator.addAdjoint(out);
  };
  const square = (n <= LANCZOS_STEPS ? topOfGram : topByLanczos)(arena, n, gram);
  return scale * Math.sqrt(square) * (1 + 4 * (n + operator.image.length) * Number.EPSILON);
}
