// Brackets the constants of the control problems of up to 20 states, and of the files of up to 200
// rows in the folders that are named, each 1% from its optimum. It times that against a solve,
// and compares the period with the preconditioned problem's.
import { loadCase } from "../lib/bench/loaded_case.ts";
import { type Plan, planSuite } from "../lib/bench/plan.ts";
import { planData } from "../lib/bench/store/data_plan.ts";
import { median } from "../lib/linalg/median.ts";
import { totalSize } from "../lib/problem/problem.ts";
import { brief } from "../lib/report/wording.ts";
import { DEFAULT_MAX_ITERATIONS } from "../lib/solve/driver.ts";
import { solve } from "../lib/api/solve.ts";
import { condition } from "../lib/theory/condition.ts";
import control from "../suites/control.ts";

/** With the level's row. */
const MOST_ROWS = 201;
/** Preconditioned data are dense, and beyond this their bracket can take minutes. */
const MOST_SCALED_ROWS = 61;

function timed<Result>(work: () => Result): [Result, number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

function measure({ suite, cases }: Plan): number[] {
  const rows = cases.filter(({ parameters }) => parameters.plant !== "chain40").flatMap((item) => {
    const { problem, expected } = loadCase(item);
    if (expected === "infeasible" || totalSize(problem) > MOST_ROWS) return [];
    const [, solving] = timed(() => solve(problem)),
      [found, time] = timed(() => condition(problem));
    const { lower = NaN, upper = NaN, period, scope, reason } = found;
    const bracket = reason ??
      `${scope}, ${brief(lower)} to ${brief(upper)}, period ${brief(period)}`;
    const scaled = period && totalSize(problem) <= MOST_SCALED_ROWS
      ? condition(problem, { precondition: true }).period ?? Infinity
      : undefined;
    console.log(
      `${item.name}: ${bracket}; ${brief(time / solving)} solves; preconditioned ${brief(scaled)}`,
    );
    const kind = scope ?? found.status;
    return { kind, width: upper / lower, ratio: time / solving, period, scaled };
  });
  for (const [kind, own] of Map.groupBy(rows, ({ kind }) => kind)) {
    const widths = own.map(({ width }) => width), close = widths.filter((width) => width <= 1.001);
    console.log(
      `${suite}, ${kind}: ${own.length}, of which ${close.length} within 0.1%; upper over lower has the median ${
        brief(median(widths))
      }`,
    );
  }
  const paired = rows.filter(({ scaled }) => scaled);
  const gains = paired.map(({ period, scaled }) => period! / scaled!);
  const [before, after] = (["period", "scaled"] as const).map((name) =>
    paired.filter((row) => row[name]! <= DEFAULT_MAX_ITERATIONS).length
  );
  console.log(
    `${suite}: on ${paired.length}, preconditioning divides the period by a median of ${
      brief(median(gains))
    }, doubles it or worse on ${
      gains.filter((gain) => gain <= 0.5).length
    }, and loses the constant on ${gains.filter((gain) => gain === 0).length} of those; ` +
      `periods within the usual limit go from ${before} to ${after}`,
  );
  return summed(suite, rows.map(({ ratio }) => ratio));
}

function summed(name: string, ratios: number[]): number[] {
  const [middle, most] = [median(ratios), Math.max(...ratios)].map(brief);
  console.log(`${name}: a median of ${middle} solves over ${ratios.length}, and at most ${most}\n`);
  return ratios;
}

const plans = [planSuite(control), ...Deno.args.map((path) => planData(path, { warn() {} }))];
summed("all", plans.flatMap(measure));
