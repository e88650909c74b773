// Benson and Ye's DSDP. Our x is its dual variable y, with the sign of the SDPA file.
import { strongestCertificate } from "../problem/sharpen.ts";
import { verify } from "../problem/verify.ts";
import type { Answer, Peer } from "./peer.ts";
import { failure, INPUT, readSolution, sdpProgram, type Session, SOLUTION } from "./sdp_program.ts";

/**
 * With -dbound it would stop at its first feasible point, but then it saves an earlier one. So it
 * gets the loosest gap at which the saved point is good, and only that attempt is timed.
 */
const GAPS = ["1.9", "1e-6"];

function attempt(session: Session, gap: string): Answer {
  const { problem, tolerance, run } = session;
  const exit = run(
    INPUT,
    "-save",
    SOLUTION,
    "-print",
    "1",
    "-gaptol",
    gap,
    "-infdtol",
    `${tolerance / 10}`,
  );
  const { output } = exit, { x, certificate } = readSolution(session);
  const seconds = Number(/Preparation and Solve Time: +(\S+)/.exec(output)?.[1]);
  if (exit.code !== 0 || !x || Number.isNaN(seconds)) return failure(exit);
  const common = {
    iterations: Math.max(0, (output.match(/^\d+ +-?\d\.\d+e/gm)?.length ?? 0) - 1),
    seconds,
  };
  const reason = /DSDP (Terminated.*|Primal Unbounded.*)/.exec(output)?.[1].trim();
  // It calls a problem infeasible when its penalty stays positive within its box, which is no proof.
  const evidence = /Dual Infeasible/.test(output) ? certificate() : undefined;
  if (evidence && strongestCertificate(problem, evidence).proves === "infeasible") {
    return { status: "infeasible", certificate: evidence, ...common };
  }
  return { status: reason ? "iteration-limit" : "feasible", reason, x, ...common };
}

function solve(session: Session): Answer {
  const loose = attempt(session, GAPS[0]);
  return !loose.x || verify(session.problem, loose.x, session).feasible
    ? loose
    : attempt(session, GAPS[1]);
}

export const dsdp: Peer = sdpProgram({
  name: "dsdp",
  summary: "DSDP, a dual-scaling interior-point solver",
  program: "dsdp5",
  debianPackage: "dsdp",
  version: /results-dsdp-([\d.]+)/,
  solve,
});
