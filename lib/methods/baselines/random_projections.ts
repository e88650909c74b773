// Leventhal and Lewis (2010): project on one row, drawn with probability ‖aᵢ‖²/‖A‖²_F.
import { uniformStream } from "../../linalg/uniform_stream.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { declinesMatrices, type Method } from "../method.ts";

/** The first index whose running total exceeds `target`. */
function search(totals: Float64Array, target: number): number {
  let low = 0, high = totals.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (totals[middle] > target) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const randomProjections: Method = {
  name: "random-projections",
  summary:
    "Leventhal and Lewis's random projections; an iteration is as many of them as there are rows",
  origin: "baseline",
  formulation: "smooth",
  declines: declinesMatrices,
  *iterate({ problem, start: x, oracle }) {
    const { pieces, starts, variable, value, constant } = layoutOf(problem);
    const isEquality = new Uint8Array(constant.length), uniform = uniformStream(1);
    for (const { kind, first, count } of pieces) {
      if (kind === "equalities") isEquality.fill(1, first, first + count);
    }
    const squares = constant.map((_, row) =>
      value.subarray(starts[row], starts[row + 1]).reduce((sum, a) => sum + a * a, 0)
    );
    let total = 0;
    const totals = squares.map((square) => total += square);
    while (total > 0) {
      for (let draw = 0; draw < constant.length; draw++) {
        const row = search(totals, uniform() * total), end = starts[row + 1];
        let excess = -constant[row];
        for (let p = starts[row]; p < end; p++) excess += value[p] * x[variable[p]];
        if (excess <= 0 && !isEquality[row]) continue;
        const length = excess / squares[row];
        for (let p = starts[row]; p < end; p++) x[variable[p]] -= length * value[p];
      }
      // So many projections read A about twice, as one gradient does.
      oracle.bill();
      yield x;
    }
  },
};
