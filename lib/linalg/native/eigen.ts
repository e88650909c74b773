// The steps of the dense eigenproblem by LAPACK, which takes every argument by address. A lower
// triangle row by row is its upper one column by column, so the reflectors are left just as the
// portable kernels leave them.
import { LOWER, MOST_IN_A_CALL, type Routines, ROW_MAJOR, TRANSPOSED } from "./openblas.ts";

/** Below this many rows the portable kernels are faster. */
export const FEWEST_ROWS = 250;

/** Beyond this many, `diagonalize` would be too long a call. */
export const MOST_AT_ONCE = 2000;

const PANEL = 32;

/** An eigensolver's memory. */
export interface Parts {
  readonly size: number;
  readonly square: Float64Array;
  readonly rowLength: number;
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  /** That of the reflector in each row. */
  readonly tau: Float64Array;
  /** Four squares. After `diagonalize`, the first holds the tridiagonal matrix's eigenvectors. */
  readonly work: Float64Array;
}

const letter = (text: string): Uint8Array => Uint8Array.of(text.charCodeAt(0));
const int = (value: number): Int32Array => Int32Array.of(value);

/** As `dsytrd`, but with a call for each panel, so that a time limit can end it. */
export function tridiagonalize(lapack: Routines, parts: Parts): void {
  const { size, square, rowLength, diagonal, offDiagonal, tau, work } = parts;
  for (let end = size; end > 0; end -= PANEL) {
    const width = Math.min(PANEL, end), rest = end - width;
    lapack.dlatrd_(
      letter("U"),
      int(end),
      int(width),
      square,
      int(rowLength),
      offDiagonal,
      tau.subarray(1),
      work,
      int(size),
      1,
    );
    if (rest === 0) break;
    lapack.cblas_dsyr2k(
      ROW_MAJOR,
      LOWER,
      TRANSPOSED,
      rest,
      width,
      -1,
      square.subarray(rest * rowLength),
      rowLength,
      work,
      size,
      1,
      square,
      rowLength,
    );
  }
  for (let i = 0; i < size; i++) {
    diagonal[i] = square[i * rowLength + i];
    square[i * rowLength + i] = 0;
  }
  offDiagonal[size - 1] = 0;
}

/** By divide and conquer. False if that fails. */
export function diagonalize(lapack: Routines, parts: Parts): boolean {
  const { size, diagonal, offDiagonal, work } = parts, spare = work.subarray(size * size);
  const indices = new Int32Array(5 * size + 3), fault = int(0);
  lapack.dstedc_(
    letter("I"),
    int(size),
    diagonal,
    offDiagonal,
    work,
    int(size),
    spare,
    int(spare.length),
    indices,
    int(indices.length),
    fault,
    1,
  );
  return fault[0] === 0;
}

/** Writes the chosen vectors, with these lengths, as the columns of `out`. */
export function eigenvectors(
  lapack: Routines,
  { size, square, rowLength, tau, work }: Parts,
  { chosen, lengths, out, outLength }: {
    chosen: Uint32Array;
    lengths: Float64Array;
    out: Float64Array;
    outLength: number;
  },
): void {
  const spare = work.subarray(size * size), most = Math.ceil(MOST_IN_A_CALL / 2 / size / size);
  chosen.forEach((index, k) => {
    for (let i = 0; i < size; i++) out[i * outLength + k] = lengths[k] * work[index * size + i];
  });
  for (let first = 0; first < chosen.length; first += most) {
    lapack.dormtr_(
      letter("R"),
      letter("U"),
      letter("T"),
      int(Math.min(most, chosen.length - first)),
      int(size),
      square,
      int(rowLength),
      tau.subarray(1),
      out.subarray(first),
      int(outLength),
      spare,
      int(spare.length),
      int(0),
      1,
      1,
      1,
    );
  }
}
