// Whether a run came out again. Unlike the gate, it takes a change for the better as a difference too.
import { type Manifest, shortCommit } from "./manifest.ts";
import { keyOf, type ResultRow, type RowKey, rowKey, sortedRows } from "./rows.ts";

export interface Difference extends RowKey {
  readonly what: string;
  readonly then?: string | number;
  readonly now?: string | number;
}

export interface Repetition {
  /** How many rows agree. */
  readonly same: number;
  /** How many of those break a bound, in both runs. */
  readonly caught: number;
  readonly differing: number;
  readonly differences: readonly Difference[];
  /** Rows that the clock cut in either run, and that show no difference before the cut. */
  readonly cut: readonly Difference[];
}

type Finding = Omit<Difference, keyof RowKey>;

/** A row keeps a verdict that its last point earned, and then only its note tells. */
function isCut({ status, note = "" }: ResultRow): boolean {
  return status === "time-limit" ||
    /\b(by the clock|within the limit|guard against hangs)\b/.test(note);
}

const TITLES = {
  instance_hash: "instance",
  status: "status",
  bound_check: "audit",
  iterations: "iterations",
  oracle_calls: "oracle calls",
} as const;

function findings(then: ResultRow, now: ResultRow, threshold: number): Finding[] {
  const differs = (column: keyof typeof TITLES): boolean => {
    const [a, b] = [then[column], now[column]];
    return typeof a === "number" && typeof b === "number"
      ? Math.abs(b - a) > threshold * a
      : a !== b;
  };
  /** Whether a fault of one row is missing from the other, though that had the time to meet it. */
  const isPassed = (hasFault: (row: ResultRow) => boolean): boolean =>
    [[then, now], [now, then]].some(([faulty, other]) =>
      hasFault(faulty) && !hasFault(other) &&
      (!isCut(other) || (other.iterations ?? 0) > (faulty.iterations ?? Infinity) * (1 + threshold))
    );
  const columns: (keyof typeof TITLES | false)[] = differs("instance_hash")
    ? ["instance_hash"]
    : isCut(then) || isCut(now)
    ? [
      isPassed(({ status }) => status === "error" || status === "wrong") && "status",
      isPassed(({ bound_check }) => bound_check === "violated") && "bound_check",
    ]
    : differs("status")
    ? ["status", "bound_check"]
    : ["bound_check", "iterations", "oracle_calls"];
  return columns.flatMap((column) =>
    column && differs(column) ? { what: TITLES[column], then: then[column], now: now[column] } : []
  );
}

/** `threshold` is the share by which a count may move either way. */
export function repetitionOf(
  original: readonly ResultRow[],
  repeated: readonly ResultRow[],
  threshold = 0,
): Repetition {
  const [thens, nows] = [original, repeated].map((rows) =>
    new Map(rows.map((row) => [rowKey(row), row]))
  );
  const differences: Difference[] = [], cut: Difference[] = [];
  let same = 0, caught = 0, differing = 0;
  for (const row of sortedRows(new Map([...thens, ...nows]).values())) {
    const then = thens.get(rowKey(row)), now = nows.get(rowKey(row));
    const statuses = { ...keyOf(row), then: then?.status, now: now?.status };
    const found = then && now
      ? findings(then, now, threshold)
      : [{ what: then ? "missing row" : "new row" }];
    differences.push(...found.map((finding) => ({ ...statuses, ...finding })));
    if (found.length > 0) differing++;
    else if (isCut(then!) || isCut(now!)) cut.push({ ...statuses, what: "cut by the clock" });
    else same++;
    if (then?.bound_check === "violated" && now?.bound_check === "violated") caught++;
  }
  return { same, caught, differing, differences, cut };
}

function softwareOf(manifest: Manifest): Map<string, string | undefined> {
  const { lmibench, lmibenchCommit, deno, machine, blas, peers, methods } = manifest;
  return new Map([
    ["lmibench", lmibench],
    ["lmibench's commit", lmibenchCommit && shortCommit(lmibenchCommit)],
    ["Deno", deno],
    ["the system", `${machine.os} ${machine.arch}`],
    ["lmibench's BLAS", blas && `${blas.library} on ${blas.kernel}`],
    ...Object.entries(peers).flatMap(([name, { version, blas }]) => [
      [name, version === "unknown" ? undefined : version] as const,
      [`${name}'s BLAS`, blas && [blas.library, blas.kernel].filter(Boolean).join(" on ")] as const,
    ]),
    ...methods.flatMap(({ name, grid, versions = {} }) =>
      Object.entries(versions).map(([part, version]) =>
        [`${part} of ${grid?.name ?? name}`, version] as const
      )
    ),
  ]);
}

/** Each piece of software whose version is another, as its name, then and now. */
export function changedSoftware(original: Manifest, repeated: Manifest): string[][] {
  const [then, now] = [original, repeated].map(softwareOf);
  return [...new Set([...then.keys(), ...now.keys()])]
    .filter((name) => then.get(name) !== now.get(name))
    .map((name) => [name, then.get(name) ?? "not known", now.get(name) ?? "not known"]);
}
