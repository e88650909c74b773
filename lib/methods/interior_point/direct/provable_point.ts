import { addScaled } from "../../../linalg/arrays.ts";
import { MOST_PRECISE_ROWS } from "../../../verify/enclosure.ts";
import { findInward, type Inward } from "../../factored/inward.ts";
import type { DirectPath } from "./direct_path.ts";

/** Once rounding can take this share of a slack's least eigenvalue, the verifier may fail to prove it positive. */
const FRAGILE = 0.5;
/** A step inward adds this many times the rounding error. */
const MARGIN = 1.3;

/** Up to this many rows, a proof in twice the precision is too cheap to avoid. */
const FEW_ROWS = 75;

/** Keeps a path's points far enough inside the cones for the verifier. */
export class ProvablePoint {
  /** The last feasible iterate that was not fragile. */
  #anchor?: { x: Float64Array; share: number };
  #inward?: Inward | null;

  constructor(readonly path: DirectPath) {}

  /** The path's point in the scaled variables, moved straight inward if need be, or else towards the anchor. */
  next(): Float64Array {
    const { step, scaled, measures } = this.path, x = this.path.point(), anchor = this.#anchor;
    if (measures.residuals.primal > 0) return x;
    const cones = step.cones.filter(({ size }) => size > FEW_ROWS).map((cone) => ({
      cone,
      ...cone.fragility(),
    }));
    const share = cones.reduce((most, own) => Math.max(most, own.share), 0);
    if (share <= FRAGILE) {
      this.#anchor = { x, share };
      return x;
    }
    if (this.#inward === undefined) this.#inward = findInward(scaled.data.layout) ?? null;
    if (!this.#inward) {
      // The way to the anchor costs more of the gap, so it is taken only where twice the precision is not tried.
      return anchor && cones.some(({ cone }) => cone.size > MOST_PRECISE_ROWS)
        ? x.map((entry, i) => entry + anchor.share / FRAGILE * (anchor.x[i] - entry))
        : x;
    }
    let length = 0;
    for (const { cone, diagonal, error } of cones) {
      const growth = this.#inward.growth[step.operator.pieces.indexOf(cone.piece)];
      diagonal.forEach((entry, i) => length = Math.max(length, MARGIN * error * entry / growth[i]));
    }
    addScaled(x, length, this.#inward.from(x));
    return x;
  }
}
