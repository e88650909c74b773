import { KERNEL_KINDS } from "../linalg/native/kernel_choice.ts";
import { auto } from "../methods/auto.ts";
import type { Method } from "../methods/method.ts";
import type { Peer } from "../peers/peer.ts";
import { findByName, findChoice, InputError } from "../problem/input_error.ts";
import { printable } from "../report/table.ts";
import { requiredOpenBlas } from "../solve/on_kernels.ts";
import { isVerdict } from "../solve/outcome.ts";
import { PRECISIONS } from "../solve/options.ts";
import type { RouteOptions } from "../solve/route.ts";
import type { Solution } from "../solve/solution.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { ANY, type Arguments, POSITIVE, wholeFrom } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import type { ProofFile } from "./save_proof.ts";
import { solutionJson, solutionText } from "./solution_text.ts";
import { solveFile } from "./solve_file.ts";
import { complain, printParts, warn } from "./terminal.ts";

/** The other methods and the peers are loaded only if one of them is asked for. */
async function methodNamed(name: string): Promise<Method> {
  if (name === auto.name) return auto;
  const { METHODS } = await import("../methods/registry.ts");
  return METHODS.find((method) => method.name === name) ??
    findByName("method", name, [...METHODS, ...(await import("../peers/registry.ts")).PEERS]);
}

async function preconditioning(
  method: Method,
): Promise<Pick<RouteOptions, "precondition" | "through">> {
  const { driveScaled, takesPreconditioner } = await import(
    "../precondition/drive_scaled.ts"
  );
  if (takesPreconditioner(method)) return { precondition: true, through: driveScaled };
  warn(`${method.name} scales the data for itself, so --precondition changes nothing`);
  return {};
}

async function optionsOf(
  args: Arguments,
): Promise<RouteOptions & { tolerance: number; method: Method }> {
  const method = await methodNamed(args.text("method") ?? auto.name),
    peer = method.isAdapter && method as Peer;
  const optimize = args.has("primal-dual") ? "primal-dual" : args.has("optimize");
  if (peer && optimize) {
    throw new InputError(`--optimize does not go with a peer such as ${method.name}`);
  }
  const precision = findChoice("precision", args.text("precision") ?? "auto", PRECISIONS);
  const kernels = args.has("kernels")
    ? findChoice("kernels", args.text("kernels")!, KERNEL_KINDS)
    : undefined;
  // Before the file is read, which may take long.
  if (kernels === "native") requiredOpenBlas();
  return {
    method,
    kernels,
    optimize,
    precision,
    strict: args.has("strict"),
    proof: args.has("proof"),
    tolerance: args.number("tol", POSITIVE) ?? DEFAULT_TOLERANCE,
    maxIterations: args.number("max-iterations", wholeFrom(0)),
    timeLimit: args.number("time-limit", POSITIVE),
    level: args.number("level", ANY),
    mu: args.number("mu", POSITIVE),
    hoffman: args.number("hoffman", POSITIVE),
    ...args.has("precondition") && await preconditioning(method),
  };
}

/** What only a saved answer has, since it can be very long. */
const LEFT_OUT = {
  certificate: undefined,
  dual: undefined,
  evidence: undefined,
  marginEvidence: undefined,
};

/** What has an entry for each variable or constraint. */
const BY_VARIABLE = {
  x: undefined,
  y: undefined,
  ray: undefined,
  radii: undefined,
  names: undefined,
};

function refusal({ method, reason, lacks }: Solution): string {
  const remedy = lacks && lacks !== "memory"
    ? `; give it with --${lacks}, once \`condition\` has worked it out`
    : "";
  return `${method} is not applicable: ${reason}${remedy}`;
}

export const solve: Command = {
  summary:
    "Find a verified feasible point of an SDPA, SeDuMi, CBF, MPS or JSON file, or its optimum.",
  operands: "FILE",
  flags: {
    method: { value: "M", help: "the method (auto)" },
    optimize: { help: "find the optimum, with a dual bound" },
    "primal-dual": { help: "optimise by solving the optimality conditions (§2)" },
    strict: { help: "find a point that meets every inequality strictly, or show that none exists" },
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
    kernels: {
      value: "K",
      help:
        "portable, for the same bits everywhere, or native, for OpenBLAS (that, if found, on a large problem)",
    },
    "max-iterations": { value: "N", help: "the most iterations (100000)" },
    "time-limit": { value: "S", help: "the most seconds, reading and verifying included (none)" },
    mu: { value: "V", help: "the error-bound constant, for methods that need it" },
    hoffman: { value: "V", help: "the Hoffman constant, for methods that need it" },
    precondition: {
      help: "rescale the problem for a first-order method, and work out any constant that it needs",
    },
    json: { help: "print one JSON object" },
    "no-point": { help: "print no x, nor any other list by variable; --out still saves them" },
    out: {
      value: "FILE",
      help:
        "save x as CSV; in a .json file, the whole answer with its evidence; in a .sol file, CSDP's form",
    },
    proof: {
      value: "FILE",
      help: "write an exact verdict as a proof in rational numbers, or exit with 1",
    },
  },
  examples: [
    "problem.dat-s",
    "model.mps --optimize --out x.csv",
    "plant.dat-s --strict --proof proof.json",
    "lmi.json --method nesterov --json",
    "plant.dat-s --method nesterov --precondition",
  ],
  async run(args) {
    const [path] = args.operands("a problem file", 1), options = await optionsOf(args);
    const out = args.text("out"), proofPath = args.text("proof"), isJson = args.has("json");
    const save = out && (await import("./save_solution.ts")).saverTo(out, path, options);
    const prover = proofPath === undefined
      ? undefined
      : new (await import("./save_proof.ts")).Prover(proofPath, { problem: path, out });
    try {
      const solved = await solveFile(path, options, args.words);
      if (typeof solved === "number") return prover?.handOver(), solved;
      const { solution, file } = solved, { names, warnings = [] } = file ?? {};
      const hidden = args.has("no-point") ? BY_VARIABLE : {};
      const isRefused = solution.status === "not-applicable";
      if (isRefused) complain("error", refusal(solution));
      else if (!isJson) {
        const asked = {
          ...options,
          isStrict: options.strict || Boolean(file?.strict?.length),
          ignoresCosts: !options.optimize && options.level === undefined &&
            file?.problem.objective?.coefficients.some(Boolean),
        };
        console.log("%s", solutionText({ ...solution, ...hidden }, asked, names));
      }
      let proofFile: ProofFile | undefined;
      try {
        // Before the proof, which may take long.
        if (save && !isRefused) await save(solved);
      } finally {
        proofFile = prover?.prove(solved, options);
        if (isJson) {
          const more = { names, warnings, ...LEFT_OUT, proofFile, ...hidden };
          printParts(solutionJson(solution, more));
        } else if (proofFile?.command) {
          console.log(
            "%s",
            printable(`Proof in ${proofPath}. Check it with: ${proofFile.command}`),
          );
        }
      }
      if (isRefused) return EXIT.badInput;
      return isVerdict(solution.status) && !proofFile?.reason ? EXIT.done : EXIT.failed;
    } finally {
      prover?.warnIfStale();
    }
  },
};
