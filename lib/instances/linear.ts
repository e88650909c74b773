// Linear systems whose Hoffman constant is known exactly. docs/families.md gives the proof.
import { Matrix, QrDecomposition } from "ml-matrix";
import { norm } from "../linalg/arrays.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";
import { evenSplit, type Family, SEED, START, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";

type Given = {
  shape: string;
  size: number;
  variables: number;
  blocks: number;
  equalities: number;
  hoffman: number;
  start: string;
  seed: number;
};

/** Independent rows C with least singular value 1/H, whose left vector u is positive. */
interface Core {
  rows: Matrix;
  /** The residual at the origin: u itself for the hard start. */
  residual: number[];
  /** The solution of Cx = −residual that is nearest to the origin. */
  solution: number[];
}

interface Row {
  coefficients: number[];
  bound: number;
}

/** How many of the rows are independent. The others are mirror images or combinations of those. */
function coreSize({ shape, size, variables, equalities }: Given): number {
  if (shape === "wide") return size;
  return shape === "tall" ? variables : Math.ceil((size + equalities) / 2);
}

/** A core whose rows lie in the span of the orthonormal columns of `right`. */
function makeCore(random: Random, right: Matrix, { hoffman, start }: Given): Core {
  const size = right.columns, least = 1 / hoffman;
  const u = Matrix.rand(size, 1, { random: () => random.between(0.5, 1.5) });
  const left = random.basisFrom(u.div(u.norm()));
  const singular = u.getColumn(0).map((_, i) => least + (i && (1 - least) * i / (size - 1)));
  const residual = u.getColumn(0).map((entry) =>
    start === "hard" ? entry : random.between(0.01, 1)
  );
  const coordinates = Matrix.rowVector(residual).mmul(left).divRowVector(singular).neg();
  return {
    rows: left.mulRowVector(singular).mmul(right.transpose()),
    residual,
    solution: coordinates.mmul(right.transpose()).getRow(0),
  };
}

/** Unit weights, none negative, on the core's rows from `first` on. */
function conicWeights(random: Random, size: number, first: number): Matrix {
  const weights = Matrix.rand(1, size, { random: () => Math.max(0, random.normal()) });
  for (let i = 0; i < first; i++) weights.set(0, i, 0);
  const sure = Math.floor(random.between(first, size));
  weights.set(0, sure, weights.get(0, sure) + 1);
  return weights.div(weights.norm());
}

/** Whether every row of the core is an equality or has its mirror image. */
function isAffine(given: Given): boolean {
  return given.shape !== "tall" && given.size + given.equalities === 2 * coreSize(given);
}

/** The first `count` rows of a problem, as columns. */
function coreColumns({ variables, blocks }: Problem, count: number): Matrix {
  const columns = new Matrix(variables, count);
  let first = 0;
  for (const { size, term, row, value } of blocks) {
    value.forEach((entry, p) => {
      if (term[p] !== CONSTANT && first + row[p] < count) {
        columns.set(term[p] - 1, first + row[p], entry);
      }
    });
    first += size;
  }
  return columns;
}

function conflict(given: Given): string | undefined {
  const { shape, size, variables, blocks, equalities } = given, independent = coreSize(given);
  if (shape === "tall" && size <= variables) {
    return `a tall system needs a size above its ${variables} variables, not ${size}`;
  }
  if (independent > variables) {
    return `a ${shape} system of size ${size} needs at least ${independent} variables, not ${variables}`;
  }
  if (blocks > independent) return `blocks must be at most ${independent}, not ${blocks}`;
  const most = shape === "tall" ? variables - blocks : size;
  if (equalities > most) return `equalities must be at most ${most}, not ${equalities}`;
}

export const linear: Family<Given> = {
  name: "linear",
  summary: "linear inequalities and equalities, with the Hoffman constant H known exactly",
  parameters: {
    shape: {
      summary: "wide has independent rows, two-sided no interior, tall more rows than variables",
      default: "wide",
      choices: ["wide", "two-sided", "tall"],
    },
    size: wholeNumber("rows, equalities included", 20, 1, 5000),
    variables: wholeNumber("the length of x", 30, 1, 2000),
    blocks: wholeNumber("independent subsystems, hidden by a rotation", 1, 1, 2000),
    equalities: wholeNumber("rows that are equalities", 0, 0, 2000),
    hoffman: { summary: "the Hoffman constant", default: 10, least: 1, most: 1e6 },
    start: START,
    seed: SEED,
  },
  conflict,
  generate(given) {
    const { shape, size, variables, blocks, hoffman, seed } = given, independent = coreSize(given);
    const random = new Random(seed), rotation = random.orthonormal(variables, independent);
    const equalityCounts = evenSplit(given.equalities, blocks);
    const extraCounts = evenSplit(shape === "tall" ? size - independent : 0, blocks);
    const equalities: Row[] = [], inequalities: Row[] = [], extra: Row[] = [];
    const solution = Matrix.zeros(1, variables);
    let offset = 0;
    evenSplit(independent, blocks).forEach((count, k) => {
      const right = rotation.subMatrix(0, variables - 1, offset, (offset += count) - 1);
      const core = makeCore(random, right, given), first = equalityCounts[k];
      solution.addRowVector(core.solution);
      core.residual.forEach((entry, i) => {
        (i < first ? equalities : inequalities).push({
          coefficients: core.rows.getRow(i),
          bound: -entry,
        });
      });
      for (let i = 0; i < extraCounts[k]; i++) {
        const weights = conicWeights(random, count, first);
        const bound = -weights.dot(Matrix.rowVector(core.residual)) * random.between(0, 1);
        extra.push({ coefficients: weights.mmul(core.rows).getRow(0), bound });
      }
    });
    if (shape === "two-sided") {
      for (const { coefficients, bound } of inequalities.slice(0, size - independent)) {
        extra.push({ coefficients: coefficients.map((entry) => -entry), bound: -bound });
      }
    }

    const scale = -1 /
      Math.min(...[...equalities, ...inequalities, ...extra].map((row) => row.bound));
    const groups = [["equalities", equalities], ["inequalities", [
      ...inequalities,
      ...extra,
    ]]] as const;
    const built = groups.filter(([, rows]) => rows.length > 0).map(([kind, rows]) => {
      const builder = new BlockBuilder(kind, 0);
      for (const { coefficients, bound } of rows) builder.addRow(coefficients, scale * bound);
      return builder.build();
    });
    return {
      problem: { variables, blocks: built },
      known: { name: "hoffman", constant: hoffman, exact: true },
      certificate: { independentRows: independent, solution: solution.mul(scale).getRow(0) },
    };
  },
  distance(x, { problem, certificate }, given) {
    const offset = (certificate!.solution as number[]).map((entry, i) => x[i] - entry);
    if (given.start === "hard" && norm(x) === 0) return Matrix.rowVector(offset).norm();
    if (!isAffine(given)) return undefined;
    const span = new QrDecomposition(coreColumns(problem, coreSize(given))).orthogonalMatrix;
    return Matrix.rowVector(offset).mmul(span).norm();
  },
};
