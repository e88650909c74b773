import { type Address, rowStride } from "../../linalg/arena.ts";
import { Definiteness } from "../../linalg/definiteness.ts";
import { largestMatrix } from "../../oracles/layout.ts";
import type { ScaledOperator, ScaledPiece } from "../scaled_space/scaled_operator.ts";

/** One rescaling stretches a pressing direction by about the reciprocal of this one's root. */
const SMOOTHING = 0.1;

/**
 * How much to stretch a direction in which the residual is r. Where there is slack to spare it
 * shrinks by about 1/|r|, and where the constraint presses it grows. This is Nesterov and Todd's
 * scaling for the slack and the multiplier that the smoothed parts of r stand for.
 */
function stretch(r: number): number {
  const root = Math.sqrt(r * r + 4 * SMOOTHING), unit = Math.sqrt(SMOOTHING);
  return r > 0 ? (root + r) / (2 * unit) : 2 * unit / (root - r);
}

/** f(z) = ½‖R₊‖², where R = I + the scaled 𝒜z of a homogeneous problem. Equalities are left out. */
export class Penalty {
  readonly #definiteness: Definiteness;
  /** For each matrix piece after a `survey`: the stretched eigenvectors, and then the new residuals. */
  readonly #frames = new Map<ScaledPiece, { vectors: Address; residuals: Float64Array }>();

  constructor(readonly scaling: ScaledOperator) {
    const { arena, layout, spectral } = scaling;
    this.#definiteness = new Definiteness(arena, largestMatrix(layout), spectral.solver.square);
    for (const piece of scaling.pieces) {
      if (piece.kind !== "matrix") continue;
      const vectors = arena.doubles(piece.size * rowStride(piece.size) / 8);
      this.#frames.set(piece, { vectors, residuals: new Float64Array(piece.size) });
    }
  }

  /** Moves to z, and tells whether 𝒜z is negative definite there. */
  moveTo(z: Float64Array): boolean {
    const { arena: { f64 }, pieces } = this.scaling;
    this.scaling.apply(z, 0);
    for (const { kind, values, size } of pieces) {
      if (kind !== "inequalities") continue;
      for (let i = 0; i < size; i++) if (!(f64[(values >>> 3) + i] < 0)) return false;
    }
    return pieces.every((piece) =>
      piece.kind !== "matrix" || this.#definiteness.isBelow(piece, 1, 0)
    );
  }

  /** f at the point moved to, and its gradient. */
  evaluate(gradient: Float64Array): number {
    return this.#sum((piece) => this.#project(piece), gradient);
  }

  /** f at the point moved to, by a full decomposition, which `rescale` can then use. */
  survey(): number {
    const { spectral: { solver } } = this.scaling;
    return this.#sum((piece) => {
      const { vectors, residuals } = this.#frames.get(piece)!;
      let squares = 0;
      this.#decompose(piece);
      for (let i = 0; i < piece.size; i++) {
        const r = solver.eigenvalue(i) + 1, factor = stretch(r);
        if (r > 0) squares += r * r;
        residuals[i] = 1 + factor * (r - 1);
        solver.choose(i, Math.sqrt(factor));
      }
      solver.writeChosen(vectors, rowStride(piece.size));
      return squares;
    });
  }

  /** Rescales at the point surveyed. Returns the new f there, which needs no new decomposition. */
  rescale(gradient: Float64Array): number {
    const { scaling } = this, { arena: { f64 }, work } = scaling;
    for (const piece of scaling.pieces) {
      const { kind, size, values, u } = piece;
      if (kind === "matrix") {
        scaling.compose(piece, this.#frames.get(piece)!.vectors, rowStride(size));
      }
      if (kind !== "inequalities") continue;
      for (let i = 0; i < size; i++) {
        f64[(u >>> 3) + i] *= stretch(1 + f64[(u >>> 3) + i] * f64[(values >>> 3) + i]);
      }
    }
    scaling.identity = false;
    return this.#sum((piece) => {
      const { size: n, u } = piece, { residuals } = this.#frames.get(piece)!;
      let squares = 0;
      for (let j = 0; j < n; j++) {
        const excess = Math.max(residuals[j], 0);
        squares += excess * excess;
        residuals[j] = Math.sqrt(excess);
      }
      for (let p = 0; p < n * n; p += n) {
        for (let j = 0; j < n; j++) {
          f64[(work >>> 3) + p + j] = f64[(u >>> 3) + p + j] * residuals[j];
        }
      }
      scaling.spectral.writeProduct(piece, work, work, n, 8 * n, 0);
      return squares;
    }, gradient);
  }

  /** With `gradient`, each piece must leave its U·R₊·Uᵀ in the image. */
  #sum(squaresOf: (piece: ScaledPiece) => number, gradient?: Float64Array): number {
    const { arena, pieces } = this.scaling, { f64 } = arena;
    let squares = 0;
    for (const piece of pieces) {
      const { kind, size, values, u } = piece;
      if (kind === "matrix") squares += squaresOf(piece);
      else if (kind === "equalities") arena.clear(values, size);
      else {
        for (let i = 0; i < size; i++) {
          const scale = f64[(u >>> 3) + i],
            excess = Math.max(1 + scale * f64[(values >>> 3) + i], 0);
          squares += excess * excess;
          if (gradient) f64[(values >>> 3) + i] = scale * excess;
        }
      }
    }
    if (gradient) this.scaling.adjoint(gradient);
    return squares / 2;
  }

  /** Leaves R − I in the scaling's `square`, and its eigenvalues in the solver. */
  #decompose(piece: ScaledPiece): void {
    const { spectral: { solver }, square } = this.scaling;
    this.scaling.scaleMatrix(piece, square);
    solver.reduceDense(piece.size, square);
    solver.diagonalize();
  }

  #project(piece: ScaledPiece): number {
    const { scaling } = this,
      { arena: { f64, kernels }, layout, spectral, square, otherSquare } = scaling;
    const { size: n, first, count, values, u } = piece, { solver } = spectral;
    if (scaling.identity) {
      for (let p = 0; p < count; p++) {
        if (layout.row[first + p] === layout.column[first + p]) f64[(values >>> 3) + p]++;
      }
      return spectral.positivePart(piece, true);
    }
    this.#decompose(piece);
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
    const stride = rowStride(n), width = solver.writeChosen(otherSquare, stride);
    if (sign === 1) {
      const factor = scaling.times(n, u, otherSquare, width, stride);
      spectral.writeProduct(piece, factor, factor, width, 8 * width, 0);
    } else {
      kernels.rankUpdate(n, width, 1, otherSquare, stride, square, 8 * n);
      for (let i = 0; i < n; i++) f64[(square >>> 3) + i * n + i]++;
      kernels.mirror(n, square);
      scaling.unscaleMatrix(piece, square);
    }
    return squares;
  }
}
