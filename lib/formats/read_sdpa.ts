// SDPA means: minimise c·x subject to Σ xᵢFᵢ − F₀ ⪰ 0. So Aᵢ = −Fᵢ and B = −F₀.
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Block } from "../problem/problem.ts";
import { Lines, quoted } from "./lines.ts";
import { finiteNumber, parseNumber } from "./numbers.ts";
import type { ProblemFile } from "./problem_file.ts";
import { fieldsOf, readSdpaHeader, type SdpaHeader } from "./sdpa_header.ts";

/** An entry as nearly every file writes it, which needs no closer look. */
const USUAL = String
  .raw`(\d{1,9}) +(\d{1,9}) +(\d{1,9}) +(\d{1,9}) +([+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d{1,2})?)`;
const USUAL_LINE = new RegExp(`^ *${USUAL} *$`),
  OTHER_LINE = new RegExp(`^(?! *(?:${USUAL} *)?$)`, "gm");

function buildersFor({ sizes }: SdpaHeader): BlockBuilder[] {
  return sizes.map((size) =>
    new BlockBuilder(size > 0 ? "matrix" : "inequalities", Math.abs(size))
  );
}

function index(lines: Lines, field: string, what: string, least: number, most: number): number {
  const value = finiteNumber(lines, field, what);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const hint = value === 0
    ? "; SDPA counts from 1"
    : value < 0 && least === 0
    ? "; indicator constraints are not supported"
    : "";
  return lines.fail(`${what} must be a whole number from ${least} to ${most}, not ${field}${hint}`);
}

function readSparse(lines: Lines, header: SdpaHeader): Block[] {
  const builders = buildersFor(header), linesOf = builders.map((): number[] => []);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const usual = USUAL_LINE.exec(line), at = usual ? Number(usual[2]) - 1 : -1;
    if (usual && at >= 0 && at < builders.length) {
      const term = Number(usual[1]), row = Number(usual[3]) - 1, column = Number(usual[4]) - 1;
      const { size, kind } = builders[at], value = Number(usual[5]);
      const fits = Math.min(row, column) >= 0 && Math.max(row, column) < size &&
        (row === column || kind === "matrix");
      if (fits && term <= header.variables && Number.isFinite(value)) {
        builders[at].add(term, row, column, -value);
        linesOf[at].push(lines.number);
        continue;
      }
    }
    const fields = fieldsOf(line);
    if (fields.length === 0) continue;
    if (fields.length < 5 || (fields.length > 5 && !Number.isNaN(parseNumber(fields[5])))) {
      const hint = fields.length > 5 && /\d,\d/.test(line) ? "; write decimals with a point" : "";
      lines.fail(
        `an entry is five numbers (matrix, block, row, column, value), not ${
          quoted(line.trim())
        }${hint}`,
      );
    }
    const term = index(lines, fields[0], "the matrix number", 0, header.variables);
    const block = index(lines, fields[1], "the block number", 1, builders.length) - 1;
    const builder = builders[block];
    const row = index(lines, fields[2], "the row", 1, builder.size) - 1;
    const column = index(lines, fields[3], "the column", 1, builder.size) - 1;
    const value = finiteNumber(lines, fields[4], "the value");
    if (row !== column && builder.kind !== "matrix") {
      if (value === 0) continue;
      lines.fail(`block ${block + 1} is diagonal, but this entry is off its diagonal`);
    }
    builder.add(term, row, column, -value);
    linesOf[block].push(lines.number);
  }
  return builders.map((builder, block) =>
    builder.build((earlier, later) =>
      lines.fail(
        `this entry or its mirror image already stands on line ${linesOf[block][earlier]}; ` +
          "solvers disagree on whether to add or replace, so keep one",
        linesOf[block][later],
      )
    )
  );
}

/** What tells the entries of a dense file from those of a sparse one. */
function survey(lines: Lines): { numbers: number; braces: boolean; fiveALine: boolean } {
  let numbers = 0, braces = false, fiveALine = true;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const fields = fieldsOf(line);
    numbers += fields.length;
    braces ||= /^\s*[{(]/.test(line);
    if (fields.length === 0) continue;
    fiveALine &&= fields.length >= 5 && Number.isNaN(parseNumber(fields[5] ?? "")) &&
      fields.slice(0, 4).every((field) => /^[+-]?\d+$/.test(field));
  }
  return { numbers, braces, fiveALine };
}

function isDense(lines: Lines, { variables, sizes }: SdpaHeader): boolean {
  const expected = (variables + 1) * sizes.reduce((sum, n) => sum + (n > 0 ? n * n : -n), 0);
  // Each number takes two characters at least, which spares most sparse files the survey.
  if (2 * expected > lines.text.length + 1 && !/^\s{0,80}[{(]/m.test(lines.text)) return false;
  if (!lines.hasAhead(OTHER_LINE)) return false;
  const { numbers, braces, fiveALine } = survey(lines);
  if (numbers === expected) return braces || !fiveALine;
  if (braces && !fiveALine) {
    lines.fail(
      `dense matrices of these sizes have ${expected} numbers, but the file has ${numbers}`,
    );
  }
  return false;
}

function readDense(lines: Lines, header: SdpaHeader): Block[] {
  const builders = buildersFor(header);
  let fields: string[] = [], at = 0;
  const next = (): number => {
    for (; at === fields.length; at = 0) fields = fieldsOf(lines.next()!);
    return finiteNumber(lines, fields[at++], "a matrix entry");
  };
  for (let term = 0; term <= header.variables; term++) {
    builders.forEach((builder, block) => {
      const { size, kind } = builder, seen: number[] = [];
      for (let row = 0; row < size; row++) {
        const [first, last] = kind === "matrix" ? [0, size - 1] : [row, row];
        for (let column = first; column <= last; column++) {
          const value = next();
          seen.push(value);
          if (column >= row && value !== 0) builder.add(term, row, column, -value);
          if (column >= row || value === seen[column * size + row]) continue;
          lines.fail(
            `block ${block + 1} of F${term} is not symmetric: entry (${row + 1}, ${column + 1}) ` +
              `is ${value}, and its mirror image ${seen[column * size + row]}`,
          );
        }
      }
    });
  }
  return builders.map((builder) => builder.build());
}

/** SCIP-SDP keeps these conditions in what other readers take for comments. */
function droppedSections(lines: Lines): string[] {
  const sections = [["INTEGER", "integrality"], ["RANK1", "the rank-one condition"]];
  return sections.flatMap(([keyword, what]) => {
    const at = lines.text.search(new RegExp(`^[ \\t]{0,80}\\*${keyword}[ \\t]*$`, "im"));
    if (at < 0) return [];
    const line = lines.text.slice(0, at).split("\n").length;
    return [lines.at(`${what} is dropped: this is the relaxation`, line)];
  });
}

/** Reads sparse or dense SDPA. `file` names the text in messages. */
export function readSdpa(text: string, file: string): ProblemFile {
  const lines = new Lines(text, file), header = readSdpaHeader(lines);
  const blocks = (isDense(lines.fork(), header) ? readDense : readSparse)(lines, header);
  const objective = { sense: "minimize", coefficients: header.objective, constant: 0 } as const;
  return {
    problem: { variables: header.variables, blocks, objective },
    warnings: droppedSections(lines),
  };
}
