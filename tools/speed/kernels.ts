// `deno task kernel-speed [FILE ...]`: the portable kernels beside the native ones, on one core and on all.
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { loadProblem } from "../../lib/bench/store/load_problem.ts";
import { Random } from "../../lib/instances/random.ts";
import { Arena } from "../../lib/linalg/arena.ts";
import { Eigensolver } from "../../lib/linalg/eigensolver.ts";
import { median } from "../../lib/linalg/median.ts";
import { KernelChoice } from "../../lib/linalg/native/kernel_choice.ts";
import { findOpenBlas } from "../../lib/linalg/native/openblas.ts";
import { type Solvable, solve } from "../../lib/mod.ts";
import { textTable } from "../../lib/report/table.ts";
import { blasText, brief } from "../../lib/report/wording.ts";
import { bisection, lovaszTheta, randomGraph } from "../../testing/graph_problems.ts";

const ROUNDS = 3, SIZES = [100, 400, 1600];

type Task = readonly [name: string, work: () => unknown, repeats: number];

function denseTasks(size: number): Task[] {
  const arena = new Arena(), random = new Random(size), solver = new Eigensolver(arena, size);
  const [A, S, out] = [0, 1, 2].map(() => arena.matrix(size, size)),
    room = arena.roomFor(size, size);
  A.entries.write(A.entries.read().map(() => random.between(-1, 1)));
  S.addProduct(A, A.transposed);
  const repeats = Math.ceil(2e8 / size ** 3);
  const pairs = (): void => {
    solver.reduceDense(S);
    solver.diagonalize();
    for (let i = 0; i < size; i += 2) solver.choose(i, 1);
    solver.writeChosen(room);
  };
  return [
    [`product, ${size} rows`, () => out.clear().addProduct(A, A), repeats],
    [`Cholesky, ${size} rows`, () => (out.copy(S), out.factorCholesky()), repeats],
    [`half of the eigenvectors, ${size} rows`, pairs, repeats],
  ];
}

function solveTask(name: string, file: Solvable): Task {
  return [`solve ${name}`, () => {
    const { status } = solve(file, { optimize: true });
    if (status !== "optimal") throw new Error(`${name} ended in ${status}`);
  }, 1];
}

const library = findOpenBlas();
if (typeof library === "string") {
  console.error(`error: ${library}`);
  Deno.exit(2);
}
const cores = availableParallelism();
const choices = [
  () => KernelChoice.portable(),
  () => KernelChoice.native(library, 1),
  () => KernelChoice.native(library, cores),
];

/** The kernels take turns, so that a busy spell slows all of them alike. */
function rowOf([name, work, repeats]: Task): string[] {
  const rounds = Array.from(
    { length: ROUNDS },
    () =>
      choices.map((choice) =>
        choice().during(() => {
          const start = performance.now();
          for (let k = 0; k < repeats; k++) work();
          return (performance.now() - start) / repeats;
        })
      ),
  );
  const [portable, one, all] = choices.map((_, k) => median(rounds.map((round) => round[k])));
  return [name, brief(portable), (portable / one).toFixed(2), (one / all).toFixed(2)];
}

const solves = Deno.args.length > 0
  ? await Promise.all(
    Deno.args.map(async (path) =>
      solveTask(basename(path), await loadProblem(path, (work) => work()))
    ),
  )
  : [
    solveTask("theta, 150 nodes", { problem: lovaszTheta(randomGraph(new Random(1), 150, 15)) }),
    solveTask("bisection, 400 nodes", { problem: bisection(randomGraph(new Random(1), 400, 8)) }),
  ];
console.log(blasText(library.use(cores)));
console.log(textTable({
  columns: ["", "portable, ms", "native is times faster", `${cores} cores, times faster again`].map(
    (title, k) => ({ title, numeric: k > 0 }),
  ),
  rows: [...SIZES.flatMap(denseTasks), ...solves].map(rowOf),
}));
