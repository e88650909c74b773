// Double-double is spent on a change of coordinates, and not on the steps. About an iterate, it finds
// the frame in which y is the identity, and a basis of the variables in which 𝒜 is orthonormal. The
// problem is well conditioned there, so doubles do for the next few steps, and then it is posed afresh.
import type { Arena } from "../../../linalg/arena.ts";
import type { DenseMatrix } from "../../../linalg/dense_matrix.ts";
import { NumericalError } from "../../../linalg/numerical_error.ts";
import { over } from "../../../linalg/precise.ts";
import { PreciseVector } from "../../../linalg/precise_vector.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { Operator } from "../../../oracles/operator.ts";
import type { DualPoint } from "../../../problem/multipliers.ts";
import { pairing } from "../../../verify/pairing.ts";
import type { Ray } from "../../../verify/ray.ts";
import type { ScaledProblem } from "../../scaling/scaled_problem.ts";
import { Cones } from "../cones/registry.ts";
import { DOUBLE_DOUBLE, FACTORING_TWICE } from "../settings.ts";
import { DenseFactor, factorGram } from "./dense_factor.ts";
import type { DoubleSystem } from "./double_system.ts";
import { Elimination } from "./elimination.ts";
import { Frame } from "./frame.ts";
import type { NewtonSystem } from "./newton_system.ts";

export class PreciseSystem implements NewtonSystem {
  readonly cones: Cones;
  readonly x: Vector;
  readonly costs: Vector;
  readonly constant: Vector;
  readonly border: Int32Array = new Int32Array(0);
  readonly #elimination: Elimination;
  readonly #frame: Frame;
  /** 𝒜 in those coordinates, with a row for each position. */
  readonly #matrix: DenseMatrix;
  readonly #gram: DenseMatrix;
  readonly #factor: DenseFactor;
  readonly #work: Vector;
  /** What 𝒜*y + c would be, had no step been rounded. */
  readonly #intended: PreciseVector;
  /** Room for two vectors of the frame, one of the layout's positions, and one of the variables. */
  readonly #rooms: Record<"y" | "s" | "image" | "x", PreciseVector>;
  #steps = 0;

