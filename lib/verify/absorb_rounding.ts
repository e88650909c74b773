// In large units, rounding a point to doubles can by itself break an equality's tolerance. Its
// smallest entries have bits to spare, and can make up for that.
import { variableSizes } from "../problem/natural_scales.ts";
import { CONSTANT, type Problem, rangeOf } from "../problem/problem.ts";
import { residual } from "./residual.ts";

const SWEEPS = 30;

/** x after Kaczmarz's projections on the equalities, in which an entry moves the more the smaller it is. */
export function withRoundingAbsorbed(problem: Problem, given: Float64Array): Float64Array {
  const x = given.slice();
  const freedom = variableSizes(problem).map((size, i) =>
    size / (Math.abs(x[i]) / size + Number.EPSILON)
  );
  for (const block of problem.blocks.filter(({ kind }) => kind === "equalities")) {
    const rows = residual(block, given).map(({ row, value: miss }) => {
      const [from, to] = rangeOf(block, row, row);
      const terms = Array.from(
        block.term.subarray(from, to),
        (term, p) => ({ i: term - 1, value: block.value[from + p] }),
      ).filter(({ i }) => i + 1 !== CONSTANT);
      return { miss, terms };
    });
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const { miss, terms } of rows) {
        let left = miss, square = 0;
        for (const { i, value } of terms) {
          left += value * (x[i] - given[i]);
          square += value * freedom[i] * value * freedom[i];
        }
        for (const { i, value } of terms) x[i] -= left / square * value * freedom[i] * freedom[i];
      }
    }
  }
  return x;
}
