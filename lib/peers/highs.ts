// HiGHS, compiled to WebAssembly.
import type { Highs } from "highs";
import { declinesMatrices } from "../methods/method.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import { costsToMinimize } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { UNPROVED } from "../solve/judge.ts";
import { byColumns } from "./linear_rows.ts";
import { NativeProgram } from "./native_program.ts";
import { type Answer, inOneGo, type Peer } from "./peer.ts";
import type { Trials } from "./trials.ts";

let runtime: Highs | undefined;

export async function loadHighs(): Promise<Highs> {
  const load = (await import("highs")).default as unknown as () => Promise<Highs>;
  return runtime ??= await load();
}

/** Its own default for both of its tolerances, and the least that it takes. */
const USUAL_TOLERANCE = 1e-7, LEAST_TOLERANCE = 1e-10;

/** A run of up to this many seconds is timed again. */
const SHORT_RUN = 0.5;

function attempt(
  trials: Trials,
  problem: Problem,
  options: Record<string, string | number>,
): Answer {
  const { variables, objective } = problem,
    program = new NativeProgram(problem),
    { rows, ranges, bounds } = program;
  const none = new Float64Array(variables), costs = objective ? costsToMinimize(objective) : none;
  const shape = { numCols: variables, numRows: rows.length },
    { modelStatus: codes } = runtime!.constants;
  const data = {
    ...shape,
    colCost: costs,
    colLower: bounds.map(({ lower }) => lower),
    colUpper: bounds.map(({ upper }) => upper),
    rowLower: ranges.map(({ lower }) => lower),
    rowUpper: ranges.map(({ upper }) => upper),
    matrix: { format: "csc" as const, ...shape, ...byColumns(rows, variables) },
  };
  return runtime!.withModel(data, (model): Answer => {
    const limit = trials.allowance(), optimizes = trials.task === "optimize";
    model.options.set({
      output_flag: false,
      ...options,
      ...Number.isFinite(limit) && { time_limit: limit },
    });
    const start = performance.now(), { modelStatus } = model.run();
    const iterations = Math.max(0, Number(model.info.get("simplex_iteration_count")));
    const dualRay = modelStatus === codes.infeasible ? model.getDualRay() : undefined;
    const ray = modelStatus === codes.unbounded && optimizes ? model.getPrimalRay() : undefined;
    const common = { iterations, seconds: (performance.now() - start) / 1000 };
    // Its multipliers are negative on a row that is at its upper limit.
    const ours = (y: Float64Array, weights: Float64Array) =>
      program.multipliers(y.map((entry) => -entry), weights);
    if (modelStatus === codes.optimal) {
      const { colValue: x, rowDual } = model.getSolution();
      return {
        status: optimizes ? "optimal" : "feasible",
        x,
        dualMatrix: ours(rowDual, costs),
        ...common,
      };
    }
    if (ray) {
      return { status: "unbounded", x: model.getSolution().colValue, ray: ray.values, ...common };
    }
    if (modelStatus === codes.timeLimit) return { status: "time-limit", ...common };
    const whole = problem.blocks.length === trials.problem.blocks.length;
    return {
      status: "iteration-limit",
      reason: modelStatus === codes.infeasible
        ? UNPROVED
        : `it ended with model status ${modelStatus}`,
      certificate: dualRay && whole
        ? nearestMultipliers(problem, ours(dualRay.values, none))
        : undefined,
      ...common,
    };
  });
}

/** After presolve it may have no ray to give, and its tolerances are for the problem as it scales it. */
function solve(trials: Trials, problem: Problem): Answer {
  const within = (tolerance: number) => ({
    primal_feasibility_tolerance: Math.max(tolerance, LEAST_TOLERANCE),
    dual_feasibility_tolerance: Math.max(Math.min(tolerance, USUAL_TOLERANCE), LEAST_TOLERANCE),
  });
  const usual = within(
    Math.min(trials.tolerance / 10, problem.objective ? USUAL_TOLERANCE : Infinity),
  );
  const tries = [usual, { ...usual, presolve: "off" }, within(LEAST_TOLERANCE)];
  return trials.first(tries, (options) => {
    const answer = attempt(trials, problem, options);
    if (answer.seconds > SHORT_RUN) return answer;
    // The engine compiles each function at its first call, which is start-up.
    return {
      ...answer,
      retime: () => ({
        seconds: Math.min(...[1, 2].map(() => attempt(trials, problem, options).seconds)),
      }),
    };
  });
}

export const highs: Peer = {
  name: "highs",
  summary: "HiGHS, a simplex solver with presolve, in WebAssembly",
  origin: "peer",
  declines: declinesMatrices,
  load: async () => ({ version: (await loadHighs()).version.string }),
  ...inOneGo((trials) => trials.posed((problem) => solve(trials, problem))),
};
