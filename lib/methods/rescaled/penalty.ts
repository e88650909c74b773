import { Definiteness } from "../../linalg/definiteness.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { Vector } from "../../linalg/vector.ts";
import { largestMatrix } from "../../oracles/layout.ts";
import type { ScaledOperator, ScaledPiece } from "./scaled_operator.ts";

/** One rescaling stretches a violated direction by about the reciprocal of this one's root. */
const SMOOTHING = 0.1;

/**
 * How much to stretch a direction in which the residual is r. Where there is slack to spare it
 * shrinks by about 1/|r|, and where the constraint is violated or nearly so it grows. This is Nesterov and Todd's
 * scaling for the slack and the multiplier that the smoothed parts of r stand for.
 */
function stretch(r: number): number {
  const root = Math.sqrt(r * r + 4 * SMOOTHING), unit = Math.sqrt(SMOOTHING);
  return r > 0 ? (root + r) / (2 * unit) : 2 * unit / (root - r);
}

/** A matrix piece after a `survey`: its stretched eigenvectors, and the residuals along them. */
interface Frame {
  readonly room: Vector;
  readonly residuals: Float64Array;
}

/** f(z) = ½‖R₊‖², where R = I + the scaled 𝒜z of a homogeneous problem. Equalities are left out. */
export class Penalty {
  readonly #definiteness: Definiteness;
  readonly #frames = new Map<ScaledPiece, Frame>();

  constructor(readonly operator: ScaledOperator) {
    const { arena, layout, spectral } = operator;
    this.#definiteness = new Definiteness(arena, largestMatrix(layout), spectral.solver.room);
    for (const piece of operator.pieces) {
      const { kind, size } = piece;
      if (kind !== "matrix") continue;
      this.#frames.set(piece, {
        room: arena.roomFor(size, size),
        residuals: new Float64Array(size),
      });
    }
  }

  /** Moves to z, and tells whether 𝒜z is negative definite there. */
  moveTo(z: Float64Array): boolean {
    const { pieces } = this.operator;
    this.operator.apply(z);
    for (const { kind, image: { values }, size } of pieces) {
      if (kind !== "inequalities") continue;
      for (let i = 0; i < size; i++) if (!(values.get(i) < 0)) return false;
    }
    return pieces.every(({ kind, image }) =>
      kind !== "matrix" || this.#definiteness.isBelow(image, 1, 0)
    );
  }

  /** f at the point moved to, and its gradient. */
  evaluate(gradient: Float64Array): number {
    return this.#sum((piece) => this.#project(piece), gradient);
  }

  /** f at the point moved to, by a full decomposition, which `rescale` can then use. */
  survey(): number {
    const { spectral: { solver } } = this.operator;
    return this.#sum((piece) => {
      const { room, residuals } = this.#frames.get(piece)!;
      let squares = 0;
      this.#decompose(piece);
      for (let i = 0; i < piece.size; i++) {
        const r = solver.eigenvalue(i) + 1, factor = stretch(r);
        if (r > 0) squares += r * r;
        residuals[i] = 1 + factor * (r - 1);
        solver.choose(i, Math.sqrt(factor));
      }
      solver.writeChosen(room);
      return squares;
    });
  }

  /** Rescales at the point surveyed. Returns the new f there, which needs no new decomposition. */
  rescale(gradient: Float64Array): number {
    const { operator } = this, { scales } = operator;
    for (const piece of operator.pieces) {
      const { kind, size, image: { values }, offset } = piece;
      if (kind === "matrix") {
        operator.compose(piece, DenseMatrix.padded(this.#frames.get(piece)!.room, size));
      }
      if (kind !== "inequalities") continue;
      for (let i = 0; i < size; i++) {
        const scale = scales.get(offset + i);
        scales.set(offset + i, scale * stretch(1 + scale * values.get(i)));
      }
    }
    operator.identity = false;
    return this.#sum((piece) => {
      const n = piece.size, { residuals } = this.#frames.get(piece)!;
      const u = operator.scaleOf(piece), factor = DenseMatrix.over(operator.work, n);
      let squares = 0;
      for (let j = 0; j < n; j++) {
        const excess = Math.max(residuals[j], 0);
        squares += excess * excess;
        residuals[j] = Math.sqrt(excess);
      }
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) factor.set(i, j, u.get(i, j) * residuals[j]);
      }
      operator.spectral.writeProduct(piece.image, factor, factor);
      return squares;
    }, gradient);
  }

  /** With `gradient`, each piece must leave its U·R₊·Uᵀ in its image. */
  #sum(squaresOf: (piece: ScaledPiece) => number, gradient?: Float64Array): number {
    const { scales, pieces } = this.operator;
    let squares = 0;
    for (const piece of pieces) {
      const { kind, size, image: { values }, offset } = piece;
      if (kind === "matrix") squares += squaresOf(piece);
      else if (kind === "equalities") values.clear();
      else {
        for (let i = 0; i < size; i++) {
          const scale = scales.get(offset + i), excess = Math.max(1 + scale * values.get(i), 0);
          squares += excess * excess;
          if (gradient) values.set(i, scale * excess);
        }
      }
    }
    if (gradient) this.operator.adjoint(gradient);
    return squares / 2;
  }

  /** Returns the lower triangle of R − I, and leaves its eigenvalues in the solver. */
  #decompose(piece: ScaledPiece): DenseMatrix {
    const { solver } = this.operator.spectral, scaled = this.operator.scaleImage(piece);
    solver.reduceDense(scaled);
    solver.diagonalize();
    return scaled;
  }

  #project(piece: ScaledPiece): number {
    const { operator } = this, { layout, spectral } = operator, { solver } = spectral;
    const { size: n, first, count, image } = piece, { values } = image;
    if (operator.identity) {
      for (let p = 0; p < count; p++) {
        if (layout.row[first + p] === layout.column[first + p]) values.set(p, values.get(p) + 1);
      }
      return spectral.positivePart(image, true);
    }
    const scaled = this.#decompose(piece);
    let squares = 0, positives = 0;
    for (let i = 0; i < n; i++) {
      const r = solver.eigenvalue(i) + 1;
      if (r <= 0) continue;
      squares += r * r;
      positives++;
    }
    // The negative side costs one more product, so it must be clearly the smaller.
    const sign = 3 * positives <= 2 * n ? 1 : -1;
    for (let i = 0; i < n; i++) {
      const r = sign * (solver.eigenvalue(i) + 1);
      if (r > 0) solver.choose(i, Math.sqrt(r));
    }
    const vectors = solver.writeChosen(operator.otherRoom);
    if (sign === 1) {
      const factor = operator.product(operator.scaleOf(piece), vectors);
      spectral.writeProduct(image, factor, factor);
    } else {
      scaled.addLowerProduct(vectors, vectors.transposed);
      for (let i = 0; i < n; i++) scaled.add(i, i, 1);
      operator.unscaleToImage(piece, scaled.mirror());
    }
    return squares;
  }
}
