import { createHash } from "node:crypto";
import type { Objective, Problem } from "../problem/problem.ts";

export function sha256(contents: string | Uint8Array): string {
  return createHash("sha256").update(contents).digest("hex");
}

/** Thirty-two hex digits of the SHA-256 of some text or bytes. */
export function digest(contents: string | Uint8Array): string {
  return sha256(contents).slice(0, 32);
}

/** Sixteen hex digits of the SHA-256 of the constraints, and of an objective if one is given, bit for bit. */
export function hashProblem({ variables, blocks }: Problem, objective?: Objective): string {
  const hash = createHash("sha256").update(`${variables}`);
  for (const { kind, size, term, row, column, value } of blocks) {
    hash.update(`|${kind} ${size} ${value.length}|`);
    for (const array of [term, row, column, value]) {
      hash.update(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    }
  }
  if (objective) hash.update(`|${objective.sense} ${objective.constant} ${objective.coefficients}`);
  return hash.digest("hex").slice(0, 16);
}
