// The Schur complement as GᵀG, for the dense scaled operator G. Forming it squares the condition, and
// near the end of the path its factor is mostly rounding error. Dividing G by that factor and factoring
// again (shifted CholeskyQR, after Fukaya and others, 2020) is as good as QR, and runs in the fast kernels.
import type { DenseMatrix } from "../../../linalg/dense_matrix.ts";
import { NumericalError } from "../../../linalg/numerical_error.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { FACTORING_TWICE } from "../settings.ts";
import type { NewtonSystem } from "./newton_system.ts";

interface Data extends Pick<NewtonSystem, "cones" | "x"> {
  /** out = Aⱼ, by position. */
  writeTerm(j: number, out: Vector): void;
}

function rootLength({ cones }: Data): number {
  return cones.all.reduce((sum, cone) => sum + cone.rootLength, 0);
}

/** out = the Cholesky factor of GᵀG, with each pivot raised by a share of its diagonal entry. */
export function factorGram(G: DenseMatrix, share: number, out: DenseMatrix, work: Vector): void {
  out.clear().addLowerProduct(G.transposed, G);
  for (let j = 0; j < G.columns; j++) work.set(j, share * out.get(j, j) || 1);
  if (!out.factorCholesky(work)) throw new NumericalError("the Schur complement is singular");
}

/** It takes no border. */
export class DenseFactor {
  readonly #root: DenseMatrix;
  readonly #factors: readonly DenseMatrix[];
  readonly #work: Vector;

  constructor(readonly data: Data, times: 1 | 2) {
    const { arena, length } = data.x;
    this.#root = arena.paddedMatrix(rootLength(data) + length, length);
    this.#factors = Array.from({ length: times }, () => arena.paddedMatrix(length, length));
    this.#work = arena.vector(length);
  }

  /** About its floating-point operations. Infinite beyond what the settings allow. */
  static costOf(data: Data): number {
    const { length } = data.x, entries = (rootLength(data) + length) * length;
    const roots = data.cones.all.reduce(
      (sum, { rootLength: own, degree }) => sum + (own === degree * degree ? own * degree : own),
      0,
    );
    const operations = (entries + roots) * length,
      { mostEntries, mostOperations } = FACTORING_TWICE;
    return entries <= mostEntries && operations <= mostOperations ? operations : Infinity;
  }

  /** `damping(i)` is added to each diagonal entry. */
  factor(damping: (variable: number) => number, _caution?: number): void {
    const root = this.#root.clear(), { all, state } = this.data.cones, work = this.#work;
    for (let j = 0; j < root.columns; j++) {
      this.data.writeTerm(j, state.input);
      let at = 0;
      for (const cone of all) {
        root.writeColumn(j, cone.root(), (at += cone.rootLength) - cone.rootLength);
      }
      root.set(at + j, j, Math.sqrt(damping(j)));
    }
    this.#factors.forEach((factor, k) => {
      if (k > 0) root.divideByTransposed(this.#factors[k - 1]);
      factorGram(root, FACTORING_TWICE.shifts[k], factor, work);
    });
  }

  solve(side: Float64Array): void {
    const x = this.#work.write(side);
    for (const factor of this.#factors) factor.solveLower(x);
    for (const factor of this.#factors.toReversed()) factor.solveLowerTransposed(x);
    x.read(side);
  }
}
