// Linear systems ẋ = Ax whose behaviour is plain to see in one basis, and is then hidden in another.
import { Matrix } from "ml-matrix";
import { type Parameter, wholeNumber } from "./family.ts";
import type { Random } from "./random.ts";

export const STATES: Parameter = wholeNumber("the number of states", 6, 2, 60);

export function either(summary: string, ...choices: [string, string]): Parameter {
  return { summary, default: choices[0], choices };
}

/** A change of basis with condition at most 9, so that the identity is no Lyapunov matrix. */
export interface Basis {
  readonly forward: Matrix;
  readonly backward: Matrix;
}

export function randomBasis(random: Random, size: number): Basis {
  const left = random.orthonormal(size), right = random.orthonormal(size);
  const scales = Array.from({ length: size }, () => random.between(1 / 3, 3));
  return {
    forward: left.clone().mulRowVector(scales).mmul(right.transpose()),
    backward: right.clone().divRowVector(scales).mmul(left.transpose()),
  };
}

export function hidden({ forward, backward }: Basis, A: Matrix): Matrix {
  return forward.mmul(A).mmul(backward);
}

/** The Lyapunov matrix that the identity of the plain basis becomes. */
export function hiddenIdentity({ backward }: Basis): Matrix {
  return backward.transpose().mmul(backward);
}

/** A skew matrix less a positive diagonal, so that A + Aᵀ ⪯ −I/5. */
export function dissipative(random: Random, size: number): Matrix {
  const draft = random.matrix(size, size).div(Math.sqrt(size));
  const damping = Array.from({ length: size }, () => random.between(0.1, 1));
  return Matrix.sub(draft, draft.transpose()).sub(Matrix.diag(damping));
}

/** The same, but the first state grows by itself at the rate 1/10, whatever the others do. */
export function withGrowingState(random: Random, size: number): Matrix {
  return dissipative(random, size).setRow(0, new Array(size).fill(0)).set(0, 0, 0.1);
}
