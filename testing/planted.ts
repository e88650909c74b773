// Problems in small whole numbers whose verdict is known by construction, and changes of their units.

import { Matrix } from "ml-matrix";
import type { Random } from "../lib/instances/random.ts";
import { powerOfTwo } from "../lib/problem/binary.ts";
import { BlockBuilder } from "../lib/problem/block_builder.ts";
import { objectiveSize } from "../lib/problem/natural_scales.ts";
import type { BlockKind, Problem } from "../lib/problem/problem.ts";
import { isVerdict } from "../lib/solve/outcome.ts";
import type { Solution } from "../lib/solve/solution.ts";
import { denseTerm, lmiOf } from "./problems.ts";
import { pick } from "./property.ts";

export interface Planted {
  readonly problem: Problem;
  readonly verdict: "feasible" | "infeasible" | "optimal" | "unbounded";
  readonly optimum?: number;
}

type Rows = number[][];

/** B and then each Aᵢ, as full matrices, with the planted slack and multiplier. */
interface Cone {
  readonly kind: BlockKind;
  readonly terms: Rows[];
  readonly slack: Rows;
  readonly Y: Rows;
}

const whole = (random: Random, least: number, most: number): number =>
  Math.floor(random.between(least, most + 1));
const square = (size: number, entry: (i: number, j: number) => number): Rows =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const inner = (a: Rows, b: Rows): number =>
  sum(a.flatMap((row, i) => row.map((entry, j) => entry * b[i][j])));
const mix = (weights: number[], matrices: Rows[]): Rows =>
  square(matrices[0].length, (i, j) => sum(matrices.map((matrix, t) => weights[t] * matrix[i][j])));

