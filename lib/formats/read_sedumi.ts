// SeDuMi means: minimise Re c'x subject to Re(Ax) = Re b and x in K. In the rows that K.ycomplex
// lists, the imaginary parts are equal too.
import { BlockBuilder } from "../problem/block_builder.ts";
import { totalEntries } from "../problem/conic/conic_form.ts";
import { CONSTANT } from "../problem/problem.ts";
import { solvableOf } from "../solve/conic_answer.ts";
import { MOST_NAMED } from "./conic_limits.ts";
import { LIMITS } from "./limits.ts";
import { MatFile, type MatMatrix } from "./mat_file.ts";
import type { ProblemFile } from "./problem_file.ts";
import { fieldsOfK, SedumiCones } from "./sedumi_cones.ts";

type Visit = (index: number, real: number, imaginary: number) => void;

function requiredIn(file: MatFile, ...names: string[]): [name: string, MatMatrix] {
  const [name, other] = names.filter((own) => file.variables.has(own)),
    held = [...file.variables.keys()];
  if (other) file.fail(`it has both ${name} and ${other}; keep one`);
  if (name) return [name, file.variables.get(name)!.matrix()];
  const hint = held.includes("blk") ? "; that looks like SDPT3's form, which is not read" : "";
  return file.fail(
    `it has no ${names.join(" or ")}, which SeDuMi's form needs, but ${
      held.slice(0, 8).join(", ") || "nothing"
    }${hint}`,
  );
}

/** As in SeDuMi, a vector of zeros may have any length. */
function forVector(
  file: MatFile,
  [name, vector]: [string, MatMatrix],
  length: number,
  visit: Visit,
): void {
  const { rows, columns } = vector;
  vector.forEach((row, column, real, imaginary) => {
    if (Math.min(rows, columns) > 1 || rows * columns !== length) {
      file.fail(`${name} is ${rows}×${columns}, but must be a vector of ${length}`);
    }
    visit(row + column, real, imaginary);
  });
}

export function readSedumi(bytes: Uint8Array, name: string): ProblemFile {
  const file = new MatFile(bytes, name), warnings: string[] = [];
  const [matrixName, A] = requiredIn(file, "A", "At"),
    b = requiredIn(file, "b"),
    c = requiredIn(file, "c", "C");
  const K = fieldsOfK(file.variables.get("K"), file);
  if (!file.variables.has("K")) {
    K.l.push(c[1].rows * c[1].columns);
    warnings.push(`${name}: it has no K, so all of x is taken to be non-negative`);
  }
  const cones = new SedumiCones(K, file), { length } = cones;
  if (A.rows !== length && A.columns !== length) {
    file.fail(`${matrixName} is ${A.rows}×${A.columns}, but K describes ${length} variables`);
  }
  // Files mix up the two names, so the shape decides where it can.
  const isTransposed = A.rows === A.columns ? matrixName === "At" : A.rows === length,
    count = isTransposed ? A.columns : A.rows;
  if (A.rows === A.columns && length > 1) {
    warnings.push(
      `${name}: ${matrixName} is square, and is read by its name as ${
        isTransposed ? "Atᴴx" : "Ax"
      } = b`,
    );
  }
  if (count > LIMITS.rows) {
    file.fail(`its ${count} constraints are over the limit of ${LIMITS.rows}`);
  }
  const imaginaryRows = new Map([...new Set(K.ycomplex)].map((row, k) => [row - 1, count + k]));
  for (const row of K.ycomplex) {
    if (row > count) file.fail(`K.ycomplex has ${row}, but there are only ${count} constraints`);
  }

  /** Visits the terms of Re(conj(a)·x) for one entry of x. */
  const forTerms = (
    entry: number,
    real: number,
    imaginary: number,
    visit: (variable: number, value: number) => void,
  ): void => {
    const [first, second, sign] = cones.partsOf(entry);
    if (real !== 0) visit(first, real);
    if (sign * imaginary !== 0) visit(second, sign * imaginary);
  };
  const rows = new BlockBuilder("inequalities", count + imaginaryRows.size),
    coefficients = new Float64Array(totalEntries(cones.cones));
  const adding = (row: number) => (variable: number, value: number): void =>
    rows.add(variable + 1, row, row, value);
  A.forEach((i, j, real, given) => {
    const [row, entry, imaginary] = isTransposed ? [j, i, given] : [i, j, -given],
      second = imaginaryRows.get(row);
    forTerms(entry, real, imaginary, adding(row));
    if (second !== undefined) forTerms(entry, -imaginary, real, adding(second));
  });
  forVector(file, b, count, (row, real, imaginary) => {
    const second = imaginaryRows.get(row);
    rows.add(CONSTANT, row, row, -real);
    if (second !== undefined) rows.add(CONSTANT, second, second, -imaginary);
  });
  forVector(
    file,
    c,
    length,
    (entry, real, imaginary) =>
      forTerms(entry, real, imaginary, (variable, value) => coefficients[variable] += value),
  );

  const form = {
    variables: cones.cones,
    constraints: [{ kind: "zero", size: rows.size }],
    rows: rows.build(),
    objective: { sense: "minimize", coefficients, constant: 0 },
  } as const;
  const names = cones.isComplex && length <= MOST_NAMED
    ? ["Re", "Im"].flatMap((part) => Array.from({ length }, (_, i) => `${part} x${i + 1}`))
    : undefined;
  return { ...solvableOf(form, (x) => cones.inFileOrder(x)), ...names && { names }, warnings };
}
