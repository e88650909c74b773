// SDPA, of Fujisawa, Kojima, Nakata and Yamashita. Our x is its primal variable.
import type { Multipliers } from "../problem/multipliers.ts";
import { UNPROVED } from "../solve/judge.ts";
import type { Answer, Peer } from "./peer.ts";
import {
  failure,
  firstAccepted,
  INPUT,
  multipliersFrom,
  numbersIn,
  pointIn,
  sdpProgram,
  type Session,
  SOLUTION,
} from "./sdp_program.ts";

/** SDPA looks only within a region set by its starting point. Its manual says to enlarge that on failure. */
const STARTS = [1e2, 1e4, 1e6];

/** Any gap will do, and the objective 0 is below the lower bound 1: it stops once x is feasible. */
function parameters(start: number, tolerance: number): string {
  const values = [
    100,
    1e30,
    start,
    2,
    1,
    1e12,
    0.1,
    0.2,
    0.9,
    tolerance / 10,
    "%+.17e",
    "NOPRINT",
    "%+.17e",
    "%+.17e",
  ];
  return values.map((value) => `${value}\n`).join("");
}

function dualIn(text: string, { problem }: Session): Multipliers | undefined {
  const values = numbersIn(/yMat = \n(.*?\n})/s.exec(text)?.[1] ?? ""), entries: number[][] = [];
  let at = 0;
  problem.blocks.forEach(({ kind, size }, k) => {
    for (let i = 1; i <= (kind === "equalities" ? 2 * size : size); i++) {
      if (kind !== "matrix") entries.push([k + 1, i, i, values[at++]]);
      else for (let j = 1; j <= size; j++) entries.push([k + 1, i, j, values[at++]]);
    }
  });
  return at === values.length ? multipliersFrom(problem, entries) : undefined;
}

function attempt(session: Session, start: number): Answer {
  const { problem, tolerance, workFolder, run } = session;
  workFolder.write("parameters.txt", parameters(start, tolerance));
  const exit = run("-ds", INPUT, "-o", SOLUTION, "-p", "parameters.txt", "-numThreads", "1"),
    text = workFolder.read(SOLUTION);
  const field = (name: string): string | undefined =>
    new RegExp(`${name} *= *(\\S+)`).exec(text)?.[1];
  const phase = field("phase.value"), x = pointIn(/xVec = \n(.*)/.exec(text)?.[1], problem);
  if (!phase || !x) return failure(exit);
  const seconds = parseFloat(field("main loop time")!) +
    (parseFloat(field("file +change time")!) || 0);
  const common = { iterations: Number(field("Iteration")), seconds };
  if (["pdOPT", "pdFEAS", "pFEAS", "pUNBD"].includes(phase)) {
    return { status: "feasible", x, ...common };
  }
  // Its verdicts of infeasibility are only about that region, so they count only with a proof.
  const reason = ["pdINF", "pINF_dFEAS", "dUNBD"].includes(phase)
    ? UNPROVED
    : `it ended in phase ${phase}`;
  return { status: "iteration-limit", reason, x, certificate: dualIn(text, session), ...common };
}

export const sdpa: Peer = sdpProgram({
  name: "sdpa",
  summary: "SDPA, a primal-dual interior-point solver",
  program: "sdpa",
  debianPackage: "sdpa",
  version: /Version (\d[\w.]*)/,
  solve: (session) => firstAccepted(session, STARTS, (start) => attempt(session, start)),
});
