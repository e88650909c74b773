import { type Cliques, type Grouping, minimumDegree } from "./minimum_degree.ts";

/** Where a Cholesky factor has entries: each group of columns is a dense panel, its front. */
export interface Fronts extends Grouping {
  /** Each node's place in the order, and each place's front. */
  readonly place: Int32Array;
  readonly frontOf: Int32Array;
  /** Front f has the rows from starts[f] up to starts[f + 1], ascending and beginning with its own columns. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

/** Finds a pattern's fill, by default in the order of `minimumDegree`. */
export function frontsOf(
  cliques: Cliques,
  { order, firsts }: Grouping = minimumDegree(cliques),
): Fronts {
  const { size, members } = cliques;
  const count = firsts.length - 1, place = new Int32Array(size), frontOf = new Int32Array(size);
  for (let at = 0; at < size; at++) place[order[at]] = at;
  for (let f = 0; f < count; f++) frontOf.fill(f, firsts[f], firsts[f + 1]);

  // A clique enters the front of its first member, and so does what a front leaves behind.
  const cliqueCount = cliques.starts.length - 1;
  const waiting = new Int32Array(count).fill(-1), behind = new Int32Array(cliqueCount + count);
  const enlist = (item: number, first: number): void => {
    behind[item] = waiting[frontOf[first]];
    waiting[frontOf[first]] = item;
  };
  for (let e = 0; e < cliqueCount; e++) {
    let first = size;
    for (let p = cliques.starts[e]; p < cliques.starts[e + 1]; p++) {
      first = Math.min(first, place[members[p]]);
    }
    if (first < size) enlist(e, first);
  }

  const starts = new Int32Array(count + 1), seenBy = new Int32Array(size).fill(-1);
  let rows = new Int32Array(2 * size), end = 0;
  const take = (row: number, f: number): void => {
    if (row >= firsts[f] && seenBy[row] !== f) seenBy[rows[end++] = row] = f;
  };
  for (let f = 0; f < count; starts[++f] = end) {
    if (end + size > rows.length) {
      const grown = new Int32Array(2 * rows.length);
      grown.set(rows);
      rows = grown;
    }
    for (let row = firsts[f]; row < firsts[f + 1]; row++) take(row, f);
    const below = end;
    for (let item = waiting[f]; item >= 0; item = behind[item]) {
      const child = item - cliqueCount;
      if (child >= 0) { for (let p = starts[child]; p < starts[child + 1]; p++) take(rows[p], f); }
      else {
        for (let p = cliques.starts[item]; p < cliques.starts[item + 1]; p++) {
          take(place[members[p]], f);
        }
      }
    }
    if (end > below + 1) rows.subarray(below, end).sort();
    if (end > below) enlist(cliqueCount + f, rows[below]);
  }
  return { order, firsts, place, frontOf, starts, rows: rows.subarray(0, end) };
}

export function frontOperations(width: number, height: number): number {
  return width * (width * width / 3 + height * (height - width));
}

/** The entries of a factor, and about how many floating-point operations it takes to find them. */
export function sizeOf({ firsts, starts }: Fronts): { entries: number; operations: number } {
  let entries = 0, operations = 0;
  for (let f = 0; f + 1 < firsts.length; f++) {
    const width = firsts[f + 1] - firsts[f], height = starts[f + 1] - starts[f];
    entries += width * height;
    operations += frontOperations(width, height);
  }
  return { entries, operations };
}
