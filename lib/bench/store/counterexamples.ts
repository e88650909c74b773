// The instances on which a bound was violated, kept as problem files.
import { basename, join } from "node:path";
import { writeProblem } from "../../formats/write_problem.ts";
import type { Case } from "../plan.ts";
import type { ResultRow } from "../rows.ts";
import { contentsOf, isFolder } from "./inspect.ts";
import { exists, readText } from "./read_file.ts";
import { writeAtomically } from "./write_file.ts";

export const VIOLATIONS_FOLDER = "violations";

/** The hash keeps one instance from replacing another of the same name. */
function endingOf({ instance_hash }: ResultRow): string {
  return `-${instance_hash.replace(/\W/g, "").slice(0, 8)}.json`;
}

function pathIn(folder: string, row: ResultRow): string {
  const name = row.instance.replace(/[^\w.+-]/g, "_").slice(0, 120);
  return join(folder, VIOLATIONS_FOLDER, name + endingOf(row));
}

/** The names of the instances that are saved under `folder`: those of the violations among `rows`, and the rest. */
export function counterexamplesIn(
  folder: string,
  rows: readonly ResultRow[],
): { own?: string[]; others?: string[] } {
  const within = join(folder, VIOLATIONS_FOLDER);
  const endings = new Set(rows.filter((row) => row.bound_check === "violated").map(endingOf));
  const names = (isFolder(within) ? contentsOf(within) : []).map((path) => basename(path));
  return Object.groupBy(
    names.filter((name) => /-[\da-f]{8}\.json$/.test(name)).map((name) =>
      join(VIOLATIONS_FOLDER, name)
    ),
    (name) => endings.has(name.slice(name.lastIndexOf("-"))) ? "own" : "others",
  );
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
