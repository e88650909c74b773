// Borchers's CSDP. Our x is its dual variable y, so our infeasibility is its return code 2.
import { CONSTANT } from "../problem/problem.ts";
import { UNPROVED } from "../solve/judge.ts";
import type { Answer, Peer } from "./peer.ts";
import {
  failure,
  firstAccepted,
  INPUT,
  readSolution,
  sdpProgram,
  type Session,
  SOLUTION,
} from "./sdp_program.ts";

const GAVE_UP = new Map([
  [3, "it reached only part of the accuracy"],
  [4, "it ran out of iterations"],
  [5, "it got stuck at the edge of primal feasibility"],
  [6, "it got stuck at the edge of dual feasibility"],
  [7, "it made no more progress"],
  [8, "a matrix became singular"],
]);

/** Its usual demand on a certificate is too lax for the verifier at times, and a high one out of reach. */
const CERTIFICATE_DEMANDS = [1e8, 1e9, 1e10, 1e12];

/** CSDP reads these by their order. Only the dual residual has a limit, so it stops once x is feasible. */
function parameters({ problem, tolerance }: Session, dinftol: number): string {
  let squares = 0;
  for (const { term, value } of problem.blocks) {
    value.forEach((v, p) => squares += term[p] === CONSTANT ? 2 * v * v : 0);
  }
  const settings = {
    axtol: 1e30,
    atytol: tolerance / (1 + Math.sqrt(squares)),
    objtol: 1e30,
    pinftol: 1e30,
    dinftol,
    maxiter: 100,
    minstepfrac: 0.9,
    maxstepfrac: 0.97,
    minstepp: 1e-8,
    minstepd: 1e-8,
    usexzgap: 1,
    tweakgap: 0,
    affine: 0,
    printlevel: 1,
    perturbobj: 0,
    fastmode: 1,
  };
  return Object.entries(settings).map(([name, value]) => `${name}=${value}\n`).join("");
}

function attempt(session: Session, dinftol: number): Answer {
  const { workFolder, run } = session;
  workFolder.write("param.csdp", parameters(session, dinftol));
  const exit = run(INPUT, SOLUTION),
    { code, output } = exit,
    { x, certificate } = readSolution(session);
  // It has no clock of its own. So it is timed without writing a solution, less a run that reads the
  // problem and then stops, for want of the starting point that it is told to read next.
  const seconds = Math.max(0, run(INPUT).seconds - run(INPUT, "unused", "absent").seconds);
  const common = { iterations: Math.max(0, output.split("Iter:").length - 2), seconds };
  if (code === 0 && x) return { status: "feasible", x, ...common };
  const reason = code === 2 ? UNPROVED : GAVE_UP.get(code!);
  if (reason) {
    return { status: "iteration-limit", reason, x, certificate: certificate(), ...common };
  }
  return failure(exit);
}

export const csdp: Peer = sdpProgram({
  name: "csdp",
  summary: "CSDP, a primal-dual interior-point solver",
  program: "csdp",
  debianPackage: "coinor-csdp",
  version: /CSDP (\d\S*)/,
  solve: (session) =>
    firstAccepted(session, CERTIFICATE_DEMANDS, (demand) => attempt(session, demand)),
});
