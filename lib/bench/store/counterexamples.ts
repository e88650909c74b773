// The instances on which a bound was violated, kept as problem files.
import { join } from "node:path";
import { writeProblem } from "../../formats/write_problem.ts";
import type { Case } from "../plan.ts";
import type { ResultRow } from "../rows.ts";
import { exists, readText } from "./read_file.ts";
import { writeAtomically } from "./write_file.ts";

/** The hash keeps one instance from replacing another of the same name. */
function pathIn(folder: string, { instance, instance_hash }: ResultRow): string {
  const name = instance.replace(/[^\w.+-]/g, "_").slice(0, 120);
  return join(folder, "violations", `${name}-${instance_hash.replace(/\W/g, "").slice(0, 8)}.json`);
}

/** Saves a row's instance under `folder`, and returns its path. */
export function saveCounterexample(folder: string, row: ResultRow, item: Case): string {
  const instance = { ...item.load(), source: { family: item.family, ...item.parameters } };
  writeAtomically(pathIn(folder, row), writeProblem(instance, "json").text);
  return pathIn(folder, row);
}

/** Brings a row's saved instance over from whichever of the `sources` has it. */
export function copyCounterexample(
  folder: string,
  row: ResultRow,
  sources: readonly string[],
): string | undefined {
  const source = sources.map((other) => pathIn(other, row)).find(exists);
  if (source) writeAtomically(pathIn(folder, row), readText(source));
  return source && pathIn(folder, row);
}
