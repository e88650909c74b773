// HiGHS, compiled to WebAssembly. With no objective it stops at its first feasible point.
import type { Highs } from "highs";
import { type Context, declinesMatrices } from "../methods/method.ts";
import { UNPROVED } from "../solve/judge.ts";
import { linearRows } from "./linear_rows.ts";
import { type Answer, inOneGo, type Peer } from "./peer.ts";

let runtime: Highs | undefined;

export async function loadHighs(): Promise<Highs> {
  const load = (await import("highs")).default as unknown as () => Promise<Highs>;
  return runtime ??= await load();
}

function solve({ problem, tolerance, timeLimit }: Context, presolve: string): Answer {
  const { equalities, bounds, starts, rows, values, multipliers } = linearRows(problem);
  const shape = { numCols: problem.variables, numRows: bounds.length },
    { modelStatus: codes } = runtime!.constants;
  const filled = (value: number): Float64Array => new Float64Array(problem.variables).fill(value);
  const data = {
    ...shape,
    colCost: filled(0),
    colLower: filled(-Infinity),
    colUpper: filled(Infinity),
    rowLower: bounds.map((bound, i) => i < equalities ? bound : -Infinity),
    rowUpper: bounds,
    matrix: { format: "csc" as const, ...shape, starts, indices: rows, values },
  };
  return runtime!.withModel(data, (model): Answer => {
    model.options.set({
      output_flag: false,
      presolve,
      primal_feasibility_tolerance: Math.max(tolerance / 10, 1e-10),
      ...Number.isFinite(timeLimit) && { time_limit: timeLimit },
    });
    const start = performance.now(), { modelStatus } = model.run();
    const ray = modelStatus === codes.infeasible ? model.getDualRay() : undefined,
      seconds = (performance.now() - start) / 1000;
    const common = {
      iterations: Math.max(0, Number(model.info.get("simplex_iteration_count"))),
      seconds,
    };
    if (modelStatus === codes.optimal) {
      return { status: "feasible", x: model.getSolution().colValue, ...common };
    }
    // Its ray is negative on a row that presses against its upper bound.
    if (ray) {
      return {
        status: "infeasible",
        certificate: multipliers(ray.values.map((y) => -y)),
        ...common,
      };
    }
    if (modelStatus === codes.timeLimit) return { status: "time-limit", ...common };
    return {
      status: "iteration-limit",
      reason: modelStatus === codes.infeasible
        ? UNPROVED
        : `it ended with model status ${modelStatus}`,
      ...common,
    };
  });
}

export const highs: Peer = {
  name: "highs",
  summary: "HiGHS, a simplex solver with presolve, in WebAssembly",
  origin: "peer",
  formulation: "nonsmooth",
  declines: declinesMatrices,
  load: async () => ({ version: (await loadHighs()).version.string }),
  iterate: inOneGo((context) => {
    // After presolve it may have no ray to give. Only the second attempt is then timed.
    const answer = solve(context, "choose");
    const second = answer.status === "iteration-limit" && solve(context, "off");
    return second && second.status !== "iteration-limit" ? second : answer;
  }),
};
