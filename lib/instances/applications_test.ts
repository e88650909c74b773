// Each family's verdict is rechecked by control theory's own means, not by an LMI solver.
import { EigenvalueDecomposition, inverse, Matrix, SingularValueDecomposition } from "ml-matrix";
import applications from "../../suites/applications.ts";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { planSuite } from "../bench/plan.ts";
import { solve } from "../api/solve.ts";
import { verify } from "../verify/verify.ts";
import { generate } from "./generate.ts";

const SIZES = [2, 5, 10];
const matrix = (numbers: unknown) => new Matrix(numbers as number[][]);
const growth = (A: Matrix) => Math.max(...new EigenvalueDecomposition(A).realEigenvalues);

Deno.test("stable systems have their Lyapunov matrix, and unstable ones a growing mode", () => {
  for (const size of SIZES) {
    for (const family of ["lyapunov", "polytopic"]) {
      const { problem, certificate } = generate(family, { size });
      assert.ok(
        verify(problem, matrix(certificate!.P).to2DArray().flatMap((row, i) => row.slice(0, i + 1)))
          .strict,
      );
    }
    const [[single], vertices] = ["lyapunov", "polytopic"].map((family) =>
      (generate(family, { size, system: "unstable" }).certificate!.vertices as unknown[]).map(
        matrix,
      )
    );
    assertNear(growth(single), 0.1, 1e-9);
    assert.ok(vertices.every((A) => growth(A) < -0.09));
    assertNear(growth(Matrix.add(vertices[0], vertices[1]).div(2)), 0.5, 1e-9);
  }
});

Deno.test("the planted gain stabilises, and no input reaches the unstabilisable mode", () => {
  for (const size of SIZES) {
    const { A, B, gain } = generate("state-feedback", { size, inputs: 3 }).certificate!;
    assert.ok(growth(matrix(A)) > 0 && growth(matrix(B).mmul(matrix(gain)).add(matrix(A))) < -0.09);
    const other = generate("state-feedback", { size, system: "unstabilisable" }).certificate!,
      mode = matrix([other.mode]);
    assertNear(mode.mmul(matrix(other.B)).norm(), 0, 1e-12);
    assertNear(mode.mmul(matrix(other.A)).sub(Matrix.mul(mode, 0.1)).norm(), 0, 1e-12);
  }
});

Deno.test("a sweep over frequencies peaks at the stated H∞ norm", () => {
  for (const size of SIZES) {
    const certificate = generate("bounded-real", { size }).certificate!,
      { norm, frequency } = certificate as Record<string, number>;
    const [A, B, C] = [certificate.A, certificate.B, certificate.C].map(matrix), { rows: k } = C;
    const gain = (omega: number) => {
      // (iω − A)⁻¹ = −(A + iω)(A² + ω²)⁻¹, and a complex matrix has the norm of its real form.
      const core = inverse(A.mmul(A).add(Matrix.eye(size).mul(omega * omega))).mmul(B);
      const real = C.mmul(A).mmul(core), imaginary = C.mmul(core).mul(omega);
      const form = new Matrix(2 * k, 2 * k).setSubMatrix(real, 0, 0).setSubMatrix(real, k, k)
        .setSubMatrix(imaginary, k, 0);
      return new SingularValueDecomposition(form.setSubMatrix(imaginary.neg(), 0, k)).norm2;
    };
    assert.ok(growth(A) < 0);
    assertNear(gain(frequency), norm, 1e-9);
    for (let omega = 0; omega < 4; omega += 0.02) assert.ok(gain(omega) <= norm + 1e-9);
  }
});

Deno.test("the graphs have Lovász's values and their right numbers of edges", () => {
  const cosine = Math.cos(Math.PI / 9);
  for (
    const [graph, size, theta, edges] of [
      ["cycle", 5, Math.sqrt(5), 5],
      ["cycle", 9, 9 * cosine / (1 + cosine), 9],
      ["petersen", 10, 4, 15],
      ["paley", 17, Math.sqrt(17), 68],
    ] as const
  ) {
    const { problem, certificate } = generate("theta", { graph, size });
    assertNear(certificate!.theta as number, theta, 1e-14);
    assert.equal(problem.variables, edges);
  }
  assertRefused(() => generate("theta", { graph: "paley", size: 9 }), /a prime 4k \+ 1/);
  assertRefused(() => generate("theta", { ratio: 1 }), /at least 0.0001 from 1/);
});

Deno.test("every instance of the applications suite gets its known verdict", () => {
  for (const { name, load } of planSuite(applications).cases) {
    const { problem, expected } = load(), { status, strict } = solve(problem);
    assert.deepEqual([status, strict], [expected, expected === "feasible"], name);
  }
});
