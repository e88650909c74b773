// Benson and Ye's DSDP. Our x is its dual variable y, with the sign of the SDPA file.
import { UNPROVED } from "../solve/judge.ts";
import type { Answer, Peer } from "./peer.ts";
import { type Exit, failure } from "./process.ts";
import { INPUT, sdpProgram, type Session, SOLUTION } from "./sdp_program.ts";
import { readSolution } from "./solution_file.ts";

/** Its own limit. */
const MOST_ITERATIONS = 200;

const WIDER_BOX = ["-boundy", "1e10", "-penalty", "1e12"];

const VARIANTS = [
  [],
  // The potential parameter that its help gives.
  ["-rho", "3"],
  // This gap stops it before a certificate decays.
  ["-gaptol", "1.9"],
  // With badly scaled data, every point may lie beyond its box of 1e7.
  WIDER_BOX,
  ["-boundy", "1e15", "-penalty", "1e18"],
];

/** Why its last point is no claim, if it is none: it also ends without converging, or with its shift of the slack still positive. */
function doubtOf(output: string, tolerance: number): string | undefined {
  const ended = /DSDP (Terminated.*|Dual Unbounded.*)/.exec(output)?.[1].trim();
  const shift = [...output.matchAll(/^\d+(?: +\S+){3} +(\S+)/gm)].at(-1)?.[1];
  if (ended) return ended;
  if (Number(shift) > tolerance) return `it stopped with an infeasibility of ${shift}`;
  return /DSDP Converged/.test(output) ? undefined : "it stopped without converging";
}

function clockOf({ output }: Exit): number {
  return Number(/Preparation and Solve Time: +(\S+)/.exec(output)?.[1]);
}

function mostIterations({ trials }: Session): number {
  return Math.min(MOST_ITERATIONS, trials.maxIterations);
}

function attempt(session: Session, options: readonly string[], cap: number): Answer {
  const { workFolder, problem, trials: { task, tolerance } } = session;
  const exit = session.solve(
    INPUT,
    "-save",
    SOLUTION,
    "-print",
    "1",
    "-maxit",
    `${cap}`,
    ...options,
  );
  const { output } = exit, seconds = clockOf(exit);
  // It calls a problem infeasible when its penalty stays positive within its box, which is no proof.
  const reason = /Dual Infeasible/.test(output) ? UNPROVED : doubtOf(output, tolerance);
  const iterations = Math.max(0, (output.match(/^\d+ +-?\d\.\d+e/gm)?.length ?? 0) - 1);
  const mayProve = task === "optimize"
    ? reason === UNPROVED
    : reason !== undefined && iterations < cap;
  const pointOnly = task === "feasibility" && !mayProve;
  const solution = session.restored(readSolution(workFolder.lines(SOLUTION), problem, pointOnly));
  if (exit.code !== 0 || !solution.x || Number.isNaN(seconds)) return failure(exit);
  const common = { ...solution, iterations, seconds, processSeconds: exit.seconds };
  if (!reason) return { status: task === "optimize" ? "optimal" : "feasible", ...common };
  return {
    status: "iteration-limit",
    reason,
    certificate: mayProve ? session.certificate(solution.dualMatrix) : undefined,
    ray: /Unbounded/.test(reason) ? solution.x : undefined,
    ...common,
  };
}

/** It saves the iterate before its last. So one run has an iteration more, and another is timed. */
function upTo(session: Session, options: readonly string[], cap: number): Answer {
  const answer = attempt(session, options, cap + 1);
  if (!(answer.iterations! > cap)) return answer;
  const retime = () => ({ seconds: clockOf(session.run(INPUT, "-maxit", `${cap}`, ...options)) });
  return { ...answer, iterations: cap, retime };
}

/** It has no test for a feasible point that would leave that point saved. */
function firstFeasible(session: Session): Answer {
  const { trials } = session, options = ["-infdtol", `${trials.tolerance / 10}`];
  return trials.first(
    VARIANTS,
    (variant) =>
      trials.earliest(
        (cap) => upTo(session, [...options, ...variant], cap),
        8,
        mostIterations(session),
      ),
  );
}

function findOptimum(session: Session): Answer {
  const { trials } = session,
    gap = (share: number): string[] => ["-gaptol", `${share * trials.tolerance}`];
  const tries = [
    gap(1),
    gap(0.1),
    // Where x drifts to the edge of its box, the residual times x spoils the gap.
    [...gap(0.1), "-boundy", "1e5"],
    gap(0.01),
    [...gap(0.1), "-rho", "3"],
    // With no interior, the dual point grows as large as the penalty lets it, and loses its digits.
    [...gap(0.1), "-penalty", "1e4"],
    // Factoring at every step, and a wider box for x, are slower and surer.
    [...gap(0.1), "-reuse", "0"],
    [...gap(0.1), ...WIDER_BOX],
    [],
  ];
  return trials.first(tries, (options) => {
    const answer = attempt(session, options, mostIterations(session));
    if (!answer.ray) return answer;
    // Its last point lies on the boundary. An earlier one, far out but well inside, is a ray.
    const earlier = trials.earliest(
      (cap) => {
        const cut = attempt(session, options, cap);
        return { ...cut, ray: cut.x && Float64Array.from(cut.x) };
      },
      8,
      answer.iterations!,
    );
    return trials.accepts(earlier) ? earlier : answer;
  });
}

export const dsdp: Peer = sdpProgram({
  name: "dsdp",
  summary: "DSDP, a dual-scaling interior-point solver",
  program: "dsdp5",
  debianPackage: "dsdp",
  version: /results-dsdp-([\d.]+)/,
  plainRun: [INPUT],
  findPoint: firstFeasible,
  reachLevel: firstFeasible,
  findOptimum,
});
