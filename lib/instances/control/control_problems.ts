import { Matrix } from "ml-matrix";
import { blockMatrix } from "../../modelling/block_matrix.ts";
import { type Expression, type Operand, product } from "../../modelling/expression.ts";
import { Model } from "../../modelling/model.ts";
import type { Plant } from "./plant.ts";

/** A model, and its right answer. */
export interface ControlProblem {
  readonly model: Model;
  readonly answer: number | "feasible" | "infeasible";
}

const transposed = (rows: number[][]): Matrix => new Matrix(rows).transpose();

/** The symmetric matrix of blocks with these on and above its diagonal. */
function symmetricBlocks(upper: Operand[][]): Expression {
  const mirror = (part: Operand): Operand =>
    typeof part === "number" ? part : product(1, part).transpose();
  return blockMatrix(
    upper.map((_, i) => upper.map((_, j) => j >= i ? upper[i][j - i] : mirror(upper[j][i - j]))),
  );
}

/** P, and the terms that the problems share. */
function termsOf({ A, B, C, Ad, Bd, ref }: Plant) {
  const model = new Model(), P = model.symmetric(A.length);
  return {
    model,
    P,
    ref,
    flow: () => P.times(A).plusTranspose(),
    step: () => product(transposed(Ad), P).times(Ad).minus(P),
    PB: () => P.times(B),
    stepInput: () => product(transposed(Ad), P).times(Bd),
    inputCost: () => product(transposed(Bd), P).times(Bd),
    outputCost: transposed(C).mmul(new Matrix(C)),
  };
}

type Builder = (plant: Plant) => ControlProblem;
type Terms = ReturnType<typeof termsOf>;

function stability(
  inequality: (terms: Terms) => Expression,
  answer: ControlProblem["answer"] = "feasible",
): Builder {
  return (plant) => {
    const terms = termsOf(plant);
    return {
      model: terms.model.positiveDefinite(terms.P).negativeDefinite(inequality(terms)),
      answer,
    };
  };
}

const decaying = (share: number) => ({ P, flow, ref }: Terms): Expression =>
  flow().plus(P.times(2 * share * ref.decay));

/** The least γ with P ≻ 0 and an inequality in both. */
function gain(
  inequality: (terms: Terms, less: Expression, plant: Plant) => Operand[][],
  answer: (ref: Plant["ref"]) => number,
): Builder {
  return (plant) => {
    const terms = termsOf(plant), { model, P } = terms, gamma = model.scalar();
    model.positiveDefinite(P).negativeDefinite(
      symmetricBlocks(inequality(terms, gamma.times(-1), plant)),
    );
    return { model: model.minimize(gamma), answer: answer(plant.ref) };
  };
}

/** The greatest trace of P with a Riccati inequality. */
function riccati(inequality: (terms: Terms) => Operand[][], answer: "lqr" | "dlqr"): Builder {
  return (plant) => {
    const terms = termsOf(plant), { model, P } = terms;
    model.positiveSemidefinite(symmetricBlocks(inequality(terms)));
    return { model: model.maximize(P.trace()), answer: plant.ref[answer] };
  };
}

/** S and Y = KS of a state feedback K, and He(AS + BY). */
function feedback({ A, B }: Plant) {
  const model = new Model(), S = model.symmetric(A.length), Y = model.matrix(1, A.length);
  return { model, S, Y, flow: product(A, S).plus(product(B, Y)).plusTranspose() };
}

/** The twelve problems of a plant. docs/families.md writes them out. */
export const CONTROL_PROBLEMS: Readonly<Record<string, Builder>> = {
  lyap: stability(({ flow }) => flow()),
  decay99: stability(decaying(0.99)),
  decay101: stability(decaying(1.01), "infeasible"),
  dlyap: stability(({ step }) => step()),
  hinf: gain(
    (
      { flow, PB },
      less,
      { C },
    ) => [[flow(), PB(), transposed(C)], [less, 0], [less.times(Matrix.eye(C.length))]],
    ({ hinf }) => hinf,
  ),
  hinfsq: gain(
    ({ flow, PB, outputCost }, less) => [[flow().plus(outputCost), PB()], [less]],
    ({ hinf }) => hinf * hinf,
  ),
  dhinf: gain(
    ({ step, stepInput, inputCost }, less, { C }) => [
      [step(), stepInput(), transposed(C)],
      [inputCost().plus(less), 0],
      [less.times(Matrix.eye(C.length))],
    ],
    ({ dhinf }) => dhinf,
  ),
  h2(plant) {
    const { model, P, flow, PB, outputCost, ref } = termsOf(plant);
    model.positiveDefinite(P).negativeDefinite(flow().plus(outputCost));
    return { model: model.minimize(product(transposed(plant.B), PB())), answer: ref.h2 };
  },
  lqr: riccati(({ flow, PB }) => [[flow().plus(1), PB()], [1]], "lqr"),
  dlqr: riccati(
    ({ step, stepInput, inputCost }) => [[step().plus(1), stepInput()], [inputCost().plus(1)]],
    "dlqr",
  ),
  h2sf(plant) {
    const { model, S, Y, flow } = feedback(plant), W = model.scalar();
    model.negativeDefinite(flow.plus(1)).positiveDefinite(symmetricBlocks([[W, Y], [S]]));
    return { model: model.minimize(S.trace().plus(W)), answer: plant.ref.lqr };
  },
  hinfsf(plant) {
    const { model, S, Y, flow } = feedback(plant), gamma = model.scalar(), less = gamma.times(-1);
    const Z = blockMatrix([[product(plant.C, S)], [Y]]);
    model.positiveDefinite(S).negativeDefinite(
      symmetricBlocks([[flow, plant.B, Z.transpose()], [less, 0], [
        less.times(Matrix.eye(Z.rows)),
      ]]),
    );
    return { model: model.minimize(gamma), answer: plant.ref.hinfsf };
  },
};
