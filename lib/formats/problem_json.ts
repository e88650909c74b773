// Our own format, which also holds what is known about an instance. See docs/formats.md.
import { z } from "zod";
import type { Instance, Numbers } from "../instances/family.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Block } from "../problem/problem.ts";
import { JsonDocument } from "./json_document.ts";
import { jsonText } from "./json_text.ts";
import { LIMITS } from "./limits.ts";
import type { ProblemFile } from "./problem_file.ts";
import type { Written } from "./written.ts";

const FORMAT = "lmibench-problem", VERSION = 3;

const vector = z.array(z.number()).transform((values) => Float64Array.from(values));
const numbers: z.ZodType<Numbers> = z.lazy(() => z.union([z.number(), z.array(numbers)]));

const blockSchema = z.strictObject({
  kind: z.enum(["matrix", "inequalities", "equalities"]),
  size: z.int().min(1).max(LIMITS.rows),
  strict: z.boolean().optional(),
  // There can be millions, so they are checked by hand.
  entries: z.custom<unknown[]>(Array.isArray, "expected an array"),
});

const schema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal([1, 2, VERSION]),
  source: z.record(z.string(), z.union([z.number(), z.string()])).optional(),
  variables: z.int().min(1).max(LIMITS.variables),
  objective: z.strictObject({
    sense: z.enum(["minimize", "maximize"]),
    coefficients: vector,
    constant: z.number().default(0),
  }).optional(),
  known: z.strictObject({
    name: z.enum(["mu", "hoffman"]),
    constant: z.number().positive(),
    smooth: z.number().positive().optional(),
    exact: z.boolean(),
    ball: z.strictObject({ centre: vector, radius: z.number().positive() }).optional(),
  }).optional(),
  expected: z.enum(["feasible", "infeasible"]).optional(),
  certificate: z.record(z.string(), numbers).optional(),
  blocks: z.array(blockSchema).max(LIMITS.blocks),
});

function readBlock(
  json: JsonDocument,
  { kind, size, entries }: z.infer<typeof blockSchema>,
  { index, variables }: { index: number; variables: number },
): Block {
  const builder = new BlockBuilder(kind, size),
    fail = (p: number, cause: string): never => json.fail(["blocks", index, "entries", p], cause);
  const within = (value: number, most: number): boolean =>
    Number.isInteger(value) && value >= 0 && value <= most;
  entries.forEach((entry, p) => {
    if (!Array.isArray(entry) || entry.length !== 4 || !entry.every(Number.isFinite)) {
      fail(p, "expected four finite numbers: term, row, column and value");
    }
    const [term, row, column, value] = entry as number[];
    if (!within(term, variables)) fail(p, `the term must be from 0 to ${variables}, not ${term}`);
    if (!within(row, size - 1) || !within(column, size - 1)) {
      fail(p, `row and column must be from 0 to ${size - 1}`);
    }
    if (kind !== "matrix" && row !== column) {
      fail(p, `in a block of ${kind}, the column must equal the row`);
    }
    builder.add(term, row, column, value);
  });
  return builder.build((earlier, later) => fail(later, `it repeats or mirrors entry ${earlier}`));
}

export function readProblemJson(text: string, file: string): ProblemFile {
  const json = new JsonDocument(text, file);
  const { format: _, version: __, variables, objective, blocks, ...known } = json.parse(
    FORMAT,
    VERSION,
    schema,
  );
  for (
    const [path, values] of [
      [["objective", "coefficients"], objective?.coefficients],
      [["known", "ball", "centre"], known.known?.ball?.centre],
    ] as const
  ) {
    if (values && values.length !== variables) {
      json.fail([...path], `expected ${variables} numbers, not ${values.length}`);
    }
  }
  let rows = 0;
  const built = blocks.map((block, index) => {
    const limit = LIMITS.rows - rows;
    if (block.size > limit) {
      json.fail(["blocks", index, "size"], `${block.size} is over the limit of ${limit}`);
    }
    if (block.strict && block.kind === "equalities") {
      json.fail(["blocks", index, "strict"], "an equality cannot be strict");
    }
    rows += block.size;
    return readBlock(json, block, { index, variables });
  });
  const strict = blocks.flatMap((block, k) => block.strict ? k : []);
  return {
    ...strict.length > 0 && { strict },
    problem: { variables, blocks: built, ...objective && { objective } },
    ...known,
    warnings: [],
  };
}

export function writeProblemJson(
  { problem, known, expected, certificate, source, strict = [] }:
    & Instance
    & Pick<ProblemFile, "source" | "strict">,
): Written {
  const { variables, objective } = problem;
  const head = {
    format: FORMAT,
    // Each version only adds a field, and a file without it stays readable by older releases.
    version: strict.length > 0 ? VERSION : known?.smooth === undefined ? 1 : 2,
    source,
    variables,
    objective,
    known,
    expected,
    certificate,
  };
  const fields = Object.entries(head).filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  "${name}": ${jsonText(value)},\n`);
  const blocks = problem.blocks.map(({ kind, size, term, row, column, value }, k) => {
    const entries = Array.from(
      value,
      (entry, p) => `\n      [${term[p]}, ${row[p]}, ${column[p]}, ${entry}]`,
    );
    return `\n    { "kind": "${kind}", "size": ${size}, ${
      strict.includes(k) ? '"strict": true, ' : ""
    }"entries": [${entries.join()}\n    ] }`;
  });
  return { text: `{\n${fields.join("")}  "blocks": [${blocks.join()}\n  ]\n}\n`, warnings: [] };
}
