import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { fullTriangle } from "../linalg/sparse_symmetric.ts";
import { uniformStream } from "../linalg/uniform_stream.ts";
import type { Layout } from "./layout.ts";
import { Operator } from "./operator.ts";

/** Up to this many variables 𝒜*𝒜 is formed, which takes no more products than Lanczos would. */
const LANCZOS_STEPS = 400;

/**
 * By Kuczyński and Woźniakowski (1992), k Lanczos steps from a random start fall short by more than
 * a share ε with probability at most 1.648·√n·exp(−√ε·(2k − 1)): here, √n times 5e-16.
 */
const LANCZOS_SHORTFALL = 0.002;

type Gram = (x: number, out: number) => void;

function topOfGram(arena: Arena, n: number, gram: Gram): number {
  const unit = arena.doubles(n), full = arena.doubles(n * n);
  for (let i = 0; i < n; i++) {
    arena.f64[(unit >>> 3) + i] = 1;
    gram(unit, full + 8 * n * i);
    arena.f64[(unit >>> 3) + i] = 0;
  }
  const solver = new Eigensolver(arena, n);
  solver.reduce(fullTriangle(arena, n, (i, j) => arena.f64[(full >>> 3) + n * i + j]));
  return solver.topEigenvalue();
}

function topByLanczos(arena: Arena, n: number, gram: Gram): number {
  const { kernels } = arena, uniform = uniformStream(1);
  const d = arena.doubles(LANCZOS_STEPS), e = arena.doubles(LANCZOS_STEPS);
  let current = arena.doublesFrom(Array.from({ length: n }, () => uniform() - 0.5));
  let other = arena.doubles(n), length = Math.sqrt(kernels.dot(n, current, current)), steps = 0;
  while (steps < LANCZOS_STEPS && length > 1e-100) {
    kernels.copyScaled(n, 1 / length, current, current);
    kernels.copyScaled(n, -length, other, other);
    gram(current, other);
    const along = kernels.dot(n, current, other);
    kernels.addScaled(n, -along, current, other);
    length = Math.sqrt(kernels.dot(n, other, other));
    arena.f64[(d >>> 3) + steps] = along;
    arena.f64[(e >>> 3) + steps++] = length;
    [current, other] = [other, current];
  }
  return kernels.topEigenvalue(steps, d, e) / (1 - LANCZOS_SHORTFALL);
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
  return scale * Math.sqrt(square) * (1 + 4 * (n + operator.positions) * Number.EPSILON);
}
