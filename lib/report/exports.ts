import { type Contest, contestsOf } from "../bench/ranking.ts";
import type { Study } from "../bench/study.ts";
import { drawSvg } from "./charts/draw.ts";
import { dressed } from "./charts/dress.ts";
import { figuresOf, layOut } from "./sections.ts";
import { latexTable, latexText, markdownTable, markdownText } from "./table.ts";
import { rankingTable } from "./tables.ts";

export const EXPORT_WIDTH = 520;

/** The ranking as Markdown and as LaTeX, by file name. */
export function rankingFiles(contests: readonly Contest[]): [string, string][] {
  const each = (text: (contest: Contest) => string): string => contests.map(text).join("\n\n");
  const markdown = each((contest) =>
    `### ${markdownText(contest.title)}\n\n${markdownTable(rankingTable(contest))}`
  );
  const latex = each((contest) =>
    `\\begin{table}\n\\centering\n\\caption{${latexText(contest.title)}}\n${
      latexTable(rankingTable(contest))
    }\n\\end{table}`
  );
  return [["ranking.md", `<!-- Made by lmibench -->\n\n${markdown}\n`], [
    "ranking.tex",
    `% Made by lmibench\n${latex}\n`,
  ]];
}

/** Every figure as SVG and as a vega-lite specification, and the ranking, by file name. */
export async function exportedFiles(study: Study): Promise<[string, string][]> {
  const contests = contestsOf(study), files = rankingFiles(contests);
  for (const { id, spec, fullTitle } of figuresOf(layOut(study, contests)).values()) {
    const whole = dressed(spec, EXPORT_WIDTH, fullTitle);
    files.push([`${id}.svg`, `<!-- Made by lmibench -->\n${await drawSvg(whole)}\n`]);
    files.push([
      `${id}.vl.json`,
      `${JSON.stringify({ description: "Made by lmibench", ...whole }, null, 1)}\n`,
    ]);
  }
  return files;
}
