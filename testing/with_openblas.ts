// Tests that load OpenBLAS. lib/cli/kernels_test.ts runs them with that permission, which no other test has.
import { Matrix } from "ml-matrix";
import { Random } from "../lib/instances/random.ts";
import { Arena } from "../lib/linalg/arena.ts";
import type { DenseMatrix } from "../lib/linalg/dense_matrix.ts";
import { Eigensolver } from "../lib/linalg/eigensolver.ts";
import { KernelChoice } from "../lib/linalg/native/kernel_choice.ts";
import { MOST_IN_A_CALL, type Routines } from "../lib/linalg/native/openblas.ts";
import { inequalities, iterate, solve, stack, verify } from "../lib/mod.ts";
import { requiredOpenBlas } from "../lib/solve/on_kernels.ts";
import { isVerdict } from "../lib/solve/outcome.ts";
import { assert, assertNear } from "./assert.ts";
import { cycleGraph, lovaszTheta, randomGraph } from "./graph_problems.ts";
import { HARD_MATRICES, placed, readMatrix } from "./matrices.ts";
import { forRandom, pick } from "./property.ts";

type Call = Routines[keyof Routines];

/** The native kernels, with each routine as `wrap` makes it. */
function wrapped(wrap: (call: Call, name: string) => Call): KernelChoice {
  const library = requiredOpenBlas();
  const routines = Object.entries(library.routines).map(([name, call]) => [name, wrap(call, name)]);
  return KernelChoice.native({ ...library, routines: Object.fromEntries(routines) }, 1);
}

function counting(calls: Set<string>): KernelChoice {
  return wrapped((call, name) => (...parameters) => (calls.add(name), call(...parameters)));
}

Deno.test("native products, factors and solves agree with the portable ones, in any shape and padding", () => {
  const calls = new Set<string>(), native = counting(calls);
  forRandom(60, (random) => {
    const [m, n, k] = [0, 1, 2].map(() => pick(random, [1, 2, 17, 49, 70, 131, 260])),
      arena = new Arena();
    const filled = (rows: number, columns: number): DenseMatrix => {
      const matrix = random.sign() > 0
        ? arena.matrix(rows, columns)
        : arena.paddedMatrix(rows, columns);
      matrix.entries.write(matrix.entries.read().map(() => random.between(-1, 1)));
      return matrix;
    };
    const factor = (rows: number, columns: number) =>
      random.sign() > 0 ? filled(rows, columns) : filled(columns, rows).transposed;
    const [a, b, tall, start, G] = [
      factor(m, k),
      factor(k, n),
      factor(n, k),
      filled(m, n),
      filled(n, n + 3),
    ];
    const results = [KernelChoice.portable(), native].map((choice) =>
      choice.during(() => {
        const product = arena.paddedMatrix(m, n),
          gram = arena.matrix(n, n),
          inverse = arena.matrix(n, n);
        product.copy(start);
        product.addProduct(a, b);
        const lower = arena.matrix(n, n).addLowerProduct(tall, b).mirror();
        gram.addLowerProduct(G, G.transposed);
        for (let i = 0; i < n; i++) gram.add(i, i, 1);
        assert.ok(gram.factorCholesky());
        product.divideByFactored(gram);
        inverse.setInverse(gram, arena.vector(n * n));
        return [product, lower, inverse].map(readMatrix);
      })
    );
    results[0].forEach((own, i) =>
      assertNear(Matrix.sub(own, results[1][i]).norm(), 0, 1e-12 * own.norm())
    );
  });
  assert.deepEqual([...calls].sort(), ["cblas_dgemm", "cblas_dsyrk", "cblas_dtrsm"]);
});

Deno.test("a large product goes in calls that a time limit can come between, and is still right", () => {
  const n = 1400, arena = new Arena(), [A, B] = [0, 1].map(() => arena.paddedMatrix(n, n));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) [A, B].forEach((own, k) => own.set(i, j, (i * (k + 2) + j) % 7));
  }
  const sizes: number[] = [];
  const choice = wrapped((call) => (...parameters) => {
    const [m, n, k] = parameters.slice(3) as number[];
    sizes.push(2 * m * n * k);
    call(...parameters);
  });
  const C = choice.during(() => arena.matrix(n, n).addProduct(A, B.transposed));
  assert.ok(sizes.length > 1 && sizes.every((size) => size <= MOST_IN_A_CALL));
  for (const [i, j] of [[0, 0], [699, 700], [700, 1399], [1399, 3]]) {
    assert.equal(C.get(i, j), A.row(i).dot(B.row(j)));
  }
});

