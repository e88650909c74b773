import type { Arena } from "../../../linalg/arena.ts";
import { addScaled, dot, norm } from "../../../linalg/arrays.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { largestMatrix, type Layout } from "../../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../../oracles/operator.ts";
import { KktMatrix } from "../../schur/kkt_matrix.ts";
import { TwiceFactored } from "../twice_factored.ts";
import { hkmRoot } from "./hkm_root.ts";
import { MatrixCone, Workroom } from "./matrix_cone.ts";
import { PositionShare } from "./position_share.ts";
import { ScalarRows } from "./scalar_rows.ts";
import { ConeShare } from "./schur_share.ts";
import type { Sides, State } from "./state.ts";

const MOST_ROUNDS = 3;
/** A round of refinement may cost as much as an iteration, within these counts of corrections. */
const CORRECTIONS = { fewest: 30, most: 150 };
/** Refinement undoes the caution down to this share of it. */
const UNDONE_TO = 1e-3;
const SHARP_CAUTION = 1e-20;

/** What a step is to do. */
export interface Aim {
  /** The product of slack and multiplier. */
  readonly target: number;
  /** Whether it allows for the second-order term of the last step. */
  readonly corrects: boolean;
  /** 𝒜dx + dS, by position, and 𝒜*dY. */
  readonly primal: Vector;
  readonly dual: Vector;
  /** The residual that the linear system may be left with. */
  readonly enough: number;
}

/** The cones, and the Newton system that joins them. Its unknowns are dx and the bordering rows' dy. */
export class NewtonStep {
  readonly operator: Operator;
  readonly state: State;
  readonly cones: MatrixCone[];
  readonly rows: ScalarRows;
  readonly dx: Vector;
  /** About the floating-point operations of an iteration. */
  readonly operations: number;
  /** The residual that the last solve left. */
  left = 0;
  /**
   * The Schur complement's diagonal grows by this times its terms before they cancel. That holds x
   * still where rounding would drive it, as along a face with no dual interior.
   */
  caution = 1e-14;
  readonly #kkt: KktMatrix<PlacedPiece>;
  readonly #work: Vector;
  readonly #mostCorrections: number;
  #kept?: Vector[];
  #sharp?: TwiceFactored;
  readonly #diagonalTerms: Float64Array;

