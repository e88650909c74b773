// Importing this loads vega, which takes a while, so the commands do it only when they draw.
import { dirname, join } from "node:path";
import { version as vegaVersion } from "vega";
import { version as vegaLiteVersion } from "vega-lite";
import { type LabelledRun, studyOf } from "../analysis/study.ts";
import type { Manifest } from "../bench/manifest.ts";
import { renderReport, type Runtime } from "../report/page.ts";
import { warnOfNames } from "./display_names.ts";
import { packageFile } from "./package_file.ts";

function runtime(): Runtime {
  const [vega, vegaLite] = [
    packageFile("vega", vegaVersion),
    packageFile("vega-lite", vegaLiteVersion),
  ].map((path) => dirname(path));
  const read = (...parts: string[]): string =>
    Deno.readTextFileSync(join(...parts)).replace(/^\/\/# sourceMappingURL.*/m, "");
  return {
    scripts: [read(vega, "vega.min.js"), read(vegaLite, "vega-lite.min.js")],
    licence: read(vega, "..", "LICENSE"),
  };
}

export function pageOf(
  runs: readonly LabelledRun[],
  heading?: Manifest["heading"],
): Promise<string> {
  const study = studyOf(runs, heading);
  warnOfNames(study.methods.values());
  return renderReport(study, runtime());
}
