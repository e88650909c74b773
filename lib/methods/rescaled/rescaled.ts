// Ours, not the paper's; docs/rescaled.md describes it. No rate is claimed.
import { NumericalError } from "../../linalg/eigensolver.ts";
import { layoutOf } from "../../problem/layout.ts";
import type { Method } from "../method.ts";
import { descend } from "./descent.ts";
import { equilibrate } from "./equilibrate.ts";
import { settle } from "./settle.ts";

export const rescaled: Method = {
  name: "rescaled",
  summary: "L-BFGS with rescaling, then Newton steps; it finds strict points and certificates",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  *iterate(context) {
    const data = equilibrate(layoutOf(context.problem));
    try {
      if (data.layout.pieces.some(({ kind }) => kind === "matrix")) yield* descend(context, data);
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
    }
    return yield* settle(context, data);
  },
};
