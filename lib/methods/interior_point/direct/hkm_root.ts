import type { DenseMatrix } from "../../../linalg/dense_matrix.ts";
import type { Layout } from "../../../oracles/layout.ts";
import type { SchurRoot } from "../twice_factored.ts";
import type { NewtonStep } from "./newton_step.ts";

/** The root of a step's Schur complement, at whatever point the step is. Equalities have no part in it. */
export function hkmRoot(
  { operator, cones, rows, state, dx }: NewtonStep,
  layout: Layout,
): SchurRoot {
  const { s, y, input } = state, { inequalities } = rows;
  const writeColumn = (j: number, out: DenseMatrix): void => {
    dx.clear();
    dx.set(j, 1);
    operator.forward(dx, input);
    let p = 0;
    for (const at of inequalities) {
      out.set(p++, j, Math.sqrt(y.get(at) / s.get(at)) * input.get(at));
    }
    for (const cone of cones) {
      for (const entry of cone.rootOfInput().entries.view) out.set(p++, j, entry);
    }
  };
  const length = cones.reduce((sum, { size }) => sum + size * size, inequalities.length);
  return { arena: dx.arena, layout, rows: length, writeColumn };
}
