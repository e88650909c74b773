import { InputError } from "./input_error.ts";
import type { Block, Problem } from "./problem.ts";

function faultOf(
  { kind, size, term, row, column, value }: Block,
  variables: number,
): string | undefined {
  if (!["matrix", "inequalities", "equalities"].includes(kind)) {
    return `${kind} is no kind of block`;
  }
  if (!Number.isInteger(size) || size < 1) {
    return `its size must be a whole number from 1 up, not ${size}`;
  }
  const typed = value instanceof Float64Array &&
    [term, row, column].every((a) => a instanceof Int32Array && a.length === value.length);
  if (!typed) return "term, row and column must be Int32Arrays as long as the Float64Array value";
  for (let p = 0; p < value.length; p++) {
    const inRange = term[p] >= 0 && term[p] <= variables && row[p] < size && column[p] >= 0 &&
      (kind === "matrix" ? column[p] <= row[p] : column[p] === row[p]);
    if (!inRange) return `entry ${p} is out of range`;
    if (!Number.isFinite(value[p])) return `entry ${p} is ${value[p]}`;
    if (p > 0 && (row[p] - row[p - 1] || column[p] - column[p - 1] || term[p] - term[p - 1]) <= 0) {
      return `entry ${p} is not in order of row, column and term`;
    }
  }
}

/** Refuses a problem that breaks the rules of its type, as one put together by hand may. */
export function checkProblem(problem: Problem): void {
  if (
    !Array.isArray(problem?.blocks) || !Number.isInteger(problem.variables) || problem.variables < 1
  ) {
    throw new InputError("expected a problem, with `blocks` and at least one of `variables`");
  }
  const { variables, blocks, objective } = problem;
  blocks.forEach((block, k) => {
    const fault = faultOf(block, variables);
    if (fault) throw new InputError(`blocks[${k}]: ${fault}`);
  });
  if (!objective) return;
  const { sense, coefficients, constant } = objective;
  const sound = ["minimize", "maximize"].includes(sense) && coefficients instanceof Float64Array &&
    coefficients.length === variables && coefficients.every(Number.isFinite) &&
    Number.isFinite(constant);
  if (!sound) {
    throw new InputError(
      `the objective needs a sense, a constant and a Float64Array of ${variables} finite coefficients`,
    );
  }
}
