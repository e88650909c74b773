// The sentences that open a report. Each is computed from the rows.
import { accuracySeries, widthSeries } from "../analysis/accuracy.ts";
import { conditionFits, conditionSeries } from "../analysis/power_laws.ts";
import {
  rank,
  type Standing,
  type TestSet,
  TIME,
  winnerOf,
  withoutLoneFailures,
} from "../analysis/ranking.ts";
import { misjudgedSeries, type Series } from "../analysis/series.ts";
import { largest, sum } from "../analysis/statistics.ts";
import { ran, type Study, type StudyRow } from "../analysis/study.ts";
import { median } from "../linalg/median.ts";
import { isSolved, type ResultRow, runKey } from "../bench/rows.ts";
import { UNPROVED } from "../solve/judge.ts";
import { digitSentence, widthSentence } from "./accuracy.ts";
import { brief, counted, listed, milliseconds, percent, range, whole } from "./wording.ts";

export interface Finding {
  readonly topic: string;
  readonly text: string;
}

/** Beyond this many test sets or series of a kind, the rest are left to the tables. */
export const MOST_SHOWN = 8;

export function auditSentence(rows: readonly StudyRow[]): string {
  const audited = rows.filter((row) => row.tightest && row.theorem);
  const violated = rows.filter((row) => row.bound_check === "violated");
  if (audited.length + violated.length === 0) {
    return "No theorem covers these runs, so no bound was checked.";
  }
  // Version 1 also counted the comparisons that could not fail.
  const which = audited.every((row) => row.format_version > 1) ? " that could fail," : "";
  const made = `${counted(sum(audited.map((row) => row.checks)), "check")}${which} on ${
    counted(audited.length, "run")
  }`;
  if (violated.length === 0) return `No bound was violated in ${made}.`;
  return `A bound was violated in ${counted(new Set(violated.map(runKey)).size, "run")}, by ${
    methodsIn(violated)
  }, out of ${made}.`;
}

function methodsIn(rows: readonly ResultRow[]): string {
  return listed([...new Set(rows.map((row) => row.method))]);
}

function answers(rows: readonly StudyRow[]): Finding {
  const wrong = rows.filter((row) => row.status === "wrong"), solved = rows.filter(isSolved);
  const lies = wrong.length === 0
    ? "No answer was wrong."
    : `Wrong answers: ${wrong.length}, from ${methodsIn(wrong)}.`;
  const unproved = rows.filter((row) => row.note === UNPROVED && row.status !== "wrong");
  const doubts = unproved.length === 0
    ? ""
    : ` ${counted(unproved.length, "run")} by ${
      methodsIn(unproved)
    } reported infeasibility without a proof, which counts as unsolved.`;
  return {
    topic: "Answers",
    text: `${whole(solved.length)} of ${
      counted(rows.length, rows.every((row) => row.tightest) ? "run" : "row")
    } reached a verified verdict. ${lies}${doubts}`,
  };
}

function theory(rows: readonly StudyRow[]): Finding[] {
  if (!rows.some((row) => row.theorem)) return [];
  const [step, total] = (["step_bound_used", "bound_used"] as const).map((column) =>
    percent(largest(rows.map((row) => row[column])))
  );
  return [{
    topic: "Theory",
    text: `${auditSentence(rows)} The closest that any step came was ${step} of its bound${
      total === percent(undefined) ? "" : `, and any whole run ${total} of its iterations`
    }.`,
  }];
}

/** The leaders by one mean, among those with the best record. */
function cheapest(standings: Standing[], cost: "calls" | "time"): string {
  const able = standings.filter((standing) => standing[cost] !== undefined);
  const level = able.filter(({ solved, wrong }) =>
    solved === able[0].solved && wrong === able[0].wrong
  ).sort((a, b) => a[cost]! - b[cost]!);
  if (able.length < 2) return "";
  const best = level[0][cost]!,
    tied = level.filter((standing) => standing[cost] === best),
    next = level[tied.length];
  const amount = cost === "time" ? `${milliseconds(best)} ms` : `${brief(best)} calls`;
  const kind = cost === "calls" && able.length < standings.filter(({ solved }) => solved > 0).length
    ? "first-order methods"
    : "methods";
  const names = listed(tied.map(({ method }) => method.name)), { solved, rows } = level[0];
  const among = kind === "methods" ? "" : `Of the ${kind}, `;
  // With failures in it, a mean is mostly penalty, and is left to the ranking.
  if (solved < rows.length) {
    return `${among}${listed(level.map(({ method }) => method.name))} solved the most, ${solved}. `;
  }
  if (!next) {
    return `${among}${
      level.length < able.length ? "only " : ""
    }${names} solved all, at a mean of ${amount}. `.replace(/^only/, "Only");
  }
  const field = level.length < able.length ? `Of the ${kind} that solved all, ` : among;
  const least = cost === "time" ? "least time" : "fewest calls";
  return `${field}${names} took the ${least}, a mean of ${amount}; next is ${next.method.name}, with ${
    brief(next[cost]! / best)
  } times that. `;
}

