import type { Arena } from "../../linalg/arena.ts";
import type { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { SparseSymmetric } from "../../linalg/sparse_symmetric.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { PlacedPiece } from "../../oracles/operator.ts";
import type { Outer } from "./low_rank_form.ts";

interface Term extends Outer {
  /** A position that no other matrix reaches, and this one's entry there, from which its weight is read. */
  probe?: { position: number; value: number };
  /** Its entries on the sparse part's pattern. */
  readonly shared: Vector;
  readonly work: DenseMatrix;
}

/** Slacks that are dense only through a few matrices of low rank, as that of ones, taken as those plus a sparse rest. */
export class SplitSlack {
  private constructor(
    readonly positions: Int32Array,
    readonly rest: SparseSymmetric,
    readonly terms: readonly Term[],
  ) {}

  /** Undefined unless the rest has at most `mostEntries`. `outers` has the dense matrices, by variable. */
  static of(
    arena: Arena,
    { row, column, constant, starts, variable, value }: Layout,
    { size, first, count }: PlacedPiece,
    { outers, mostEntries }: { outers: ReadonlyMap<number, Outer>; mostEntries: number },
  ): SplitSlack | undefined {
    const isRest = (p: number): boolean => {
      for (let q = starts[p]; q < starts[p + 1]; q++) if (!outers.has(variable[q])) return true;
      return constant[p] !== 0 || row[p] === column[p];
    };
    const positions: number[] = [];
    for (let p = first; p < first + count; p++) {
      if (isRest(p) && positions.push(p) > mostEntries) return undefined;
    }
    const terms = new Map(
      Array.from(outers, ([i, outer]): [number, Term] => [i, {
        ...outer,
        shared: arena.vector(positions.length),
        work: arena.matrix(outer.right.rows, size),
      }]),
    );
    for (let p = first, next = 0; p < first + count; p++) {
      const at = positions[next] === p ? next++ : -1;
      for (let q = starts[p]; q < starts[p + 1]; q++) {
        const term = terms.get(variable[q]), isAlone = starts[p + 1] - starts[p] === 1;
        if (term && at >= 0) term.shared.set(at, value[q]);
        else if (term && isAlone && Math.abs(value[q]) > Math.abs(term.probe?.value ?? 0)) {
          term.probe = { position: p - first, value: value[q] };
        }
      }
    }
    if ([...terms.values()].some(({ probe }) => !probe)) return undefined;
    const rest = SparseSymmetric.of(
      size,
      positions.map((p) => row[p]),
      positions.map((p) => column[p]),
      arena.vector(positions.length),
    );
    return new SplitSlack(Int32Array.from(positions, (p) => p - first), rest, [...terms.values()]);
  }

  /** out += S·X, for an S in the span of the data and the identity, given by position. */
  addTimesDense(out: DenseMatrix, S: Vector, x: DenseMatrix): void {
    const { positions, rest } = this;
    for (let k = 0; k < positions.length; k++) rest.values.set(k, S.get(positions[k]));
    for (const { left, right, probe, shared, work } of this.terms) {
      const weight = S.get(probe!.position) / probe!.value;
      rest.values.addScaled(-weight, shared);
      work.clear().addProduct(right, x).entries.setScaled(weight, work.entries);
      out.addProduct(left.transposed, work);
    }
    rest.addTimesDense(out, 1, x);
  }

  /**
   * Writes by position something that the data cannot tell from sym(S⁻¹·M), in O(n²) for each rank.
   * `factor` is S's. It transposes M.
   */
  writeEquivalent(out: Vector, inverse: DenseMatrix, factor: DenseMatrix, m: DenseMatrix): void {
    const { positions, rest } = this;
    rest.gatherProducts(inverse, m.transpose());
    rest.gatherProducts(m, inverse, 1);
    out.clear();
    for (let k = 0; k < positions.length; k++) out.set(positions[k], rest.values.get(k) / 2);
    for (const { left, right, probe, shared, work } of this.terms) {
      let lacking = 0;
      work.clear().addProduct(left, m).divideByFactored(factor);
      for (let k = 0; k < left.rows; k++) lacking += work.row(k).dot(right.row(k));
      for (let k = 0; k < positions.length; k++) {
        lacking -= (rest.rowOf(k) === rest.columnOf(k) ? 0.5 : 1) * shared.get(k) *
          rest.values.get(k);
      }
      out.set(probe!.position, lacking / (2 * probe!.value));
    }
  }
}
