// A linear system as a simplex solver's user would write it: bounds on the variables, and ranges.
import type { BlockValues } from "../problem/block_values.ts";
import type { Problem } from "../problem/problem.ts";
import { inBlocks, type Row, rowsOf } from "./linear_rows.ts";

/** A limit on a variable or on a row's value, and the row of ours that is `factor` times that. */
interface Side {
  readonly limit: number;
  readonly row: Row;
  readonly factor: number;
}

class Range {
  #below?: Side;
  #above?: Side;

  get lower(): number {
    return this.#below?.limit ?? -Infinity;
  }

  get upper(): number {
    return this.#above?.limit ?? Infinity;
  }

  /** Takes in a row, unless that would leave it empty: a solver gives no certificate for that. */
  narrow(row: Row, factor: number): boolean {
    const limit = row.bound / factor, side = { limit, row, factor };
    const caps = row.isEquality || factor > 0, floors = row.isEquality || factor < 0;
    if ((caps && limit < this.lower) || (floors && limit > this.upper)) return false;
    if (caps && limit < this.upper) this.#above = side;
    if (floors && limit > this.lower) this.#below = side;
    return true;
  }

  /** The row and multiplier of a pressure on it, which is positive against the upper limit. */
  resisting(pressure: number): [Row, number][] {
    const side = pressure > 0 ? this.#above : this.#below;
    return side && pressure !== 0 ? [[side.row, pressure / side.factor]] : [];
  }
}

function isMirror(a: Row, b: Row): boolean {
  return a.variables.length === b.variables.length &&
    a.variables.every((i, p) => i === b.variables[p] && a.coefficients[p] === -b.coefficients[p]);
}

export class NativeProgram {
  readonly rows: Row[] = [];
  readonly ranges: Range[] = [];
  readonly bounds: Range[];

  constructor(readonly problem: Problem) {
    const { rows, ranges } = this;
    this.bounds = Array.from({ length: problem.variables }, () => new Range());
    for (const row of rowsOf(problem)) {
      const { variables: [first, second], coefficients } = row;
      if (
        first !== undefined && second === undefined &&
        this.bounds[first].narrow(row, coefficients[0])
      ) continue;
      if (rows.length > 0 && isMirror(row, rows.at(-1)!) && ranges.at(-1)!.narrow(row, -1)) {
        continue;
      }
      rows.push(row);
      ranges.push(new Range());
      ranges.at(-1)!.narrow(row, 1);
    }
  }

  /** Our multipliers for pressures on the rows. The bounds take up what those leave of the costs. */
  multipliers(pressures: ArrayLike<number>, costs: Float64Array): BlockValues {
    const left = costs.slice();
    const ofRows = this.rows.flatMap(({ variables, coefficients }, i) => {
      const own = this.ranges[i].resisting(pressures[i]);
      if (own.length > 0) variables.forEach((j, p) => left[j] += pressures[i] * coefficients[p]);
      return own;
    });
    return inBlocks(this.problem, [
      ...ofRows,
      ...this.bounds.flatMap((range, j) => range.resisting(-left[j])),
    ]);
  }
}
