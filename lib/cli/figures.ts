import { join, resolve } from "node:path";
import dejavu from "dejavu-fonts-ttf/package.json" with { type: "json" };
import {
  type InstanceCurves,
  instanceCurves,
  type Measure,
  MEASURES,
  QUANTITIES,
  quantitiesOf,
  type Quantity,
} from "../analysis/curves.ts";
import { studyOf, withMethods } from "../analysis/study.ts";
import { namesMatching } from "../bench/name_pattern.ts";
import { refuseForeign } from "../bench/store/run_folder.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { findChoice, InputError } from "../problem/input_error.ts";
import { AXES } from "../report/charts/curve_chart.ts";
import { MOST_TOLD_APART, printLooks } from "../report/print/print_looks.ts";
import { counted } from "../report/wording.ts";
import { type Command, EXIT } from "./command.ts";
import { methodsMatching, warnOfNames } from "./display_names.ts";
import { packageFile } from "./package_file.ts";
import { STORED_RUN_FLAGS, storedRuns } from "./stored_runs.ts";
import { warn } from "./terminal.ts";

const DEFAULT_FOLDER = "figures";

function fonts(name: string): Uint8Array {
  return Deno.readFileSync(packageFile(dejavu.name, dejavu.version, `/ttf/${name}.ttf`));
}

/** Refuses to pass over in silence a curve that was asked for. */
function refuseMissing(
  traced: readonly InstanceCurves[],
  of: readonly Quantity[],
  against: readonly Measure[],
): void {
  const shown = [...new Set(traced.flatMap(quantitiesOf))];
  for (const quantity of of.filter((name) => !shown.includes(name))) {
    throw new InputError(
      `no run here has its ${quantity} at each iterate; there are curves of ${shown.join(", ")}`,
    );
  }
  for (const measure of against) {
    if (traced.some(({ curves }) => curves.some(({ places }) => places[measure]))) continue;
    throw new InputError(
      `no run here has its ${measure} at each iterate, so there is no such curve`,
    );
  }
}

export const figures: Command = {
  summary: "Save a run's figures as PDF and SVG, and its tables as LaTeX, fit for a paper.",
  operands: "DIR...",
  flags: {
    out: { value: "DIR", help: `the folder for the files (${DEFAULT_FOLDER})` },
    instance: { value: "a,b", help: "draw only the curves on these instances, by name or pattern" },
    of: { value: "a,b", help: `what curves show: ${QUANTITIES.join(", ")} (all that there are)` },
    against: { value: "a,b", help: `what curves are drawn against: ${MEASURES.join(", ")} (all)` },
    axes: {
      value: "KIND",
      help: `${AXES.join(" or ")}, for curves (semilog where a linear rate is claimed)`,
    },
    methods: { value: "a,b", help: "the methods to show, by name or pattern (all)" },
    ...STORED_RUN_FLAGS,
  },
  examples: [
    "reports/latest",
    "reports/latest --instance lmi-seed1 --against calls,time --methods 'nesterov*'",
    "reports/latest --of gap,dimacs_error --against iterations --axes semilog",
    "reports/latest --label admm=ADMM --latex 'nesterov=\\textsc{Fast}'",
  ],
  async run(args) {
    const runs = storedRuns(args.operands("the folders of runs"), args),
      out = args.text("out") ?? DEFAULT_FOLDER;
    const words = args.list("methods"),
      of = args.list("of")?.map((word) => findChoice("quantity", word, QUANTITIES)),
      against = args.list("against")?.map((word) => findChoice("measure", word, MEASURES)),
      axes = args.has("axes") ? findChoice("kind of axes", args.text("axes")!, AXES) : undefined;
    const methods = words &&
      { shown: words.flatMap((word) => methodsMatching(word, runs)), picked: words };
    const whole = studyOf(runs), study = methods ? withMethods(whole, methods) : whole;
    warnOfNames(study.methods.values());
    const looks = printLooks(whole);
    const inGrey = new Set(
      study.methods.keys().map((name) => `${looks.get(name)!.dash} ${looks.get(name)!.shape}`),
    );
    if (inGrey.size < study.methods.size) {
      warn(`only ${MOST_TOLD_APART} methods can be told apart in grey; choose some with --methods`);
    }
    const traced = instanceCurves(study),
      names = [...new Set(traced.map(({ instance }) => instance))];
    if (traced.length === 0 && ["instance", "of", "against"].some((flag) => args.has(flag))) {
      throw new InputError(
        "these runs have no curves, which come from methods that show their iterates; before format 3, only for a feasible point",
      );
    }
    const instances = args.list("instance")?.flatMap((word) =>
      namesMatching("instance", word, names)
    );
    refuseMissing(
      traced.filter(({ instance }) => instances?.includes(instance) ?? true),
      of ?? [],
      against ?? [],
    );
    const { printFiles } = await import("../report/print/print_files.ts");
    const options = { instances, of, against: against ?? MEASURES, axes, methods, fonts };
    const files = (await printFiles(whole, options)).map(([name, contents]) =>
      [join(out, name), contents] as const
    );
    if (files.length === 0) throw new InputError("no run here has such a curve");
    // A PDF names its maker near its end.
    for (const [path] of files) {
      refuseForeign(path, /Made by lmibench/, path.endsWith(".pdf") ? 1e7 : undefined);
    }
    replaceFiles(files);
    console.log(
      "%s",
      `Saved ${counted(files.length, "file")} in ${resolve(out)}; ${
        files.at(-1)![0]
      } sets them with their captions.`,
    );
    return EXIT.done;
  },
};