  constructor(arena: Arena, layout: Layout) {
    const operator = this.operator = new Operator(arena, layout), { pieces } = operator;
    const [s, y, ds, dy, input, output] = Array.from({ length: 6 }, () => operator.vector());
    const state = this.state = { s, y, ds, dy, input, output };
    const room = new Workroom(arena, largestMatrix(layout));
    const shares = new Map(
      pieces.filter(({ kind }) => kind === "matrix").map((piece) => {
        const cone = new MatrixCone(arena, piece, state, room);
        return [
          piece,
          PositionShare.suits(layout, piece)
            ? new PositionShare(layout, cone)
            : new ConeShare(arena, layout, cone),
        ];
      }),
    );
    this.cones = Array.from(shares.values(), ({ cone }) => cone);
    this.#kkt = new KktMatrix({
      arena,
      layout,
      pieces,
      shareOf: (piece) => shares.get(piece)!,
      weightOf: (_, position) => y.get(position) / s.get(position),
    });
    const border = Int32Array.from(this.#kkt.bordering, ({ position }) => position);
    this.rows = new ScalarRows(operator, state, border);
    this.dx = arena.vector(layout.variables);
    this.#diagonalTerms = new Float64Array(layout.variables);
    this.#work = arena.vector(layout.variables);
    this.operations = [...shares].reduce(
      (sum, [piece, share]) => sum + share.operations + MatrixCone.operations(piece),
      this.#kkt.operations + 200 * layout.value.length,
    );
    const correction = this.cones.reduce(
      (sum, { size }) => sum + 5 * size * size * size,
      16 * layout.variables * layout.variables + 40 * layout.value.length,
    );
    this.#mostCorrections = Math.min(
      Math.max(this.operations / correction, CORRECTIONS.fewest),
      CORRECTIONS.most,
    );
  }

  /** The operations of a far more exact factor than the usual one. Infinite if there is none that can be paid for. */
  get sharpOperations(): number {
    const root = hkmRoot(this, this.#kkt.scaling.layout);
    return !this.#sharp && this.rows.border.length === 0 && TwiceFactored.isAffordable(root)
      ? TwiceFactored.operations(root)
      : Infinity;
  }

  get isSharp(): boolean {
    return this.#sharp !== undefined;
  }

  /** Turns to that factor, which needs next to no caution. */
  sharpen(): void {
    this.#sharp = new TwiceFactored(hkmRoot(this, this.#kkt.scaling.layout));
    this.caution = SHARP_CAUTION;
  }

  /** Prepares the solves at the current point. */
  factor(damping: (variable: number) => number): void {
    const weights = this.state.output.view, { starts, variable, value } = this.#kkt.scaling.layout;
    const terms = this.#diagonalTerms.fill(0);
    for (const cone of this.cones) {
      const { first, count } = cone.piece;
      cone.writeWeights();
      for (let p = first; p < first + count; p++) {
        const weight = weights[p];
        for (let q = starts[p]; q < starts[p + 1]; q++) {
          terms[variable[q]] += weight * value[q] * value[q];
        }
      }
    }
    this.rows.prepare();
    (this.#sharp ?? this.#kkt).factor((i) => damping(i) + this.caution * terms[i]);
  }

  /** Finds dx, and the state's ds and dy. What rounding leaves of the equations is solved for again. */
  find(aim: Aim): void {
    const { cones, rows, state: { ds, input } } = this, { target, corrects, primal } = aim;
    rows.begin(target, corrects);
    for (const cone of cones) cone.begin(target, corrects);
    this.dx.clear();
    ds.clear();
    input.setScaled(1, primal);
    if (input.norm() > 0) this.#follow();
    for (const cone of cones) cone.peek();
    this.#solve(aim);
  }

  /** Forgets a step that overflowed. */
  abandon(): void {
    for (const vector of [this.dx, this.state.ds, this.state.dy]) vector.clear();
    for (const cone of this.cones) cone.abandon();
  }

  /** Tries Gondzio's corrector on a linear program's step, and takes it back unless `isBetter`. */
  recentre(aim: Aim, lengths: Sides, isBetter: () => boolean): boolean {
    const { ds, dy } = this.state, parts = [this.dx, ds, dy, this.rows.aim];
    const kept = this.#kept ??= parts.map(({ arena, length }) => arena.vector(length));
    parts.forEach((part, k) => kept[k].setScaled(1, part));
    this.rows.recentre(aim.target, lengths);
    this.#solve(aim);
    if (isBetter()) return true;
    parts.forEach((part, k) => part.setScaled(1, kept[k]));
    return false;
  }

  #solve(aim: Aim): void {
    const { rows, state: { ds } } = this, { enough } = aim;
    for (let round = 0, before = Infinity;; round++) {
      const residual = this.#residual(aim), size = this.left = norm(residual);
      if (round === MOST_ROUNDS || round > 0 && !(size > enough && size < before / 2)) break;
      this.#correct(round === 0 ? this.#solved(residual) : this.#refined(residual, enough));
      if (enough === Infinity) break;
      if (round > 0) before = size;
    }
    // Beside a tiny slack, the rounding error of 𝒜dx would be large.
    const { border } = rows,
      implied = rows.impliedSteps().view,
      own = ds.view,
      resistances = rows.resistances.view;
    for (let k = 0; k < border.length; k++) {
      if (resistances[border[k]] < 1) own[border[k]] = implied[border[k]];
    }
  }

  /** Adds the input to ds, and what follows from that to dy. */
  #follow(): void {
    const { ds, dy, input, output } = this.state;
    ds.addScaled(1, input);
    output.setProducts(this.rows.foldedWeights, input);
    dy.addScaled(-1, output);
    for (const cone of this.cones) cone.follow();
  }

  #residual({ dual }: Aim): Float64Array {
    const { rows, state: { ds, dy } } = this, { border } = rows, work = this.#work, n = work.length;
    const residual = new Float64Array(n + border.length);
    this.operator.backward(dy, work);
    work.setScaled(-1, work);
    work.addScaled(1, dual);
    residual.set(work.view);
    const implied = rows.impliedSteps().view, own = ds.view;
    for (let k = 0; k < border.length; k++) residual[n + k] = own[border[k]] - implied[border[k]];
    return residual;
  }

  #correct(change: Float64Array): void {
    const { rows: { border }, state: { dy, input } } = this, work = this.#work, n = work.length;
    this.dx.addScaled(1, work.write(change.subarray(0, n)));
    this.operator.forward(work, input);
    input.setScaled(-1, input);
    this.#follow();
    for (let k = 0; k < border.length; k++) dy.set(border[k], dy.get(border[k]) + change[n + k]);
    for (const cone of this.cones) cone.settle();
  }

  #solved(sides: Float64Array): Float64Array {
    const solution = sides.slice();
    (this.#sharp ?? this.#kkt).solve(solution);
    return solution;
  }

  /** What a change of the unknowns takes off the residual. */
  #effectOf(change: Float64Array): Float64Array {
    const { rows, state: { input, output } } = this, { border } = rows, work = this.#work;
    const n = work.length, effect = new Float64Array(change.length);
    this.operator.forward(work.write(change.subarray(0, n)), input);
    output.setProducts(rows.foldedWeights, input);
    for (const cone of this.cones) cone.scale();
    for (let k = 0; k < border.length; k++) {
      output.set(border[k], change[n + k]);
      effect[n + k] = input.get(border[k]) - change[n + k] * rows.resistances.get(border[k]);
    }
    this.operator.backward(output, work);
    for (let i = 0; i < n; i++) {
      effect[i] = work.get(i) + UNDONE_TO * this.caution * this.#diagonalTerms[i] * change[i];
    }
    return effect;
  }

  /** The generalised conjugate residual method, for which the inexact factor is a preconditioner. */
  #refined(residual: Float64Array, enough: number): Float64Array {
    const first = residual.slice(),
      total = new Float64Array(residual.length),
      past: Float64Array[][] = [];
    while (past.length < this.#mostCorrections && norm(residual) > enough / 4) {
      const change = this.#solved(residual), effect = this.#effectOf(change), whole = norm(effect);
      for (const [earlier, itsEffect] of past) {
        const share = dot(effect, itsEffect) / dot(itsEffect, itsEffect);
        addScaled(change, -share, earlier);
        addScaled(effect, -share, itsEffect);
      }
      if (!(norm(effect) > 1e-8 * whole)) break;
      const share = dot(residual, effect) / dot(effect, effect);
      addScaled(total, share, change);
      addScaled(residual, -share, effect);
      past.push([change, effect]);
    }
    if (past.length < 2) return total;
    // Where the corrections have only chased rounding error, their sum has no such effect, and is dropped.
    const effect = this.#effectOf(total), share = dot(first, effect) / dot(effect, effect);
    return total.map((entry) => share * entry);
  }
}
