// An answer from any solver, as it was read. Nothing in it is believed.
import type { BlockValues } from "../problem/block_values.ts";
import { InputError } from "../problem/input_error.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import type { Problem } from "../problem/problem.ts";
import { slackAt } from "../problem/slack_at.ts";
import type { Evidence } from "../verify/evidence.ts";
import type { Solution } from "../solve/solution.ts";

/** A ray alone shows `infeasible-or-unbounded`: it takes a feasible point to tell which. */
export type Claimed =
  | "feasible"
  | "optimal"
  | "infeasible"
  | "unbounded"
  | "infeasible-or-unbounded";

type FromSolution =
  | "x"
  | "y"
  | "ray"
  | "objective"
  | "bound"
  | "proof"
  | "strict"
  | "interior"
  | "dual"
  | "certificate"
  | "evidence"
  | "marginEvidence";

export interface GivenAnswer extends Partial<Pick<Solution, FromSolution>> {
  /** `point` is a bare x. `csdp` and `sdpa` belong to the problem as the SDPA writer poses it. */
  readonly format: "lmibench" | "csdp" | "sdpa" | "point";
  /** `none` if it has a status that is no verdict. Absent if its format has no status. */
  readonly claim?: Claimed | "none";
  readonly slack?: BlockValues;
  /** A dual point or a certificate, in full. */
  readonly dualMatrix?: BlockValues;
  /** The significant digits to which its numbers were printed, where that is known. */
  readonly digits?: number;
}

/** Whether it is another solver's, which is held to the DIMACS errors and may give a ray in place of x. */
export const isPeers = ({ format }: GivenAnswer): boolean => format === "csdp" || format === "sdpa";

export function misfit(cause: string): never {
  throw new InputError(`it is no answer to this problem: ${cause}`);
}

export function checkLength(name: string, given: ArrayLike<number> | undefined, wanted: number) {
  if (given && given.length !== wanted) {
    misfit(`its ${name} has ${given.length} entries, not ${wanted}`);
  }
}

export function checkShapes({ variables, blocks }: Problem, answer: GivenAnswer): void {
  checkLength("x", answer.x, variables);
  checkLength("ray", answer.ray, variables);
  for (const name of ["dual", "certificate"] as const) {
    const Y = answer[name];
    if (!Y) continue;
    if (Y.length !== blocks.length) {
      const hint = Y.length > blocks.length ? "; if it was solved with --level, give that too" : "";
      misfit(`its ${name} has ${Y.length} blocks, not ${blocks.length}${hint}`);
    }
    blocks.forEach(({ kind, size }, k) => {
      if (Y[k].length !== size) misfit(`its ${name}[${k}] has ${Y[k].length} rows, not ${size}`);
      if (kind !== "matrix" && Y[k].some(({ length }) => length !== 1)) {
        misfit(`its ${name}[${k}] is a matrix, where the problem has scalar rows`);
      }
    });
  }
}

/** The answer for a problem whose last block is a level. If it knew of none, that gets the multiplier 0. */
export function withLevelBlock(problem: Problem, answer: GivenAnswer): GivenAnswer {
  const { x, dual, certificate, evidence, dualMatrix, slack } = answer;
  const last = problem.blocks.length - 1, zero = new Float64Array(1);
  if ((dual ?? certificate ?? dualMatrix ?? slack)?.length !== last) return answer;
  const widened = (Y?: Multipliers) => Y?.toSpliced(last, 0, [zero]);
  const wider = ({ reductions, multipliers: Y }: Evidence): Evidence => ({
    reductions,
    multipliers: Y && { high: widened(Y.high)!, low: widened(Y.low) },
  });
  return {
    ...answer,
    dual: widened(dual),
    certificate: widened(certificate),
    evidence: evidence && wider(evidence),
    marginEvidence: undefined,
    dualMatrix: dualMatrix && [...dualMatrix, zero],
    slack: slack && x && [...slack, slackAt(problem.blocks[last], x)],
  };
}
