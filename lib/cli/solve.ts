import { resolve } from "node:path";
import { readProblemFile, writeAtomically } from "../bench/store/files.ts";
import { formatCsv } from "../formats/csv.ts";
import { jsonText } from "../formats/json_text.ts";
import { constantFor } from "../instances/family.ts";
import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { isPeer } from "../peers/peer.ts";
import { PEERS } from "../peers/registry.ts";
import { findByName, InputError, unknownChoice } from "../problem/input_error.ts";
import { brief } from "../report/wording.ts";
import { isVerdict } from "../solve/outcome.ts";
import type { Solution } from "../solve/solution.ts";
import { iterate, PRECISIONS, type SolveOptions } from "../solve/solve.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { ANY, type Arguments, POSITIVE, wholeFrom } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { solutionText } from "./solution_text.ts";
import { clearProgress, complain, showProgress, warn } from "./terminal.ts";

async function optionsOf(
  args: Arguments,
): Promise<SolveOptions & { tolerance: number; method: Method }> {
  const method = findByName("method", args.text("method") ?? "auto", [...METHODS, ...PEERS]);
  const optimize = args.has("primal-dual") ? "primal-dual" : args.has("optimize");
  if (isPeer(method) && optimize) {
    throw new InputError(`--optimize does not go with a peer such as ${method.name}`);
  }
  const asked = args.text("precision") ?? "auto",
    precision = PRECISIONS.find((name) => name === asked);
  if (!precision) throw unknownChoice("precision", asked, PRECISIONS);
  if (isPeer(method)) await method.load();
  return {
    method,
    optimize,
    precision,
    tolerance: args.number("tol", POSITIVE) ?? DEFAULT_TOLERANCE,
    maxIterations: args.number("max-iterations", wholeFrom(0)),
    timeLimit: args.number("time-limit", POSITIVE),
    level: args.number("level", ANY),
    mu: args.number("mu", POSITIVE),
    hoffman: args.number("hoffman", POSITIVE),
  };
}

function withProgress(run: ReturnType<typeof iterate>): Solution {
  for (let shown = performance.now();;) {
    const { done, value } = run.next();
    if (done) return clearProgress(), value;
    if (performance.now() - shown < 200) continue;
    showProgress(`iteration ${value.iteration}, violation ${brief(value.violation)}`);
    shown = performance.now();
  }
}

function jsonOf({ x, violation, ...rest }: Solution, more: object): string {
  return jsonText({
    version: 1,
    ...rest,
    x: x ?? null,
    violation: violation ?? null,
    ...more,
  });
}

export const solve: Command = {
  summary: "Find a verified feasible point of an SDPA, MPS or JSON file, or its optimum.",
  operands: "FILE",
  flags: {
    method: { value: "M", help: "the method (auto)" },
    optimize: { help: "find the optimum, with a dual bound" },
    "primal-dual": { help: "optimise by solving the optimality conditions (§2)" },
    level: { value: "T", help: "require an objective no worse than T" },
    tol: {
      value: "T",
      help: "the violation that counts as feasible, and the gap that counts as optimal (1e-6)",
    },
    precision: {
      value: "P",
      help:
        "auto goes on in double-double where in doubt; double forbids that, double-double forces it (auto)",
    },
    "max-iterations": { value: "N", help: "the most iterations (100000)" },
    "time-limit": { value: "S", help: "the most seconds (none)" },
    mu: { value: "V", help: "the error-bound constant, for methods that need it" },
    hoffman: { value: "V", help: "the Hoffman constant, for methods that need it" },
    json: { help: "print one JSON object" },
    out: {
      value: "FILE",
      help: "save x as CSV; in a .json file, the whole answer with its evidence",
    },
  },
  examples: [
    "problem.dat-s",
    "model.mps --optimize --out x.csv",
    "lmi.json --method nesterov --json",
  ],
  async run(args) {
    const [path] = args.operands("a problem file", 1),
      options = await optionsOf(args),
      out = args.text("out");
    if (out && resolve(out) === resolve(path)) {
      throw new InputError("--out would overwrite the problem file");
    }
    const { problem, warnings, known, names } = readProblemFile(path),
      plain = !options.optimize && options.level === undefined;
    warnings.forEach(warn);
    if (!plain && !problem.objective) {
      throw new InputError(`${path} has no objective to optimise or hold to a level`);
    }
    // A file's constant belongs to its constraints as they stand.
    const { formulation } = options.method;
    const constant = known && plain &&
      { [known.name]: options[known.name] ?? constantFor(known, formulation) };
    const solution = withProgress(iterate(problem, { ...options, ...constant })),
      { status, x, reason } = solution;

    if (args.has("json")) {
      console.log(
        "%s",
        jsonOf(solution, {
          names,
          warnings,
          certificate: undefined,
          dual: undefined,
          evidence: undefined,
        }),
      );
    }
    if (status === "not-applicable") {
      const flag = /μ/.test(reason!)
        ? "; give it with --mu"
        : /Hoffman/.test(reason!)
        ? "; give it with --hoffman"
        : "";
      complain("error", `${solution.method} is not applicable: ${reason}${flag}`);
      return EXIT.badInput;
    }
    if (!args.has("json")) console.log("%s", solutionText(solution, options.tolerance, names));
    if (out?.toLowerCase().endsWith(".json")) {
      writeAtomically(out, `${jsonOf(solution, { names, warnings })}\n`);
    } else if (out && !x) warn(`there is no point, so ${out} is not written`);
    else if (out) {
      writeAtomically(
        out,
        formatCsv(
          ["variable", "value"],
          Array.from(x!, (value, i) => ({ variable: names?.[i] ?? `x${i + 1}`, value })),
        ),
      );
    }
    return isVerdict(status) ? EXIT.done : EXIT.failed;
  },
};
