// What an author must know before trusting a run: what it did not test, and what it cut short.
import { NO_DUAL_POINT } from "../bench/routes.ts";
import { type ResultRow, runKey } from "../bench/rows.ts";
import { BY_THE_GUARD } from "../solve/outcome.ts";
import type { Finding } from "./findings.ts";
import { counted, listed, methodsIn } from "./wording.ts";

function runsIn(rows: readonly ResultRow[]): number {
  return new Set(rows.map(runKey)).size;
}

/** A run that was checked at any of its tolerances was checked. */
function uncheckedSentences(rows: readonly ResultRow[]): string[] {
  const checked = rows.filter(({ checks }) => checks > 0), runs = new Set(checked.map(runKey));
  const unchecked = rows.filter((row) => row.unchecked && !runs.has(runKey(row)));
  const methods = new Set(checked.map(({ method }) => method));
  return Array.from(
    Map.groupBy(unchecked, (row) => `${methods.has(row.method)} ${row.unchecked}`).values(),
    (own) => {
      const where = methods.has(own[0].method)
        ? ` on ${listed([...new Set(own.map(({ instance }) => instance))])}`
        : "";
      return `The guarantee of ${methodsIn(own)} checked nothing${where}: ${own[0].unchecked}.`;
    },
  );
}

export function warningsOf(rows: readonly ResultRow[]): Finding[] {
  const lacking = Map.groupBy(
    rows.filter(({ note }) => note?.startsWith(NO_DUAL_POINT)),
    ({ note }) => note!.split(";")[0].slice(NO_DUAL_POINT.length),
  );
  const ended = rows.filter(({ note }) => note?.endsWith(BY_THE_GUARD));
  return [
    ...uncheckedSentences(rows),
    ...Array.from(lacking, ([advice, own]) => `${methodsIn(own)} gave no dual point${advice}.`),
    ...ended.length > 0
      ? [
        `The guard against hangs ended ${counted(runsIn(ended), "run")} of ${
          methodsIn(ended)
        }; the rows' notes say why.`,
      ]
      : [],
  ].map((text) => ({ topic: "Warning", text }));
}
