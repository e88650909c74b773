interface Graph {
  starts: Int32Array;
  neighbours: Int32Array;
}

function graphOf(size: number, rows: Int32Array, columns: Int32Array): Graph {
  const isNewEdge = (p: number): boolean =>
    rows[p] !== columns[p] && (p === 0 || rows[p] !== rows[p - 1] || columns[p] !== columns[p - 1]);
  const starts = new Int32Array(size + 1);
  for (let p = 0; p < rows.length; p++) {
    if (!isNewEdge(p)) continue;
    starts[rows[p] + 1]++;
    starts[columns[p] + 1]++;
  }
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const next = starts.slice(), neighbours = new Int32Array(starts[size]);
  for (let p = 0; p < rows.length; p++) {
    if (!isNewEdge(p)) continue;
    neighbours[next[rows[p]]++] = columns[p];
    neighbours[next[columns[p]]++] = rows[p];
  }
  return { starts, neighbours };
}

/**
 * The sets of rows that a symmetric pattern couples, given its entries sorted by position. A sparse
 * set comes in reverse breadth-first order (Cuthill and McKee), which keeps its envelope narrow.
 */
export function components(size: number, rows: Int32Array, columns: Int32Array): Int32Array[] {
  const { starts, neighbours } = graphOf(size, rows, columns);
  const seen = new Uint8Array(size), queue = new Int32Array(size), found: Int32Array[] = [];
  for (let root = 0, end = 0; root < size; root++) {
    if (seen[root]) continue;
    const first = end;
    let degrees = 0;
    seen[queue[end++] = root] = 1;
    for (let at = first; at < end; at++) {
      degrees += starts[queue[at] + 1] - starts[queue[at]];
      for (let p = starts[queue[at]]; p < starts[queue[at] + 1]; p++) {
        if (!seen[neighbours[p]]) seen[queue[end++] = neighbours[p]] = 1;
      }
    }
    const members = queue.subarray(first, end);
    found.push(4 * degrees > members.length * members.length ? members.sort() : members.reverse());
  }
  return found;
}
