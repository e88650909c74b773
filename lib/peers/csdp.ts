// Borchers's CSDP. Our x is its dual variable y, so our infeasibility is its return code 2.
import { norm } from "../linalg/arrays.ts";
import { objectiveOf } from "../problem/objective.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";
import { UNPROVED } from "../solve/judge.ts";
import { constantScale } from "../verify/dimacs.ts";
import type { Answer, Peer, Timing } from "./peer.ts";
import { failure } from "./process.ts";
import { INPUT, sdpProgram, type Session, SOLUTION } from "./sdp_program.ts";
import { readSolution } from "./solution_file.ts";
import { beyondStartUp } from "./start_up.ts";

/** Its own settings, in the order in which it reads them. */
const DEFAULTS = {
  axtol: 1e-8,
  atytol: 1e-8,
  objtol: 1e-8,
  pinftol: 1e8,
  dinftol: 1e8,
  maxiter: 100,
  minstepfrac: 0.9,
  maxstepfrac: 0.97,
  minstepp: 1e-8,
  minstepd: 1e-8,
  usexzgap: 1,
  tweakgap: 0,
  affine: 0,
  printlevel: 1,
  perturbobj: 1,
  fastmode: 0,
};

type Settings = Partial<typeof DEFAULTS>;

const UNBOUNDED = 1, INFEASIBLE = 2, OUT_OF_ITERATIONS = 4;

const GAVE_UP = new Map([
  [3, "it reached only part of the accuracy"],
  [OUT_OF_ITERATIONS, "it ran out of iterations"],
  [5, "it got stuck at the edge of primal feasibility"],
  [6, "it got stuck at the edge of dual feasibility"],
  [7, "it made no more progress"],
  [8, "a matrix became singular"],
  [9, "its numbers overflowed"],
]);

/** Its usual demand on a certificate is too lax for the verifier at times, and a high one out of reach. */
const CERTIFICATE_DEMANDS = [1e8, 1e9, 1e10, 1e12];

/** A short run is timed this often, or for this many seconds. */
const MOST_TIMINGS = 11, TIMING_SECONDS = 0.3;

/** 1 + the Frobenius norm of B, against which it measures the residual of x. */
function residualScale({ blocks }: Problem): number {
  let squares = 0;
  for (const { term, row, column, value } of blocks) {
    value.forEach((v, p) =>
      squares += term[p] !== CONSTANT ? 0 : (row[p] === column[p] ? 1 : 2) * v * v
    );
  }
  return 1 + Math.sqrt(squares);
}

function configure({ workFolder, trials }: Session, settings: Settings): void {
  const all = {
    ...DEFAULTS,
    maxiter: Math.min(DEFAULTS.maxiter, trials.maxIterations),
    ...settings,
  };
  workFolder.write(
    "param.csdp",
    Object.entries(all).map(([name, value]) => `${name}=${value}\n`).join(""),
  );
}

/**
 * It has no clock of its own. So runs that write no solution alternate with runs that read the
 * problem and then stop, for want of the starting point that they are told to read next.
 */
function time(session: Session, settings: Settings): Timing {
  const whole: number[] = [], idle: number[] = [], start = performance.now();
  const read = (): number => idle.push(session.run(INPUT, "unused", "absent").seconds);
  configure(session, settings);
  do {
    whole.push(session.run(INPUT).seconds);
    read();
  } while (whole.length < MOST_TIMINGS && performance.now() - start < 1000 * TIMING_SECONDS);
  while (idle.length < 3) read();
  return beyondStartUp(whole, idle);
}

function attempt(session: Session, settings: Settings): Answer {
  configure(session, settings);
  const { workFolder, problem, trials: { task } } = session;
  const exit = session.solve(INPUT, SOLUTION), { code, output, seconds } = exit;
  const capped = code === OUT_OF_ITERATIONS && settings.maxiter !== undefined;
  const pointOnly = task === "feasibility" && (code === 0 || capped);
  const solution = session.restored(readSolution(workFolder.lines(SOLUTION), problem, pointOnly));
  if (!solution.x) return failure(exit);
  const common = {
    ...solution,
    iterations: capped ? settings.maxiter : Math.max(0, output.split("Iter:").length - 2),
    seconds,
    processSeconds: seconds,
    retime: () => time(session, settings),
  };
  if (code === 0) return { status: task === "optimize" ? "optimal" : "feasible", ...common };
  if (task === "optimize" && code === UNBOUNDED) {
    return { status: "unbounded", ray: solution.x, ...common };
  }
  const reason = code === INFEASIBLE
    ? UNPROVED
    : code === UNBOUNDED
    ? "it found the objective unbounded"
    : GAVE_UP.get(code!);
  if (!reason) return failure(exit);
  const mayProve = code === INFEASIBLE || task === "feasibility";
  const certificate = mayProve ? session.certificate(solution.dualMatrix) : undefined;
  return { status: "iteration-limit", reason, certificate, ...common };
}

/** Only the residual of x has a limit, so it stops once x is feasible. */
function findPoint(session: Session): Answer {
  const { problem, trials } = session, atytol = trials.tolerance / residualScale(problem);
  const settings = { axtol: 1e30, atytol, objtol: 1e30, pinftol: 1e30, perturbobj: 0, fastmode: 1 };
  return trials.first(CERTIFICATE_DEMANDS, (dinftol) => attempt(session, { ...settings, dinftol }));
}

function reachLevel(session: Session): Answer {
  const { trials } = session, most = Math.min(DEFAULTS.maxiter, trials.maxIterations);
  return trials.earliest(
    (maxiter) => attempt(session, { maxiter, perturbobj: 0, fastmode: 1 }),
    8,
    most,
  );
}

/** Its tests divide by other norms than the DIMACS errors do, so after the first try the tolerance is converted. */
function findOptimum(session: Session): Answer {
  const { problem, trials } = session, costs = objectiveOf(problem).coefficients;
  const largestCost = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  const within = (share: number): Settings => ({
    axtol: share * trials.tolerance * (1 + largestCost) / (1 + norm(costs)),
    atytol: share * trials.tolerance * constantScale(problem) / residualScale(problem),
    objtol: share * trials.tolerance,
  });
  const tries = [
    { axtol: trials.tolerance, atytol: trials.tolerance, objtol: trials.tolerance },
    within(1),
    { ...within(1), perturbobj: 0 },
    { ...within(0.1), dinftol: 1e9 },
    { ...within(0.01), dinftol: 1e10 },
    // By default it watches ⟨S, Y⟩, which can be small while the objectives differ.
    { ...within(0.001), usexzgap: 0, dinftol: 1e12 },
    {},
  ];
  return trials.first(tries, (settings) => attempt(session, settings));
}

export const csdp: Peer = sdpProgram({
  name: "csdp",
  summary: "CSDP, a primal-dual interior-point solver",
  program: "csdp",
  debianPackage: "coinor-csdp",
  version: /CSDP (\d\S*)/,
  plainRun: [INPUT],
  findPoint,
  reachLevel,
  findOptimum,
});
