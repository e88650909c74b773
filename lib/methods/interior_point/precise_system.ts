// The scaled operator is factored as Q·R in double-double. In the coordinates R·x it is Q, which is
// orthonormal, so the step itself can be found in doubles: an error there is small beside the distance
// to the cones' boundary, and the next step's residuals make it good.
import type { Arena } from "../../linalg/arena.ts";
import { norm } from "../../linalg/arrays.ts";
import type { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { PreciseQr } from "../../linalg/precise_qr.ts";
import { PreciseVector } from "../../linalg/precise_vector.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import type { Ray } from "../../verify/ray.ts";
import { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { diagonalIndex, shareOf, type Slot, squareOf } from "../scaled_space/scaled_space.ts";
import { Cones } from "./cones.ts";
import { type Column, EliminatedOperator } from "./eliminated_operator.ts";
import type { NewtonSystem, Snapshot } from "./newton_system.ts";
import { PreciseDual } from "./precise_dual.ts";
import { PreciseScaling } from "./precise_scaling.ts";
import type { ScaledProblem } from "../scaling/scaled_problem.ts";

/** The share of a column that must be its own: in the data, and once the scaling has stretched it. */
const INDEPENDENT_DATA = 1e-26, INDEPENDENT_SCALED = 1e-31;

/** In double-double, on dense data. */
export class PreciseSystem implements NewtonSystem {
  readonly cones: Cones;
  readonly costs: Float64Array;
  readonly #data: EliminatedOperator;
  readonly #scaling: PreciseScaling;
  readonly #qr: PreciseQr;
  /** Qᵀ, rounded. */
  readonly #q: DenseMatrix;
  /** The variables that 𝒜 cannot tell from the others, and that stay where they are. */
  readonly #idle: Uint8Array;
  /** (x, τ), with what 𝒜x − τB is there. */
  readonly #at: Column;
  readonly #tau: PreciseVector;
  readonly #point: PreciseVector;
  readonly #work: PreciseVector;
  readonly #dual: PreciseDual;
  /** What 𝒜*y + τc would be, had no step been rounded. */
  readonly #intended: PreciseVector;
  readonly #correction: Vector;
  #factored = false;

  constructor(arena: Arena, readonly scaled: ScaledProblem, from?: Snapshot) {
    // Its own scales hold only what one step adds to the scaling.
    const frame = new ScaledOperator(arena, scaled.data.layout);
    frame.identity = false;
    this.cones = new Cones(frame);
    const data = this.#data = new EliminatedOperator(
      arena,
      frame.layout,
      frame.pieces,
      scaled.costs,
    );
    const count = data.free.length, { length } = frame.scales;
    this.#scaling = new PreciseScaling(data, from?.scales ?? frame.scales.read());
    this.#qr = new PreciseQr(arena, data.length, count);
    this.#q = arena.matrix(count, length);
    this.#work = PreciseVector.zeros(arena, count);
    this.#point = PreciseVector.zeros(arena, scaled.costs.length);
    this.#correction = frame.vector();
    this.costs = new Float64Array(count);
    data.free.forEach(({ column }, j) => this.#qr.columns[j].copy(column.cones));
    this.#qr.factor(INDEPENDENT_DATA);
    this.#idle = this.#qr.dependent.slice();

    this.#tau = PreciseVector.zeros(arena, 1).write([from?.tau ?? 1]);
    this.#at = data.newColumn(scaled.costs.length);
    this.#at.whole.addScaled(this.tau, data.tau.whole);
    if (from) this.#resume(from);
    else this.#outweighCosts();
    this.#dual = new PreciseDual(data, scaled, length);
    this.#writeDual();
    this.#intended = PreciseVector.zeros(arena, count).copy(this.#dual.residual()).scale(this.tau);
  }

  get tau(): number {
    return this.#tau.high(0);
  }

  factor(): void {
    if (this.#factored) return;
    const qr = this.#qr, { free } = this.#data;
    free.forEach(({ column }, j) => {
      if (this.#idle[j]) qr.columns[j].clear();
      else this.#scaling.apply(column.cones, qr.columns[j]);
      this.#work.set(j, ...column.cost.get(0));
    });
    qr.factor(INDEPENDENT_SCALED);
    qr.columns.forEach((column, j) => this.#scaling.unpack(column, this.#q.row(j)));
    this.costs.set(qr.solveTransposed(this.#work).highs());
    this.#factored = true;
  }

  residuals(trueSlack: Vector): Float64Array {
    const scaling = this.#scaling;
    scaling.unpack(scaling.apply(this.#at.cones, scaling.packed).scale(-1), trueSlack);
    return this.costs.map((cost, j) => this.#q.row(j).dot(this.cones.multiplier) + this.tau * cost);
  }

  solve(p: Float64Array, q: Vector, dy: Vector): Float64Array {
    const dx = new Float64Array(p.length);
    dy.setScaled(-1, q);
    // The second pass makes up for what Q lacks of being orthogonal.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < p.length; j++) {
        const column = this.#q.row(j), change = p[j] - column.dot(dy);
        dx[j] += change;
        dy.addScaled(change, column);
      }
    }
    return dx;
  }

  move(alpha: number, dx: Float64Array, dLogTau: number, dualLeft: number): void {
    const step = this.#qr.solve(this.#work.write(dx)).scale(alpha), { whole } = this.#at;
    this.#rescale();
    whole.scale(1 + alpha * dLogTau);
    this.#tau.scale(1 + alpha * dLogTau);
    this.#data.free.forEach(({ column }, j) => whole.addScaled(step.get(j), column.whole));
    this.#intended.scale(dualLeft);
  }

  point(): Ray {
    const { variableScale } = this.scaled.data, room = this.#point;
    room.copy(this.#at.x).scale(room.reciprocal(this.#tau.get(0)));
    const [high, low] = [room.highs(), room.lows()].map((x) =>
      x.map((entry, i) => entry * variableScale[i])
    );
    return { high, low };
  }

  /** Steps in doubles leave y with 16 digits, so one more solve gives it the rest. */
  dual(): DualPoint {
    const { pieces } = this.cones.operator, change = this.#correction, dual = this.#dual;
    this.factor();
    this.#writeDual();
    const noise = this.#work.copy(dual.residual()).addScaled(-1 / this.tau, this.#intended);
    // What is below the residual's own rounding would be blown up by R's small pivots.
    const largest = noise.highs().reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const along = this.#qr.solveTransposed(noise, 1e-13 * largest).highs();
    change.clear();
    along.forEach((amount, j) => change.addScaled(-amount, this.#q.row(j)));
    for (const piece of pieces) {
      if (piece.kind !== "matrix") continue;
      const square = squareOf(change, piece);
      for (let j = 0; j < piece.size; j++) {
        const root = Math.sqrt(this.#multiplierAt(piece, j));
        for (let i = 0; i < piece.size; i++) square.set(i, j, square.get(i, j) / (2 * root));
      }
    }
    this.#scaling.addProduct(change, dual.factors);
    return dual.original(pieces);
  }

  #resume({ x, slack, multiplier }: Snapshot): void {
    for (const { variable, column } of this.#data.free) {
      this.#at.whole.addScaled(x[variable], column.whole);
    }
    this.cones.slack.write(slack);
    this.cones.multiplier.write(multiplier);
    for (const piece of this.cones.operator.pieces) {
      if (piece.kind === "equalities") shareOf(this.cones.multiplier, piece).clear();
    }
  }

  /** Starts from a y so large that the costs are within a short step of it, however ill 𝒜 is conditioned. */
  #outweighCosts(): void {
    if (this.scaled.costs.every((cost) => cost === 0)) return;
    this.factor();
    this.cones.multiplier.setScaled(Math.max(norm(this.costs), 1), this.cones.multiplier);
    this.#rescale();
  }

  #rescale(): void {
    const { operator: frame } = this.cones;
    this.cones.updateScaling();
    this.#scaling.compose(frame.scales);
    frame.resetScales();
    this.#factored = false;
  }

  #multiplierAt(piece: Slot, i: number): number {
    return this.cones.multiplier.get(diagonalIndex(piece, i)) / this.tau;
  }

  /** U·√(λ/τ) for a matrix, and u·λ/τ for a scalar row. */
  #writeDual(): void {
    const diagonal = this.#correction;
    diagonal.clear();
    for (const { piece } of this.#data.cones) {
      for (let i = 0; i < piece.size; i++) {
        const y = this.#multiplierAt(piece, i);
        diagonal.set(diagonalIndex(piece, i), piece.kind === "matrix" ? Math.sqrt(y) : y);
      }
    }
    this.#scaling.addProduct(diagonal, this.#dual.factors.clear());
  }
}
