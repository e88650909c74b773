// Q ⪰ I and AQ + BY + (AQ + BY)ᵀ ⪯ −I. Any solution gives the stabilising gain K = YQ⁻¹.
import { product } from "../modelling/expression.ts";
import { Model } from "../modelling/model.ts";
import { type Family, SEED, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";
import { dissipative, either, hidden, randomBasis, STATES, withGrowingState } from "./systems.ts";

export const stateFeedback: Family<{ size: number; inputs: number; system: string; seed: number }> =
  {
    name: "state-feedback",
    summary:
      "a stabilising state feedback, where one exists and where an unstable mode is out of reach",
    parameters: {
      size: STATES,
      inputs: wholeNumber("the number of inputs", 2, 1, 60),
      system: either("whether a stabilising gain exists", "stabilisable", "unstabilisable"),
      seed: SEED,
    },
    generate({ size, inputs, system, seed }) {
      const random = new Random(seed),
        basis = randomBasis(random, size),
        possible = system === "stabilisable";
      const plainB = random.matrix(size, inputs), gain = plainB.transpose().neg();
      if (!possible) plainB.setRow(0, new Array(inputs).fill(0));
      const closed = (possible ? dissipative : withGrowingState)(random, size);
      const A = hidden(basis, closed.sub(plainB.mmul(gain))), B = basis.forward.mmul(plainB);

      const model = new Model(), Q = model.symmetric(size), Y = model.matrix(inputs, size);
      model.positiveSemidefinite(Q.minus(1));
      model.negativeSemidefinite(product(A, Q).plus(product(B, Y)).plusTranspose().plus(1));
      const proof = possible
        ? { gain: gain.mmul(basis.backward).to2DArray() }
        : { mode: basis.backward.getRow(0) };
      return {
        problem: model.problem(),
        expected: possible ? "feasible" : "infeasible",
        certificate: Object.assign({ A: A.to2DArray(), B: B.to2DArray() }, proof as object),
      };
    },
  };
