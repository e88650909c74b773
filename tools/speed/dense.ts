import { EigenvalueDecomposition, type Matrix } from "ml-matrix";
import { Random } from "../../lib/instances/random.ts";
import { Arena } from "../../lib/linalg/arena.ts";
import { SparseSymmetric } from "../../lib/linalg/sparse_symmetric.ts";
import { Spectral } from "../../lib/linalg/spectral.ts";
import { type Table, tableOf } from "../../lib/report/table.ts";
import { brief } from "../../lib/report/wording.ts";
import type { Lapack } from "./lapack.ts";
import { cycling, race } from "./race.ts";

const SIZES = [10, 20, 50, 100, 200, 400];
const MATRICES = 8;

interface Input {
  dense: Matrix;
  flat: Float64Array;
  triangle: SparseSymmetric;
}

function timesAt(size: number, lapack?: Lapack): number[] {
  const random = new Random(size), arena = new Arena(), spectral = new Spectral(arena, size);
  const inputs = Array.from({ length: MATRICES }, (): Input => {
    const dense = random.symmetric(size), flat = Float64Array.from(dense.to1DArray());
    return { dense, flat, triangle: SparseSymmetric.full(arena, size, (i, j) => dense.get(i, j)) };
  });
  const copy = SparseSymmetric.full(arena, size, () => 0), vector = arena.vector(size);
  const peers = lapack ? [lapack.allPairs(size), lapack.topPair(size)] : [];
  const contenders: ((input: Input) => number)[] = [
    ({ triangle }) => {
      copy.values.setScaled(1, triangle.values);
      spectral.positivePart(copy, true);
      return spectral.largest;
    },
    ({ triangle }) => spectral.topPair(triangle, 0, vector),
    ({ dense }) =>
      new EigenvalueDecomposition(dense, { assumeSymmetric: true }).realEigenvalues[size - 1],
    ...peers.map((peer) => ({ flat }: Input) => peer(flat)),
  ];
  const tops = contenders.map((contender) => contender(inputs[0]));
  if (!tops.every((top) => Math.abs(top - tops[0]) < 1e-10)) {
    throw new Error(`The top eigenvalues at size ${size} differ: ${tops.join(", ")}`);
  }
  return race(contenders.map((contender) => cycling(inputs, contender)));
}

/** The oracles' spectral work on dense blocks with about half of the spectrum positive. */
export function denseTable(lapack?: Lapack): Table {
  const rows = SIZES.map((size) => {
    const [smooth, nonsmooth, mlMatrix, dsyevd = NaN, dsyevr = NaN] = timesAt(size, lapack);
    return { size, smooth, nonsmooth, mlMatrix, dsyevd, dsyevr };
  });
  const ratio = (value: number): string => Number.isNaN(value) ? "–" : value.toFixed(2);
  return tableOf(rows, [
    ["size", (row) => String(row.size), "numeric"],
    ["smooth", (row) => brief(row.smooth), "numeric"],
    ["dsyevd", (row) => brief(row.dsyevd), "numeric"],
    ["ratio", (row) => ratio(row.smooth / row.dsyevd), "numeric"],
    ["non-smooth", (row) => brief(row.nonsmooth), "numeric"],
    ["dsyevr", (row) => brief(row.dsyevr), "numeric"],
    ["ratio", (row) => ratio(row.nonsmooth / row.dsyevr), "numeric"],
    ["ml-matrix", (row) => brief(row.mlMatrix), "numeric"],
    ["smooth over it", (row) => ratio(row.smooth / row.mlMatrix), "numeric"],
  ]);
}
