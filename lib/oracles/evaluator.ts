import { Arena } from "../linalg/arena.ts";
import { NumericalError } from "../linalg/numerical_error.ts";
import { Spectral } from "../linalg/spectral.ts";
import type { Vector } from "../linalg/vector.ts";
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
  readonly #x: Vector;
  readonly #gradient: Vector;
  readonly #topVector: Vector;

  constructor(layout: Layout, linearSystem: boolean) {
    const { arena } = this, capacity = largestMatrix(layout);
    this.#variables = layout.variables;
    this.#smoothFactor = linearSystem ? 0.5 : 1;
    this.#x = arena.vector(layout.variables);
    this.#gradient = arena.vector(layout.variables);
    this.#topVector = arena.vector(capacity);
    this.operator = new Operator(arena, layout);
    this.#spectral = new Spectral(arena, capacity);
  }

  /** f(x). A (sub)gradient is computed only where `gradient` is given to receive it. */
  evaluate(formulation: Formulation, x: Float64Array, gradient?: Float64Array): number {
    const { operator } = this, variables = this.#variables, wanted = gradient !== undefined;
    if (x.length !== variables || (wanted && gradient.length !== variables)) {
      throw new RangeError(`a point or gradient must have ${variables} entries`);
    }
    this.#formulation = undefined;
    this.#x.write(x);
    operator.apply(this.#x);
    operator.image.binaryScale();
    if (wanted) this.#gradient.clear();
    this.value = formulation === "smooth" ? this.#smooth(wanted) : this.#nonsmooth(wanted);
    if (!Number.isFinite(this.value)) throw new NumericalError("the objective overflowed");
    if (wanted) this.#gradient.read(gradient);
    this.#formulation = formulation;
    return this.value;
  }

  /** Whether `value` and `violation` already belong to this point. */
  holds(formulation: Formulation, x: Float64Array): boolean {
    if (formulation !== this.#formulation || x.length !== this.#variables) return false;
    const held = this.#x;
    for (let i = 0; i < x.length; i++) if (held.get(i) !== x[i]) return false;
    return true;
  }

  #smooth(wantGradient: boolean): number {
    const spectral = this.#spectral;
    let squares = 0, violation = 0;
    for (const piece of this.operator.pieces) {
      if (piece.kind === "matrix") {
        squares += spectral.positivePart(piece.image, wantGradient);
        if (spectral.largest > violation) violation = spectral.largest;
        continue;
      }
      const oneSided = piece.kind === "inequalities", { values } = piece.image;
      for (let row = 0, rows = values.length; row < rows; row++) {
        let excess = values.get(row);
        // The positive part without a branch, which would be mispredicted half of the time.
        if (oneSided) values.set(row, excess = (excess + Math.abs(excess)) / 2);
        else excess = Math.abs(excess);
        squares += excess * excess;
        if (excess > violation) violation = excess;
      }
    }
    this.violation = violation;
    if (wantGradient) {
      this.operator.addAdjoint(this.#gradient);
      this.#gradient.setScaled(2 * this.#smoothFactor, this.#gradient);
    }
    return this.#smoothFactor * squares;
  }

  #nonsmooth(wantGradient: boolean): number {
    const vector = wantGradient ? this.#topVector : undefined;
    let violation = 0, worst: PlacedPiece | undefined, worstRow = 0;
    for (const piece of this.operator.pieces) {
      const before = violation;
      if (piece.kind === "matrix") {
        violation = this.#spectral.topPair(piece.image, violation, vector);
      } else {
        const { values } = piece.image, oneSided = piece.kind === "inequalities";
        for (let row = 0; row < piece.count; row++) {
          const excess = oneSided ? values.get(row) : Math.abs(values.get(row));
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

  #addSubgradient({ kind, first, count, image }: PlacedPiece, row: number): void {
    if (kind === "matrix") {
      image.setOuterProduct(this.#topVector);
      return this.operator.addAdjoint(this.#gradient, first, first + count);
    }
    image.values.set(row, Math.sign(image.values.get(row)));
    this.operator.addAdjoint(this.#gradient, first + row, first + row + 1);
  }
}
