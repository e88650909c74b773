// A user's program as release 0.1.0 took it, with every export. It must keep its types and output.
import {
  type Block,
  type BlockKind,
  blockMatrix,
  type Claim,
  type Constants,
  type Context,
  equalities,
  type Expression,
  type Family,
  type Format,
  type Formulation,
  generate,
  inequalities,
  InputError,
  type Instance,
  iterate,
  type KnownConstant,
  lmi,
  type MatrixLike,
  type Method,
  Model,
  type ModelSolution,
  type Multipliers,
  type Numbers,
  type Objective,
  type Operand,
  type Oracle,
  type Parameter,
  type Parameters,
  type Problem,
  type ProblemFile,
  product,
  type Progress,
  readProblem,
  type Solution,
  solve,
  solveAsync,
  type SolveOptions,
  stack,
  type Status,
  type Verification,
  verify,
  writeProblem,
  type Written,
} from "lmibench";

const SETTLED: Record<Status, boolean> = {
  "feasible": true,
  "optimal": true,
  "infeasible": true,
  "unbounded": true,
  "iteration-limit": false,
  "time-limit": false,
  "not-applicable": false,
  "error": false,
  "wrong": false,
};

const identity: MatrixLike = [[1, 0], [0, 1]];
const objective: Objective = {
  sense: "maximize",
  coefficients: Float64Array.of(3, 4),
  constant: 1,
};
const disc: Problem = { ...lmi([[[1, 0], [0, -1]], [[0, 1], [1, 0]]], identity), objective };
const chord: Problem = stack([disc, inequalities([[-1, 0]], [-0.5]), equalities([[1, -1]], [0])]);
const kinds: BlockKind[] = chord.blocks.map((block: Block) => block.kind);
console.log("blocks", kinds.join(), chord.variables);

const options: SolveOptions = {
  method: "rescaled",
  tolerance: 1e-7,
  maxIterations: 500,
  timeLimit: 600,
  signal: new AbortController().signal,
};
const found: Solution = solve(chord, options);
const checked: Verification = verify(chord, found.x!, { tolerance: 1e-7 });
console.log("solve", found.status, SETTLED[found.status], found.method, found.interior);
console.log("verify", checked.feasible, checked.refuted, checked.interior, checked.violation < 1);

for (const optimize of [true, "primal-dual"] as const) {
  const { status, objective, bound, gap, dual, iterations, oracleCalls, seconds } = solve(disc, {
    optimize,
  });
  const Y: Multipliers = dual!, trace = Y[0].flatMap((row) => [...row]).map((v) => v * v);
  console.log("optimize", status, objective!.toFixed(4), bound!.toFixed(4), gap! <= 1e-6);
  console.log("dual", Y.length, trace.reduce((a, b) => a + b).toFixed(3));
  console.log("cost", iterations > 0, oracleCalls > 0, seconds > 0);
}

const beyond: Solution = await solveAsync(disc, { level: 6.1 });
console.log("level", beyond.status, beyond.x, beyond.certificate?.length, beyond.strict);
const open: Solution = solve({ ...inequalities([[1, -1]], [0]), objective }, { optimize: true });
console.log("ray", open.status, open.ray!.length);

const formulation: Formulation = "smooth";
const descent: Method = {
  name: "descent",
  summary: "gradient steps",
  origin: "user",
  formulation,
  seeksInterior: false,
  needs: (): (keyof Constants)[] => ["operatorNorm"],
  declines: ({ variables }) => variables > 100 ? "it is too large" : undefined,
  *iterate({ problem, start: x, constants, tolerance, timeLimit, restart, ...rest }: Context) {
    const oracle: Oracle = rest.oracle, g = new Float64Array(problem.variables);
    for (let t = 0; t < 3 && tolerance < timeLimit; t++) {
      oracle.evaluate(x, g);
      oracle.bill();
      g.forEach((entry, i) => x[i] -= entry / (2 * constants.operatorNorm ** 2));
      yield x;
      restart();
    }
    const claim: Claim = { status: "iteration-limit", x, reason: "three steps", overhead: 0 };
    return claim;
  },
};

const made: Instance = generate("lmi", { mu: 8, seed: 3 });
const known: KnownConstant = made.known!;
const proofs: Readonly<Record<string, Numbers>> = made.certificate!;
console.log("generate", known.name, known.constant, known.exact, Object.keys(proofs).length > 0);
const { status, reason, iterations, oracleCalls } = solve(made.problem, { method: descent });
console.log("own method", status, reason, iterations, oracleCalls);
for (const step of iterate(made.problem, { method: "nesterov", mu: 8, hoffman: 1 })) {
  const { iteration, phase, oracleCalls, x, objective, violation }: Progress = step;
  if (iteration < 5) continue;
  console.log("iterate", phase, oracleCalls, x.length, objective, violation);
  break;
}

const width: Parameter = { summary: "the width", default: 2, least: 1, most: 9, whole: true };
const interval: Family = {
  name: "interval",
  parameters: { width },
  generate: (given: Parameters) => ({
    problem: inequalities([[1], [-1]], [Number(given.width) + 1, -1]),
    expected: "feasible",
  }),
};
for (const format of ["sdpa", "mps", "json"] satisfies Format[]) {
  const written: Written = writeProblem(interval.generate({ width: 2 }), format);
  const file: ProblemFile = readProblem(written.text);
  console.log("file", format, solve(file.problem).strict, file.warnings.length);
}

const model = new Model(), A: Operand = [[0, 1], [-1, -0.2]];
const P: Expression = model.symmetric(2), square = model.scalar(), spare = model.matrix(1, 2);
const PB = product(P, [[0], [1]]);
model.positiveDefinite(P).negativeDefinite(blockMatrix([
  [P.times(A).plusTranspose().plus([[1, 0], [0, 0]]), PB],
  [PB.transpose(), square.times(-1)],
]));
model.positiveSemidefinite(P.trace()).negativeSemidefinite(square.minus(100));
model.zero(spare.minus([[1, 2]])).maximize(square.times(-1)).minimize(square);
const answer: ModelSolution = model.solve({ tolerance: 1e-6 });
console.log("model", answer.status, Math.sqrt(answer.objective!).toFixed(3), P.rows, P.columns);
console.log("value", answer.value(spare).get(0, 1).toFixed(5), model.problem().blocks.length);

try {
  lmi([[[1, 2], [3, 4]]], identity);
} catch (error) {
  console.log("error", error instanceof InputError, (error as InputError).name);
}
