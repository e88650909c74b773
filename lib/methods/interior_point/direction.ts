// The Newton direction. With r the residuals B − 𝒜x − s and −c − 𝒜*y, it solves
//   𝒜dx + ds = (share + δ)·r.primal,   𝒜*dy = (share + δ)·r.dual,   dy + H·ds = aim − (shed + 2δ)·y.
// The infeasible method has δ = 0. In the homogeneous self-dual embedding (Ye, Todd and Mizuno) δ is
// dτ/τ. Dividing each iterate by τ leaves just one more equation for it, which is
//   δ·(⟨s, y⟩ + κ) = ⟨r.primal, dy⟩ − r.dual·dx.
import { addScaled, dot, norm } from "../../linalg/arrays.ts";
import { conjugateResiduals } from "../../linalg/conjugate_residuals.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Sides } from "./cones/cone.ts";
import { SOLVE } from "./settings.ts";
import type { NewtonSystem } from "./systems/newton_system.ts";

/** What a direction is to do. */
export interface Aim {
  /** The product of slack and multiplier. */
  readonly target: number;
  /** Whether it allows for the second-order term of the last direction. */
  readonly corrects: boolean;
  readonly shed: number;
  /** Of the residuals, what a full step removes. */
  readonly shares: Sides;
  /** The residual that the linear system may be left with. */
  readonly enough: number;
}

/** δ as a function of the aim: (share·perShare + ⟨aim − shed·y, perAim⟩)/pivot. */
interface DeltaEquation {
  readonly perShare: number;
  readonly pivot: number;
}

export class Direction {
  readonly dx: Vector;
  readonly residuals: Record<keyof Sides, Vector>;
  delta = 0;
  /** The residual that the last solve left. */
  left = 0;
  #embedding?: DeltaEquation;
  /** By position: H·r.primal, and how δ answers the aim. */
  readonly #scaledResidual: Vector;
  readonly #perAim: Vector;
  readonly #work: Vector;
  /** For each bordering row: s/y, and the ds + dy·s/y that it must have. */
  readonly #resistances: Float64Array;
  readonly #wanted: Float64Array;
  #dualShare = 0;

  constructor(readonly system: NewtonSystem) {
    const { x: { arena, length }, cones: { operator }, border } = system;
    this.dx = arena.vector(length);
    this.#work = arena.vector(length);
    this.residuals = { primal: operator.vector(), dual: arena.vector(length) };
    this.#scaledResidual = operator.vector();
    this.#perAim = operator.vector();
    this.#resistances = new Float64Array(border.length);
    this.#wanted = new Float64Array(border.length);
  }

