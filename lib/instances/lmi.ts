// An LMI whose least μ is known exactly. docs/families.md gives the proof.
import { EigenvalueDecomposition } from "ml-matrix";
import { norm } from "../linalg/arrays.ts";
import {
  type Blocks,
  combination,
  denseProblem,
  randomOrthogonalTo,
  shapeConflict,
  withSpectrum,
} from "./block_matrices.ts";
import { evenSplit, type Family, SEED, START, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";

type Given = {
  size: number;
  variables: number;
  blocks: number;
  mu: number;
  start: string;
  seed: number;
};

/** The rank of Y in each block that has room for it. */
const RANK = 4;

/** Y, A₁ and the slack S, which share their eigenvectors. */
function coreMatrices(random: Random, sizes: number[], sigma: number): Record<string, Blocks> {
  const spread = 1 / Math.sqrt(sizes.reduce((sum, size) => sum + size));
  const Y: Blocks = [], first: Blocks = [], slack: Blocks = [];
  for (const size of sizes) {
    const basis = random.orthonormal(size), rows = Array.from({ length: size }, (_, i) => i);
    const excess = rows.map((i) => i < RANK ? 0 : spread * random.between(0.5, 1.5));
    // Equal weights would make the first smooth gradient point straight at the answer.
    Y.push(withSpectrum(basis, rows.map((i) => i < RANK ? random.between(i + 0.5, i + 1.5) : 0)));
    first.push(withSpectrum(basis, excess.map((value) => sigma + value)));
    slack.push(withSpectrum(basis, excess.map((value) => value * random.between(1.5, 2.5))));
  }
  const trace = Y.reduce((sum, block) => sum + block.trace(), 0);
  return { Y: combination([1 / trace], [Y]), first, slack };
}

/** A random residual at the origin, shifted so that its top eigenvalue is 1. */
function randomConstant(random: Random, sizes: number[]): Blocks {
  const residual = sizes.map((size) => random.symmetric(size).div(Math.sqrt(size)));
  const top = residual.reduce((most, block) => {
    const { realEigenvalues } = new EigenvalueDecomposition(block, { assumeSymmetric: true });
    return Math.max(most, ...realEigenvalues);
  }, -Infinity);
  return residual.map((block) => {
    for (let i = 0; i < block.rows; i++) block.set(i, i, block.get(i, i) + 1 - top);
    return block.neg();
  });
}

export const lmi: Family<Given> = {
  name: "lmi",
  summary: "an LMI that meets Assumption 2, with the least μ known exactly",
  parameters: {
    size: wholeNumber("rows, over all blocks", 10, 3, 2000),
    variables: wholeNumber("the length of x", 10, 1, 2000),
    blocks: wholeNumber("diagonal blocks, of near-equal size", 1, 1, 2000),
    mu: { summary: "the least μ", default: 10, least: 1, most: 1e6 },
    start: START,
    seed: SEED,
  },
  conflict: ({ size, variables, blocks }) => shapeConflict(size, variables, blocks),
  generate({ size, variables, blocks, mu, start, seed }) {
    const random = new Random(seed), sizes = evenSplit(size, blocks), sigma = 1 / mu;
    const { Y, first, slack } = coreMatrices(random, sizes, sigma);
    const others = Array.from({ length: variables - 1 }, () => randomOrthogonalTo(random, Y));
    const rotation = random.orthonormal(variables);
    const terms = rotation.to2DArray().map((weights) => combination(weights, [first, ...others]));
    // The hard start is d, moved to the origin; the factor μ makes its violation 1.
    const constant = start === "hard"
      ? combination([mu, -mu], [slack, first])
      : randomConstant(random, sizes);
    return {
      problem: denseProblem(terms, constant),
      known: { name: "mu", constant: mu, exact: true },
      certificate: { sigma, d: rotation.getColumn(0), Y: Y.map((block) => block.to2DArray()) },
    };
  },
  distance: (x, _, { start, mu }) => start === "hard" && norm(x) === 0 ? mu : undefined,
};
