import { isSolved } from "../bench/rows.ts";
import { type MeanRule, meanRuleFor, meansOf } from "./means.ts";
import { competed, problemKey, ran, type Study, type StudyMethod, type StudyRow } from "./study.ts";

/** Instances on which exactly the same methods ran. Only there do means and profiles compare like with like. */
export interface TestSet {
  readonly title: string;
  readonly methods: readonly StudyMethod[];
  readonly rule: MeanRule;
  /** For each instance, its rows in the order of `methods`. */
  readonly instances: readonly (readonly StudyRow[])[];
}

export interface Cost {
  readonly name: "calls" | "time";
  of(row: StudyRow): number;
  readonly shift: number;
  /** Anything less is taken for this much in a ratio. */
  readonly floor: number;
  appliesTo(method: StudyMethod): boolean;
}

export const CALLS: Cost = {
  name: "calls",
  of: (row) => row.oracle_calls,
  shift: 10,
  floor: 1,
  appliesTo: (method) => method.firstOrder,
};
export const TIME: Cost = {
  name: "time",
  of: (row) => row.seconds,
  shift: 0.01,
  floor: 1e-4,
  appliesTo: () => true,
};

/** A suite with more tolerances than this is ranked at its tightest alone. */
export const MOST_RANKED_TOLERANCES = 4;

function titleOf(instances: StudyRow[][], alone: boolean, tolerances: number): string {
  const [{ suite, expected, tolerance }] = instances[0],
    families = [...new Set(instances.map(([{ family }]) => family))];
  const count = `${instances.length} ${expected ? `${expected} ` : ""}instance${
    instances.length === 1 ? "" : "s"
  }`;
  const which = alone || expected || families[0] === "file" ? "" : ` of ${families.join(", ")}`;
  return `${suite}, ${count}${which}${tolerances > 1 ? `, at ${tolerance.toExponential()}` : ""}`;
}

export function testSetsOf(study: Study): TestSet[] {
  const { rows, methods } = study;
  // A sweep over misjudged constants is no ground for a ranking, unless there is no other.
  const misjudging = new Set(rows.filter((row) => row.misjudge !== 1).map((row) => row.suite));
  const fair = [
    (row: StudyRow) => !misjudging.has(row.suite),
    (row: StudyRow) => row.misjudge === 1,
    () => true,
  ]
    .map((wanted) => rows.filter((row) => competed(row) && wanted(row))).find(({ length }) =>
      length > 0
    ) ?? [];
  const tolerances = new Map(
    [...Map.groupBy(fair, (row) => row.suite)].map((
      [suite, own],
    ) => [suite, new Set(own.map((row) => row.tolerance)).size]),
  );
  const ranked = fair.filter((row) =>
    row.tightest || tolerances.get(row.suite)! <= MOST_RANKED_TOLERANCES
  );
  const instances = [...Map.groupBy(ranked, problemKey).values()].filter((own) => own.some(ran))
    .map((own) => own.toSorted((a, b) => a.method < b.method ? -1 : 1));
  const groups = [
    ...Map.groupBy(instances, (own) =>
      JSON.stringify([
        own[0].suite,
        own[0].task,
        own[0].tolerance,
        own[0].expected,
        own.map((row) => row.method),
      ])).values(),
  ];
  const bySuite = Map.groupBy(groups, (group) => group[0][0].suite);
  return [...bySuite].flatMap(([suite, own]) =>
    own.sort((a, b) => b.length - a.length || b[0][0].tolerance - a[0][0].tolerance).map((
      group,
    ) => ({
      title: titleOf(
        group,
        own.filter((other) => other[0][0].tolerance === group[0][0].tolerance).length === 1,
        tolerances.get(suite)!,
      ),
      // A call on the system of §2 and one on the problem itself are different things.
      methods: group[0].map(({ method, task }) => ({
        ...methods.get(method)!,
        ...task === "optimize" && { firstOrder: false },
      })),
      rule: meanRuleFor(study, group.flat()),
      instances: group,
    }))
  );
}

/** The fastest of an instance's rows that solved it. */
export function winnerOf(rows: readonly StudyRow[]): StudyRow | undefined {
  return rows.filter(isSolved).sort((a, b) => a.seconds - b.seconds)[0];
}

export interface Standing {
  readonly method: StudyMethod;
  readonly rows: readonly StudyRow[];
  readonly solved: number;
  readonly wrong: number;
  /** Shifted geometric means, failures included. Absent where the cost does not apply, or nothing was solved. */
  readonly calls?: number;
  readonly time?: number;
  readonly processTime?: number;
}

/** Fewest wrong answers first, then most solved, then the least cost: in calls if most have them, else in time. */
export function rank({ methods, instances, rule }: TestSet): Standing[] {
  const columns = methods.map((_, k) => instances.map((rows) => rows[k]));
  const counted = columns.map((rows, k) => CALLS.appliesTo(methods[k]) ? rows : []);
  const calls = meansOf(
      counted,
      CALLS.of,
      { shift: CALLS.shift, failures: "penalty" },
      CALLS.shift,
    ),
    time = meansOf(columns, TIME.of, rule, TIME.shift),
    processTime = meansOf(columns, (row) => row.timing?.process_seconds, rule, TIME.shift),
    by = 2 * methods.filter(CALLS.appliesTo).length > methods.length ? "calls" : "time";
  return columns.map((rows, k) => ({
    method: methods[k],
    rows,
    solved: rows.filter(isSolved).length,
    wrong: rows.filter((row) => row.status === "wrong").length,
    calls: calls[k],
    time: time[k],
    processTime: processTime[k],
  })).sort((a, b) =>
    a.wrong - b.wrong || b.solved - a.solved ||
    (a[by] ?? Number.MAX_VALUE) - (b[by] ?? Number.MAX_VALUE) ||
    (a.calls === undefined ? (a.time ?? 0) - (b.time ?? 0) : 0)
  );
}

/**
 * The test set without each instance that is the only failure of a method with a BLAS, unless the
 * clock ended that run. One such row passes or fails by the kernel, so no finding may rest on it.
 */
export function withoutLoneFailures(testSet: TestSet): { kept: TestSet; lone: StudyRow[] } {
  const { methods, instances } = testSet;
  const lone = methods.flatMap(({ usesBlas }, k) => {
    const failed = instances.map((rows) => rows[k]).filter((row) => !isSolved(row));
    const isClose = failed.length === 1 && instances.length > 1 &&
      failed[0].status !== "time-limit";
    return usesBlas && isClose ? failed : [];
  });
  const rest = instances.filter((rows) => !rows.some((row) => lone.includes(row)));
  return { kept: { ...testSet, instances: rest }, lone };
}
