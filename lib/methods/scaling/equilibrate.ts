import { isFactored, type Layout } from "../../oracles/layout.ts";
import { innerOfRows, type Multipliers, single } from "../../problem/multipliers.ts";
import { naturalScales, variableSizes } from "../../problem/natural_scales.ts";
import { CONSTANT, type Problem } from "../../problem/problem.ts";

const SWEEPS = 4;

/** For each piece, the rows of its multiplier: of a factor, where it is a matrix. */
export type PieceRows = Float64Array[][];

/** A layout whose rows and columns have entries of about 1, and the way back from it. */
export interface Equilibrated {
  readonly layout: Layout;
  /** An original variable is this many times the scaled one. */
  readonly variableScale: Float64Array;
  /** B was multiplied by this, apart from the rows' scales. */
  readonly constantScale: number;
  /** For each row of each piece in turn: entry (i, j) was multiplied by the scales of i and of j. */
  readonly rowScale: Float64Array;
}

/** Ruiz's iteration on the largest entries, with B as one more column, which has no say in the rows. */
export function equilibrate(layout: Layout): Equilibrated {
  const { variables, pieces, starts, variable } = layout, positions = layout.row.length;
  const value = layout.value.slice(), constant = layout.constant.slice();
  const row = layout.row.slice(), column = layout.column.slice();
  let rows = 0;
  for (const { first, count, members } of pieces) {
    for (let p = first; p < first + count; p++) {
      row[p] += rows;
      column[p] += rows;
    }
    rows += members.length;
  }
  const rowScale = new Float64Array(rows).fill(1),
    columnScale = new Float64Array(variables + 1).fill(1);
  const byRow = new Float64Array(rows), byColumn = new Float64Array(variables + 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    byRow.fill(0);
    byColumn.fill(0);
    for (let p = 0; p < positions; p++) {
      let largest = 0;
      byColumn[variables] = Math.max(byColumn[variables], Math.abs(constant[p]));
      for (let q = starts[p]; q < starts[p + 1]; q++) {
        const size = Math.abs(value[q]);
        if (size > largest) largest = size;
        if (size > byColumn[variable[q]]) byColumn[variable[q]] = size;
      }
      if (largest > byRow[row[p]]) byRow[row[p]] = largest;
      if (largest > byRow[column[p]]) byRow[column[p]] = largest;
    }
    for (let i = 0; i < rows; i++) {
      rowScale[i] *= byRow[i] = 1 / Math.sqrt(Math.sqrt(byRow[i] || 1));
    }
    for (let i = 0; i <= variables; i++) {
      columnScale[i] *= byColumn[i] = 1 / Math.sqrt(byColumn[i] || 1);
    }
    for (let p = 0; p < positions; p++) {
      const scale = byRow[row[p]] * byRow[column[p]];
      constant[p] *= scale * byColumn[variables];
      for (let q = starts[p]; q < starts[p + 1]; q++) value[q] *= scale * byColumn[variable[q]];
    }
  }
  const constantScale = columnScale[variables];
  return {
    layout: { ...layout, value, constant, low: undefined },
    variableScale: columnScale.subarray(0, variables).map((scale) => scale / constantScale),
    constantScale,
    rowScale: sharedByTails(layout, rowScale),
  };
}

/** A second-order piece is scaled by its first two rows, and its further rows follow the second. */
function sharedByTails({ pieces }: Layout, rowScale: Float64Array): Float64Array {
  let first = 0;
  for (const { members, roots = [] } of pieces) {
    for (let i = 2; i < roots.length; i++) rowScale[first + i] = rowScale[first + 1] / roots[i];
    first += members.length;
  }
  return rowScale;
}

/** The same in the problem's natural units, which rounds nothing and ignores the user's own units. */
export function inNaturalUnits(problem: Problem, layout: Layout): Equilibrated {
  const { rows, terms } = naturalScales(problem), { starts, variable } = layout;
  const scales = layout.pieces.map(({ block, members }) =>
    Array.from(members, (member) => rows[block][member])
  );
  const scaled = (data: Pick<Layout, "value" | "constant">) => {
    const value = data.value.slice(), constant = data.constant.slice();
    layout.pieces.forEach(({ first, count }, k) => {
      for (let p = first; p < first + count; p++) {
        const scale = scales[k][layout.row[p]] * scales[k][layout.column[p]];
        constant[p] *= scale * terms[CONSTANT];
        for (let q = starts[p]; q < starts[p + 1]; q++) value[q] *= scale * terms[variable[q] + 1];
      }
    });
    return { value, constant };
  };
  return {
    layout: { ...layout, ...scaled(layout), low: layout.low && scaled(layout.low) },
    variableScale: variableSizes(problem),
    constantScale: terms[CONSTANT],
    rowScale: sharedByTails(layout, Float64Array.from(scales.flat())),
  };
}

/** The original point behind a homogeneous one. */
export function writeOriginalPoint(
  { variableScale }: Equilibrated,
  x: Float64Array,
  tau: number,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = variableScale[i] * x[i] / tau;
  return out;
}

/** `factor` times the original Y, from the rows of each piece's share of the scaled one. */
export function originalMultipliers(
  { blocks }: Problem,
  { layout, rowScale }: Equilibrated,
  scaled: PieceRows,
  factor: number,
): Multipliers {
  const Y = blocks.map(({ size }) => new Array<Float64Array>(size));
  let row = 0;
  layout.pieces.forEach(({ kind, block, members }, k) =>
    members.forEach((member, i) => {
      const own = scaled[k][i], scale = rowScale[row++];
      if (isFactored({ kind })) {
        Y[block][member] = own.map((entry) => entry * scale * Math.sqrt(factor));
        return;
      }
      // A lone row of a matrix block was solved as an inequality, but is stored as a factor.
      const y = own[0] * scale * scale * factor;
      Y[block][member] = single(blocks[block].kind === "matrix" ? Math.sqrt(y) : y);
    })
  );
  return Y;
}

/** The way back from `originalMultipliers`. */
export function scaledMultipliers(
  { blocks }: Problem,
  { layout, rowScale }: Equilibrated,
  Y: Multipliers,
  factor: number,
): PieceRows {
  let row = 0;
  return layout.pieces.map(({ kind, block, members }) =>
    Array.from(members, (member) => {
      const own = Y[block][member], scale = rowScale[row++];
      if (isFactored({ kind })) return own.map((entry) => entry / scale / Math.sqrt(factor));
      const y = blocks[block].kind === "matrix" ? innerOfRows(own, own) : own[0];
      return single(y / scale / scale / factor);
    })
  );
}
