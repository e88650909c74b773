// A conic form as an LMI, with no coefficient rounded.
import { triangleCount } from "../../linalg/triangle_count.ts";
import { BlockBuilder } from "../block_builder.ts";
import { innerOfRows, type Multipliers } from "../multipliers.ts";
import { CONSTANT, type Problem } from "../problem.ts";
import {
  type Cone,
  type ConicForm,
  entryCount,
  inTriangle,
  totalEntries,
  weightsOf,
} from "./conic_form.ts";

/** A second-order cone of over twice this many entries is cut into pieces of so many. */
export const CONE_PIECE = 8;

/** Is told each place where an entry of a cone stands in a block that must be ⪰ 0, and its factor there. */
type Visit = (block: BlockBuilder, row: number, column: number, factor: number) => void;
type Places = (entry: number, visit: Visit) => void;

export interface EmbeddingOptions {
  /** Keeps each second-order cone in one block, so that the variables are the form's alone. */
  readonly isUncut?: boolean;
  /** Leaves out the cones of matrix variables beyond this size. */
  readonly largestVariable?: number;
}

export class Embedding {
  /** Its variables are the form's, and then those of the pieces of long cones. */
  readonly problem: Problem;
  /** False if the cone of a matrix variable was left out for its size. */
  readonly isWhole: boolean = true;
  readonly #equalities = new BlockBuilder("equalities", 0);
  readonly #inequalities = new BlockBuilder("inequalities", 0);
  readonly #matrices: BlockBuilder[] = [];
  readonly #builders: BlockBuilder[];
  readonly #constraints: Places[];
  #variables: number;

  constructor(readonly form: ConicForm, readonly options: EmbeddingOptions = {}) {
    const { variables, constraints, rows, objective } = form,
      { largestVariable = Infinity } = options;
    this.#variables = totalEntries(variables);
    this.#constraints = constraints.map((cone) => this.#placesOf(cone));
    for (let p = 0, k = 0, first = 0; p < rows.value.length; p++) {
      while (rows.row[p] >= first + entryCount(constraints[k])) {
        first += entryCount(constraints[k++]);
      }
      this.#constraints[k](rows.row[p] - first, adding(rows.term[p], rows.value[p]));
    }
    let term = 1;
    for (const cone of variables) {
      const isTooLarge = entryCount(cone) > cone.size && cone.size > largestVariable;
      if (isTooLarge) this.isWhole = false;
      const places = isTooLarge || cone.kind === "free" ? undefined : this.#placesOf(cone);
      for (let e = 0; places && e < entryCount(cone); e++) places(e, adding(term + e, 1));
      term += entryCount(cone);
    }
    this.#builders = [this.#equalities, this.#inequalities, ...this.#matrices].filter(({ size }) =>
      size > 0
    );
    const coefficients = new Float64Array(this.#variables);
    coefficients.set(objective.coefficients);
    this.problem = {
      variables: this.#variables,
      blocks: this.#builders.map((own) => own.build()),
      objective: { ...objective, coefficients },
    };
  }

  /** The multipliers of the form's constraints, from those of the problem's blocks. */
  multipliers(Y: Multipliers): Float64Array {
    const { constraints } = this.form,
      weights = weightsOf(constraints),
      sums = new Float64Array(weights.length);
    const rowsOf = new Map(this.#builders.map((builder, k) => [builder, Y[k]]));
    let at = 0;
    const add: Visit = (block, i, j, factor) => {
      const own = rowsOf.get(block)!;
      sums[at] += factor *
        (block.kind !== "matrix" ? own[i][0] : (i === j ? 1 : 2) * innerOfRows(own[i], own[j])) /
        weights[at];
    };
    constraints.forEach((cone, k) => {
      for (let e = 0; e < entryCount(cone); e++, at++) this.#constraints[k](e, add);
    });
    return sums;
  }

  #matrix(size: number): BlockBuilder {
    return this.#matrices[this.#matrices.push(new BlockBuilder("matrix", size)) - 1];
  }

  #placesOf({ kind, size }: Cone): Places {
    if (kind === "free") return () => {};
    if (kind === "rotated" && size > 2) return this.#arrows(size - 2, 2);
    if (kind === "quadratic" && size > 1) return this.#arrows(size - 1, 1);
    if (kind === "symmetric") {
      const block = this.#matrix(size);
      return (e, visit) => visit(block, ...inTriangle(e), 1);
    }
    if (kind === "hermitian") return hermitianPlaces(this.#matrix(2 * size), size);
    const block = kind === "zero" ? this.#equalities : this.#inequalities,
      first = (block.size += size) - size;
    return (e, visit) => visit(block, first + e, first + e, kind === "nonpositive" ? -1 : 1);
  }

  /**
   * ‖z‖² ≤ a·b as [a zᵀ; z b·I] ⪰ 0. With one head, that is both a and b; with two, they are a/2 and b.
   * A long z is cut into pieces with ‖zₖ‖² ≤ sₖ·b and Σ sₖ ≤ a.
   */
  #arrows(length: number, heads: 1 | 2): Places {
    const piece = this.options.isUncut || length <= 2 * CONE_PIECE ? length : CONE_PIECE;
    const blocks = Array.from(
      { length: Math.ceil(length / piece) },
      (_, k) => this.#matrix(1 + Math.min(piece, length - k * piece)),
    );
    const [home, row] = blocks.length > 1
      ? [this.#inequalities, this.#inequalities.size++]
      : [blocks[0], 0];
    for (const block of blocks.length > 1 ? blocks : []) {
      const share = adding(++this.#variables, 1);
      share(block, 0, 0, 1);
      share(home, row, row, -1);
    }
    return (e, visit) => {
      if (e >= heads) {
        return visit(blocks[Math.floor((e - heads) / piece)], 1 + (e - heads) % piece, 0, 1);
      }
      if (e === 0) visit(home, row, row, heads);
      for (const block of e === heads - 1 ? blocks : []) {
        for (let i = 1; i < block.size; i++) visit(block, i, i, 1);
      }
    };
  }
}

/** A block is 𝒜x − B ⪯ 0, so a variable's term changes its sign, and the constant keeps it. */
function adding(term: number, value: number): Visit {
  return (block, row, column, factor) =>
    block.add(term, row, column, (term === CONSTANT ? factor : -factor) * value);
}

/** As [Re −Im; Im Re]. */
function hermitianPlaces(block: BlockBuilder, size: number): Places {
  return (e, visit) => {
    const isReal = e < triangleCount(size),
      [i, j] = inTriangle(isReal ? e : e - triangleCount(size));
    if (isReal) { for (const shift of [0, size]) visit(block, shift + i, shift + j, 1); }
    else {
      visit(block, size + i + 1, j, 1);
      visit(block, size + j, i + 1, -1);
    }
  };
}
