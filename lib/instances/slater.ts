// A strictly feasible LMI with a bounded feasible set, around a planted point.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import {
  combination,
  denseProblem,
  dimensionOf,
  randomOrthogonalTo,
  shapeConflict,
  withSpectrum,
} from "./block_matrices.ts";
import { evenSplit, type Family, SEED, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";

type Given = { size: number; variables: number; blocks: number; mu: number; seed: number };

export const slater: Family<Given> = {
  name: "slater",
  summary: "a strictly feasible, bounded LMI, with an upper bound on μ near the planted point",
  parameters: {
    size: wholeNumber("rows, over all blocks", 10, 2, 2000),
    variables: wholeNumber("the length of x", 10, 1, 2000),
    blocks: wholeNumber("diagonal blocks, of near-equal size", 1, 1, 2000),
    mu: {
      summary: "the distance to the planted point over its margin",
      default: 10,
      least: 1,
      most: 1e6,
    },
    seed: SEED,
  },
  conflict({ size, variables, blocks }) {
    const conflict = shapeConflict(size, variables, blocks);
    if (conflict) return conflict;
    const most = dimensionOf(size, blocks) - 1;
    if (variables > most) {
      return `a bounded set of this size has at most ${most} variables, not ${variables}`;
    }
  },
  generate({ size, variables, blocks, mu, seed }) {
    const random = new Random(seed), margin = 1 / mu;
    // Independent matrices of trace 0 have no semidefinite combination, which bounds the set.
    const identity = evenSplit(size, blocks).map((rows) => Matrix.eye(rows));
    const drafts = Array.from({ length: variables }, () => randomOrthogonalTo(random, identity));
    const planted = random.direction(variables).getColumn(0);
    const spectra = combination(planted, drafts).map((block) =>
      new EigenvalueDecomposition(block, { assumeSymmetric: true })
    );
    const lowest = Math.min(...spectra.map(({ realEigenvalues }) => realEigenvalues[0]));
    const terms = drafts.map((draft) => combination([(1 + margin) / -lowest], [draft]));
    // The slack is only the margin on the lower half of each spectrum, where the origin violates.
    const slack = spectra.map(({ eigenvectorMatrix: basis, realEigenvalues: values }) =>
      withSpectrum(
        basis,
        values.map((_, i) => margin + (2 * i < values.length ? 0 : random.between(0.5, 1.5))),
      )
    );
    return {
      problem: denseProblem(terms, combination([1, 1], [combination(planted, terms), slack])),
      known: {
        name: "mu",
        constant: mu,
        exact: false,
        ball: { centre: Float64Array.from(planted), radius: 1 },
      },
      certificate: { planted, margin },
    };
  },
};
