// A strictly feasible LMI too thin to jump into. docs/families.md proves its two constants.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { triangleCount } from "../linalg/triangle_count.ts";
import { CONSTANT } from "../problem/problem.ts";
import { denseProblem, withSpectrum } from "./block_matrices.ts";
import { type Family, SEED, START, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";

type Given = { size: number; mu: number; width: number; start: string; seed: number };

/** Where an entry of a symmetric matrix stands in a vector, and the factor that keeps its norm. */
function coordinateOf(row: number, column: number): [place: number, weight: number] {
  const [i, j] = row < column ? [column, row] : [row, column];
  return [triangleCount(i) + j, i === j ? 1 : Math.SQRT2];
}

function asColumn(matrix: Matrix): Matrix {
  const column = new Matrix(triangleCount(matrix.rows), 1);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const [place, weight] = coordinateOf(i, j);
      column.set(place, 0, weight * matrix.get(i, j));
    }
  }
  return column;
}

function asSymmetric(column: number[], size: number): Matrix {
  const matrix = new Matrix(size, size);
  return matrix.apply((i, j) => {
    const [place, weight] = coordinateOf(i, j);
    matrix.set(i, j, column[place] / weight);
  });
}

function spectrumOf(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

/** A residual whose eigenvalue furthest from 0 is ±1. */
function randomResidual(random: Random, size: number): Matrix {
  const draft = random.symmetric(size);
  return draft.div(Math.max(...spectrumOf(draft).realEigenvalues.map(Math.abs)));
}

/** `count` numbers from `first` to 1, each the same multiple of the one before. */
function geometricUpToOne(first: number, count: number): number[] {
  const withRatio = (ratio: number): number[] => {
    const values = [first];
    while (values.length < count) values.push(values.at(-1)! * ratio);
    return values;
  };
  // A bisection, since Math.pow differs between engines.
  let ratio = 1;
  for (let step = 1 / first; ratio + step > ratio; step /= 2) {
    if (withRatio(ratio + step).at(-1)! <= 1) ratio += step;
  }
  return withRatio(ratio);
}

export const slab: Family<Given> = {
  name: "slab",
  summary: "a thin, strictly feasible LMI on which restarts matter, with the least μ known exactly",
  parameters: {
    size: wholeNumber("rows of each of its two blocks", 4, 2, 40),
    mu: {
      summary: "the least μ of the non-smooth objective; the smooth one's is μ/√size",
      default: 10,
      least: 1,
      most: 1e6,
    },
    width: { summary: "half of the slab's thickness", default: 1e-12, least: 0, most: 1000 },
    start: { ...START, default: "random" },
    seed: SEED,
  },
  conflict({ size, mu }) {
    if (mu < Math.sqrt(size)) return `mu must be at least the root of size (${size}), not ${mu}`;
  },
  generate({ size, mu, width, start, seed }) {
    const random = new Random(seed), n = triangleCount(size), identity = Matrix.eye(size);
    const root = Math.sqrt(size), sigma = root / mu;
    // With one slow direction alone, an oscillating method would cross the slab by luck.
    const singular = geometricUpToOne(sigma, n);
    const left = random.basisFrom(asColumn(identity).div(root)), right = random.orthonormal(n);
    const operator = left.clone().mulRowVector(singular).mmul(right.transpose());
    const terms = operator.transpose().to2DArray().map((column) => asSymmetric(column, size));
    const residual = (start === "hard" ? identity.clone() : randomResidual(random, size))
      .mul(1 + width);
    const centre = asColumn(residual).transpose().mmul(left).divRowVector(singular).neg()
      .mmul(right.transpose());
    const margin = Matrix.mul(identity, width);
    return {
      problem: denseProblem(
        terms.map((term) => [term, Matrix.mul(term, -1)]),
        [Matrix.sub(margin, residual), Matrix.add(margin, residual)],
      ),
      known: { name: "mu", constant: mu, smooth: mu / root, exact: true },
      certificate: { sigma, direction: right.getColumn(0), centre: centre.getRow(0) },
    };
  },
  /** To the point whose residual is that of x, cut off at the slab: at most 2μ·width too far. */
  distance(x, { problem: { variables, blocks: [upper] }, certificate }, { size, width }) {
    const operator = new Matrix(variables, variables), centre = certificate!.centre as number[];
    upper.value.forEach((value, p) => {
      const [place, weight] = coordinateOf(upper.row[p], upper.column[p]);
      if (upper.term[p] !== CONSTANT) operator.set(place, upper.term[p] - 1, weight * value);
    });
    const offset = Matrix.columnVector(x.map((entry, i) => entry - centre[i]));
    const { eigenvectorMatrix, realEigenvalues } = spectrumOf(
      asSymmetric(operator.mmul(offset).getColumn(0), size),
    );
    const excess = realEigenvalues.map((value) => value - Math.max(-width, Math.min(value, width)));
    return solve(operator, asColumn(withSpectrum(eigenvectorMatrix, excess))).norm();
  },
};
