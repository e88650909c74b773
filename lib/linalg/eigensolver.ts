import { type Address, type Arena, rowStride } from "./arena.ts";
import { DenseMatrix } from "./dense_matrix.ts";
import {
  diagonalize,
  eigenvectors,
  FEWEST_ROWS,
  MOST_AT_ONCE,
  type Parts,
  tridiagonalize,
} from "./native/eigen.ts";
import { routinesFor } from "./native/kernel_choice.ts";
import type { Routines } from "./native/openblas.ts";
import { NumericalError } from "./numerical_error.ts";
import type { SparseSymmetric } from "./sparse_symmetric.ts";
import { Vector } from "./vector.ts";

/** QL takes about two sweeps an eigenvalue, over half of the rows on average. This allows four. */
function logCapacity(size: number): number {
  return 2 * size * size + 64 * size;
}

/**
 * The dense symmetric eigenproblem, for matrices of up to `capacity` rows. Call `reduce`, then ask
 * either for the top pair or for all eigenvalues and any of the vectors.
 */
export class Eigensolver {
  /** Room for a padded square matrix. It holds the reflectors from `reduce` to the last vector. */
  readonly room: Vector;
  #size = 0;
  #stride = 0;
  #scale = 1;
  #chosenCount = 0;
  /** What took the last step, if that was native. */
  #native?: Routines;
  readonly #arena: Arena;
  readonly #diagonal: Address;
  readonly #offDiagonal: Address;
  readonly #tau: Address;
  readonly #work: Address;
  readonly #log: Address;
  readonly #logTops: Address;
  readonly #chosen: Address;
  readonly #lengths: Address;

  constructor(arena: Arena, capacity: number) {
    this.#arena = arena;
    this.room = arena.roomFor(capacity + 1, capacity);
    this.#diagonal = arena.doubles(capacity);
    this.#offDiagonal = arena.doubles(capacity);
    this.#tau = arena.doubles(capacity);
    this.#work = arena.doubles(8 * (capacity + 1));
    this.#log = arena.doubles(2 * logCapacity(capacity));
    this.#logTops = arena.indices(capacity);
    this.#chosen = arena.indices(capacity);
    this.#lengths = arena.doubles(capacity);
  }

  /** Brings `matrix` to tridiagonal form, leaving its own entries as they are. */
  reduce(matrix: SparseSymmetric): void {
    const scale = matrix.values.binaryScale();
    matrix.scatter(1 / scale, this.room.address, rowStride(matrix.size));
    this.#reduceSquare(matrix.size, scale);
  }

  /** The same for the lower triangle of a dense matrix. */
  reduceDense({ rows: size, address, stride: from }: DenseMatrix): void {
    const arena = this.#arena, square = this.room.address, stride = rowStride(size);
    let scale = 0;
    for (let i = 0; i < size; i++) {
      scale = Math.max(scale, new Vector(arena, address + i * from, i + 1).binaryScale());
    }
    for (let i = 0; i < size; i++) {
      arena.kernels.copyScaled(i + 1, 1 / scale, address + i * from, square + i * stride);
    }
    arena.clear(square + size * stride, size + 1);
    this.#reduceSquare(size, scale);
  }

  #reduceSquare(size: number, scale: number): void {
    const d = this.#diagonal, e = this.#offDiagonal, stride = this.#stride = rowStride(size);
    this.#size = size;
    this.#scale = scale;
    this.#chosenCount = 0;
    this.#native = size >= FEWEST_ROWS ? routinesFor(4 * size * size * size / 3) : undefined;
    if (this.#native) return tridiagonalize(this.#native, this.#parts);
    this.#arena.kernels.tridiagonalize(
      size,
      this.room.address,
      stride,
      d,
      e,
      this.#tau,
      this.#work,
    );
  }

  get #parts(): Parts {
    const { f64 } = this.#arena, from = (at: Address): Float64Array => f64.subarray(at >>> 3);
    return {
      size: this.#size,
      square: from(this.room.address),
      rowLength: this.#stride / 8,
      diagonal: from(this.#diagonal),
      offDiagonal: from(this.#offDiagonal),
      tau: from(this.#tau),
      work: from(this.#log).subarray(0, 2 * logCapacity(this.#size)),
    };
  }

  /** Whether every eigenvalue is less than `bound`. Far cheaper than finding any of them. */
  isBelow(bound: number): boolean {
    const d = this.#diagonal, e = this.#offDiagonal;
    return this.#arena.kernels.spectrumIsBelow(this.#size, d, e, bound / this.#scale) === 1;
  }

  topEigenvalue(): number {
    const { kernels } = this.#arena;
    return this.#scale * kernels.topEigenvalue(this.#size, this.#diagonal, this.#offDiagonal);
  }

  /** Writes the unit eigenvector that belongs to `top`, the result of `topEigenvalue`. */
  topEigenvector(top: number, { address: vector }: Vector): void {
    const { kernels } = this.#arena, d = this.#diagonal, e = this.#offDiagonal;
    kernels.topEigenvector(this.#size, d, e, top / this.#scale, vector, this.#work);
    kernels.reflectVector(this.#size, vector, this.room.address, this.#stride, this.#tau);
  }

  /** Finds all eigenvalues. */
  diagonalize(): void {
    const size = this.#size, d = this.#diagonal, e = this.#offDiagonal;
    if (size > MOST_AT_ONCE) this.#native = undefined;
    const converged = this.#native
      ? diagonalize(this.#native, this.#parts)
      : this.#arena.kernels.diagonalize(size, d, e, this.#log, logCapacity(size), this.#logTops);
    if (!converged) {
      throw new NumericalError(`the eigenvalues of a block of ${size} rows did not converge`);
    }
  }

  /** An eigenvalue after `diagonalize`. They are in no order. */
  eigenvalue(index: number): number {
    return this.#scale * this.#arena.f64[(this.#diagonal >>> 3) + index];
  }

  /** Asks for an eigenvector of the given length. Indices must ascend from call to call. */
  choose(index: number, length: number): void {
    this.#arena.u32[(this.#chosen >>> 2) + this.#chosenCount] = index;
    this.#arena.f64[(this.#lengths >>> 3) + this.#chosenCount++] = length;
  }

  /** Writes the chosen vectors as the columns of a padded matrix in `room`. */
  writeChosen(room: Vector): DenseMatrix {
    const count = this.#chosenCount, out = DenseMatrix.padded(room, this.#size, count);
    this.#chosenCount = 0;
    if (this.#native) {
      const { u32, f64 } = this.#arena;
      eigenvectors(this.#native, this.#parts, {
        chosen: u32.subarray(this.#chosen >>> 2).subarray(0, count),
        lengths: f64.subarray(this.#lengths >>> 3),
        out: out.entries.view,
        outLength: out.stride / 8,
      });
      return out;
    }
    this.#arena.kernels.eigenvectors(
      this.#size,
      count,
      this.#chosen,
      this.#lengths,
      this.room.address,
      this.#stride,
      this.#tau,
      this.#log,
      this.#logTops,
      this.#work,
      out.address,
      out.stride,
    );
    return out;
  }
}
