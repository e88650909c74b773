import { basename, join, resolve } from "node:path";
import { exists, readText } from "../bench/store/read_file.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { InputError } from "../problem/input_error.ts";
import { type Command, EXIT, listing } from "./command.ts";
import { IS_PACKAGE, placeInCheckout, ROOT, typedLine } from "./installation.ts";
import { git } from "./provenance.ts";
import { shellWord } from "./shell_word.ts";
import { PERMISSIONS } from "./self_command.ts";
import PYTHON from "./starter/numpy_method.py" with { type: "text" };
import { keyless, withoutToken } from "./starter/git_address.ts";
import { OPTIMIZER } from "./starter/optimizer.ts";
import { placementOf } from "./starter/placement.ts";
import { problemFiles } from "./starter/problems.ts";
import { IGNORED, METHOD, optimizingSuite, suite } from "./starter/scripts.ts";
import { workflow } from "./starter/workflow.ts";

/** Where the workflow gets this same lmibench from, and what the user must do for that. */
function installation(from: string | undefined): { script: string; advice?: string } {
  if (!from && IS_PACKAGE) {
    return {
      script: 'npm ci\necho "$(npm prefix)/node_modules/.bin" >>"$GITHUB_PATH"',
      advice:
        "The workflow installs lmibench by npm, so commit package.json, its lock file and any tarball that they name.",
    };
  }
  if (!from && !ROOT) {
    return {
      script: `deno install --global --name lmibench ${
        [...PERMISSIONS, Deno.mainModule].map(shellWord).join(" ")
      }`,
    };
  }
  const url = keyless(from ?? withoutToken(git(ROOT!, "remote", "get-url", "origin") ?? ""));
  const commit = !from && git(ROOT!, "rev-parse", "HEAD");
  return {
    script: [
      `git clone ${url ? shellWord(url) : '"${{ vars.LMIBENCH_URL }}"'} "$RUNNER_TEMP/lmibench"`,
      ...commit ? [`git -C "$RUNNER_TEMP/lmibench" checkout ${commit}`] : [],
      '(cd "$RUNNER_TEMP/lmibench" && DENO_INSTALL_ROOT="$RUNNER_TEMP" deno task install-command)',
      'echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"',
    ].join("\n"),
    advice: url
      ? `The workflow clones lmibench from ${url}, which GitHub must be able to read with no key; --from names another address.`
      : "The workflow clones lmibench from the address in the repository variable LMIBENCH_URL, which you must set.",
  };
}

/** The folder's .gitignore, with the lines that it lacks. */
function ignoring(path: string): string {
  const text = exists(path) ? readText(path) : "", lines = text.split(/\r?\n/);
  const added = IGNORED.filter((line) => !lines.includes(line)).map((line) => `${line}\n`);
  return [text, text === "" || text.endsWith("\n") ? "" : "\n", ...added].join("");
}

export const init: Command = {
  summary:
    "Start a benchmark of your own: a suite, a method, and a workflow that gates and publishes.",
  operands: "[DIR]",
  flags: {
    optimize: {
      help: "compare optimisers on problem files, not methods that find a feasible point",
    },
    python: { help: "add a method in Python, with NumPy" },
    from: {
      value: "URL",
      help: "the git address from which the workflow installs lmibench (as this copy was)",
    },
  },
  examples: ["", "my-benchmark --python", "--optimize --python"],
  run(args) {
    const [folder] = args.positionals.length > 0 ? args.operands("one folder", 1) : ["."],
      withPython = args.has("python"),
      optimizes = args.has("optimize");
    if (folder === "." && placeInCheckout() === "") {
      throw new InputError("this is lmibench's own checkout; name a folder for the benchmark");
    }
    const { script, advice } = installation(args.text("from"));
    const place = placementOf(folder), name = basename(resolve(folder)) || "mine";
    const files = [
      [
        "suite.ts",
        (optimizes ? optimizingSuite : suite)(name, withPython),
        "the instances, and the methods to compare",
      ],
      ["method.ts", optimizes ? OPTIMIZER : METHOD, "a method in TypeScript"],
      ...withPython ? [["method.py", PYTHON, "a method in Python"]] : [],
      ...(optimizes ? problemFiles() : []).map(([file, text]) => [
        `problems/${file}`,
        text,
        file === "optima.csv" ? "their optima" : "a problem, to replace with yours",
      ]),
      [
        place.file,
        workflow(place, { install: script, withPython }),
        `gates each push, and ${place.publisher ? "builds" : "publishes"} the site`,
      ],
    ];
    const taken = files.map(([file]) => join(place.path, file)).filter(exists);
    if (taken.length > 0) {
      throw new InputError(`${taken.join(", ")} would be overwritten; nothing is written`);
    }
    const ignore = join(folder, ".gitignore");
    replaceFiles([...files.map(([file, text]) => [join(place.path, file), text] as const), [
      ignore,
      ignoring(ignore),
    ]]);

    Deno.chdir(folder);
    const steps = ["bench suite.ts --out runs/main", "regress suite.ts --update", "site runs"];
    console.log(
      "%s",
      [
        `Wrote, in ${Deno.cwd()}:\n${listing(files.map(([name, , what]) => [name, what]))}`,
        `Next, in that folder:\n${
          steps.map((step) => `  ${typedLine(step.split(" "))}`).join("\n")
        }`,
        [
          place.publisher
            ? `Then commit all, and push to GitHub. ${place.publisher} publishes the repository's one Pages site, so this site is an artifact of each run.`
            : "Then commit all, push to GitHub, and set the source of its Pages to GitHub Actions.",
          advice,
        ].filter(Boolean).join("\n"),
      ].join("\n\n"),
    );
    return EXIT.done;
  },
};