Deno.test("native eigenvectors have small residuals and are orthogonal, on hard matrices too", () => {
  const calls = new Set<string>(), native = counting(calls), random = new Random(1);
  for (const [k, make] of Object.values(HARD_MATRICES).entries()) {
    const n = 250 + k, A = make(random, n), arena = new Arena(), solver = new Eigensolver(arena, n);
    const out = arena.roomFor(n, n), allowed = 4 * n * Number.EPSILON;
    native.during(() => {
      solver.reduce(placed(arena, A));
      const top = solver.topEigenvalue();
      solver.topEigenvector(top, out);
      const v = Matrix.columnVector(out.part(0, n).read());
      solver.diagonalize();
      const all = Array.from({ length: n }, (_, i) => solver.eigenvalue(i)),
        norm = Math.max(...all.map(Math.abs));
      const values = all.filter((_, i) => i % 9 === 0 && (solver.choose(i, 1), true));
      const V = readMatrix(solver.writeChosen(out));
      assertNear(top, Math.max(...all), allowed * norm);
      assertNear(A.mmul(v).sub(Matrix.mul(v, top)).abs().max(), 0, allowed * norm);
      assertNear(V.transpose().mmul(V).sub(Matrix.eye(V.columns)).abs().max(), 0, allowed);
      assertNear(A.mmul(V).sub(V.clone().mulRowVector(values)).abs().max(), 0, allowed * norm);
    });
  }
  assert.deepEqual([...calls].sort(), ["cblas_dsyr2k", "dlatrd_", "dormtr_", "dstedc_"]);
});

Deno.test("a solve says which kernels it used, a small one uses none, and solves that take turns keep their own", () => {
  const large = lovaszTheta(randomGraph(new Random(2), 70, 16)),
    options = { optimize: true, method: "interior-point" };
  assert.equal(solve(lovaszTheta(cycleGraph(21)), options).kernels, "portable");
  assert.equal(solve(lovaszTheta(cycleGraph(5)), { kernels: "native" }).kernels, "native");
  const usual = solve(large, options), portable = solve(large, { ...options, kernels: "portable" });
  assert.deepEqual([usual.status, usual.kernels, portable.kernels], [
    "optimal",
    "native",
    "portable",
  ]);
  assert.match(usual.blas!.library, /^OpenBLAS \d/);
  assertNear(usual.objective!, portable.objective!, 1e-5);
  const [own, other] = (["portable", "native"] as const).map((kernels) =>
    iterate(large, { ...options, kernels })
  );
  let next = own.next();
  for (; !next.done; next = own.next()) other.next();
  assert.deepEqual(next.value.x, portable.x);
});

/** What a faulty library does to the last array that it was given, which in BLAS is the result. */
const FAULTS: Record<string, (out: Float64Array) => void> = {
  "loses digits": (out) => out.subarray(0, 16).forEach((entry, i) => out[i] = Math.fround(entry)),
  "is a little off": (out) => void (out[0] *= 1 + 1e-3),
  "has the wrong sign": (out) => void (out[0] = -out[0]),
  "gives zeros": (out) => void out.fill(0, 0, 16),
  "gives NaN": (out) => void (out[0] = NaN),
};

Deno.test("a spoilt kernel can cost a verdict, but makes no wrong one", () => {
  // ϑ of an odd cycle is known in closed form.
  const n = 41, theta = lovaszTheta(cycleGraph(n)), optimum = n / (1 + 1 / Math.cos(Math.PI / n));
  const atMost = (level: number) =>
    stack([theta, inequalities([[...theta.objective!.coefficients]], [level])]);
  const [loose, tight] = [atMost(optimum + 1e-3), atMost(optimum - 1e-3)],
    limits = { maxIterations: 60 };
  let lost = 0;
  for (const [fault, spoil] of Object.entries(FAULTS)) {
    for (const every of [1, 37]) {
      let calls = 0;
      const choice = wrapped((call) => (...parameters) => {
        call(...parameters);
        if (++calls % every === 0) {
          spoil(parameters.findLast((own) => own instanceof Float64Array)!);
        }
      });
      const [best, inside, none] = choice.during(() => [
        solve(theta, { ...limits, optimize: true }),
        solve(loose, limits),
        solve(tight, limits),
      ]);
      for (
        const [found, truth] of [[best, "optimal"], [inside, "feasible"], [
          none,
          "infeasible",
        ]] as const
      ) {
        if (isVerdict(found.status)) assert.equal(found.status, truth, fault);
        else lost++;
      }
      if (best.status === "optimal") assertNear(best.objective!, optimum, 1e-6 * optimum, fault);
      assert.ok(!(best.bound! > optimum), fault);
      assert.ok(inside.status !== "feasible" || verify(loose, inside.x!).feasible, fault);
    }
  }
  assert.ok(lost > 0, "the faults were never felt");
});
