// The stored tables, to and from CSV, by their schemas.
import type { z } from "zod";
import { formatCsv, restoreText } from "../formats/csv.ts";
import { Lines, quoted } from "../formats/lines.ts";
import { parseNumber } from "../formats/numbers.ts";
import { readTable } from "../formats/read_table.ts";
import { RUN_FORMAT } from "./rows.ts";

export function tableText<Schema extends z.ZodObject>(
  schema: Schema,
  rows: readonly z.infer<Schema>[],
): string {
  return formatCsv(Object.keys(schema.shape), rows as readonly Record<string, string>[]);
}

function cellReader(column: z.ZodType): (text: string) => unknown {
  const accepts = (value: unknown): boolean => column.safeParse(value).success;
  if (accepts(true)) return (text) => ({ true: true, false: false })[text.toLowerCase()] ?? text;
  if (!accepts(RUN_FORMAT)) return restoreText;
  // Whole columns never have a separator, so 1,234 there is refused and not taken for 1.234.
  return (text) => text === "Infinity" ? Infinity : parseNumber(text.replace(",", "."));
}

/** Those that a table must have. A cell of iterations may be empty, but a gate without the column would check nothing. */
export function requiredColumns({ shape }: z.ZodObject): string[] {
  return Object.entries(shape as Record<string, z.ZodType>)
    .filter(([name, column]) => name === "iterations" || !column.safeParse(undefined).success)
    .map(([name]) => name);
}

export function parseTable<Schema extends z.ZodObject>(
  schema: Schema,
  text: string,
  file: string,
): z.infer<Schema>[] {
  const lines = new Lines(text, file),
    shape = Object.entries(schema.shape as Record<string, z.ZodType>);
  const required = requiredColumns(schema);
  const readers = shape.map(([name, column]) =>
    [name, cellReader(column), column.safeParse(0.5).success] as const
  );
  return readTable(lines, required).map(({ cells, line }) => {
    if (Number(cells.format_version) > RUN_FORMAT) {
      lines.fail(
        `format ${cells.format_version} is from a newer lmibench; this one reads up to ${RUN_FORMAT}`,
        line,
      );
    }
    const values: Record<string, unknown> = {};
    for (const [name, read, fractional] of readers) {
      const cell = cells[name]?.trim();
      if (cell) {
        values[name] = !fractional && read !== restoreText && /[.,]\d{3}$/.test(cell)
          ? NaN
          : read(cell);
      }
    }
    const { data, error } = schema.safeParse(values);
    if (!error) return data;
    const [{ path: [name], message }] = error.issues, cell = cells[name as string];
    return lines.fail(
      `${String(name)} ${cell ? `cannot be ${quoted(cell)} (${message})` : "is empty"}`,
      line,
    );
  });
}
