import type { Address, Arena } from "./arena.ts";
import type { DenseMatrix } from "./dense_matrix.ts";
import { triangleCount } from "./triangle_count.ts";
import type { Vector } from "./vector.ts";

/** A symmetric matrix in an arena: entries of its lower triangle, sorted by row and column. */
export class SparseSymmetric {
  readonly count: number;

  private constructor(
    readonly size: number,
    readonly rowsAddress: Address,
    readonly columnsAddress: Address,
    readonly values: Vector,
  ) {
    this.count = values.length;
  }

  /** The pattern must hold the whole diagonal, if the matrix is to go to an eigensolver. */
  static of(
    size: number,
    rows: ArrayLike<number>,
    columns: ArrayLike<number>,
    values: Vector,
  ): SparseSymmetric {
    const { arena } = values;
    return new SparseSymmetric(size, arena.indicesFrom(rows), arena.indicesFrom(columns), values);
  }

  /** A matrix that stores every entry of its lower triangle. */
  static full(
    arena: Arena,
    size: number,
    entry: (row: number, column: number) => number,
  ): SparseSymmetric {
    const count = triangleCount(size), values = arena.vector(count);
    const rows = new Int32Array(count), columns = new Int32Array(count);
    for (let row = 0, p = 0; row < size; row++) {
      for (let column = 0; column <= row; column++, p++) {
        values.set(p, entry(rows[p] = row, columns[p] = column));
      }
    }
    return SparseSymmetric.of(size, rows, columns, values);
  }

  /** A view of some of its entries, as a matrix of `size` rows. */
  part(size: number, first: number, count: number): SparseSymmetric {
    const rows = this.rowsAddress + 4 * first, columns = this.columnsAddress + 4 * first;
    return new SparseSymmetric(size, rows, columns, this.values.part(first, count));
  }

  /** The same pattern with other values. */
  over(values: Vector): SparseSymmetric {
    return new SparseSymmetric(this.size, this.rowsAddress, this.columnsAddress, values);
  }

  rowOf(entry: number): number {
    return this.values.arena.u32[(this.rowsAddress >>> 2) + entry];
  }

  columnOf(entry: number): number {
    return this.values.arena.u32[(this.columnsAddress >>> 2) + entry];
  }

  /** The lower triangle of out = factor·this. If the size is odd, one more row is cleared. */
  scatter(factor: number, out: Address, stride: number): void {
    const { size, count, rowsAddress: rows, columnsAddress: columns, values } = this;
    values.arena.kernels.scatter(size, count, rows, columns, values.address, factor, out, stride);
  }

  /** The lower triangle of out = this. The room of `out` must have a row to spare. */
  copyTo(out: DenseMatrix): void {
    this.scatter(1, out.clear().address, out.stride);
  }

  /** Writes it as a full square with no padding. */
  copyToSquare(out: Vector): void {
    out.clear();
    for (let p = 0; p < this.count; p++) {
      out.set(this.rowOf(p) * this.size + this.columnOf(p), this.values.get(p));
      out.set(this.columnOf(p) * this.size + this.rowOf(p), this.values.get(p));
    }
  }

  /** The lower triangle of out = Uᵀ·this·U, with no padding. `work` holds 2n² + n doubles. */
  congruence(u: DenseMatrix, out: DenseMatrix, work: Vector): void {
    const { size, count, rowsAddress: rows, columnsAddress: columns, values } = this;
    const { kernels } = values.arena, at = values.address;
    kernels.congruence(size, count, rows, columns, at, u.address, out.address, work.address);
  }

  /** Its entries become those of v·vᵀ. */
  setOuterProduct(v: Vector): void {
    const { count, rowsAddress: rows, columnsAddress: columns, values } = this;
    values.arena.kernels.gatherOuterProduct(count, rows, columns, values.address, v.address);
  }

  /** Its entries become those of the lower triangle of a dense matrix. */
  gather(from: DenseMatrix): void {
    const { count, rowsAddress: rows, columnsAddress: columns, values } = this;
    values.clear();
    values.arena.kernels.gather(count, rows, columns, values.address, 0, from.address, from.stride);
  }

  /** Its entries become those of V·Wᵀ, plus `kept` times themselves. V and W have one shape. */
  gatherProducts(v: DenseMatrix, w: DenseMatrix, kept = 0): void {
    const { count, rowsAddress: rows, columnsAddress: columns, values } = this;
    const { kernels } = values.arena, at = values.address;
    kernels.gatherProducts(
      count,
      rows,
      columns,
      at,
      kept,
      v.columns,
      v.address,
      w.address,
      v.stride,
    );
  }

  /** Writes the entries on its pattern of R·Dᵀ + D·Rᵀ and of D·Dᵀ. R and D have one shape and no padding. */
  gatherExpansion(r: DenseMatrix, d: DenseMatrix, linear: Vector, quadratic: Vector): void {
    const { count, rowsAddress: rows, columnsAddress: columns, values: { arena } } = this;
    arena.kernels.gatherExpansion(
      count,
      rows,
      columns,
      r.columns,
      r.address,
      d.address,
      linear.address,
      quadratic.address,
    );
  }

  /** out += factor·this·X, for X and `out` of one shape. */
  addTimesDense(out: DenseMatrix, factor: number, x: DenseMatrix): void {
    const { count, rowsAddress: rows, columnsAddress: columns, values } = this;
    values.arena.kernels.addSparseTimesDense(
      count,
      rows,
      columns,
      values.address,
      factor,
      x.columns,
      x.address,
      out.address,
      x.stride,
    );
  }

  /** y += factor·this·x */
  addProductTo(y: Vector, factor: number, x: Vector): void {
    const { size, columnsAddress: columns, values } = this, { kernels } = values.arena;
    kernels.addSymmetricProduct(size, columns, values.address, factor, x.address, y.address);
  }
}
