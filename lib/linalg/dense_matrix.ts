import type { Address, Arena } from "./arena.ts";
import { Vector } from "./vector.ts";

/** A factor of a product: a matrix, or its transpose. The strides are in bytes. */
export interface Factor {
  readonly rows: number;
  readonly columns: number;
  readonly address: Address;
  readonly stride: number;
  readonly columnStride: number;
}

/** A matrix in an arena, row by row. It is a view: several may lie over the same room. */
export class DenseMatrix implements Factor {
  // Only declared, as a Vector's are.
  declare readonly arena: Arena;
  declare readonly rows: number;
  declare readonly columns: number;
  declare private readonly first: number;
  declare private readonly rowLength: number;

  private constructor(
    room: Vector,
    rows: number,
    columns: number,
    rowLength: number,
    offset = 0,
  ) {
    if (offset + rows * rowLength > room.length) {
      throw new RangeError("a matrix does not fit its room");
    }
    this.arena = room.arena;
    this.rows = rows;
    this.columns = columns;
    this.first = (room.address >>> 3) + offset;
    this.rowLength = rowLength;
  }

  /** The start of `room` as a matrix, with no padding between its rows. */
  static over(room: Vector, rows: number, columns: number = rows): DenseMatrix {
    return new DenseMatrix(room, rows, columns, columns);
  }

  /** The same for a square matrix further into `room`. */
  static squareAt(room: Vector, offset: number, size: number): DenseMatrix {
    return new DenseMatrix(room, size, size, size, offset);
  }

  static padded(room: Vector, rows: number, columns: number = rows): DenseMatrix {
    return new DenseMatrix(room, rows, columns, DenseMatrix.paddedLength(columns));
  }

  /** Whole cache lines, and an odd number of them against aliasing. */
  static paddedLength(columns: number): number {
    return 8 * (Math.ceil(columns / 8) | 1);
  }

  get address(): Address {
    return 8 * this.first;
  }

  get stride(): number {
    return 8 * this.rowLength;
  }

  get columnStride(): number {
    return 8;
  }

  get transposed(): Factor {
    const { rows, columns, address, stride } = this;
    return { rows: columns, columns: rows, address, stride: 8, columnStride: stride };
  }

  get(i: number, j: number): number {
    return this.arena.f64[this.first + i * this.rowLength + j];
  }

  set(i: number, j: number, value: number): void {
    this.arena.f64[this.first + i * this.rowLength + j] = value;
  }

  add(i: number, j: number, value: number): void {
    this.arena.f64[this.first + i * this.rowLength + j] += value;
  }

  row(i: number): Vector {
    return new Vector(this.arena, this.address + i * this.stride, this.columns);
  }

  /** Writes a vector down a column, from a row on. */
  writeColumn(column: number, values: Vector, firstRow: number): void {
    const { f64 } = this.arena, from = values.view, step = this.rowLength;
    for (let i = 0, at = this.first + firstRow * step + column; i < from.length; i++, at += step) {
      f64[at] = from[i];
    }
  }

  /** All of its entries, padding included. */
  get entries(): Vector {
    return new Vector(this.arena, this.address, this.rows * this.rowLength);
  }

  clear(): this {
    this.arena.clear(this.address, this.rows * this.rowLength);
    return this;
  }

  copy(from: DenseMatrix): void {
    const { kernels } = this.arena, { rows, columns, address, stride } = this;
    if (stride === from.stride) {
      return kernels.copyScaled(rows * this.rowLength, 1, from.address, address);
    }
    for (let i = 0; i < rows; i++) {
      kernels.copyScaled(columns, 1, from.address + i * from.stride, address + i * stride);
    }
  }

  /** this += a·b, for an `a` of few rows. Where most of its entries are 0, those are passed over. */
  addThinProduct(a: DenseMatrix, b: DenseMatrix): void {
    const { f64, kernels } = this.arena, { first, rowLength } = a;
    let count = 0;
    for (let p = first; p < first + a.rows * rowLength; p++) if (f64[p] !== 0) count++;
    if (count > a.columns) return void this.addProduct(a, b);
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < a.columns; j++) {
        const entry = f64[first + i * rowLength + j];
        if (entry === 0) continue;
        kernels.addScaled(
          b.columns,
          entry,
          b.address + j * b.stride,
          this.address + i * this.stride,
        );
      }
    }
  }

  /** this += a·b */
  addProduct(a: Factor, b: Factor): this {
    return this.multiply(a, b, false);
  }

  /** The lower triangle of this += a·b. Entries above it may change too. */
  addLowerProduct(a: Factor, b: Factor): this {
    return this.multiply(a, b, true);
  }

  /** Copies the lower triangle over the upper one. The rows must have no padding. */
  mirror(): this {
    this.arena.kernels.mirror(this.rows, this.address);
    return this;
  }

  /** The rows must have no padding, as for the next three. */
  transpose(): this {
    this.arena.kernels.mixWithTransposed(this.rows, this.address, 0, 1);
    return this;
  }

  /** this = (this + thisᵀ)/2 */
  symmetrize(): this {
    this.arena.kernels.mixWithTransposed(this.rows, this.address, 0.5, 0.5);
    return this;
  }

  /** this = (L·Lᵀ)⁻¹, for the L in the lower triangle of `factor`. `work` holds as many doubles. */
  setInverse(factor: DenseMatrix, work: Vector): void {
    this.arena.kernels.invertCholesky(this.rows, factor.address, this.address, work.address);
  }

  /** out = this·x, for a square matrix. */
  multiplyVector(x: Vector, out: Vector): void {
    this.arena.kernels.multiplyVector(this.rows, this.address, x.address, out.address);
  }

  /**
   * Overwrites the lower triangle with Cholesky's L. False if it is not positive definite. With
   * `floors` it is taken to be semidefinite, and each pivot is raised by its floor.
   */
  factorCholesky(floors?: Vector): boolean {
    const { rows, address, stride } = this;
    return this.arena.kernels.cholesky(rows, address, stride, floors?.address ?? 0) === 1;
  }

  /** x = (L·Lᵀ)⁻¹·x, for the L in the lower triangle. */
  solveCholesky(x: Vector): void {
    this.solveLower(x);
    this.solveLowerTransposed(x);
  }

  /** x = L⁻¹·x */
  solveLower(x: Vector): void {
    this.arena.kernels.solveLower(this.rows, this.address, this.stride, x.address);
  }

  /** x = L⁻ᵀ·x */
  solveLowerTransposed(x: Vector): void {
    this.arena.kernels.solveLowerTransposed(this.rows, this.address, this.stride, x.address);
  }

  /** this = this·L⁻ᵀ, for the L in the lower triangle of `factor`. */
  divideByTransposed(factor: DenseMatrix): void {
    const { rows, address, stride } = this;
    this.arena.kernels.solveRows(factor.rows, factor.address, factor.stride, rows, address, stride);
  }

  /** this = this·(L·Lᵀ)⁻¹ */
  divideByFactored(factor: DenseMatrix): void {
    const { rows, address, stride } = this, { kernels } = this.arena;
    this.divideByTransposed(factor);
    kernels.solveRowsTransposed(factor.rows, factor.address, factor.stride, rows, address, stride);
  }

  private multiply(a: Factor, b: Factor, lowerOnly: boolean): this {
    this.arena.kernels.multiply(
      a.rows,
      b.columns,
      a.columns,
      1,
      a.address,
      a.stride,
      a.columnStride,
      b.address,
      b.stride,
      b.columnStride,
      this.address,
      this.stride,
      lowerOnly,
    );
    return this;
  }
}
