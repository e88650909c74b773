import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { placed } from "../../testing/matrices.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { Eigensolver } from "./eigensolver.ts";
import { Lanczos, suitsLanczos } from "./lanczos.ts";
import { Spectral } from "./spectral.ts";

const N = 221;

function setUp() {
  const arena = new Arena(), solver = new Eigensolver(arena, N);
  return { arena, solver, lanczos: new Lanczos(arena, N, solver.room) };
}

Deno.test("on large sparse blocks the top pair is that of the dense solver, mostly by Lanczos", () => {
  const { arena, solver, lanczos } = setUp(),
    spectral = new Spectral(arena, N),
    out = arena.vector(N);
  let byLanczos = 0;
  forRandom(40, (random) => {
    const reach = pick(random, [3, N]), coupling = pick(random, [1, 1, 1e-3, 1e-9]);
    const scale = pick(random, [1, 1e150, 1e-150]), A = new Matrix(N, N);
    for (let i = 0; i < N; i++) {
      const j = Math.max(0, i - 1 - Math.floor(random.between(0, Math.min(i, reach))));
      const entry = coupling * random.normal();
      A.set(i, j, entry).set(j, i, entry).set(i, i, Math.round(random.between(-1, 1)));
    }
    const matrix = placed(arena, Matrix.mul(A, scale)),
      allowed = 4 * N * Number.EPSILON * A.clone().abs().max();
    assert.ok(suitsLanczos(matrix));
    if (!Number.isNaN(lanczos.topEigenvalue(matrix))) byLanczos++;
    const top = spectral.topPair(matrix, -Infinity, out) / scale,
      v = Matrix.columnVector(out.read());
    solver.reduce(matrix);
    assertNear(top, solver.topEigenvalue() / scale, allowed);
    assertNear(v.norm(), 1, allowed);
    assertNear(A.mmul(v).sub(v.mul(top)).norm(), 0, allowed);
  });
  assert.ok(byLanczos >= 30, `only ${byLanczos} of 40`);
});

Deno.test("a top vector that is hidden from the start is not missed", () => {
  const { arena, lanczos } = setUp();
  const A = Matrix.diag(Array.from({ length: N }, (_, i) => i === N - 1 ? 1 : i / N / 10));
  const matrix = placed(arena, A.setSubMatrix([[0.5, 0.501], [0.501, 0.5]], 0, 0));
  assertNear(lanczos.topEigenvalue(matrix), 1.001, 1e-14);
  // From this start the iteration never sees the first two rows, and converges to 1.
  lanczos.start.part(0, 2).clear();
  assert.ok(Number.isNaN(lanczos.topEigenvalue(matrix)));
});
