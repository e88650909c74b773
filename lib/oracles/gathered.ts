import type { Layout, Piece } from "./layout.ts";

/** A piece that is made of another layout's positions. */
export interface Gathering extends Omit<Piece, "first" | "count"> {
  readonly sources: readonly number[];
  /** What each of those is divided by, if anything. */
  readonly divisors?: readonly number[];
}

/** A piece as it is. */
export function gatheringOf({ first, count, ...piece }: Piece): Gathering {
  return { ...piece, sources: Array.from({ length: count }, (_, at) => first + at) };
}

/** The layout of these pieces. With `kept`, it has only those variables, which must ascend. */
export function gathered(from: Layout, parts: readonly Gathering[], kept?: Int32Array): Layout {
  const renamed = new Int32Array(from.variables).map((_, i) => kept ? -1 : i);
  kept?.forEach((i, at) => renamed[i] = at);
  const row: number[] = [], column: number[] = [], starts = [0], entries: number[] = [];
  const positions: number[] = [], allDivisors: number[] = [];
  const pieces = parts.map(({ sources, divisors, ...piece }): Piece => {
    const first = positions.length;
    sources.forEach((p, at) => {
      const [i, j] = piece.kind === "matrix"
        ? [from.row[p], from.column[p]]
        : piece.kind === "second-order"
        ? [Math.min(at, 1), Number(at === 1)]
        : [at, at];
      row.push(i);
      column.push(j);
      positions.push(p);
      allDivisors.push(divisors?.[at] ?? 1);
      for (let q = from.starts[p]; q < from.starts[p + 1]; q++) {
        if (renamed[from.variable[q]] >= 0) entries.push(q);
      }
      starts.push(entries.length);
    });
    return { ...piece, first, count: sources.length };
  });
  const divided = (data: Pick<Layout, "constant" | "value">) => {
    const constant = new Float64Array(positions.length), value = new Float64Array(entries.length);
    allDivisors.forEach((divisor, at) => {
      constant[at] = data.constant[positions[at]] / divisor;
      for (let q = starts[at]; q < starts[at + 1]; q++) value[q] = data.value[entries[q]] / divisor;
    });
    return { constant, value };
  };
  return {
    variables: kept?.length ?? from.variables,
    pieces,
    row: new Int32Array(row),
    column: new Int32Array(column),
    starts: new Int32Array(starts),
    variable: new Int32Array(entries).map((q) => renamed[from.variable[q]]),
    ...divided(from),
    low: from.low && divided(from.low),
  };
}