/** Where our own method is beaten, said as plainly as where it wins. */
export function losses({ methods, instances }: TestSet): string {
  return methods.map(({ name, origin }, k) => {
    if (origin !== "ours" || methods.length < 2) return "";
    const lost = instances.flatMap((rows) => {
      const best = winnerOf(rows), own = rows[k];
      // Shifted as the means are, so that the worst loss is not a matter of noise.
      const ratio = best && isSolved(own)
        ? (own.seconds + TIME.shift) / (best.seconds + TIME.shift)
        : Infinity;
      return best && best !== own ? { best, own, ratio } : [];
    }).sort((a, b) => b.ratio - a.ratio);
    if (lost.length === 0) return "";
    const [{ best, own }] = lost;
    const worst = isSolved(own)
      ? `its worst loss is on ${best.instance}, with ${milliseconds(own.seconds)} ms against ${
        milliseconds(best.seconds)
      } for ${best.method}`
      : `it fails on ${best.instance}, which ${best.method} solves`;
    return `Our own ${name} is beaten on time on ${lost.length} of ${instances.length}; ${worst}. `;
  }).join("");
}

function rankingFinding(testSet: TestSet): Finding {
  const { kept, lone } = withoutLoneFailures(testSet);
  const cases = lone.map(({ instance, method }) => `${instance}, the one failure of ${method}`)
    .join("; ");
  const caveat = lone.length > 0
    ? `This leaves out ${cases}: such a row can turn on the BLAS's kernel. `
    : "";
  return {
    topic: `Suite ${testSet.title}`,
    text: `${caveat}${kept.instances.length > 0 ? rankingSentences(kept) : ""}`.trim(),
  };
}

function rankingSentences(given: TestSet): string {
  const standings = rank(given), total = given.instances.length;
  if (standings.every(({ solved }) => solved === 0)) return "No method solved any of them.";
  const names = (wanted: (solved: number) => boolean): string[] =>
    standings.filter(({ solved }) => wanted(solved)).map(({ method }) => method.name);
  const complete = names((solved) => solved === total),
    some = standings.filter(({ solved }) => solved > 0);
  const record = complete.length === standings.length && complete.length > 1
    ? "Every method solved all of them. "
    : some.length === 1
    ? `${standings.length > 1 ? "Only " : ""}${some[0].method.name} solved ${
      complete.length ? "them" : `any: ${some[0].solved}`
    }. `
    : "";
  return `${record}${cheapest(standings, "time")}${cheapest(standings, "calls")}${losses(given)}`;
}

function exponents(series: Series): Finding[] {
  const byTheory = Map.groupBy(
    conditionFits(series).filter((fit) => fit.theory),
    (fit) => fit.theory!,
  );
  const parts = [...byTheory].sort(([a], [b]) => a - b).map(([expected, fits]) => {
    return `${range(fits.map(({ exponent }) => exponent), 2)} where the theorems give ${expected}`;
  });
  return parts.length === 0 ? [] : [{
    topic: `Condition on ${series.title}`,
    text: `Iterations grow with an exponent of ${parts.join(", and of ")}.`,
  }];
}

function misjudging({ title, rows }: Series): Finding[] {
  const parts = [...Map.groupBy(rows, (row) => row.method)].flatMap(([method, own]) => {
    const costs = [...Map.groupBy(own, (row) => row.misjudge)].map(([factor, alike]) => ({
      factor,
      calls: median(alike.map((row) => isSolved(row) ? row.oracle_calls : Infinity)),
    }));
    const right = costs.find(({ factor }) => factor === 1)?.calls ?? Infinity;
    const worst = costs.reduce((a, b) => b.calls > a.calls ? b : a);
    if (right === Infinity || worst.calls === right) return [];
    return `${method} ${
      worst.calls === Infinity ? "fails" : `takes ${brief(worst.calls / right)} times the calls`
    } when told ${worst.factor} times the constant`;
  });
  return parts.length === 0
    ? []
    : [{ topic: `A misjudged constant on ${title}`, text: `At worst, ${parts.join("; ")}.` }];
}

export function findingsOf(study: Study, testSets: readonly TestSet[]): Finding[] {
  const rows = study.rows.filter(ran);
  if (rows.length === 0) {
    return [{ topic: "Nothing ran", text: "The run has no row to which a method applies." }];
  }
  const shared = study.runs.some(({ manifest }) => manifest.sharedMachine);
  const machines = new Set(study.runs.map(({ manifest }) => manifest.machine.cpu)).size;
  const billings = new Set(
    study.runs.length > 1
      ? study.runs.flatMap(({ manifest }) => manifest.suites.map(({ billing = "own" }) => billing))
      : [],
  );
  const caution = machines > 1
    ? "These runs were made on different processors"
    : shared && "Rows ran side by side on one machine";
  return [
    answers(rows),
    ...accuracySeries(study).slice(0, MOST_SHOWN).flatMap((series) => {
      const text = digitSentence(series);
      return text ? { topic: `Digits on ${series.title}`, text } : [];
    }),
    ...widthSeries(study).slice(0, MOST_SHOWN).map((series) => ({
      topic: `The width of ${series.title}`,
      text: widthSentence(series),
    })),
    ...testSets.slice(0, MOST_SHOWN).map(rankingFinding),
    ...theory(rows),
    ...conditionSeries(study).slice(0, MOST_SHOWN).flatMap(exponents),
    ...misjudgedSeries(study).slice(0, MOST_SHOWN).flatMap(misjudging),
    ...billings.size > 1
      ? [{
        topic: "Billing",
        text:
          "Some of these runs paid for stopping tests and others did not, so their times do not compare. Run the methods together.",
      }]
      : [],
    ...caution
      ? [{
        topic: "Times",
        text:
          `${caution}, so times are rough. To compare them, use one run with --jobs 1 --repeat 5.`,
      }]
      : [],
  ];
}
