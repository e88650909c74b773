// Iterative solvers leave dust where their evidence should have exact zeros, and the verifier holds
// every equation to its own size. So evidence is also tried with the dust swept off.
import type { Multipliers } from "../problem/multipliers.ts";
import type { Problem } from "../problem/problem.ts";
import { type CertificateCheck, checkCertificate } from "./certificate.ts";

const CUTS = [0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];

/** The floors that each drop more of the sizes than the one before. */
function floorsFor(sizes: number[]): number[] {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const floors = CUTS.map((cut) => cut * largest);
  return floors.filter((floor, i) =>
    i === 0 || sizes.some((size) => size > floors[i - 1] && size <= floor)
  );
}

/** Y, and then Y with more and more of its smallest rows set to zero. */
function* sharpened({ blocks }: Problem, Y: Multipliers): Generator<Multipliers> {
  const sizes = Y.map((rows, k) => {
    const { kind, size, term, row, column, value } = blocks[k], reach = new Float64Array(size);
    // A multiplier is large or small only beside the row that it multiplies.
    value.forEach((entry, p) => {
      if (
        row[p] === column[p] && (term[p] > 0 || p + 1 === value.length || row[p + 1] !== row[p])
      ) {
        reach[row[p]] = Math.max(reach[row[p]], Math.abs(entry));
      }
    });
    return rows.map((own, i) =>
      (reach[i] || 1) *
      (kind === "matrix" ? own.reduce((sum, v) => sum + v * v, 0) : Math.abs(own[0]))
    );
  });
  const zero = new Float64Array(1);
  for (const floor of floorsFor(sizes.flat())) {
    yield Y.map((rows, k) => rows.map((own, i) => sizes[k][i] > floor ? own : zero));
  }
}

export interface CheckedCertificate extends CertificateCheck {
  readonly certificate: Multipliers;
}

/** The sharpened Y that proves most, or else comes nearest to proving something. */
export function strongestCertificate(problem: Problem, Y: Multipliers): CheckedCertificate {
  let best = { certificate: Y, ...checkCertificate(problem, Y) };
  if (best.error === Infinity) return best;
  for (const certificate of sharpened(problem, Y)) {
    if (best.proves === "infeasible") break;
    const check = checkCertificate(problem, certificate);
    const nearer = Math.max(check.error, -check.margin) < Math.max(best.error, -best.margin);
    if (check.proves || (!best.proves && nearer)) best = { certificate, ...check };
  }
  return best;
}
