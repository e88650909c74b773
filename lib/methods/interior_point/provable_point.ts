import { addScaled, combine, dot } from "../../linalg/arrays.ts";
import { findInward, type Inward } from "../factored/inward.ts";
import { Semidefinite } from "./cones/semidefinite.ts";
import type { DoubleSystem } from "./systems/double_system.ts";

/** Once rounding can take this share of a slack's least eigenvalue, the verifier may fail to prove it positive. */
const FRAGILE = 0.5;
/** A step inward adds this many times the rounding error. */
const MARGIN = 1.3;
/** Where that is too dear, it spends this share of what the objective can afford. */
const PART = 0.2;

/** Up to this many rows, a proof in twice the precision is too cheap to avoid. */
const FEW_ROWS = 75;

/** Keeps a path's points far enough inside the cones for the verifier's proof in doubles, which is many times faster. */
export class ProvablePoint {
  /** Whether some slack of the last iterate was so nearly singular that rounding may put the next one outside. */
  isFragile = false;
  #inward?: Inward | null;

  constructor(readonly system: DoubleSystem) {}

  /** The iterate in the scaled variables, moved inward if it needs that, as far as the objective can afford. */
  next(isFeasible: boolean, affordable: number): Float64Array {
    const { x, costs, scaled } = this.system, moved = isFeasible ? this.#moved() : x.read();
    const price = dot(scaled.costs, moved) - costs.dot(x);
    if (price <= affordable) return moved;
    // A part of the way still clears the rounding error of x itself, for a proof in twice the precision.
    const share = PART * affordable / price;
    combine(moved, share, moved, 1 - share, x.read());
    return moved;
  }

  #moved(): Float64Array {
    const { cones: { all, operator }, scaled } = this.system, x = this.system.x.read();
    const matrices = all.flatMap((cone) =>
      cone instanceof Semidefinite ? { cone, ...cone.fragility() } : []
    );
    const cones = matrices.filter(({ cone }) => cone.size > FEW_ROWS);
    this.isFragile = matrices.some(({ share }) => share > FRAGILE);
    if (cones.every(({ share }) => share <= FRAGILE)) return x;
    if (this.#inward === undefined) this.#inward = findInward(scaled.data.layout) ?? null;
    if (!this.#inward) return x;
    let length = 0;
    for (const { cone, diagonal, error } of cones) {
      const growth = this.#inward.growth[operator.pieces.indexOf(cone.piece)];
      diagonal.forEach((entry, i) => length = Math.max(length, MARGIN * error * entry / growth[i]));
    }
    addScaled(x, length, this.#inward.from(x));
    return x;
  }
}