function randomTerm(random: Random, kind: BlockKind, size: number, density: number): Rows {
  const lower = square(
    size,
    (i, j) =>
      (kind === "matrix" || i === j) && random.between(0, 1) < density ? whole(random, -4, 4) : 0,
  );
  return square(size, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
}

/** A slack and a multiplier with S·Y = 0. Row operations hide their common diagonal form, in whole numbers. */
function complementary(
  random: Random,
  kind: BlockKind,
  size: number,
  inside: boolean,
): [Rows, Rows] {
  const sides = Array.from(
    { length: size },
    () => inside ? "slack" : pick(random, ["slack", "slack", "Y", "Y", "Y", "neither"]),
  );
  const diagonal = (side: string): Rows =>
    square(size, (i, j) => i === j && sides[i] === side ? whole(random, 1, 3) : 0);
  if (kind === "equalities") return [square(size, () => 0), randomTerm(random, kind, size, 1)];
  const slack = diagonal("slack"), Y = diagonal("Y");
  const addRow = (matrix: Rows, to: number, from: number, factor: number): void => {
    matrix[to] = matrix[to].map((entry, j) => entry + factor * matrix[from][j]);
    for (const row of matrix) row[to] += factor * row[from];
  };
  for (let turn = kind === "matrix" ? whole(random, 0, 2 * size) : 0; turn > 0; turn--) {
    const i = whole(random, 0, size - 1),
      j = whole(random, 0, size - 1),
      factor = pick(random, [-1, 1]);
    if (i === j) continue;
    addRow(slack, i, j, factor);
    addRow(Y, j, i, -factor);
  }
  return [slack, Y];
}

function problemOf(cones: Cone[], costs?: number[]): Problem {
  const blocks = cones.map(({ kind, terms }) => {
    const builder = new BlockBuilder(kind, terms[0].length);
    terms.forEach((term, t) =>
      term.forEach((row, i) =>
        row.forEach((entry, j) => j <= i && entry && builder.add(t, i, j, entry))
      )
    );
    return builder.build();
  });
  const objective = costs &&
    { sense: "minimize" as const, coefficients: Float64Array.from(costs), constant: 0 };
  return { variables: cones[0].terms.length - 1, blocks, objective };
}

/** With `withEqualities`, some blocks are equalities, which an absolute tolerance puts out of reach in large units. */
export function planted(
  random: Random,
  verdict: Planted["verdict"],
  withEqualities = false,
): Planted {
  const variables = whole(random, 1, 7),
    x = Array.from({ length: variables }, () => whole(random, -3, 3));
  const inside = verdict === "unbounded" || (verdict === "feasible" && random.between(0, 1) < 0.6);
  const cones = Array.from({ length: whole(random, 1, 3) }, (): Cone => {
    const kind = pick<BlockKind>(random, [
      "matrix",
      "matrix",
      withEqualities ? "equalities" : "matrix",
      "inequalities",
    ]);
    const size = whole(random, 1, kind === "equalities" ? 2 : 5), density = pick(random, [0.4, 1]);
    const [slack, Y] = complementary(random, kind, size, inside);
    return { kind, slack, Y, terms: [[], ...x.map(() => randomTerm(random, kind, size, density))] };
  });
  const paired = (t: number): number => sum(cones.map(({ terms, Y }) => inner(terms[t], Y)));
  const plantB = (): void =>
    cones.forEach(({ terms, slack }) => terms[0] = mix([1, ...x], [slack, ...terms.slice(1)]));
  /** Appends the row a·x ≤ bound, which the multiplier 1 goes with. */
  const addRow = (row: number[]): number =>
    cones.push({
      kind: "inequalities",
      terms: row.map((entry) => [[entry]]),
      slack: [[0]],
      Y: [[1]],
    });

  if (verdict === "unbounded") {
    // Along the ray (1, d), each block falls by a semidefinite matrix, and the objective by 1.
    const d = x.slice(1).map(() => whole(random, -2, 2)), costs = d.map(() => whole(random, -3, 3));
    for (const { kind, terms, slack } of cones) {
      const [fall] = complementary(random, kind, slack.length, random.between(0, 1) < 0.5);
      terms[1] = mix([-1, ...d.map((entry) => -entry)], [fall, ...terms.slice(2)]);
    }
    plantB();
    return {
      problem: problemOf(cones, [-1 - sum(costs.map((cost, i) => cost * d[i])), ...costs]),
      verdict,
    };
  }
  plantB();
  const costs = x.map((_, i) => -paired(i + 1)), optimum = sum(costs.map((cost, i) => cost * x[i]));
  if (verdict === "feasible") return { problem: problemOf(cones), verdict };
  if (verdict === "optimal") return { problem: problemOf(cones, costs), verdict, optimum };
  addRow([optimum - 1, ...costs]);
  return { problem: problemOf(cones), verdict };
}

export const RESCALINGS = ["objective", "B", "row", "variable", "block", "everything"] as const;

/** The same problem in other units, by powers of two up to 2^±`bits`. Nothing is rounded. */
export function inOtherUnits(
  random: Random,
  { problem, verdict, optimum }: Planted,
  what: typeof RESCALINGS[number],
  bits = 40,
): Planted {
  const factor = (kind: string, chosen = true): number =>
    what === "everything" || (what === kind && chosen)
      ? powerOfTwo(pick(random, [-bits, bits, whole(random, -bits, bits)]))
      : 1;
  const { variables, blocks, objective } = problem;
  const variable = whole(random, 1, variables), block = whole(random, 0, blocks.length - 1);
  const terms = Array.from(
    { length: variables + 1 },
    (_, t) => t === 0 ? factor("B") : factor("variable", t === variable),
  );
  const scaled = blocks.map((own, k) => {
    const row = whole(random, 0, own.size - 1);
    const rows = Array.from(
      { length: own.size },
      (_, i) =>
        what === "block" ? factor("block", k === block) : factor("row", k === block && i === row),
    );
    const value = own.value.map((entry, p) =>
      entry * terms[own.term[p]] * rows[own.row[p]] *
      (own.kind === "matrix" ? rows[own.column[p]] : 1)
    );
    return { ...own, value };
  });
  const unit = factor("objective"),
    coefficients = objective?.coefficients.map((cost, i) => cost * unit * terms[i + 1]);
  return {
    problem: {
      variables,
      blocks: scaled,
      objective: objective && { ...objective, coefficients: coefficients! },
    },
    verdict,
    optimum: optimum && optimum * unit * terms[0],
  };
}

/** `right`, `none`, or what is wrong with the solution. */
export function gradeOf(
  { verdict, optimum, problem }: Planted,
  { status, objective, bound }: Solution,
): string {
  if (optimum !== undefined && bound! > optimum) {
    return `the bound ${bound} is above the optimum ${optimum}`;
  }
  if (status === "wrong" || (isVerdict(status) && status !== verdict)) {
    return `${status}, not ${verdict}`;
  }
  if (!isVerdict(status)) return "none";
  if (optimum === undefined) return "right";
  const miss = Math.abs(objective! - optimum) / (Math.abs(optimum) || objectiveSize(problem));
  return miss <= 2e-6 ? "right" : `the objective is ${objective}, not ${optimum}`;
}

/** The same problem after row operations in whole numbers, which hide its zero diagonal entries from presolve. */
export function disguised(random: Random, { problem, ...known }: Planted): Planted {
  const [block] = problem.blocks, U = Matrix.eye(block.size);
  for (let turn = 0; turn < 2 * block.size; turn++) {
    const i = whole(random, 0, block.size - 1),
      j = whole(random, 0, block.size - 1),
      factor = pick(random, [-1, 1]);
    if (i !== j) U.setRow(i, U.getRow(i).map((entry, c) => entry + factor * U.get(j, c)));
  }
  const [B, ...A] = Array.from(
    { length: problem.variables + 1 },
    (_, term) => U.mmul(denseTerm(block, term)).mmul(U.transpose()).to2DArray(),
  );
  return { ...known, problem: { ...lmiOf(A, B), objective: problem.objective } };
}
