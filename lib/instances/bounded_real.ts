// The bounded-real lemma for G(s) = C(sI − A)⁻¹B with A stable: ‖G‖∞ ≤ γ exactly when some P has
// [AᵀP + PA + CᵀC, PB; BᵀP, −γ²I] ⪯ 0.
import { Matrix } from "ml-matrix";
import { blockMatrix } from "../modelling/block_matrix.ts";
import { Model } from "../modelling/model.ts";
import { type Family, RATIO, ratioConflict, SEED } from "./family.ts";
import { Random } from "./random.ts";
import { hidden, randomBasis, STATES } from "./systems.ts";

export const boundedReal: Family<{ size: number; ratio: number; seed: number }> = {
  name: "bounded-real",
  summary: "the bounded-real lemma, on either side of a known H∞ norm",
  parameters: { size: STATES, ratio: RATIO, seed: SEED },
  conflict: ratioConflict,
  generate({ size, ratio, seed }) {
    // Separate channels, each scaled so that its peak gain is known: ω²/(s² + 2ζωs + ω²) peaks at
    // 1/(2ζ√(1 − ζ²)), and 1/(s + 1), for a state left over, at 1. The first has the highest peak.
    const random = new Random(seed), channels = Math.ceil(size / 2), norm = random.between(1, 3);
    const plainA = Matrix.eye(size).neg(),
      plainB = new Matrix(size, channels),
      plainC = new Matrix(channels, size);
    let frequency = 0;
    for (let k = 0, i = 0; k < channels; k++, i += 2) {
      const peak = k === 0 ? norm : norm * random.between(0.3, 0.9);
      const omega = random.between(0.5, 2), zeta = random.between(0.1, 0.5), paired = i + 1 < size;
      if (paired) plainA.setSubMatrix([[0, omega], [-omega, -2 * zeta * omega]], i, i);
      plainB.set(paired ? i + 1 : i, k, paired ? omega : 1);
      plainC.set(k, i, paired ? peak * 2 * zeta * Math.sqrt(1 - zeta * zeta) : peak);
      frequency ||= omega * Math.sqrt(1 - 2 * zeta * zeta);
    }
    const basis = randomBasis(random, size), A = hidden(basis, plainA);
    const B = basis.forward.mmul(plainB).mmul(random.orthonormal(channels));
    const C = random.orthonormal(channels).mmul(plainC).mmul(basis.backward);

    const model = new Model(), P = model.symmetric(size), gamma = ratio * norm, PB = P.times(B);
    const corner = P.times(A).plusTranspose().plus(C.transpose().mmul(C));
    model.negativeSemidefinite(blockMatrix([[corner, PB], [PB.transpose(), -gamma * gamma]]));
    return {
      problem: model.problem(),
      expected: ratio > 1 ? "feasible" : "infeasible",
      certificate: { A: A.to2DArray(), B: B.to2DArray(), C: C.to2DArray(), norm, frequency },
    };
  },
};
