// The Conic Benchmark Format. Scalars come before matrices, among the variables and among the constraints.
import { triangleCount } from "../linalg/triangle_count.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { type Cone, entryCount, totalEntries } from "../problem/conic/conic_form.ts";
import { CONSTANT } from "../problem/problem.ts";
import { solvableOf } from "../solve/conic_answer.ts";
import { CbfSections, COORDINATES } from "./cbf_sections.ts";
import { MOST_NAMED, whyBeyondLimits } from "./conic_limits.ts";
import { Lines } from "./lines.ts";
import type { ProblemFile } from "./problem_file.ts";

/** The entries of the variables, or of the constraints. */
class Places {
  readonly #scalars: number;
  readonly #firsts: number[];

  constructor(scalars: readonly Cone[], readonly matrices: readonly Cone[], readonly what: string) {
    let end = this.#scalars = totalEntries(scalars);
    this.#firsts = matrices.map((cone) => (end += entryCount(cone)) - entryCount(cone));
  }

  scalar(index: number, fail: (cause: string) => never): number {
    return within(index, this.#scalars, this.what, fail);
  }

  inMatrix(k: number, i: number, j: number, fail: (cause: string) => never): number {
    const { size } = this.matrices[within(k, this.matrices.length, `matrix ${this.what}`, fail)];
    return this.#firsts[k] + triangleCount(within(Math.max(i, j), size, "row or column", fail)) +
      Math.min(i, j);
  }
}

function within(
  index: number,
  count: number,
  what: string,
  fail: (cause: string) => never,
): number {
  return index < count
    ? index
    : fail(`there is no ${what} ${index}: CBF counts from 0, and there are ${count}`);
}

function namesOf(scalars: number, matrices: readonly Cone[]): string[] {
  const names = Array.from({ length: scalars }, (_, i) => `x${i}`);
  matrices.forEach(({ size }, k) => {
    for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) names.push(`X${k}[${i}][${j}]`);
  });
  return names;
}

export function readCbf(text: string, file: string): ProblemFile {
  const lines = new Lines(text, file),
    { cones, coordinates, sense, constant, warnings } = new CbfSections(lines);
  const variables = [...cones.VAR, ...cones.PSDVAR], constraints = [...cones.CON, ...cones.PSDCON];
  const beyond = whyBeyondLimits(variables, constraints);
  if (beyond) lines.fail(beyond);
  const across = new Places(cones.VAR, cones.PSDVAR, "variable"),
    down = new Places(cones.CON, cones.PSDCON, "constraint");
  const [rows, costs] = [totalEntries(constraints), 1].map((size) => ({
    builder: new BlockBuilder("inequalities", size),
    lines: [] as number[],
  }));
  for (const [keyword, numbers] of coordinates) {
    const count = COORDINATES[keyword].length, target = keyword.startsWith("OBJ") ? costs : rows;
    for (let at = 0; at < numbers.length; at += count + 2) {
      const indices = numbers.slice(at, at + count),
        line = numbers[at + count + 1],
        fail = (cause: string): never => lines.fail(cause, line);
      const [first] = indices,
        [k, i, j] = indices.slice(-3),
        isInMatrixVariable = keyword.endsWith("FCOORD");
      const row = target === costs
        ? 0
        : keyword === "HCOORD" || keyword === "DCOORD"
        ? down.inMatrix(first, i, j, fail)
        : down.scalar(first, fail);
      const term = keyword === "BCOORD" || keyword === "DCOORD"
        ? CONSTANT
        : 1 + (isInMatrixVariable
          ? across.inMatrix(k, i, j, fail)
          : across.scalar(indices[target === costs ? 0 : 1], fail));
      // An entry off the diagonal meets the variable on both sides of it.
      const value = (isInMatrixVariable && i !== j ? 2 : 1) * numbers[at + count];
      if (!Number.isFinite(4 * value)) fail("the value is too near the largest double");
      target.builder.add(term, row, row, value);
      target.lines.push(line);
    }
  }
  const [matrix, objective] = [rows, costs].map((own) =>
    own.builder.build((earlier, later) =>
      lines.fail(
        `this entry or its mirror image already stands on line ${own.lines[earlier]}`,
        own.lines[later],
      )
    )
  );
  const coefficients = new Float64Array(totalEntries(variables));
  objective.term.forEach((term, p) => coefficients[term - 1] = objective.value[p]);
  return {
    ...solvableOf({
      variables,
      constraints,
      rows: matrix,
      objective: { sense: sense!, coefficients, constant },
    }),
    ...coefficients.length <= MOST_NAMED &&
      { names: namesOf(totalEntries(cones.VAR), cones.PSDVAR) },
    warnings,
  };
}
