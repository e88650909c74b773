import { assert, assertNear } from "../../testing/assert.ts";
import { longArrow } from "../../testing/cones.ts";
import { systemOf } from "../../testing/problems.ts";
import { checkCertificate, strengthOf } from "./certificate.ts";
import { dimacsErrors } from "./dimacs.ts";
import { weighDual } from "./dual_bound.ts";
import { isWithinRelative } from "./relative_violation.ts";
import { verify } from "./verify.ts";

// Held in full, this block would take 80 GB.
Deno.test(
  "a point, a bound and a certificate are judged on an arrow of 100,000 rows",
  () => {
    const length = 100_000, root = Math.sqrt(length), problem = longArrow(length);
    assert.ok(verify(problem, [root + 1e-12]).strict);
    const { feasible, exact } = verify(problem, [root - 1e-7]),
      far = verify(problem, [root - 2e-6]);
    assert.ok(feasible && !exact && far.refuted && !far.feasible);
    assertNear(far.violation, 2e-6, 1e-12);
    assert.ok(isWithinRelative(problem, [root - 1e-7], 1e-6));

    const dual = [
      Array.from(
        { length: length + 1 },
        (_, i) => Float64Array.of(Math.SQRT1_2 * (i === 0 ? 1 : -1 / root)),
      ),
    ];
    assert.ok(dimacsErrors(problem, { x: [root - 1e-9], dual }).worst! < 1e-9);
    assertNear(weighDual(problem, { high: dual }, [root]).bound!.value, root, 1e-6);

    const certificate = [...dual, [Float64Array.of(1)]];
    const cappedAt = (cap: number) => ({
      variables: 1,
      blocks: [...problem.blocks, ...systemOf([[1]], [cap]).blocks],
    });
    assert.equal(checkCertificate(cappedAt(300), certificate).proves, "infeasible");
    assert.ok(strengthOf(cappedAt(300), { high: certificate })!.radius! > 1e9);
    assert.equal(checkCertificate(cappedAt(320), certificate).proves, undefined);
    assert.equal(strengthOf(cappedAt(320), { high: certificate }), undefined);
  },
);
