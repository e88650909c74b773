import type { Objective } from "../problem/problem.ts";
import { CarefulSum } from "./careful_sum.ts";

export function objectiveValue(
  { coefficients, constant }: Objective,
  x: ArrayLike<number>,
): number {
  const sum = new CarefulSum();
  sum.add(constant, 1);
  coefficients.forEach((cost, i) => sum.add(cost, x[i]));
  return sum.value;
}
