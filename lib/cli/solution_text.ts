import { ANSWER_VERSION } from "../formats/answer_version.ts";
import { jsonLine } from "../formats/json_text.ts";
import { printable } from "../report/table.ts";
import { blasText, brief, counted } from "../report/wording.ts";
import type { Progress } from "../solve/progress.ts";
import type { Solution } from "../solve/solution.ts";
import { listing } from "./command.ts";
import { type Asked, digits, finePrint, headline } from "./verdict_words.ts";

const SHOWN = 8;

const FORMS = { cliques: ", split into cliques", dual: ", on the dual" };

/** Why the run ended without a verdict, or what else there is to say. */
function remark({ status, stalled, reason, iterations }: Solution): string | undefined {
  if (stalled) {
    return `stalled after ${counted(iterations, "iteration")}, and more would not help${
      reason ? `: ${reason}` : ""
    }`;
  }
  if (status === "iteration-limit") {
    return `${reason ? `${reason}; ` : ""}the iterations ran out, so try a larger --max-iterations`;
  }
  return status === "time-limit"
    ? reason ?? "the time ran out, so try a larger --time-limit"
    : reason;
}

/** The answer in a few lines. */
export function solutionText(solution: Solution, asked: Asked, names?: readonly string[]): string {
  const { method, x, violation, bound, gap, iterations, oracleCalls, seconds, precision } =
    solution;
  const terms = finePrint(solution, asked), note = remark(solution);
  const { stages = [] } = solution,
    others = stages.some((stage) => stage !== method) ? ` (${stages.join(", then ")})` : "";
  const entriesOf = (all: Float64Array): string =>
    Array.from(
      all.subarray(0, SHOWN),
      (value, i) => (names ? `${names[i]} = ` : "") + digits(value, 7),
    )
      .join(", ") + (all.length > SHOWN ? `, … (${all.length} in all; --out saves them)` : "");
  const rows = [
    terms && ["proof", terms],
    bound !== undefined && ["dual bound", `${digits(bound, 10)} (relative gap ${brief(gap)})`],
    violation !== undefined && ["violation", brief(violation)],
    x && ["x", entriesOf(x)],
    solution.ray && ["ray", entriesOf(solution.ray)],
    note && ["note", printable(note)],
    asked.ignoresCosts && solution.status === "feasible" &&
    ["objective", "not used; --optimize finds its optimum"],
    [
      "method",
      `${method}${others}${solution.form ? FORMS[solution.form] : ""}${
        precision === "double-double" ? ", in double-double" : ""
      }: ${counted(iterations, "iteration")}, ${counted(oracleCalls, "oracle call")}, ${
        brief(seconds)
      } s`,
    ],
    solution.blas && ["kernels", `native: ${blasText(solution.blas)}`],
  ];
  return `${headline(solution, asked)}\n${listing(rows.filter(Array.isArray))}`;
}

export function solutionJson({ x, violation, ...rest }: Solution, more: object): Generator<string> {
  return jsonLine({
    version: ANSWER_VERSION,
    ...rest,
    lacks: undefined,
    x: x ?? null,
    violation: violation ?? null,
    ...more,
  });
}

/** A run's state on one line. An optimiser's objective and gap are its own, and not yet verified. */
export function progressText(progress: Progress, seconds: number): string {
  const { method, iteration, value, gap } = progress;
  const state = value === undefined
    ? `violation ${brief(progress.isDear ? undefined : progress.violation)}`
    : `objective ${digits(value, 8)}, gap ${brief(gap)}`;
  return `${method}: iteration ${iteration}, ${state}, ${seconds.toFixed(1)} s`;
}
