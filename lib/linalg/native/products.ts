// Matrix products and triangular solves by OpenBLAS, in place. The portable factorisations halve a
// matrix until nearly all of their work is one of these two.
import { routinesFor } from "./kernel_choice.ts";
import {
  AS_IT_IS,
  LOWER,
  MOST_IN_A_CALL,
  NOT_UNIT,
  RIGHT,
  type Routines,
  ROW_MAJOR,
  TRANSPOSED,
} from "./openblas.ts";

/** A triangle this narrow is formed as the whole square. */
const NARROW = 48;

/** A matrix by the index of its first entry, and the steps to the next row and the next column. */
class Operand {
  constructor(readonly first: number, readonly down: number, readonly across: number) {}

  static at(address: number, rowBytes: number, columnBytes = 8): Operand {
    return new Operand(address >>> 3, rowBytes >>> 3, columnBytes >>> 3);
  }

  from(row: number, column: number): Operand {
    return new Operand(this.first + row * this.down + column * this.across, this.down, this.across);
  }

  /** Both steps are 1 in a single row or column, so the length of a row must settle it. */
  form(columns: number): number {
    return this.across === 1 && this.down >= columns ? AS_IT_IS : TRANSPOSED;
  }

  get leading(): number {
    return Math.max(this.down, this.across);
  }

  isTransposeOf({ first, down, across }: Operand): boolean {
    return this.first === first && this.down === across && this.across === down;
  }
}

/** C += factor·A·B, for A of m×k and B of k×n. */
class Product {
  constructor(readonly blas: Routines, readonly f64: Float64Array, readonly factor: number) {}

  add(m: number, n: number, k: number, a: Operand, b: Operand, c: Operand): void {
    const { f64 } = this, longest = Math.max(m, n, k), half = longest >> 1;
    if (2 * m * n * k <= MOST_IN_A_CALL) {
      this.blas.cblas_dgemm(
        ROW_MAJOR,
        a.form(k),
        b.form(n),
        m,
        n,
        k,
        this.factor,
        f64.subarray(a.first),
        a.leading,
        f64.subarray(b.first),
        b.leading,
        1,
        f64.subarray(c.first),
        c.down,
      );
    } else if (longest === k) {
      this.add(m, n, half, a, b, c);
      this.add(m, n, k - half, a.from(0, half), b.from(half, 0), c);
    } else if (longest === m) {
      this.add(half, n, k, a, b, c);
      this.add(m - half, n, k, a.from(half, 0), b, c.from(half, 0));
    } else {
      this.add(m, half, k, a, b, c);
      this.add(m, n - half, k, a, b.from(0, half), c.from(0, half));
    }
  }

  /** The same for the entries on and below the diagonal, with m ≥ n. */
  addLower(m: number, n: number, k: number, a: Operand, b: Operand, c: Operand): void {
    if (n <= NARROW) return this.add(m, n, k, a, b, c);
    const { f64 } = this, isSquare = a.isTransposeOf(b) && n * n * k <= MOST_IN_A_CALL;
    const top = isSquare ? n : n >> 1;
    if (isSquare) {
      this.blas.cblas_dsyrk(
        ROW_MAJOR,
        LOWER,
        a.form(k),
        n,
        k,
        this.factor,
        f64.subarray(a.first),
        a.leading,
        1,
        f64.subarray(c.first),
        c.down,
      );
    } else {
      this.addLower(top, top, k, a, b, c);
      this.addLower(m - top, n - top, k, a.from(top, 0), b.from(0, top), c.from(top, top));
    }
    if (m > top) this.add(m - top, top, k, a.from(top, 0), b, c.from(top, 0));
  }
}

/** What the portable kernels in this memory import. assembly/native.ts declares it. */
export function nativeProducts(
  memory: { readonly f64: Float64Array },
): Record<string, (...parameters: number[]) => boolean> {
  return {
    nativeMultiply(m, n, k, factor, a, aRow, aColumn, b, bRow, bColumn, c, stride, lowerOnly) {
      const blas = routinesFor((lowerOnly ? 2 * m - n : 2 * m) * n * k);
      if (!blas) return false;
      new Product(blas, memory.f64, factor)[lowerOnly ? "addLower" : "add"](
        m,
        n,
        k,
        Operand.at(a, aRow, aColumn),
        Operand.at(b, bRow, bColumn),
        Operand.at(c, stride),
      );
      return true;
    },
    nativeSolveRows(n, l, stride, rows, b, bStride, isTransposed) {
      // If it is left undone, its halves count their own products.
      const blas = routinesFor(0), { f64 } = memory, most = Math.ceil(MOST_IN_A_CALL / n / n);
      for (let row = 0; blas && row < rows; row += most) {
        blas.cblas_dtrsm(
          ROW_MAJOR,
          RIGHT,
          LOWER,
          isTransposed ? AS_IT_IS : TRANSPOSED,
          NOT_UNIT,
          Math.min(most, rows - row),
          n,
          1,
          f64.subarray(l >>> 3),
          stride >>> 3,
          f64.subarray(Operand.at(b, bStride).from(row, 0).first),
          bStride >>> 3,
        );
      }
      return blas !== undefined;
    },
  };
}
