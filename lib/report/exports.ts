import { testSetsOf } from "../analysis/ranking.ts";
import type { Study } from "../analysis/study.ts";
import { drawSvg } from "./charts/draw.ts";
import { dressed } from "./charts/dress.ts";
import { figuresOf, layOut } from "./sections.ts";
import { latexText } from "./latex.ts";
import { latexTable } from "./latex_table.ts";
import { displayed } from "./names.ts";
import { markdownTable, markdownText } from "./table.ts";
import { rankingNotes, rankingTable } from "./ranking_table.ts";

export const EXPORT_WIDTH = 520;

/** The ranking as Markdown and as LaTeX, by file name. */
export function rankingFiles(study: Study): [string, string][] {
  const markdown = testSetsOf(displayed(study)).map((testSet) =>
    `### ${markdownText(testSet.title)}\n\n${markdownTable(rankingTable(testSet))}\n\n${
      markdownText(rankingNotes(testSet).join(" "))
    }`
  ).join("\n\n");
  const latex = testSetsOf(displayed(study, "latex")).map((testSet) =>
    `\\begin{table}\n\\centering\\footnotesize\n\\caption{${
      latexText(`${testSet.title}. ${rankingNotes(testSet).join(" ")}`)
    }}\n${latexTable(rankingTable(testSet), "tabular")}\n\\end{table}`
  ).join("\n\n");
  return [["ranking.md", `<!-- Made by lmibench -->\n\n${markdown}\n`], [
    "ranking.tex",
    `% Made by lmibench\n${latex}\n`,
  ]];
}

/** Every figure as SVG and as a vega-lite specification, and the ranking, by file name. */
export async function exportedFiles(given: Study): Promise<[string, string][]> {
  const study = displayed(given), testSets = testSetsOf(study), files = rankingFiles(given);
  for (const { id, spec, fullTitle } of figuresOf(layOut(study, testSets)).values()) {
    const whole = dressed(spec, EXPORT_WIDTH, fullTitle);
    files.push([`${id}.svg`, `<!-- Made by lmibench -->\n${await drawSvg(whole)}\n`]);
    files.push([
      `${id}.vl.json`,
      `${JSON.stringify({ description: "Made by lmibench", ...whole }, null, 1)}\n`,
    ]);
  }
  return files;
}
