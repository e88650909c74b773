// A start beside the last iterate of a first-order method, which has often found two or three digits.
import type { Multipliers } from "../../problem/multipliers.ts";
import { findInward } from "../factored/inward.ts";
import { scaledMultipliers } from "../scaling/equilibrate.ts";
import { WARM_START } from "./settings.ts";
import { startOnIdentity } from "./start.ts";
import type { DoubleSystem } from "./systems/double_system.ts";

export interface Near {
  readonly x: Float64Array;
  readonly dual: Multipliers;
}

/** Moves x inward, until it is some times further inside than it was outside. */
function placePoint(system: DoubleSystem, near: Float64Array): boolean {
  const { x, constant, cones, scaled: { data: { layout, variableScale } } } = system,
    { s } = cones.state;
  const from = near.map((entry, i) => entry / variableScale[i]),
    way = findInward(layout)?.from(from);
  const isInsideAt = (length: number): boolean => {
    system.forward(x.write(from.map((entry, i) => entry + length * way![i])), s);
    s.setScaled(-1, s);
    s.addScaled(1, constant);
    return s.view.every((entry, p) => entry > 0 || layout.row[p] !== layout.column[p]) &&
      cones.all.every((cone) => cone.factorSlack());
  };
  const { least, most, deeper } = WARM_START.inward;
  for (let length = least; way && length <= most; length *= 2) {
    if (isInsideAt(length)) return isInsideAt(deeper * length);
  }
  return false;
}

/** Y plus μ·S⁻¹, so that no product of the two sides is far below their mean. */
function placeMultiplier(
  { cones, scaled: { problem, data, dualScale } }: DoubleSystem,
  dual: Multipliers,
): boolean {
  const { operator, all, state: { s, y, dy } } = cones,
    factors = scaledMultipliers(problem, data, dual, dualScale);
  cones.adopt();
  operator.pieces.forEach((piece, k) => cones.of(piece).setMultiplier!(piece, factors[k]));
  const mu = WARM_START.centring * operator.inner(s, y) / cones.degree;
  for (const cone of all) cone.aim(mu, false);
  y.addScaled(1, dy);
  return mu > 0 && all.every((cone) => cone.factorMultiplier(1) && (cone.accept(1), true));
}

/** False if there is no such start. */
export function startNear(system: DoubleSystem, { x, dual }: Near): boolean {
  startOnIdentity(system);
  return system.cones.all.every((cone) => cone.setMultiplier) && placePoint(system, x) &&
    placeMultiplier(system, dual);
}
