// O'Donoghue's SCS, compiled to WebAssembly. That build has no semidefinite cone and no
// Anderson acceleration, and returns no certificate.
import { createRequire } from "node:module";
import { withCones } from "../oracles/arrows.ts";
import { largestMatrix, layoutOf } from "../oracles/layout.ts";
import type { Problem } from "../problem/problem.ts";
import { NO_RAY } from "../check/dimacs_goal.ts";
import { UNPROVED } from "../solve/judge.ts";
import { ConeProgram } from "./cone_program.ts";
import { type Answer, inOneGo, type Peer } from "./peer.ts";
import type { Trials } from "./trials.ts";

/** The part of the package that is used here. It has no types of its own. */
interface Scs {
  ScsSettings: new () => { delete?(): void };
  setDefaultSettings(settings: object): void;
  solve(
    data: object,
    cone: object,
    settings: object,
  ): { x?: number[]; y?: number[]; statusVal: number; info: { iter: number } };
}

const UNBOUNDED = -1, INFEASIBLE = -2;

let runtime: Scs | undefined;

/** It tests for convergence every so many steps, so a shorter run is not tried first. */
const FIRST_CAP = 25;

function solve(trials: Trials, problem: Problem): Answer {
  const program = new ConeProgram(problem), { matrix, bounds, costs, secondOrder } = program;
  const data = {
    m: bounds.length,
    n: costs.length,
    A_x: matrix.values,
    A_i: matrix.indices,
    A_p: matrix.starts,
    b: bounds,
    c: [...costs],
  };
  const cone = {
    z: program.equalities,
    l: program.inequalities,
    q: secondOrder,
    qsize: secondOrder.length,
  };
  return trials.earliest(
    (maxIters) => {
      const limit = trials.allowance(), settings = new runtime!.ScsSettings();
      runtime!.setDefaultSettings(settings);
      Object.assign(settings, {
        maxIters,
        timeLimitSecs: Number.isFinite(limit) ? limit : 0,
        verbose: 0,
        // The cap stops it, since its own test asks for more than is needed, or for other things.
        epsAbs: trials.tolerance / 1000,
        epsRel: 0,
        // Its adaptive scale balances the two residuals. With no objective it runs away.
        adaptiveScale: problem.objective ? 1 : 0,
      });
      const start = performance.now();
      const { x, y, statusVal, info } = runtime!.solve(data, cone, settings);
      const common = { iterations: info.iter, seconds: (performance.now() - start) / 1000 };
      settings.delete?.();
      const status = common.seconds >= limit ? "time-limit" : "iteration-limit";
      if (!x?.every(Number.isFinite)) {
        return {
          status,
          reason: statusVal === INFEASIBLE
            ? UNPROVED
            : statusVal === UNBOUNDED
            ? NO_RAY
            : undefined,
          ...common,
        };
      }
      const dual = trials.task === "optimize" && y ? program.multipliers(y) : undefined;
      return { status, x: program.point(x), dual, ...common };
    },
    FIRST_CAP,
    Math.max(trials.maxIterations, 1),
  );
}

export const scs: Peer = {
  name: "scs",
  summary: "SCS, an operator-splitting solver, in WebAssembly",
  origin: "peer",
  keepsSparse: true,
  declines: (problem) =>
    largestMatrix(withCones(layoutOf(problem))) > 0
      ? "it solves linear and second-order problems only"
      : undefined,
  async load() {
    runtime ??= await (await import("scs-solver")).default();
    return {
      version: `scs-solver ${createRequire(import.meta.url)("scs-solver/package.json").version}`,
    };
  },
  ...inOneGo((trials) => trials.posed((problem) => solve(trials, problem))),
};
