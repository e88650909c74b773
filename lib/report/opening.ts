// How a report answers its question: one figure, and a few sentences that are computed from the rows.
import type { TestSet } from "../analysis/ranking.ts";
import type { Study } from "../analysis/study.ts";
import type { Chart } from "./charts/chart.ts";
import type { Looks } from "./charts/looks.ts";
import type { Finding } from "./findings.ts";
import { onRestarts } from "./opening_on_restarts.ts";
import { onSolvers } from "./opening_on_solvers.ts";
import type { Table } from "./table.ts";

export interface Opening {
  readonly chart: Chart;
  readonly answers: readonly Finding[];
  readonly table?: Table;
  /** How to read the table. */
  readonly caption?: string;
}

/** Of restarts where methods ran beside their twins at several tolerances, and else of the solvers' records. */
export function openingOf(
  study: Study,
  testSets: readonly TestSet[],
  looks: Looks,
): Opening | undefined {
  return study.heading.question
    ? onRestarts(study, looks) ?? onSolvers(study, testSets, looks)
    : undefined;
}
