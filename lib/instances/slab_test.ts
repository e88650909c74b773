// The certificate is rechecked from the problem's own data.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { denseSum, denseTerm, eigenvalues } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { verify } from "../verify/verify.ts";
import { generate } from "./generate.ts";
import { slab } from "./slab.ts";

Deno.test("slab: 𝒜 is onto with least singular value σ, along I, and the centre has the width to spare", () => {
  forRandom(30, (random) => {
    const size = pick(random, [2, 3, 6]),
      mu = pick(random, [3, 10, 1000]),
      width = pick(random, [1e-9, 0.01, 2]);
    const given = {
      size,
      mu,
      width,
      start: pick(random, ["hard", "random"]),
      seed: pick(random, [1, 2, 3]),
    };
    const { problem, known, certificate } = generate("slab", given),
      [upper, lower] = problem.blocks;
    const { sigma, direction, centre } = certificate as {
      sigma: number;
      direction: number[];
      centre: number[];
    };
    const terms = direction.map((_, i) => denseTerm(upper, i + 1));
    terms.forEach((term, i) => assert.equal(Matrix.add(term, denseTerm(lower, i + 1)).norm(), 0));
    const singular = new SingularValueDecomposition(new Matrix(terms.map((term) =>
      term.to1DArray()
    )).transpose()).diagonal;
    assert.equal(singular.length, size * (size + 1) / 2);
    assertNear(singular[0], 1, 1e-12);
    assertNear(singular.at(-1)!, sigma, 1e-13);
    assertNear(known!.constant * sigma, Math.sqrt(size), 1e-13);
    assertNear(known!.smooth! * sigma, 1, 1e-13);
    assertNear(Math.hypot(...direction), 1, 1e-13);
    terms.forEach((term, i) =>
      assertNear(term.trace() / Math.sqrt(size), sigma * direction[i], 1e-13)
    );
    for (const block of problem.blocks) {
      for (const value of eigenvalues(denseSum(block, [-1, ...centre]))) {
        assertNear(value, -width, 1e-11);
      }
    }
    assert.ok(verify(problem, centre).strict);
    assertNear(verify(problem, centre.map(() => 0)).violation, 1, 1e-12);
  });
});

Deno.test("slab: both error bounds hold everywhere, and a residual along I attains both", () => {
  forRandom(30, (random) => {
    const given = {
      size: pick(random, [2, 5]),
      mu: 20,
      width: pick(random, [0, 1e-12, 0.3]),
      start: "hard",
      seed: 1,
    };
    const instance = slab.generate(given), { problem, known, certificate } = instance;
    const sharesAt = (x: Float64Array) => {
      const excess = problem.blocks.flatMap((block) => eigenvalues(denseSum(block, [-1, ...x])))
        .filter((value) => value > 0);
      const distance = slab.distance!(x, instance, given)!;
      return [
        distance / (known!.constant * Math.max(...excess)),
        distance / (known!.smooth! * Math.hypot(...excess)),
      ];
    };
    const origin = new Float64Array(problem.variables);
    for (const share of sharesAt(origin)) assertNear(share, 1, 1e-10);
    for (const share of sharesAt(origin.map(() => 10 * random.normal()))) {
      assert.ok(share > 0 && share <= 1 + 1e-10);
    }
    // Every feasible x has tr(𝒜x) ≤ tr B, and the trace of 𝒜x is σ√size times x along the direction.
    assertNear(
      -denseTerm(problem.blocks[0], 0).trace() /
        (Number(certificate!.sigma) * Math.sqrt(given.size)),
      20,
      1e-10,
    );
  });
});

Deno.test("slab: a μ that no operator of norm 1 can have is refused", () => {
  assertRefused(() => generate("slab", { size: 9, mu: 2 }), /mu must be at least the root of size/);
});
