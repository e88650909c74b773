// A conic form as an LMI, with no coefficient rounded.
import { triangleCount } from "../../linalg/triangle_count.ts";
import { BlockBuilder } from "../block_builder.ts";
import { type BlockValues, placeOf } from "../block_values.ts";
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
/** A larger matrix variable is not factored again. It comes from a factor, so only rounding can make it indefinite. */
const LARGEST_CHECKED = 1000;

/** Is told each place where an entry of a cone stands in a block that must be ⪰ 0, and its factor there. */
type Visit<Where = BlockBuilder> = (
  block: Where,
  row: number,
  column: number,
  factor: number,
) => void;
type Places = (entry: number, visit: Visit) => void;

const NOWHERE: Places = () => {};

export interface ConicLmiOptions {
  /** Keeps each second-order cone in one block, so that the variables are the form's alone. */
  readonly isUncut?: boolean;
  /** Leaves out the cones of matrix variables beyond this size. */
  readonly largestVariable?: number;
}

export class ConicLmi {
  /** Its variables are the form's, and then those of the pieces of long cones. */
  readonly problem: Problem;
  /** False if the cone of a matrix variable was left out for its size. */
  readonly isWhole: boolean = true;
  readonly #equalities = new BlockBuilder("equalities", 0);
  readonly #inequalities = new BlockBuilder("inequalities", 0);
  readonly #matrices: BlockBuilder[] = [];
  readonly #indices: Map<BlockBuilder, number>;
  readonly #cones: Places[];
  #variables: number;

  constructor(readonly form: ConicForm, readonly options: ConicLmiOptions = {}) {
    const { variables, constraints, rows, objective } = form,
      { largestVariable = Infinity } = options;
    this.#variables = totalEntries(variables);
    this.#cones = constraints.map((cone) => this.#placesOf(cone));
    for (let p = 0, k = 0, first = 0; p < rows.value.length; p++) {
      while (rows.row[p] >= first + entryCount(constraints[k])) {
        first += entryCount(constraints[k++]);
      }
      this.#cones[k](rows.row[p] - first, adding(rows.term[p], rows.value[p]));
    }
    let term = 1;
    for (const cone of variables) {
      const isTooLarge = entryCount(cone) > cone.size && cone.size > largestVariable;
      if (isTooLarge) this.isWhole = false;
      const places = isTooLarge || cone.kind === "free" ? undefined : this.#placesOf(cone);
      for (let e = 0; places && e < entryCount(cone); e++) places(e, adding(term + e, 1));
      this.#cones.push(places ?? NOWHERE);
      term += entryCount(cone);
    }
    const builders = [this.#equalities, this.#inequalities, ...this.#matrices].filter(({ size }) =>
      size > 0
    );
    this.#indices = new Map(builders.map((builder, k) => [builder, k]));
    const coefficients = new Float64Array(this.#variables);
    coefficients.set(objective.coefficients);
    this.problem = {
      variables: this.#variables,
      blocks: builders.map((own) => own.build()),
      objective: { ...objective, coefficients },
    };
  }

  /** Shows where an entry of a cone stands in the problem's blocks. Cones count from the constraints on to the variables. */
  eachPlace(cone: number, entry: number, visit: Visit<number>): void {
    this.#cones[cone](
      entry,
      (builder, row, column, factor) => visit(this.#indices.get(builder)!, row, column, factor),
    );
  }

  /** The multipliers of the form's constraints, from those of the problem's blocks. */
  multipliers(Y: Multipliers): Float64Array {
    const { blocks } = this.problem;
    return this.#gathered((k, i, j) =>
      blocks[k].kind === "matrix" ? innerOfRows(Y[k][i], Y[k][j]) : Y[k][i][0]
    );
  }

  /** The same, from a dual point in full. */
  multipliersOfValues(Y: BlockValues): Float64Array {
    return this.#gathered((k, i, j) => Y[k][placeOf(this.problem.blocks[k], i, j)]);
  }

  #gathered(entryOf: (block: number, row: number, column: number) => number): Float64Array {
    const { constraints } = this.form,
      weights = weightsOf(constraints),
      sums = new Float64Array(weights.length);
    let at = 0;
    const add: Visit<number> = (k, i, j, factor) =>
      void (sums[at] += factor * (i === j ? 1 : 2) * entryOf(k, i, j) / weights[at]);
    constraints.forEach((cone, k) => {
      for (let e = 0; e < entryCount(cone); e++, at++) this.eachPlace(k, e, add);
    });
    return sums;
  }

  #matrix(size: number): BlockBuilder {
    return this.#matrices[this.#matrices.push(new BlockBuilder("matrix", size)) - 1];
  }

  #placesOf({ kind, size }: Cone): Places {
    if (kind === "free") return NOWHERE;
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

/** What a point of the form is verified on, if it comes from the factors of a dual point. */
export function checkedLmi(form: ConicForm): ConicLmi {
  return new ConicLmi(form, { isUncut: true, largestVariable: LARGEST_CHECKED });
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
