// The system's LAPACK through Deno's FFI. Fortran takes every argument by address.

const LIBRARIES = ["libopenblas.so.0", "libopenblas.dylib", "liblapack.so.3", "libopenblas.dll"];

/** `count` addresses, then the hidden length of each of the `letters` among them. */
function routine(count: number, letters: number): Deno.ForeignFunction {
  return {
    parameters: [...Array(count).fill("buffer"), ...Array(letters).fill("usize")],
    result: "void",
  };
}

const SYMBOLS = {
  dsyevd_: routine(11, 2),
  dsyevr_: routine(21, 3),
  openblas_set_num_threads: { parameters: ["i32"], result: "void", optional: true },
  openblas_get_config: { parameters: [], result: "pointer", optional: true },
} as const;

type Call = (...args: unknown[]) => void;

/** Solves for one size of matrix, with its room allocated once. It returns the top eigenvalue. */
export type Driver = (matrix: Float64Array) => number;

export interface Lapack {
  readonly description: string;
  /** All eigenvalues and vectors, by dsyevd. */
  allPairs(size: number): Driver;
  /** The top eigenvalue and its vector, by dsyevr. */
  topPair(size: number): Driver;
}

const letter = (text: string): Uint8Array => new TextEncoder().encode(text);
const int = (value: number): Int32Array => Int32Array.of(value);

function driver(name: string, call: Call, size: number, top: boolean): Driver {
  const a = new Float64Array(size * size), values = new Float64Array(size), n = int(size);
  const work = new Float64Array(2 * size * size + 128 * size),
    indices = new Int32Array(10 * size + 3);
  const info = int(0), zero = new Float64Array(1);
  const room = [work, int(work.length), indices, int(indices.length), info];
  const [V, I, L] = ["V", "I", "L"].map(letter);
  const pair = [int(0), values, new Float64Array(size), n, new Int32Array(2 * size)];
  const args = top
    ? [V, I, L, n, a, n, zero, zero, n, n, zero, ...pair, ...room, 1n, 1n, 1n]
    : [V, L, n, a, n, values, ...room, 1n, 1n];
  return (matrix) => {
    a.set(matrix);
    call(...args);
    if (info[0] !== 0) throw new Error(`${name} failed with code ${info[0]}`);
    return values[top ? 0 : size - 1];
  };
}

/** The first LAPACK that loads, held to one thread. */
export function openLapack(): Lapack | undefined {
  for (const library of LIBRARIES) {
    try {
      const { symbols } = Deno.dlopen(library, SYMBOLS), config = symbols.openblas_get_config?.();
      symbols.openblas_set_num_threads?.(1);
      return {
        description: config ? Deno.UnsafePointerView.getCString(config) : library,
        allPairs: (size) => driver("dsyevd", symbols.dsyevd_ as Call, size, false),
        topPair: (size) => driver("dsyevr", symbols.dsyevr_ as Call, size, true),
      };
    } catch {
      continue;
    }
  }
}
