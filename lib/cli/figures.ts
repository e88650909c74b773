import { join, resolve } from "node:path";
import dejavu from "dejavu-fonts-ttf/package.json" with { type: "json" };
import { studyOf, withMethods } from "../analysis/study.ts";
import { namesMatching } from "../bench/name_pattern.ts";
import { refuseForeign } from "../bench/store/run_folder.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { type Against, MEASURES } from "../report/print/curve_chart.ts";
import { MOST_TOLD_APART, printLooks } from "../report/print/print_looks.ts";
import { counted } from "../report/wording.ts";
import { type Command, EXIT } from "./command.ts";
import { methodsMatching, warnOfNames } from "./display_names.ts";
import { packageFile } from "./package_file.ts";
import { STORED_RUN_FLAGS, storedRuns } from "./stored_runs.ts";
import { warn } from "./terminal.ts";

const DEFAULT_FOLDER = "figures", AGAINST = Object.keys(MEASURES) as Against[];

function fonts(name: string): Uint8Array {
  return Deno.readFileSync(packageFile(dejavu.name, dejavu.version, `/ttf/${name}.ttf`));
}

function measureNamed(word: string): Against {
  const measure = AGAINST.find((name) => name === word);
  if (measure) return measure;
  throw unknownChoice("measure", word, AGAINST);
}

export const figures: Command = {
  summary: "Save a run's figures as PDF and SVG, and its tables as LaTeX, fit for a paper.",
  operands: "DIR...",
  flags: {
    out: { value: "DIR", help: `the folder for the files (${DEFAULT_FOLDER})` },
    instance: { value: "a,b", help: "draw only the curves on these instances, by name or pattern" },
    against: { value: "a,b", help: `what curves are drawn against: ${AGAINST.join(", ")} (all)` },
    methods: { value: "a,b", help: "the methods to show, by name or pattern (all)" },
    ...STORED_RUN_FLAGS,
  },
  examples: [
    "reports/latest",
    "reports/latest --instance lmi-seed1 --against calls,time --methods 'nesterov*'",
    "reports/latest --label admm=ADMM --latex 'nesterov=\\textsc{Fast}'",
  ],
  async run(args) {
    const runs = storedRuns(args.operands("the folders of runs"), args),
      out = args.text("out") ?? DEFAULT_FOLDER;
    const words = args.list("methods"),
      against = args.list("against")?.map(measureNamed) ?? AGAINST;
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
    const { printFiles, tracedRows } = await import("../report/print/print_files.ts");
    const traced = [...new Set(tracedRows(study).map(([{ instance }]) => instance))];
    if (traced.length === 0 && (args.has("instance") || args.has("against"))) {
      throw new InputError(
        "these runs have no curves, which come from methods that look for a feasible point and show their iterates",
      );
    }
    const instances = args.list("instance")?.flatMap((word) =>
      namesMatching("instance", word, traced)
    );
    const files = (await printFiles(whole, { instances, against, methods, fonts })).map((
      [name, contents],
    ) => [join(out, name), contents] as const);
    for (const measure of args.has("against") ? against : []) {
      if (files.some(([path]) => path.includes(`violation-against-${measure}`))) continue;
      throw new InputError(
        `no run here has its ${measure} at each iterate, so there is no such curve`,
      );
    }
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
