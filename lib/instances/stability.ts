// P ⪰ I and AᵢᵀP + PAᵢ ⪯ −I. By scaling P, that is P ≻ 0 and AᵢᵀP + PAᵢ ≺ 0, but P = 0 cannot pass.
import { Matrix } from "ml-matrix";
import { Model } from "../modelling/model.ts";
import { type Family, type Instance, SEED, wholeNumber } from "./family.ts";
import { Random } from "./random.ts";
import {
  type Basis,
  dissipative,
  either,
  hidden,
  hiddenIdentity,
  randomBasis,
  STATES,
  withGrowingState,
} from "./systems.ts";

type Given = { size: number; system: string; seed: number };

const SYSTEM = either("whether a Lyapunov matrix exists", "stable", "unstable");

function instanceFor(basis: Basis, plain: Matrix[], stable: boolean): Instance {
  const vertices = plain.map((A) => hidden(basis, A)),
    model = new Model(),
    P = model.symmetric(plain[0].rows);
  model.positiveSemidefinite(P.minus(1));
  for (const A of vertices) model.negativeSemidefinite(P.times(A).plusTranspose().plus(1));
  const certificate = { vertices: vertices.map((A) => A.to2DArray()) };
  return {
    problem: model.problem(),
    expected: stable ? "feasible" : "infeasible",
    certificate: stable
      ? { ...certificate, P: hiddenIdentity(basis).mul(100).to2DArray() }
      : certificate,
  };
}

export const lyapunov: Family<Given> = {
  name: "lyapunov",
  summary: "the Lyapunov inequality of a stable or an unstable system",
  parameters: { size: STATES, system: SYSTEM, seed: SEED },
  generate({ size, system, seed }) {
    const random = new Random(seed), stable = system === "stable";
    return instanceFor(randomBasis(random, size), [
      (stable ? dissipative : withGrowingState)(random, size),
    ], stable);
  },
};

/** Two stable triangular matrices whose mean has the eigenvalue 1/2. */
function clashingPair(random: Random, size: number): Matrix[] {
  return [[[-1, 3], [0, -1]], [[-1, 0], [3, -1]]].map((corner) => {
    const A = dissipative(random, size);
    return A.setSubMatrix(new Matrix(2, size), 0, 0).setSubMatrix(corner, 0, 0);
  });
}

export const polytopic: Family<Given & { vertices: number }> = {
  name: "polytopic",
  summary: "a common Lyapunov matrix for stable vertices, whose hull may hold an unstable system",
  parameters: {
    size: STATES,
    vertices: wholeNumber("the number of vertices", 4, 2, 64),
    system: SYSTEM,
    seed: SEED,
  },
  generate({ size, vertices, system, seed }) {
    const random = new Random(seed),
      basis = randomBasis(random, size),
      stable = system === "stable";
    const plain = stable ? [] : clashingPair(random, size);
    while (plain.length < vertices) plain.push(dissipative(random, size));
    return instanceFor(basis, plain, stable);
  },
};
