import { type TestSet, testSetsOf } from "../analysis/ranking.ts";
import type { Study } from "../analysis/study.ts";
import { drawSvg } from "./charts/draw.ts";
import { dressed } from "./charts/dress.ts";
import { figuresOf, layOut } from "./sections.ts";
import { latexTable, latexText } from "./latex.ts";
import { markdownTable, markdownText } from "./table.ts";
import { meanSentence, rankingTable } from "./tables.ts";

export const EXPORT_WIDTH = 520;

/** The ranking as Markdown and as LaTeX, by file name. */
export function rankingFiles(testSets: readonly TestSet[]): [string, string][] {
  const each = (text: (testSet: TestSet) => string): string => testSets.map(text).join("\n\n");
  const markdown = each((testSet) =>
    `### ${markdownText(testSet.title)}\n\n${markdownTable(rankingTable(testSet))}\n\n${
      meanSentence(testSet)
    }`
  );
  const latex = each((testSet) =>
    `\\begin{table}\n\\centering\n\\caption{${
      latexText(`${testSet.title}. ${meanSentence(testSet)}`)
    }}\n${latexTable(rankingTable(testSet))}\n\\end{table}`
  );
  return [["ranking.md", `<!-- Made by lmibench -->\n\n${markdown}\n`], [
    "ranking.tex",
    `% Made by lmibench\n${latex}\n`,
  ]];
}

/** Every figure as SVG and as a vega-lite specification, and the ranking, by file name. */
export async function exportedFiles(study: Study): Promise<[string, string][]> {
  const testSets = testSetsOf(study), files = rankingFiles(testSets);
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
