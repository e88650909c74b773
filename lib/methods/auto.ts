import { layoutOf } from "../oracles/layout.ts";
import { interiorPoint } from "./interior_point/interior_point.ts";
import type { Method } from "./method.ts";
import { tryDescent } from "./rescaled/descent.ts";

/** Beyond this many variables a Newton step costs so much that descent is worth a try first. */
const MANY_VARIABLES = 400;

export const auto: Method = {
  ...interiorPoint,
  name: "auto",
  summary: "interior-point, after the descent of rescaled on an LMI with many variables",
  *iterate(context) {
    const { problem } = context;
    if (
      problem.variables > MANY_VARIABLES &&
      problem.blocks.every(({ kind }) => kind !== "equalities")
    ) {
      yield* tryDescent(context, layoutOf(problem));
    }
    return yield* interiorPoint.iterate(context);
  },
};
