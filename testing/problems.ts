// Plain dense views of problems, for tests to recompute what the product computes.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { denseProblem } from "../lib/instances/block_matrices.ts";
import type { Family, Instance } from "../lib/instances/family.ts";
import type { Random } from "../lib/instances/random.ts";
import type { Method } from "../lib/methods/method.ts";
import { METHODS } from "../lib/methods/registry.ts";
import { Model } from "../lib/modelling/model.ts";
import { BlockBuilder } from "../lib/problem/block_builder.ts";
import { findByName } from "../lib/problem/input_error.ts";
import type { Multipliers } from "../lib/problem/multipliers.ts";
import type { Block, Problem } from "../lib/problem/problem.ts";

export function methodOf(name: string): Method {
  return findByName("method", name, METHODS);
}

export function lmiOf(A: number[][][], B: number[][]): Problem {
  return denseProblem(A.map((term) => [new Matrix(term)]), [new Matrix(B)]);
}

/** x₁x₂ ≥ 1, with both positive. */
export const HYPERBOLA: Problem = lmiOf([[[-1, 0], [0, 0]], [[0, 0], [0, -1]]], [[0, 1], [1, 0]]);

/** Ax ≤ b, of which the first rows are equalities. */
export function systemOf(A: number[][], b: number[], equalities = 0): Problem {
  const builders = [new BlockBuilder("equalities", 0), new BlockBuilder("inequalities", 0)];
  A.forEach((row, i) => builders[i < equalities ? 0 : 1].addRow(row, b[i]));
  const blocks = builders.filter(({ size }) => size > 0).map((builder) => builder.build());
  return { variables: A[0].length, blocks };
}

/** Σ weights[term]·(the term's matrix), where term 0 is B. */
export function denseSum(block: Block, weights: ArrayLike<number>): Matrix {
  const sum = new Matrix(block.size, block.size);
  block.value.forEach((value, p) => {
    const entry = sum.get(block.row[p], block.column[p]) + value * (weights[block.term[p]] ?? 0);
    sum.set(block.row[p], block.column[p], entry).set(block.column[p], block.row[p], entry);
  });
  return sum;
}

export function denseTerm(block: Block, term: number): Matrix {
  return denseSum(block, Array.from({ length: term + 1 }, (_, i) => Number(i === term)));
}

/** In ascending order. */
export function eigenvalues(matrix: Matrix): number[] {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
}

/** The matrix whose column i is Aᵢ, flattened. */
export function operatorMatrix({ variables, blocks }: Problem): Matrix {
  const columns = Array.from({ length: variables }, (_, i) =>
    blocks.flatMap((block) => {
      const term = denseTerm(block, i + 1);
      return block.kind === "matrix" ? term.to1DArray() : term.diag();
    }));
  return new Matrix(columns).transpose();
}

/** Blocks of every kind, from nearly empty to dense. */
export function randomProblem(random: Random): Problem {
  const upTo = (most: number): number => Math.floor(random.between(1, most + 1));
  const variables = upTo(7);
  const blocks = Array.from({ length: upTo(4) }, () => {
    const kind = (["matrix", "matrix", "inequalities", "equalities"] as const)[upTo(4) - 1];
    const builder = new BlockBuilder(kind, upTo(9)), density = [0.02, 0.1, 0.5, 1][upTo(4) - 1];
    for (let term = 0; term <= variables; term++) {
      for (let row = 0; row < builder.size; row++) {
        for (let column = kind === "matrix" ? 0 : row; column <= row; column++) {
          if (random.between(0, 1) < density) builder.add(term, row, column, random.normal());
        }
      }
    }
    return builder.build();
  });
  return { variables, blocks };
}

export function minimizing(problem: Problem, ...costs: number[]): Problem {
  return {
    ...problem,
    objective: { sense: "minimize", coefficients: Float64Array.from(costs), constant: 0 },
  };
}

/** For each block its rows, each a scalar multiplier or the row of a factor. */
export function multipliersOf(...blocks: (number | number[])[][]): Multipliers {
  return blocks.map((rows) => rows.map((row) => Float64Array.from([row].flat())));
}

/** P ≻ 0 and AᵀP + PA ≺ 0, or with `sampled` AᵀPA − P ≺ 0. */
export function stabilityModel(A: number[][], sampled = false): Model {
  const model = new Model(), P = model.symmetric(A.length), PA = P.times(A);
  return model.positiveDefinite(P).negativeDefinite(
    sampled ? PA.transpose().times(A).minus(P) : PA.plusTranspose(),
  );
}

/** A family with this one instance. */
export function familyOf(instance: Instance): Family {
  return { name: "given", parameters: {}, generate: () => instance };
}
