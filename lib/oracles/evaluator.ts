import { type Address, Arena } from "../linalg/arena.ts";
import { binaryScale, NumericalError } from "../linalg/eigensolver.ts";
import { Spectral } from "../linalg/spectral.ts";
import { largestMatrix, type Layout } from "./layout.ts";
import { Operator, type PlacedPiece } from "./operator.ts";

/** `nonsmooth` is (3.6), the violation itself. `smooth` is (4.9), or (6.34) on a linear system. */
export type Formulation = "smooth" | "nonsmooth";

/** Evaluates both formulations of one problem, with at most one eigendecomposition a piece. */
export class Evaluator {
  /** f and the violation at the last point evaluated. */
  value = NaN;
  violation = NaN;
  readonly arena: Arena = new Arena();
  readonly operator: Operator;
  #formulation?: Formulation;
  readonly #variables: number;
  readonly #smoothFactor: number;
  readonly #spectral: Spectral;
  readonly #x: Address;
  readonly #gradient: Address;
  readonly #topVector: Address;

  constructor(layout: Layout, linearSystem: boolean) {
    const { arena } = this, capacity = largestMatrix(layout);
    this.#variables = layout.variables;
    this.#smoothFactor = linearSystem ? 0.5 : 1;
    this.#x = arena.doubles(layout.variables);
    this.#gradient = arena.doubles(layout.variables);
    this.#topVector = arena.doubles(capacity);
    this.operator = new Operator(arena, layout);
    this.#spectral = new Spectral(arena, capacity);
  }

  /** f(x). A (sub)gradient is computed only where `gradient` is given to receive it. */
  evaluate(formulation: Formulation, x: Float64Array, gradient?: Float64Array): number {
    const { arena, operator } = this, variables = this.#variables, wanted = gradient !== undefined;
    if (x.length !== variables || (wanted && gradient.length !== variables)) {
      throw new RangeError(`a point or gradient must have ${variables} entries`);
    }
    this.#formulation = undefined;
    arena.write(this.#x, x);
    operator.apply(this.#x);
    binaryScale(arena, operator.positions, operator.image);
    if (wanted) arena.clear(this.#gradient, variables);
    this.value = formulation === "smooth" ? this.#smooth(wanted) : this.#nonsmooth(wanted);
    if (!Number.isFinite(this.value)) throw new NumericalError("the objective overflowed");
    if (wanted) arena.read(this.#gradient, gradient);
    this.#formulation = formulation;
    return this.value;
  }

  /** Whether `value` and `violation` already belong to this point. */
  holds(formulation: Formulation, x: Float64Array): boolean {
    if (formulation !== this.#formulation || x.length !== this.#variables) return false;
    const { f64 } = this.arena, first = this.#x >>> 3;
    for (let i = 0; i < x.length; i++) if (f64[first + i] !== x[i]) return false;
    return true;
  }

  #smooth(wantGradient: boolean): number {
    const { f64, kernels } = this.arena, spectral = this.#spectral;
    let squares = 0, violation = 0;
    for (const piece of this.operator.pieces) {
      if (piece.kind === "matrix") {
        squares += spectral.positivePart(piece, wantGradient);
        if (spectral.largest > violation) violation = spectral.largest;
        continue;
      }
      const oneSided = piece.kind === "inequalities";
      for (let p = piece.values >>> 3, end = p + piece.count; p < end; p++) {
        // The positive part without a branch, which would be mispredicted half of the time.
        if (oneSided) f64[p] = (f64[p] + Math.abs(f64[p])) / 2;
        const excess = Math.abs(f64[p]);
        squares += excess * excess;
        if (excess > violation) violation = excess;
      }
    }
    this.violation = violation;
    if (wantGradient) {
      this.operator.addAdjoint(this.#gradient);
      kernels.copyScaled(this.#variables, 2 * this.#smoothFactor, this.#gradient, this.#gradient);
    }
    return this.#smoothFactor * squares;
  }

  #nonsmooth(wantGradient: boolean): number {
    const { f64 } = this.arena, vector = wantGradient ? this.#topVector : undefined;
    let violation = 0, worst: PlacedPiece | undefined, worstRow = 0;
    for (const piece of this.operator.pieces) {
      const before = violation;
      if (piece.kind === "matrix") {
        violation = this.#spectral.topPair(piece, violation, vector);
      } else {
        const first = piece.values >>> 3, oneSided = piece.kind === "inequalities";
        for (let row = 0; row < piece.count; row++) {
          const excess = oneSided ? f64[first + row] : Math.abs(f64[first + row]);
          if (excess <= violation) continue;
          violation = excess;
          worstRow = row;
        }
      }
      if (violation > before) worst = piece;
    }
    if (wantGradient && worst) this.#addSubgradient(worst, worstRow);
    return this.violation = violation;
  }

  #addSubgradient({ kind, first, count, rows, columns, values }: PlacedPiece, row: number): void {
    const { f64, kernels } = this.arena;
    if (kind === "matrix") {
      kernels.gatherOuterProduct(count, rows, columns, values, this.#topVector);
      return this.operator.addAdjoint(this.#gradient, first, first + count);
    }
    f64[(values >>> 3) + row] = Math.sign(f64[(values >>> 3) + row]);
    this.operator.addAdjoint(this.#gradient, first + row, first + row + 1);
  }
}
