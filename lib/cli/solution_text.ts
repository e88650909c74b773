import { printable } from "../report/table.ts";
import { brief, counted } from "../report/wording.ts";
import type { Solution } from "../solve/solution.ts";
import { listing } from "./command.ts";

const SHOWN = 8;

const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));

function strictness({ strict, interior, certificate }: Solution, tolerance: number): string {
  if (strict) return "strictly feasible, verified beyond rounding error";
  if (interior) {
    return `not strictly feasible: the inequalities are strict, but the equalities hold only within ${tolerance}`;
  }
  const rest = certificate
    ? "a certificate shows that no point is strict"
    : "no strict point was found";
  return `not strictly feasible, only within the tolerance ${tolerance}; ${rest}`;
}

function meaning(solution: Solution, tolerance: number): string {
  const { status, reason, objective } = solution;
  if (status === "infeasible") return "no feasible point exists, by a verified certificate";
  const found = status === "feasible" || objective !== undefined;
  const point = found
    ? strictness(solution, tolerance)
    : "no feasible point was found, which does not show that none exists";
  if (status === "unbounded") {
    return `the objective improves without end along a verified ray; x is ${point}`;
  }
  const optimum = found && status !== "optimal" && objective !== undefined
    ? "not proved optimal; x is "
    : "";
  return `${optimum}${point}${reason ? ` (${reason})` : ""}`;
}

/** The answer in a few lines. */
export function solutionText(
  solution: Solution,
  tolerance: number,
  names?: readonly string[],
): string {
  const { status, method, x, violation, objective, bound, gap, iterations, oracleCalls, seconds } =
    solution;
  const shown = x &&
    Array.from(
      x.subarray(0, SHOWN),
      (value, i) => (names ? `${names[i]} = ` : "") + digits(value, 7),
    );
  const rows = [
    objective !== undefined && ["objective", digits(objective, 10)],
    bound !== undefined && ["dual bound", `${digits(bound, 10)} (relative gap ${brief(gap)})`],
    violation !== undefined && ["violation", brief(violation)],
    shown &&
    [
      "x",
      shown.join(", ") + (x.length > SHOWN ? `, … (${x.length} in all; --out saves them)` : ""),
    ],
    [
      "method",
      `${method}: ${counted(iterations, "iteration")}, ${counted(oracleCalls, "oracle call")}, ${
        brief(seconds)
      } s`,
    ],
  ];
  return `${printable(`${status}: ${meaning(solution, tolerance)}`)}\n${
    listing(rows.filter(Array.isArray))
  }`;
}
