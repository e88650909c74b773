// Figures and tables for a paper, as files whose names say what they show.
import {
  type InstanceCurves,
  instanceCurves,
  type Measure,
  quantitiesOf,
  type Quantity,
} from "../../analysis/curves.ts";
import { testSetsOf } from "../../analysis/ranking.ts";
import { type Choice, type Study, withMethods } from "../../analysis/study.ts";
import type { Contents } from "../../bench/store/write_file.ts";
import type { Chart } from "../charts/chart.ts";
import { curveChart, type View } from "../charts/curve_chart.ts";
import type { Looks } from "../charts/looks.ts";
import { latexText } from "../latex.ts";
import { latexTable } from "../latex_table.ts";
import { plainText } from "../marked_text.ts";
import { displayed } from "../names.ts";
import { methodsTable } from "../provenance.ts";
import { figuresOf, layOut } from "../sections.ts";
import type { Table } from "../table.ts";
import { rowsTable } from "../tables.ts";
import { type Fonts, pdfOf } from "./pdf.ts";
import { printLooks } from "./print_looks.ts";
import { printed } from "./print_spec.ts";

export interface PrintOptions {
  /** The instances to draw the curves of, and nothing else. By default: all of the report. */
  readonly instances?: readonly string[];
  /** What the curves show. By default all that they can. */
  readonly of?: readonly Quantity[];
  readonly against: readonly Measure[];
  readonly axes?: View["axes"];
  /** All by default. The others keep their colours, so a choice changes no line. */
  readonly methods?: Choice;
  readonly fonts: Fonts;
}

interface Titled {
  readonly title: string;
  readonly caption?: string;
}

interface Tabled extends Titled {
  readonly table: Table;
}

const MADE = "Made by lmibench";

/** Gives each title a file name of its own, with no sign that LaTeX or a shell would trip on. */
function namer(): (title: string) => string {
  const taken = new Set<string>();
  return (title) => {
    const stem = plainText(title).toLowerCase().replace(/(?<=\d)\.(?=\d)/g, "p").replace(
      /[^a-z\d]+/g,
      " ",
    )
      .slice(0, 100).trim().replaceAll(" ", "-");
    let name = stem || "figure";
    for (let k = 2; taken.has(name); k++) name = `${stem}-${k}`;
    return (taken.add(name), name);
  };
}

function latexDocument(
  figures: readonly (Titled & { name: string })[],
  tables: readonly (Titled & { name: string })[],
): string {
  const words = ({ title, caption = "" }: Titled): string =>
    `\\textbf{${latexText(title)}.} ${latexText(caption)}`;
  return [
    `% ${MADE}\n\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,amssymb,graphicx,longtable}\n\\setlength{\\parindent}{0pt}\n\\begin{document}`,
    ...figures.map((figure) =>
      `\\begin{minipage}{\\linewidth}\n\\includegraphics[scale=0.7]{${figure.name}.pdf}\n\n${
        words(figure)
      }\n\\end{minipage}\\bigskip`
    ),
    ...tables.map((table) =>
      `${
        words(table)
      }\\nopagebreak\\medskip\n\n{\\footnotesize\\input{${table.name}.tex}\\par}\\bigskip`
    ),
    "\\end{document}\n",
  ].join("\n\n");
}

function contentsOf(
  study: Study,
  { instances, of, against, axes, methods }: PrintOptions,
  looks: Looks,
): { charts: Chart[]; tables: Tabled[] } {
  const curves = (own: InstanceCurves): Chart[] =>
    (of ?? quantitiesOf(own)).flatMap((of) =>
      against.map((against) =>
        curveChart(own, { of, against, axes, allSettings: methods !== undefined }, [...looks])
      )
    ).filter((chart) => chart.methods.length > 0);
  if (instances) {
    const chosen = instanceCurves(study).filter(({ instance }) => instances.includes(instance));
    return { charts: chosen.flatMap(curves), tables: [] };
  }
  const layout = layOut(study, testSetsOf(study), { looks, isWhole: true }),
    { sections, convergence } = layout;
  const charts = [...figuresOf(layout)].flatMap(([chart, figure]) =>
    chart === convergence?.chart
      ? convergence.instances.flatMap(curves)
      : { ...chart, title: figure.fullTitle }
  );
  const tables = sections.flatMap(({ title, lead, groups }) =>
    groups.flatMap(({ heading, charts, table, caption = lead }) =>
      table
        ? { title: heading ? `${title}: ${heading}` : charts?.[0]?.title ?? title, table, caption }
        : []
    )
  );
  return {
    charts,
    tables: [...tables, { title: "Methods", table: methodsTable(study) }, {
      title: "All rows",
      table: rowsTable(study.rows),
    }],
  };
}

/** Each figure as PDF, SVG and vega-lite, each table as LaTeX, and all.tex, which has them with their captions. */
export async function printFiles(
  given: Study,
  options: PrintOptions,
): Promise<[string, Contents][]> {
  const whole = displayed(given, "latex"), looks = printLooks(whole), nameOf = namer();
  const study = options.methods ? withMethods(whole, options.methods) : whole;
  const contents = contentsOf(study, options, looks), files: [string, Contents][] = [];
  const figures = contents.charts.map((chart) => ({ ...chart, name: nameOf(chart.title) }));
  const tables = contents.tables.map((table) => ({
    ...table,
    name: nameOf(`table ${table.title}`),
  }));
  for (const figure of figures) {
    const { spec, svg } = await printed(figure, looks);
    files.push(
      [`${figure.name}.pdf`, await pdfOf(svg, options.fonts)],
      [`${figure.name}.svg`, `<!-- ${MADE} -->\n${svg}\n`],
      [`${figure.name}.vl.json`, `${JSON.stringify({ description: MADE, ...spec }, null, 1)}\n`],
    );
  }
  for (const { name, table } of tables) {
    files.push([`${name}.tex`, `% ${MADE}\n${latexTable(table)}\n`]);
  }
  return files.length === 0
    ? []
    : [...files, [options.instances ? "curves.tex" : "all.tex", latexDocument(figures, tables)]];
}
