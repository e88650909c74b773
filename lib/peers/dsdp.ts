// Benson and Ye's DSDP. Our x is its dual variable y, with the sign of the SDPA file.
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

/**
 * With -dbound it would stop at its first feasible point, but then it saves an earlier one. So it
 * gets the loosest gap at which the saved point is good.
 */
const GAPS = ["1.9", "1e-6"];

function attempt(session: Session, gap: string): Answer {
  const { tolerance, run } = session;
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
  // It calls a problem infeasible when its penalty stays positive within its box, which is no proof.
  const reason = /Dual Infeasible/.test(output)
    ? UNPROVED
    : /DSDP (Terminated.*)/.exec(output)?.[1].trim();
  if (!reason) return { status: "feasible", x, ...common };
  return { status: "iteration-limit", reason, x, certificate: certificate(), ...common };
}

export const dsdp: Peer = sdpProgram({
  name: "dsdp",
  summary: "DSDP, a dual-scaling interior-point solver",
  program: "dsdp5",
  debianPackage: "dsdp",
  version: /results-dsdp-([\d.]+)/,
  solve: (session) => firstAccepted(session, GAPS, (gap) => attempt(session, gap)),
});
