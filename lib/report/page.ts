import { testSetsOf } from "../analysis/ranking.ts";
import type { Study } from "../analysis/study.ts";
import { type ChartData, enlivenCharts } from "./browser/charts.ts";
import { enlivenRows, packed } from "./browser/rows.ts";
import { type Chart, methodsOf } from "./charts/chart.ts";
import { curveChart } from "./charts/curve_chart.ts";
import { drawSvg } from "./charts/draw.ts";
import { dressed } from "./charts/dress.ts";
import type { Looks } from "./charts/looks.ts";
import { curveControls } from "./curve_controls.ts";
import { htmlDocument } from "./document.ts";
import { EXPORT_WIDTH, rankingFiles } from "./exports.ts";
import { type Finding, findingsOf } from "./findings.ts";
import { embeddedJson, Html, markup } from "./html.ts";
import { displayed } from "./names.ts";
import type { Opening } from "./opening.ts";
import { provenanceOf } from "./provenance.ts";
import {
  type Figure,
  figuresOf,
  type Group,
  type Layout,
  layOut,
  type Section,
} from "./sections.ts";
import { htmlTable, type Table } from "./table.ts";
import { rowsTable } from "./tables.ts";
import { counted, listed } from "./wording.ts";

/** The browser builds of vega and vega-lite, and the licence that must travel with them. */
export interface Runtime {
  readonly scripts: readonly string[];
  readonly licence: string;
}

const ROWS_AT_A_TIME = 200, STILL_WIDTH = 480;
/** A wider table goes below its charts. */
const MOST_COLUMNS_BESIDE = 5;

export function legendKey(method: string, looks: Looks): Html {
  const { colour, dash } = looks.get(method)!;
  return markup`<svg width="28" height="8" aria-hidden="true"><path d="M0 4H28" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${
    dash.join(" ")
  }"/></svg>${method}`;
}

/** What a picture within a page needs no more: empty frames, defaults, its own font, and roles. */
const IDLE_IN_A_PAGE =
  /<path class="(back|fore)ground"[^<>]*>| ((opacity|stroke-width)="1"|(font-family|role|aria-\w+|pointer-events)="[^"<>]*")(?=[^<]*>)/g;

/** A chart as it shows without scripts. */
export async function plotHtml({ title, spec }: Chart, width = STILL_WIDTH): Promise<Html> {
  return markup`<div class="plot" role="img" aria-label="${title}">${new Html(
    (await drawSvg(dressed(spec, width))).replace(IDLE_IN_A_PAGE, ""),
  )}</div>`;
}

async function figureHtml(figure: Figure, { looks, convergence }: Layout): Promise<Html> {
  const { id, title, caption, methods, spec } = figure,
    picks = spec === convergence?.chart.spec,
    drawn = methodsOf(spec.data.values);
  const keys = methods.map((method) =>
    markup`<button data-method="${method}" aria-pressed="true"${
      !drawn.includes(method) && markup` hidden`
    }>${legendKey(method, looks)}</button>`
  );
  const head = picks ? curveControls(convergence) : markup`<h4>${title}</h4>`;
  return markup`<figure id="${id}">${head}${await plotHtml(figure, picks ? 760 : STILL_WIDTH)}
<div class="legend">${keys}</div><figcaption><span class="caption">${caption}</span>
<span class="needs-script">Save as <button class="link" data-save="svg">SVG</button> or <button class="link" data-save="spec">vega-lite</button>.</span></figcaption></figure>`;
}

function tableHtml(table: Table, caption?: string): Html {
  return markup`<div>${htmlTable(table)}${caption && markup`<p class="soft">${caption}</p>`}</div>`;
}

function groupHtml(
  { heading, charts = [], table, caption }: Group,
  drawn: Map<unknown, Html>,
): Html {
  const tabled = table && tableHtml(table, caption);
  const beside = table && table.columns.length <= MOST_COLUMNS_BESIDE;
  const body = charts.length > 0
    ? markup`<div class="grid">${charts.map((chart) => drawn.get(chart))}${beside && tabled}</div>${
      !beside && tabled
    }`
    : tabled;
  return markup`${heading && markup`<h3>${heading}</h3>`}${body}`;
}

function sectionHtml(
  { id, title, lead, groups, omitted }: Section,
  drawn: Map<unknown, Html>,
  study: Study,
): Html {
  // Lone charts stand side by side.
  const lone = groups.every(({ heading, table }) => !heading && !table);
  const shown = lone ? [{ charts: groups.flatMap(({ charts = [] }) => charts) }] : groups;
  const [markdown, latex] = id !== "ranking"
    ? []
    : rankingFiles(study).map(([name, text], i) =>
      markup`<a download="${name}" href="data:text/plain;charset=utf-8,${
        encodeURIComponent(text.toWellFormed())
      }">${["Markdown", "LaTeX"][i]}</a>`
    );
  return markup`<section id="${id}"><h2>${title}</h2>${lead && markup`<p class="soft">${lead}</p>`}
${shown.map((group) => groupHtml(group, drawn))}
${
    omitted > 0 &&
    markup`<p class="soft">${
      counted(omitted, "further group")
    } left out for room; the table of all rows has their data.</p>`
  }
${
    markdown && markup`<p class="soft saves">Save the ranking as ${markdown} or ${latex}.</p>`
  }</section>`;
}

