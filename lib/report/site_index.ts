import { testSetsOf } from "../analysis/ranking.ts";
import type { Study } from "../analysis/study.ts";
import type { HistoryRow } from "../bench/history.ts";
import { shortCommit } from "../bench/manifest.ts";
import { isSolved } from "../bench/rows.ts";
import { everyMethod, looksOf } from "./charts/looks.ts";
import { historyChart } from "./charts/sweep_charts.ts";
import { htmlDocument } from "./document.ts";
import { findingsOf } from "./findings.ts";
import { type Content, type Html, markup } from "./html.ts";
import { displayed } from "./names.ts";
import { openingOf } from "./opening.ts";
import { findingsHtml, legendKey, plotHtml } from "./page.ts";
import { htmlTable, tableOf } from "./table.ts";
import { warningsOf } from "./warnings.ts";

export interface Site {
  readonly title: string;
  readonly lead: Content;
  /** Each in a folder of its name, beside the index. */
  readonly pages: readonly {
    readonly name: string;
    readonly title: string;
    readonly study: Study;
  }[];
  readonly history?: readonly HistoryRow[];
  readonly footer?: Content;
}

const DATA = ["results.csv", "timings.csv", "traces.csv", "manifest.json"], LATEST_ENTRIES = 10;

async function historyHtml(given: readonly HistoryRow[], pages: Site["pages"]): Promise<Html> {
  // The methods have the names that the runs give them.
  const known = new Map(pages.flatMap(({ study }) => [...study.methods]));
  const study = displayed({ runs: [], rows: [], heading: {}, methods: known, history: given }),
    { history } = study;
  const entries = [...Map.groupBy(history, ({ commit }) => commit).values()];
  const looks = looksOf(everyMethod(study));
  const chart = historyChart(history, looks), { title, caption, methods } = chart;
  const figure = entries.length > 1 && methods.length > 0 &&
    markup`<figure><h4>${title}</h4>${await plotHtml(chart)}
<div class="legend">${
      methods.map((method) => markup`<span>${legendKey(method, looks)}</span>`)
    }</div><figcaption>${caption}</figcaption></figure>`;
  const table = tableOf(entries.slice(-LATEST_ENTRIES).reverse(), [
    ["commit", ([{ commit }]) => shortCommit(commit)],
    ["date", ([{ date }]) => date.slice(0, 10)],
    ["solved", (rows) => `${rows.filter(isSolved).length}/${rows.length}`, "numeric"],
  ]);
  return markup`<h2>History</h2><div class="grid">${figure}${
    htmlTable(table)
  }</div><p class="soft">Data: <a href="history.csv">history.csv</a></p>`;
}

/** The page that leads to a site's reports, with the findings of each. */
export async function siteIndex({ title, lead, pages, history, footer }: Site): Promise<string> {
  const entries = pages.map(({ name, title, study: given }) => {
    const study = displayed(given);
    const link = (file: string, text: string): Html =>
      markup`<a href="${encodeURIComponent(name)}/${file}">${text}</a>`;
    const testSets = testSetsOf(study), { question } = study.heading;
    const answers = openingOf(study, testSets, looksOf(study.methods.values()))?.answers,
      findings = answers ? [...warningsOf(study.rows), ...answers] : findingsOf(study, testSets);
    // An overlay's data stays with its runs.
    const data = study.runs.length === 1 &&
      markup`<p class="soft">Data: ${
        DATA.map((file, k) => markup`${k > 0 && ", "}${link(file, file)}`)
      }</p>`;
    return markup`<h2>${link("index.html", title)}</h2>${question && markup`<p>${question}</p>`}${
      findingsHtml(findings)
    }
${data}`;
  });
  const past = history?.length ? await historyHtml(history, pages) : undefined;
  return htmlDocument(
    title,
    markup`<h1>${title}</h1>\n<p>${lead}</p>${entries}${past}\n${
      footer && markup`<footer>${footer}</footer>`
    }`,
  );
}
