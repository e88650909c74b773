// Importing this loads vega, which takes a while, so the commands do it only when they draw.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type LabelledRun, studyOf } from "../analysis/study.ts";
import { renderReport, type Runtime } from "../report/page.ts";

function runtime(): Runtime {
  const require = createRequire(import.meta.url);
  const [vega, vegaLite] = ["vega", "vega-lite"].map((name) => dirname(require.resolve(name)));
  const read = (...parts: string[]): string =>
    Deno.readTextFileSync(join(...parts)).replace(/^\/\/# sourceMappingURL.*/m, "");
  return {
    scripts: [read(vega, "vega.min.js"), read(vegaLite, "vega-lite.min.js")],
    licence: read(vega, "..", "LICENSE"),
  };
}

export function pageOf(runs: readonly LabelledRun[]): Promise<string> {
  return renderReport(studyOf(runs), runtime());
}
