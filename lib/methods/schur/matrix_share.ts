import type { Arena } from "../../linalg/arena.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { Element } from "../../linalg/element.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { LANES, SymmetricList } from "../../linalg/symmetric_list.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { PlacedPiece } from "../../oracles/operator.ts";
import type { SchurShare } from "./kkt_matrix.ts";
import { lowRankForm, MOST_RANK, type Outer, touchedRows } from "./low_rank_form.ts";
import { sparsestFirst } from "./sparsest_first.ts";

/** A matrix piece with the two sides of its scaling, and room for three squares. */
export interface Scaled {
  readonly piece: PlacedPiece;
  readonly size: number;
  readonly Y: DenseMatrix;
  readonly inverse: DenseMatrix;
  readonly room: Readonly<Record<"first" | "second" | "third", Vector>>;
}

/** Costs, in floating-point operations of a dense product: of pairing an entry with factors, for each of their rows, and with an image. */
const PAIRING = { entry: 25, row: 6, image: 4 };

/**
 * Whether Y·Aⱼ·S⁻¹ is better formed than kept as two factors, to be paired with so many entries, and what that
 * costs (after Fujisawa, Kojima and Nakata). Aⱼ has `count` entries, and the factors have `rank` rows.
 */
export function pairingPlan(
  piece: Pick<PlacedPiece, "size" | "count">,
  { count, rank = Math.min(piece.size, 2 * count) }: { count: number; rank?: number },
  paired: number,
): { isFormed: boolean; operations: number } {
  const { size } = piece, factors = 500 + 8 * count * size;
  const kept = 10 * rank * size + (PAIRING.entry + PAIRING.row * rank) * paired;
  const formed = 2000 + size * size * (6 + 2 * rank) + 20 * piece.count + PAIRING.image * paired;
  return { isFormed: formed < kept, operations: factors + Math.min(formed, kept) };
}

/**
 * A matrix cone's share ⟨Aᵢ, Y·Aⱼ·S⁻¹⟩ of the Schur complement. Each Aⱼ is paired with the sparser ones.
 */
export class MatrixShare implements SchurShare {
  readonly variables: Int32Array;
  readonly cliques: Int32Array[];
  operations = 0;
  /** The matrices that are dense and of low rank, by variable, if they are few. */
  readonly outers: ReadonlyMap<number, Outer>;
  readonly #terms: SymmetricList;
  readonly #forms: (Outer | undefined)[];
  /** The matrices whose products stay in factors, and those whose products are formed. */
  readonly #kept: number[] = [];
  readonly #formed: number[] = [];
  readonly #work: Vector;
  readonly #rows: Vector;
  #element?: Element;

  constructor(arena: Arena, layout: Layout, readonly cone: Scaled) {
    const { piece, size } = cone;
    const { variables, listed } = sparsestFirst(layout, piece), { starts } = listed;
    this.variables = variables;
    this.cliques = [variables];
    this.#terms = new SymmetricList(piece.image, listed);
    this.#rows = arena.vector(LANES * variables.length);
    const place = new Int32Array(size);
    let work = 0;
    this.#forms = Array.from(variables, (_, j) => {
      const touched = touchedRows(listed, j, place);
      const form = lowRankForm(arena, listed, j, { touched, place });
      const count = starts[j + 1] - starts[j], rank = form?.left.rows ?? touched.length;
      const { isFormed, operations } = pairingPlan(piece, { count, rank }, starts[j + 1]);
      this.operations += operations;
      (isFormed ? this.#formed : this.#kept).push(j);
      work = Math.max(work, isFormed ? LANES * piece.count : 2 * rank * size);
      return form;
    });
    this.#work = arena.vector(work);
    const dense = this.#forms.flatMap((form, j): [number, Outer][] =>
      form && starts[j + 1] - starts[j] > 8 * form.left.rows * size ? [[variables[j], form]] : []
    );
    this.outers = new Map(dense.length <= MOST_RANK ? dense : []);
  }

  addTo(matrix: SparseLdl): void {
    const element = this.#element ??= matrix.elementOn(this.variables);
    const { size, room: { first, second, third } } = this.cone;
    const terms = this.#terms, work = this.#work, rows = this.#rows;
    for (const j of this.#kept) {
      terms.pairFactors(j, this.#writeFactors(j), first, second, work, rows);
      element.addRow(j, rows);
    }
    const product = DenseMatrix.over(third, size);
    for (let next = 0; next < this.#formed.length; next += LANES) {
      const batch = this.#formed.slice(next, next + LANES);
      batch.forEach((j, lane) => {
        const rank = this.#writeFactors(j), left = DenseMatrix.over(first, rank, size);
        product.clear().addProduct(left.transposed, DenseMatrix.over(second, rank, size));
        terms.writeImage(product, work, lane);
      });
      terms.pairImages(batch.at(-1)!, work, rows);
      batch.forEach((j, lane) => element.addRow(j, rows, lane, LANES));
    }
  }

  /** Writes the U and V with Y·Aⱼ·S⁻¹ = Uᵀ·V to the first two rooms, and returns their number of rows. */
  #writeFactors(j: number): number {
    const { Y, inverse, size, room: { first, second, third } } = this.cone;
    const terms = this.#terms, form = this.#forms[j];
    if (form) {
      const { rows } = form.left;
      DenseMatrix.over(first, rows, size).clear().addThinProduct(form.left, Y);
      DenseMatrix.over(second, rows, size).clear().addThinProduct(form.right, inverse);
      return rows;
    }
    const count = terms.starts[j + 1] - terms.starts[j];
    if (count < Math.max(size * size / 4, 2 * size)) {
      return terms.pickFactors(j, Y, inverse, first, second);
    }
    const term = DenseMatrix.over(third, size);
    terms.at(j).copyTo(term);
    DenseMatrix.over(first, size).copy(Y);
    DenseMatrix.over(second, size).clear().addProduct(term.mirror(), inverse);
    return size;
  }
}