function rowsHtml(table: Table): Html {
  const { length } = table.rows;
  return markup`<section id="rows"><h2>All rows</h2>
<label class="needs-script">Filter <input type="search" autocomplete="off" placeholder="any words"></label>
${htmlTable({ ...table, rows: table.rows.slice(0, ROWS_AT_A_TIME) })}
<p class="soft"><output>${
    Math.min(length, ROWS_AT_A_TIME)
  } of ${length} rows shown; results.csv has them all.</output>
<span class="needs-script"><button class="link" data-more>Show more.</button> Click a column's title to sort.</span></p></section>`;
}

export function findingsHtml(findings: readonly Finding[]): Html {
  return markup`<ul>${
    findings.map(({ topic, text }) =>
      markup`<li><b>${topic}${topic.endsWith("?") ? "" : "."}</b> ${text}</li>`
    )
  }</ul>`;
}

function openingHtml({ chart, answers, table, caption }: Opening, drawn: Map<unknown, Html>): Html {
  return markup`<div class="grid"><div>${drawn.get(chart)}${
    table && tableHtml(table, caption)
  }</div>${findingsHtml(answers)}</div>`;
}

function scriptsHtml(charts: ChartData, rows: Table, { scripts }: Runtime): Html {
  const script = (code: string): Html =>
    new Html(`<script>${code.replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>\n`);
  const hasCharts = Object.keys(charts.figures).length > 0;
  return markup`<script type="application/json" id="data">${
    embeddedJson({ charts, rows: packed(rows) })
  }</script>
${hasCharts && scripts.map(script)}${
    script(`{
const { charts, rows } = JSON.parse(document.getElementById("data").textContent);
document.body.classList.add("live");
(${enlivenRows})(rows, ${ROWS_AT_A_TIME});
${
      hasCharts
        ? `(${enlivenCharts})(charts, { vega, vegaLite, dressed: ${dressed}, curveChart: ${curveChart} });`
        : ""
    }
}`)
  }`;
}

/** The report: one page that loads nothing, and whose charts show without scripts too. */
export async function renderReport(given: Study, runtime: Runtime): Promise<string> {
  const study = displayed(given),
    testSets = testSetsOf(study),
    layout = layOut(study, testSets),
    figures = figuresOf(layout),
    rows = rowsTable(study.rows);
  const drawn = new Map<unknown, Html>();
  for (const [chart, figure] of figures) drawn.set(chart, await figureHtml(figure, layout));
  const suites = new Map(
    study.runs.flatMap(({ manifest }) => manifest.suites).map((
      { name, summary },
    ) => [name, summary]),
  );
  const { title = `lmibench: ${listed([...suites.keys()]) || "an empty run"}`, question, note } =
    study.heading;
  const hasRows = rows.rows.length > 0, { opening } = layout;
  const sections = layout.sections.slice(opening ? 1 : 0);
  const links = [
    ...sections,
    ...opening ? [{ id: "findings", title: "Findings" }] : [],
    ...hasRows ? [{ id: "rows", title: "All rows" }] : [],
    {
      id: "provenance",
      title: "Provenance",
    },
  ];
  const charts = {
    figures: Object.fromEntries(
      [...figures.values()].map(({ id, spec, fullTitle }) => [id, { spec, title: fullTitle }]),
    ),
    instances: layout.convergence?.instances ?? [],
    looks: [...layout.looks],
    exportWidth: EXPORT_WIDTH,
  };
  const findings = markup`<section id="findings"><h2>Findings</h2>${
    findingsHtml(findingsOf(study, testSets))
  }</section>`;
  return htmlDocument(
    title,
    markup`<header><h1>${title}</h1>${question && markup`<p class="question">${question}</p>`}${
      opening && openingHtml(opening, drawn)
    }<p class="soft">${note ?? [...new Set(suites.values())].slice(0, 6).join(" ")}
${
      figures.size > 0 &&
      markup`<span class="needs-script">Click a method in any legend to hide it from every chart.</span>`
    }</p>
<nav>${links.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`)}</nav></header>
<main>${!opening && findings}
${sections.map((section) => sectionHtml(section, drawn, given))}${opening && findings}
${hasRows && rowsHtml(rows)}
<section id="provenance"><h2>Provenance</h2>${provenanceOf(study)}</section></main>
${
      figures.size > 0 &&
      markup`<footer><details><summary>Charts by Vega and Vega-Lite</summary><pre>${runtime.licence}</pre></details></footer>`
    }
<div id="tip" role="tooltip" hidden></div>${scriptsHtml(charts, rows, runtime)}`,
  );
}