  /** It goes on from an iterate in doubles, or else begins at the identity. */
  constructor(arena: Arena, readonly scaled: ScaledProblem, from?: DoubleSystem) {
    const { layout } = scaled.data, { variables } = layout;
    const frame = this.#frame = new Frame(arena, scaled), { length } = frame.full.row;
    this.#elimination = new Elimination(
      arena,
      layout,
      from?.x.read() ?? new Float64Array(variables),
    );
    const count = this.#elimination.directions.length;
    const cones = this.cones = new Cones(new Operator(arena, frame.full)), { s, y } = cones.state;
    [this.x, this.costs, this.#work] = [0, 1, 2].map(() => arena.vector(count));
    this.constant = cones.operator.constant;
    this.#matrix = arena.paddedMatrix(length, count);
    this.#gram = arena.paddedMatrix(count, count);
    this.#factor = new DenseFactor(this, 1);
    this.#intended = PreciseVector.zeros(arena, variables);
    this.#rooms = {
      y: PreciseVector.zeros(arena, length),
      s: PreciseVector.zeros(arena, length),
      image: PreciseVector.zeros(arena, layout.row.length + variables),
      x: PreciseVector.zeros(arena, variables),
    };
    for (const side of [s, y]) side.write(frame.identity());
    if (from) this.#copy(from.cones);
    this.#pose();
    if (!from) this.#outweighCosts();
    this.#intended.copy(this.#residualOf(this.#original()!));
  }

  forward(x: Vector, out: Vector): void {
    const matrix = this.#matrix;
    for (let p = 0; p < out.length; p++) out.set(p, matrix.row(p).dot(x));
  }

  backward(y: Vector, out: Vector): void {
    const matrix = this.#matrix, { row, column } = this.#frame.full;
    out.clear();
    for (let p = 0; p < y.length; p++) {
      out.addScaled((row[p] === column[p] ? 1 : 2) * y.get(p), matrix.row(p));
    }
  }

  writeTerm(j: number, out: Vector): void {
    for (let p = 0; p < out.length; p++) out.set(p, this.#matrix.get(p, j));
  }

  factor(): void {
    this.#factor.factor(() => 0);
  }

  solve(sides: Float64Array): void {
    this.#factor.solve(sides);
  }

  accuracy(): number {
    return DOUBLE_DOUBLE.accuracy * this.cones.state.y.largest();
  }

  moved(dualLeft: number): void {
    this.#intended.scale(dualLeft);
    if (++this.#steps % DOUBLE_DOUBLE.stepsPerFrame === 0) this.#pose();
  }

  point(): Ray {
    const { variableScale } = this.scaled.data, x = this.#pointIn(this.#rooms.x);
    const [high, low] = [x.highs(), x.lows()].map((part) =>
      part.map((entry, i) => entry * variableScale[i])
    );
    return { high, low };
  }

  /** Steps in doubles leave y with 16 digits. Projecting their rounding error away gives it the rest. */
  dual(): DualPoint {
    const { directions } = this.#elimination, { output } = this.cones.state, work = this.#work;
    const { row, column } = this.#frame.full, y = this.#rooms.s.write(this.cones.state.y.view);
    let found = this.#original(y)!;
    for (let pass = 0; pass < DOUBLE_DOUBLE.projections; pass++) {
      const noise = this.#residualOf(found).addScaled(-1, this.#intended);
      directions.forEach((direction, j) => work.set(j, direction.dot(noise)[0]));
      this.forward(work, output);
      const change = output.view.map((entry, p) => row[p] === column[p] ? entry : entry / 2);
      const better = this.#original(y.addScaled(-1, this.#rooms.y.write(change)));
      if (!better) break;
      found = better;
    }
    return found;
  }

  /** The problem's own multipliers for a y in the frame, with those of the equalities. */
  #original(y?: PreciseVector): DualPoint | undefined {
    const rooms = this.#rooms,
      own = (): PreciseVector => y ? rooms.y.copy(y) : rooms.y.write(this.cones.state.y.view);
    const partial = this.#frame.original(own(), rooms.image.clear());
    if (!partial || !this.#frame.places.includes(-1)) return partial;
    return this.#frame.original(
      own(),
      this.#elimination.multipliersFor(this.#residualOf(partial), rooms.image),
    );
  }

  /** 𝒜*Y + c in the scaled problem, from the original data. */
  #residualOf(Y: DualPoint): PreciseVector {
    const { problem, data, costs, dualScale } = this.scaled, sums = pairing(problem, Y)?.sums;
    if (!sums) throw new NumericalError("a multiplier overflowed");
    costs.forEach((cost, i) => {
      const sum = sums[i + 1], scale = data.variableScale[i] * data.constantScale / dualScale;
      sum.add(cost, 1 / scale);
      this.#rooms.x.set(i, scale * sum.value, scale * sum.low);
    });
    return this.#rooms.x;
  }

  #pointIn(out: PreciseVector): PreciseVector {
    const { point, directions } = this.#elimination;
    out.copy(point);
    directions.forEach((direction, j) => out.addScaled(this.x.get(j), direction));
    return out;
  }

  #copy(from: Cones): void {
    const { s, y } = this.cones.state, { pieces } = this.cones.operator;
    this.#frame.places.forEach((at, p) => {
      if (at < 0) return;
      s.set(at, from.state.s.get(p));
      y.set(at, from.state.y.get(p));
    });
    from.operator.pieces.filter(({ kind }) => kind !== "equalities").forEach((piece, k) => {
      const { whole } = from.of(piece),
        { first, count, size } = pieces[k],
        { row, column } = this.#frame.full;
      for (let p = first; whole && p < first + count; p++) {
        y.set(p, whole.get(row[p] * size + column[p]));
      }
    });
  }

  /** Starts from a y so large that the costs are within a short step of it, however ill 𝒜 is conditioned. */
  #outweighCosts(): void {
    const { y } = this.cones.state;
    y.setScaled(Math.max(this.costs.norm(), 1), y);
    if (this.costs.norm() > 1) this.#pose();
  }

  /** Makes the present iterate the origin, and its y the identity. */
  #pose(): void {
    const { point, directions, matrix, constant } = this.#elimination,
      frame = this.#frame,
      rooms = this.#rooms;
    const { s, y } = this.cones.state, image = rooms.image.part(0, constant.length);
    if (!frame.turnTo(rooms.y.write(y.view), rooms.s.write(s.view))) {
      throw new NumericalError("a multiplier left its cone");
    }
    s.write(rooms.s.highs());
    y.write(frame.identity());
    point.copy(this.#pointIn(rooms.x));
    this.x.clear();
    this.constant.write(
      frame.show(matrix.multiply(point, image).scale(-1).addScaled(1, constant), rooms.s).highs(),
    );
    for (let pass = 0; pass < DOUBLE_DOUBLE.basis.mostPasses; pass++) {
      directions.forEach((direction, j) => {
        const shown = frame.show(matrix.multiply(direction, image), rooms.s);
        for (let p = 0; p < shown.length; p++) this.#matrix.set(p, j, shown.high(p));
      });
      if (this.#orthonormalize() < DOUBLE_DOUBLE.basis.mostCancellation) break;
    }
    const costs = rooms.x.write(this.scaled.costs);
    directions.forEach((direction, j) => this.costs.set(j, direction.dot(costs)[0]));
    if (!this.cones.adopt()) throw new NumericalError("a slack left its cone");
  }

  /** By a Cholesky factor in doubles, which is applied to the basis exactly. Returns how much had to cancel. */
  #orthonormalize(): number {
    const { directions } = this.#elimination, L = this.#gram;
    let cancellation = 1;
    factorGram(this.#matrix, FACTORING_TWICE.shifts[0], L, this.#work);
    this.#matrix.divideByTransposed(L);
    directions.forEach((direction, j) => {
      for (let i = 0; i < j; i++) direction.addScaled(-L.get(j, i), directions[i]);
      direction.scale(over([1, 0], [L.get(j, j), 0]));
      cancellation = Math.max(cancellation, L.row(j).part(0, j + 1).norm() / L.get(j, j));
    });
    return cancellation;
  }
}
