// O'Donoghue's SCS, compiled to WebAssembly. That build has no semidefinite cone and no
// Anderson acceleration, and returns no certificate.
import { createRequire } from "node:module";
import { declinesMatrices } from "../methods/method.ts";
import { costsToMinimize } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { NO_RAY } from "../solve/dimacs_goal.ts";
import { UNPROVED } from "../solve/judge.ts";
import { byColumns, inBlocks, rowsOf } from "./linear_rows.ts";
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
  const { variables: n, objective } = problem,
    rows = rowsOf(problem),
    optimizes = trials.task === "optimize";
  const { starts, indices, values } = byColumns(rows, n),
    equalities = rows.filter((row) => row.isEquality).length;
  const data = {
    m: rows.length,
    n,
    A_x: values,
    A_i: indices,
    A_p: starts,
    b: rows.map((row) => row.bound),
    c: objective ? [...costsToMinimize(objective)] : new Array(n).fill(0),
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
        adaptiveScale: objective ? 1 : 0,
      });
      const start = performance.now();
      const { x, y, statusVal, info } = runtime!.solve(data, {
        z: equalities,
        l: rows.length - equalities,
      }, settings);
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
      const dualMatrix = optimizes && y
        ? inBlocks(problem, rows.map((row, i) => [row, y[i]]))
        : undefined;
      return { status, x, dualMatrix, ...common };
    },
    FIRST_CAP,
    Math.max(trials.maxIterations, 1),
  );
}

export const scs: Peer = {
  name: "scs",
  summary: "SCS, an operator-splitting solver, in WebAssembly",
  origin: "peer",
  declines: declinesMatrices,
  async load() {
    runtime ??= await (await import("scs-solver")).default();
    return {
      version: `scs-solver ${createRequire(import.meta.url)("scs-solver/package.json").version}`,
    };
  },
  ...inOneGo((trials) => trials.posed((problem) => solve(trials, problem))),
};
