import { dot } from "../../linalg/arrays.ts";
import { positionsOf } from "../../oracles/layout.ts";
import type { Sides } from "./cones/cone.ts";
import { Direction } from "./direction.ts";
import { START } from "./settings.ts";
import type { DoubleSystem } from "./systems/double_system.ts";

/** s and y are the identity, and x is 0. */
export function startOnIdentity({ cones, scaled: { data: { layout } } }: DoubleSystem): void {
  const { s, y } = cones.state;
  for (const p of positionsOf(layout.pieces.filter(({ kind }) => kind !== "equalities"))) {
    s.set(p, Number(layout.row[p] === layout.column[p]));
  }
  y.setScaled(1, s);
  cones.adopt();
}

/** Mehrotra's start: the least slack and multiplier that fit the equations, moved inside the cones. */
export function startFromData(system: DoubleSystem): void {
  startOnIdentity(system);
  const { cones, x, costs, constant } = system, { s, y, ds, dy } = cones.state, identity = s.read();
  const direction = new Direction(system), { residuals } = direction;
  system.factor(0.1);
  residuals.primal.setScaled(1, constant);
  residuals.dual.setScaled(-1, costs);
  direction.prepare();
  const lifted = (side: Float64Array, by: number): Float64Array =>
    side.map((entry, p) => entry + by * identity[p]);
  const fit = (side: keyof Sides): { least: Float64Array; lift: number } => {
    const shares = { primal: 0, dual: 0, [side]: 1 }, depth = { primal: 1e-3, dual: 1e-3 };
    direction.find({ target: 0, corrects: false, shed: 0, shares, enough: 1e-6 });
    for (const cone of cones.all) cone.limit(depth, 0.02);
    return { least: (side === "primal" ? ds : dy).read(), lift: 1.5 * depth[side] };
  };
  const dual = fit("dual"), primal = fit("primal");
  x.setScaled(1, direction.dx);
  const S = lifted(primal.least, primal.lift), Y = lifted(dual.least, dual.lift);
  const half = cones.operator.inner(s.write(S), y.write(Y)) / 2;
  const lifts = {
    primal: primal.lift + half / dot(Y, identity) || 0,
    dual: dual.lift + half / dot(S, identity) || 0,
  };
  const { deeper, leastSlack } = cones.all.some(({ whole }) => whole)
    ? START
    : { deeper: 1, leastSlack: 0 };
  s.write(lifted(primal.least, Math.max(deeper * lifts.primal, leastSlack)));
  y.write(lifted(dual.least, deeper * lifts.dual));
  if (!cones.adopt()) startOnIdentity(system);
}
