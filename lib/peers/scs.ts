// O'Donoghue's SCS, compiled to WebAssembly. That build has no semidefinite cone, and
// returns no certificate.
import { createRequire } from "node:module";
import { type Context, declinesMatrices } from "../methods/method.ts";
import { UNPROVED } from "../solve/judge.ts";
import { linearRows } from "./linear_rows.ts";
import { type Answer, inOneGo, type Peer } from "./peer.ts";

/** The part of the package that is used here. It has no types of its own. */
interface Scs {
  ScsSettings: new () => { delete?(): void };
  setDefaultSettings(settings: object): void;
  solve(
    data: object,
    cone: object,
    settings: object,
  ): { x?: number[]; statusVal: number; info: { iter: number } };
}

const SOLVED = 1, INFEASIBLE = -2;

let runtime: Scs | undefined;

function solve({ problem, tolerance, timeLimit }: Context): Answer {
  const { equalities, bounds, starts, rows, values } = linearRows(problem),
    n = problem.variables;
  const data = {
    m: bounds.length,
    n,
    A_x: values,
    A_i: rows,
    A_p: starts,
    b: bounds,
    c: new Array(n).fill(0),
  };
  const settings = new runtime!.ScsSettings();
  runtime!.setDefaultSettings(settings);
  // Its residual is in the maximum norm, so with no relative part it is our violation.
  const limits = {
    epsAbs: tolerance,
    epsRel: 0,
    timeLimitSecs: Number.isFinite(timeLimit) ? timeLimit : 0,
  };
  // Its adaptive scale balances the two residuals. With no objective it runs away, and almost nothing is solved.
  Object.assign(settings, limits, { verbose: 0, adaptiveScale: 0 });
  const start = performance.now();
  const { x, statusVal: status, info } = runtime!.solve(data, {
    z: equalities,
    l: bounds.length - equalities,
  }, settings);
  const common = { iterations: info.iter, seconds: (performance.now() - start) / 1000 };
  settings.delete?.();
  if (status === SOLVED) return { status: "feasible", x, ...common };
  if (status === INFEASIBLE) {
    return {
      status: "iteration-limit",
      reason: UNPROVED,
      ...common,
    };
  }
  const reached = x?.every(Number.isFinite) ? x : undefined;
  return {
    status: common.seconds >= timeLimit ? "time-limit" : "iteration-limit",
    x: reached,
    ...common,
  };
}

export const scs: Peer = {
  name: "scs",
  summary: "SCS, an operator-splitting solver, in WebAssembly",
  origin: "peer",
  formulation: "nonsmooth",
  declines: declinesMatrices,
  async load() {
    runtime ??= await (await import("scs-solver")).default();
    return {
      version: `scs-solver ${createRequire(import.meta.url)("scs-solver/package.json").version}`,
    };
  },
  iterate: inOneGo(solve),
};
