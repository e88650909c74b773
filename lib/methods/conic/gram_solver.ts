import { SparseLdl } from "../../linalg/sparse_ldl.ts";
import type { Vector } from "../../linalg/vector.ts";
import { isLong } from "../schur/kkt_form.ts";
import type { ConicProgram } from "./conic_program.ts";

/** Each diagonal entry grows by this share, so that dependent variables factor. */
const DAMPING = 1e-12;

/** 𝒜*𝒜, factored once. */
export class GramSolver {
  /** About how many floating-point operations it took to form and factor. */
  readonly operations: number;
  readonly #matrix: SparseLdl;
  readonly #sides: Float64Array;

  constructor({ arena, rows: { variables, starts, variable, value } }: ConicProgram) {
    const variablesOf = (row: number): Int32Array =>
      variable.subarray(starts[row], starts[row + 1]);
    const lengthOf = (row: number): number => starts[row + 1] - starts[row];
    const used: number[] = [];
    for (let row = 0; row + 1 < starts.length; row++) if (lengthOf(row) > 0) used.push(row);
    // A long row would fill the matrix. While they are few, each gets an unknown of its own.
    const long = used.filter((row) => isLong(lengthOf(row), variables));
    const apart = new Set(2 * long.length < variables ? long : []);
    const folded = used.filter((row) => !apart.has(row));
    const matrix = this.#matrix = new SparseLdl(arena, {
      size: variables + apart.size,
      positives: variables,
      cliques: folded.filter((row) => lengthOf(row) > 1).map(variablesOf),
      stars: [...apart].map(variablesOf),
      // Stored baselines hold the counts that this rounding gives.
      batchesWholeRows: true,
    });
    for (const row of folded) matrix.addOuter(variable, value, starts[row], starts[row + 1], 1);
    [...apart].forEach((row, k) => {
      matrix.addRow(variables + k, variablesOf(row), value, starts[row], lengthOf(row));
      matrix.add(variables + k, variables + k, -1);
    });
    for (let i = 0; i < variables; i++) {
      matrix.add(i, i, DAMPING * matrix.diagonal(i) || Math.sqrt(DAMPING));
    }
    matrix.factor();
    this.#sides = new Float64Array(variables + apart.size);
    this.operations = folded.reduce(
      (sum, row) => sum + lengthOf(row) * lengthOf(row),
      matrix.operations,
    );
  }

  /** vector = (𝒜*𝒜)⁻¹·vector */
  solve(vector: Vector): void {
    const own = this.#sides.fill(0).subarray(0, vector.length);
    vector.read(own);
    this.#matrix.solve(this.#sides);
    vector.write(own);
  }
}