  /** To be called after each factorisation. `gap` is ⟨s, y⟩ + κ, for a step of the embedding. */
  prepare(gap?: number): void {
    const { system, residuals: { primal, dual } } = this,
      { border, cones: { state, operator } } = system;
    const { s, y, input, output } = state, scaled = this.#scaledResidual;
    border.forEach((p, k) => this.#resistances[k] = s.get(p) && s.get(p) / y.get(p));
    input.setScaled(1, primal);
    output.clear();
    if (primal.norm() > 0) this.#scale();
    scaled.setScaled(1, output);
    if (gap === undefined) return this.holdTau();

    // The system is symmetric, so one solve gives δ's equation for any right side.
    const perAim = this.#perAim,
      sides = this.#sides(scaled, (p) => primal.get(p)),
      costs = dual.read();
    const answer = sides.slice();
    addScaled(answer.subarray(0, costs.length), -1, costs);
    addScaled(sides.subarray(0, costs.length), 1, costs);
    system.solve(answer);
    system.forward(this.#work.write(answer.subarray(0, costs.length)), perAim);
    perAim.setScaled(-1, perAim);
    perAim.addScaled(1, primal);
    border.forEach((p, k) => perAim.set(p, -answer[costs.length + k] * this.#resistances[k]));
    const perShare = dot(answer, sides) - operator.inner(primal, scaled);
    this.#embedding = { perShare, pivot: gap - perShare + 2 * operator.inner(y, perAim) };
  }

  /** What δ the predictor would have. */
  deltaOfPredictor(): number {
    const { operator, state: { y } } = this.system.cones, { perShare, pivot } = this.#embedding!;
    return (perShare - operator.inner(y, this.#perAim)) / pivot;
  }

  holdTau(): void {
    this.#embedding = undefined;
  }

  /** Finds dx and δ, and the state's ds and dy. Returns how much of y the direction sheds. */
  find({ target, corrects, shed: asked, shares, enough }: Aim): number {
    const { system, residuals: { primal } } = this, { border, cones } = system;
    const { y, ds, dy, output } = cones.state, embedding = this.#embedding;
    for (const p of border) if (cones.state.s.get(p) === 0) dy.set(p, 0);
    for (const cone of cones.all) cone.aim(target, corrects);
    output.setScaled(1, dy);
    output.addScaled(-asked, y);
    const delta = this.delta = embedding
      ? (shares.primal * embedding.perShare + cones.operator.inner(output, this.#perAim)) /
        embedding.pivot
      : 0;
    const primalShare = shares.primal + delta, shed = asked + 2 * delta;
    this.#dualShare = shares.dual + delta;
    output.addScaled(-2 * delta, y);
    border.forEach((p, k) => this.#wanted[k] = output.get(p) * this.#resistances[k]);
    output.addScaled(-primalShare, this.#scaledResidual);
    for (const p of border) [output, dy].forEach((side) => side.set(p, 0));
    this.dx.clear();
    ds.setScaled(primalShare, primal);
    this.#solve(enough, output, { shed, isFirst: true });
    return shed;
  }

  /** Tries Gondzio's corrector for a step of these lengths, and takes it back unless `isBetter`. */
  recentre({ target, enough }: Aim, lengths: Sides, isBetter: () => boolean): boolean {
    const { border, cones: { all, state: { ds, dy, output } } } = this.system;
    const parts = [this.dx, ds, dy], kept = parts.map((part) => part.read());
    output.clear();
    for (const cone of all) cone.recentre!(target, lengths);
    border.forEach((p, k) => {
      this.#wanted[k] += output.get(p) * this.#resistances[k];
      output.set(p, 0);
    });
    dy.addScaled(1, output);
    this.#solve(enough, dy, { shed: 0, isFirst: false });
    if (isBetter()) return true;
    parts.forEach((part, k) => part.write(kept[k]));
    return false;
  }

  /** `expected` is dy with dx as it is. What rounding leaves of the equations is solved for again. */
  #solve(enough: number, expected: Vector, start: { shed: number; isFirst: boolean }): void {
    const { system } = this, { ds, dy } = system.cones.state, change = this.#residual(expected);
    system.solve(change);
    this.#correct(change, start);
    for (let round = 1, before = Infinity; enough < Infinity; round++) {
      const residual = this.#residual(dy), size = this.left = norm(residual);
      if (round === SOLVE.refinement.rounds || !(size > enough && size < before / 2)) break;
      this.#correct(this.#refined(residual, enough), { shed: 0, isFirst: false });
      before = size;
    }
    // Beside a tiny slack, the rounding error of 𝒜dx would be large.
    system.border.forEach((p, k) => this.#resistances[k] < 1 && ds.set(p, this.#impliedStep(p, k)));
  }

  #impliedStep(position: number, k: number): number {
    return this.#wanted[k] - this.system.cones.state.dy.get(position) * this.#resistances[k];
  }

  /** 𝒜*y, and then a number for each bordering row. */
  #sides(y: Vector, atBorder: (position: number, k: number) => number): Float64Array {
    const { system } = this, { border } = system, work = this.#work;
    const sides = new Float64Array(work.length + border.length);
    system.backward(y, work);
    sides.set(work.view);
    for (let k = 0; k < border.length; k++) sides[work.length + k] = atBorder(border[k], k);
    return sides;
  }

  #residual(dy: Vector): Float64Array {
    const { ds } = this.system.cones.state, dual = this.residuals.dual;
    const residual = this.#sides(dy, (p, k) => ds.get(p) - this.#impliedStep(p, k));
    dual.view.forEach((entry, i) => residual[i] = this.#dualShare * entry - residual[i]);
    return residual;
  }

  /** Adds to the unknowns. The first time, dy has yet to follow all of ds. */
  #correct(change: Float64Array, { shed, isFirst }: { shed: number; isFirst: boolean }): void {
    const { system } = this,
      { border, cones: { all, state: { ds, dy, input } } } = system,
      work = this.#work;
    const own = change.subarray(work.length).map((entry, k) => entry + dy.get(border[k]));
    this.dx.addScaled(1, work.write(change.subarray(0, work.length)));
    system.forward(work, input);
    ds.addScaled(-1, input);
    input.setScaled(isFirst ? 1 : -1, isFirst ? ds : input);
    for (const cone of all) cone.follow(shed);
    border.forEach((p, k) => dy.set(p, own[k]));
  }

  /** output = H·input, but for the bordering rows. */
  #scale(): void {
    const { border, cones } = this.system;
    for (const cone of cones.all) cone.scale();
    for (const p of border) cones.state.output.set(p, 0);
  }

  /** What a change of the unknowns takes off the residual. */
  #effectOf(change: Float64Array): Float64Array {
    const { system } = this, { input, output } = system.cones.state, n = this.dx.length;
    system.forward(this.#work.write(change.subarray(0, n)), input);
    this.#scale();
    system.border.forEach((p, k) => output.set(p, change[n + k]));
    const effect = this.#sides(
      output,
      (p, k) => input.get(p) - change[n + k] * this.#resistances[k],
    );
    system.shift?.forEach((amount, i) => effect[i] += amount * change[i]);
    return effect;
  }

  /** The factor is damped and, near the end of the path, inexact. So it only preconditions. */
  #refined(residual: Float64Array, enough: number): Float64Array {
    let steps = 0;
    const change = conjugateResiduals(residual, {
      times: (own) => (steps++, this.#effectOf(own)),
      precondition: (side) => {
        const solution = side.slice();
        this.system.solve(solution);
        return solution;
      },
      enough: enough / 4,
      mostSteps: SOLVE.refinement.mostSteps,
      patience: SOLVE.refinement.patience,
    });
    if (steps < 2) return change;
    // Where the steps have only chased rounding error, their sum has no such effect, and is dropped.
    const effect = this.#effectOf(change), share = dot(residual, effect) / dot(effect, effect) || 0;
    return change.map((entry) => share * entry);
  }
}
