import { norm } from "../../linalg/arrays.ts";
import type { Layout } from "../../oracles/layout.ts";

/** The weight of τ ≥ 0 beside the norm of B. It is small, so that the first step takes τ large. */
const TAU_WEIGHT = 1e-5;

/** The layout of 𝒜x − τB ⪯ 0 and τ ≥ 0, in the variables (x, τ). */
export function homogenise(layout: Layout): Layout {
  const { variables, pieces, constant } = layout, positions = constant.length;
  const count = layout.value.length + constant.filter((entry) => entry !== 0).length + 1;
  const starts = new Int32Array(positions + 2),
    variable = new Int32Array(count),
    value = new Float64Array(count);
  for (let p = 0, q = 0; p <= positions; starts[++p] = q) {
    for (let from = layout.starts[p]; p < positions && from < layout.starts[p + 1]; from++) {
      variable[q] = layout.variable[from];
      value[q++] = layout.value[from];
    }
    const entry = p < positions ? constant[p] : TAU_WEIGHT * norm(constant) || 1;
    if (entry === 0) continue;
    variable[q] = variables;
    value[q++] = -entry;
  }
  const extended = (indices: Int32Array): Int32Array => {
    const longer = new Int32Array(positions + 1);
    longer.set(indices);
    return longer;
  };
  return {
    variables: variables + 1,
    pieces: [...pieces, {
      kind: "inequalities",
      block: -1,
      members: Int32Array.of(0),
      first: positions,
      count: 1,
    }],
    row: extended(layout.row),
    column: extended(layout.column),
    constant: new Float64Array(positions + 1),
    starts,
    variable,
    value,
  };
}
