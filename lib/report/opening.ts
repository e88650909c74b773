// How a report answers its question: one figure, and a few sentences that are computed from the rows.
import {
  accuracySeries,
  type DigitCost,
  tightestOf,
  twinCosts,
  twinRatios,
  widthSeries,
} from "../analysis/accuracy.ts";
import { rank, type Standing, type TestSet } from "../analysis/ranking.ts";
import type { Series } from "../analysis/series.ts";
import { largest } from "../analysis/statistics.ts";
import type { Study, StudyRow } from "../analysis/study.ts";
import { growthOf, PAYS, widthText } from "./accuracy.ts";
import { restartsChart } from "./charts/accuracy_charts.ts";
import type { Chart } from "./charts/chart.ts";
import type { Looks } from "./charts/looks.ts";
import { solvedInTimeChart } from "./charts/profile_charts.ts";
import { type Finding, losses } from "./findings.ts";
import { type Table, tableOf } from "./table.ts";
import { meanSentence } from "./tables.ts";
import { brief, counted, listed, range, whole } from "./wording.ts";

export interface Opening {
  readonly chart: Chart;
  readonly answers: readonly Finding[];
  readonly table?: Table;
}

/** Convergence is called linear while a late digit costs less than this many early ones. */
const MOST_GROWTH = 2;

function linearity(restarted: readonly DigitCost[], tightest: number): string {
  const growths = restarted.flatMap(growthOf),
    short = restarted.filter(({ reached }) => reached !== tightest);
  const isLinear = short.length === 0 && growths.every((growth) => growth < MOST_GROWTH);
  const stops = short.length > 0
    ? `, and it is not reached by ${listed(short.map(({ method }) => method))}`
    : "";
  return `${isLinear ? "Yes" : "Not for all"}: with restarts, a late digit costs ${
    range(growths, 1)
  } times an early one on the way to ${tightest.toExponential()}${stops}.`;
}

function payOff(series: Series): string {
  const ratios = twinRatios(series),
    thinnest = ratios.reduce((a, b) => b.width < a.width ? b : a).width;
  const least = ratios.filter(({ width }) => width === thinnest).reduce((a, b) =>
    b.value < a.value ? b : a
  );
  const worst = ratios.filter(({ cut }) => !cut).sort((a, b) => a.value - b.value)[0];
  const loss = worst?.value < 1
    ? `; but at a width of ${widthText(worst.width)}, ${worst.method} takes ${
      brief(1 / worst.value)
    } times as many with them`
    : "";
  return `${
    least.value >= PAYS ? "Where the feasible set is thin, yes" : "Not for all"
  }: at a width of ${widthText(thinnest)} every method takes at least ${
    brief(least.value)
  } times the iterations without them${loss}.`;
}

function tightness(audited: readonly StudyRow[]): string {
  const violated = audited.filter((row) => row.bound_check === "violated").length;
  const shares = [...Map.groupBy(audited, (row) => row.theorem!)].flatMap(([theorem, own]) => {
    const share = largest(own.map((row) => row.step_bound_used));
    return share === undefined ? [] : { theorem, share };
  }).sort((a, b) => b.share - a.share).map(({ theorem, share }) =>
    `${Math.round(100 * share)}% for ${theorem}`
  );
  return `${violated > 0 ? whole(violated) : "None"} of ${
    counted(audited.length, "run")
  } broke a bound${
    shares.length > 0 ? `, and the most that a step used of one is ${listed(shares, 8)}` : ""
  }.`;
}

function onRestarts(study: Study, looks: Looks): Opening | undefined {
  const [series] = accuracySeries(study), [widths] = widthSeries(study);
  const restarted = (series ? twinCosts(series) : []).map(([own]) => own).filter((own) =>
    growthOf(own).length > 0
  );
  if (restarted.length === 0) return undefined;
  const audited = study.rows.filter((row) => row.tightest && row.theorem);
  return {
    chart: restartsChart(series, restarted.map(({ method }) => method), looks),
    answers: [
      { topic: "Is convergence linear?", text: linearity(restarted, tightestOf(series)) },
      ...widths ? [{ topic: "Do restarts pay?", text: payOff(widths) }] : [],
      ...audited.length > 0
        ? [{ topic: "How tight is each bound?", text: tightness(audited) }]
        : [],
    ],
  };
}

/** The largest test set at the tightest tolerance, with all the others of the same methods and task. */
function wholeCollection(testSets: readonly TestSet[]): TestSet | undefined {
  const first = ({ instances }: TestSet): StudyRow => instances[0][0];
  const [main] = testSets.toSorted((a, b) =>
    first(a).tolerance - first(b).tolerance || b.instances.length - a.instances.length
  );
  const kindOf = (testSet: TestSet): string =>
    JSON.stringify([
      first(testSet).task,
      first(testSet).tolerance,
      testSet.methods.map(({ name }) => name),
    ]);
  return main && {
    ...main,
    instances: testSets.filter((other) => kindOf(other) === kindOf(main)).flatMap(({ instances }) =>
      instances
    ),
  };
}

function onSolvers(testSets: readonly TestSet[], looks: Looks): Opening | undefined {
  const collection = wholeCollection(testSets), standings = collection ? rank(collection) : [];
  if (!collection || standings.every(({ solved }) => solved === 0)) return undefined;
  const { length } = collection.instances, { tolerance } = collection.instances[0][0];
  const each = (some: readonly Standing[], figure: (standing: Standing) => string): string =>
    listed(some.map((standing) => `${figure(standing)} for ${standing.method.name}`), 8);
  const wrong = standings.filter((standing) => standing.wrong > 0),
    lost = losses(collection).trim();
  const timed = standings.filter(({ time }) => time !== undefined).sort((a, b) =>
    a.time! - b.time!
  );
  // Start-up costs lmibench more than it does a peer, so it is told wherever it is known.
  const asProcesses = timed.every(({ processTime }) => processTime !== undefined)
    ? `; with start-up it is ${listed(timed.map(({ processTime }) => brief(processTime)), 8)}`
    : "";
  return {
    chart: solvedInTimeChart(collection, looks),
    answers: [{
      topic: "Who solves the most?",
      text: `Of ${
        counted(length, "problem")
      } at ${tolerance.toExponential()}, the verifier accepts ${
        each(standings.toSorted((a, b) => b.solved - a.solved), ({ solved }) => whole(solved))
      }. ${
        wrong.length > 0
          ? `Wrong answers: ${each(wrong, (own) => whole(own.wrong))}`
          : "No answer was wrong"
      }.`,
    }, {
      topic: "Who is fastest?",
      text: `The mean in seconds is ${each(timed, ({ time }) => brief(time))}${asProcesses}. ${
        meanSentence(collection)
      }`,
    }, ...lost ? [{ topic: "Where does lmibench lose?", text: lost }] : []],
    table: tableOf(standings, [
      ["method", ({ method }) => method.name],
      ["right", ({ solved }) => whole(solved), "numeric"],
      ["wrong", (own) => whole(own.wrong), "numeric"],
      ["unanswered", (own) => whole(length - own.solved - own.wrong), "numeric"],
    ]),
  };
}

/** Of restarts where methods ran beside their twins at several tolerances, and else of the solvers' records. */
export function openingOf(
  study: Study,
  testSets: readonly TestSet[],
  looks: Looks,
): Opening | undefined {
  return study.heading.question
    ? onRestarts(study, looks) ?? onSolvers(testSets, looks)
    : undefined;
}
