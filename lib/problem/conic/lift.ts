// From multipliers of a form's cones to a dual point of its LMI: the inverse of `ConicLmi.multipliers`.
import { dot } from "../../linalg/arrays.ts";
import { placeOf, valueCount } from "../block_values.ts";
import type { Multipliers } from "../multipliers.ts";
import { nearestMultipliers } from "../nearest_multipliers.ts";
import { entryCount } from "./conic_form.ts";
import type { ConicLmi } from "./conic_lmi.ts";

/** A factor of rank two for the arrow of a second-order cone, which may be too long to hold in full. */
function arrowFactor(cone: Float64Array, heads: 1 | 2): Float64Array[] {
  const root = Math.sqrt(Math.max(cone[0], 0) / 2),
    column = cone.subarray(heads).map((entry) => root > 0 ? entry / (2 * root) : 0);
  const spare = (heads === 1 ? cone[0] / 2 : cone[1]) - dot(column, column);
  const rows = [root, ...column].map((entry) => Float64Array.of(entry, 0));
  rows[1][1] = Math.sqrt(Math.max(spare, 0));
  return rows;
}

/**
 * `values` has a multiplier for each entry of the constraints, and then of the variables. What lies
 * outside its cone is moved inside. The LMI must be whole and uncut.
 */
export function lift(lmi: ConicLmi, values: Float64Array): Multipliers {
  const { form: { constraints, variables }, problem } = lmi, { blocks } = problem;
  const arrows = new Map<number, Float64Array[]>(), others: Float64Array[] = [];
  let end = 0;
  [...constraints, ...variables].forEach((cone, index) => {
    const own = values.subarray(end, end += entryCount(cone)), { kind } = cone;
    // A Hermitian matrix stands twice in its block.
    const share = kind === "hermitian" ? 0.5 : 1;
    own.forEach((value, e) =>
      lmi.eachPlace(index, e, (k, row, column, factor) => {
        if (blocks[k].kind !== "matrix" || (kind !== "quadratic" && kind !== "rotated")) {
          others[k] ??= new Float64Array(valueCount(blocks[k]));
          others[k][placeOf(blocks[k], row, column)] = share * factor * value;
        } else if (!arrows.has(k)) arrows.set(k, arrowFactor(own, kind === "rotated" ? 2 : 1));
      })
    );
  });
  const isOther = (_: unknown, k: number): boolean => !arrows.has(k);
  const factored = nearestMultipliers(
    { ...problem, blocks: blocks.filter(isOther) },
    others.filter(isOther),
  );
  let next = 0;
  return blocks.map((_, k) => arrows.get(k) ?? factored[next++]);
}
