import { instanceKey, type ResultRow, rowKey, type TraceRow } from "../bench/rows.ts";
import type { RunRecord } from "../bench/run_record.ts";
import { conditionFits, conditionSeries, type Series } from "../bench/scaling.ts";
import { drawChart } from "./chart.ts";
import { type Html, markup } from "./html.ts";
import { auditSentence, exponentTable, summaryTable } from "./summary.ts";
import { htmlTable } from "./table.ts";

const LOG = { type: "log" } as const;
const COLOUR = { field: "method", type: "nominal", scale: { scheme: "tableau20" } } as const;

async function conditionFigure(series: Series): Promise<Html> {
  const fits = conditionFits(series);
  const chart = await drawChart({
    width: 460,
    height: 300,
    data: { values: fits.flatMap((fit) => fit.solved) },
    mark: { type: "point", filled: true },
    encoding: {
      x: { field: "condition", type: "quantitative", scale: { ...LOG, nice: false } },
      y: { field: "iterations", type: "quantitative", scale: LOG },
      color: COLOUR,
    },
  });
  return markup`<h2>Iterations against condition: ${series.family}</h2>
<p>${series.fixed}. A point is a solved run; the slope on these axes is the exponent.</p>
${chart}${htmlTable(exponentTable(fits))}`;
}

/** f as a share of its first value, and the theorem's promise that it halves every period. */
function curves(row: ResultRow, trace: TraceRow[]): object[] {
  const { method, period, bound } = row, steps = trace.filter((p) => p.iteration && p.objective);
  const promised = period && bound
    ? Array.from({ length: bound / period + 1 }, (_, k) => [Math.max(1, k * period), 0.5 ** k])
    : [];
  return [
    ...steps.map((p) => ({
      method,
      line: "measured",
      k: p.iteration,
      f: p.objective / trace[0].objective,
    })),
    ...promised.map(([k, f]) => ({ method, line: "bound", k, f })),
  ];
}

async function convergenceFigure(
  rows: ResultRow[],
  traces: Map<string, TraceRow[]>,
): Promise<Html> {
  const chart = await drawChart({
    data: { values: rows.flatMap((row) => curves(row, traces.get(rowKey(row)) ?? [])) },
    width: 200,
    height: 130,
    mark: "line",
    encoding: {
      facet: { field: "method", type: "nominal", columns: 3, title: null },
      x: { field: "k", type: "quantitative", scale: LOG, title: "iteration" },
      y: {
        field: "f",
        type: "quantitative",
        scale: LOG,
        title: "f / f(x₀)",
        axis: { format: ".0e" },
      },
      strokeDash: { field: "line", type: "nominal", sort: "descending", title: null },
    },
  });
  return markup`<h2>Convergence: ${rows[0].instance}</h2>
<p>The dashed line is the theorem's promise: f halves at least once a period.</p>${chart}`;
}

/** The report: one page that loads nothing. */
export async function renderReport(run: RunRecord): Promise<string> {
  const ran = run.results.filter((row) => row.iterations > 0),
    traces = Map.groupBy(run.traces, rowKey);
  const shown = [...Map.groupBy(ran, (row) => row.family).values()].map((rows) =>
    rows.filter((row) => instanceKey(row) === instanceKey(rows.at(-1)!))
  );
  const suites = [...Map.groupBy(run.results, (row) => row.suite)];
  return markup`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="generator" content="lmibench"><title>lmibench report</title>
<style>:root{color-scheme:light dark}body{font:16px system-ui;max-width:60rem;margin:auto;padding:1rem}
svg{max-width:100%;height:auto}.scroll{overflow:auto}td,th{padding:0 .6em;text-align:left}.n{text-align:right}</style>
<h1>lmibench report</h1><p>${auditSentence(run.results)}</p>
${suites.map(([name, rows]) => markup`<h2>Suite ${name}</h2>${htmlTable(summaryTable(rows))}`)}
${await Promise.all(conditionSeries(run).map(conditionFigure))}
${await Promise.all(shown.map((rows) => convergenceFigure(rows, traces)))}
<p>To repeat this run: <code>${run.manifest.command}</code></p></html>`.markup;
}
