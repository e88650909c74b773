/** Where a symmetric matrix has entries. Nodes below `positives` are eliminated before the others. */
export interface Structure {
  readonly size: number;
  readonly positives: number;
  /** Sets of nodes that are all coupled with each other. */
  readonly cliques: readonly Int32Array[];
  /** For each node from `positives` on, the earlier nodes that it is coupled with. */
  readonly stars: readonly Int32Array[];
}

export interface Elimination {
  readonly order: Int32Array;
  /** For each node of the sparse head of the order, the later nodes in its column of the factor. */
  readonly columns: readonly Int32Array[];
}

/** Once a column would be this full, the dense kernels are faster on all that remains. */
const DENSE_SHARE = 0.2;

/** Each node's neighbours, or undefined for a node with so many that it goes in the dense tail. */
function neighboursOf({ size, positives, cliques, stars }: Structure): (Int32Array | undefined)[] {
  const many = 40 + Math.min(10 * Math.sqrt(size), DENSE_SHARE * size);
  const lists = Array.from({ length: size }, (): ArrayLike<number>[] => []);
  for (const clique of cliques) for (const node of clique) lists[node].push(clique);
  stars.forEach((star, k) => {
    const centre = [positives + k];
    lists[positives + k].push(star);
    for (const node of star) lists[node].push(centre);
  });
  const seenBy = new Int32Array(size).fill(-1), found = new Int32Array(size);
  return lists.map((own, node) => {
    let count = 0;
    seenBy[node] = node;
    for (const list of own) {
      for (let p = 0; p < list.length; p++) {
        if (seenBy[list[p]] !== node) seenBy[found[count++] = list[p]] = node;
        if (count > many) return undefined;
      }
    }
    return found.slice(0, count).sort();
  });
}

/** The union of two sorted lists, less two nodes. */
function merged(
  a: Int32Array,
  b: Int32Array,
  one: number,
  other: number,
  room: Int32Array,
): Int32Array {
  let count = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const next = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
    if (i < a.length && a[i] === next) i++;
    if (next !== one && next !== other) room[count++] = next;
  }
  return room.slice(0, count);
}

/** An order of least degree first, on the graph of the elimination itself, and a dense tail. */
export function eliminate(structure: Structure): Elimination {
  const { size, positives } = structure, neighbours = neighboursOf(structure);
  const head: number[] = [],
    columns: Int32Array[] = [],
    done = new Uint8Array(size),
    room = new Int32Array(size);
  for (const [first, end] of [[0, positives], [positives, size]]) {
    if (head.length < first) break;
    // A node is filed again whenever its degree changes; the stale entries are passed over.
    const byDegree: number[][] = [];
    let degree = 0;
    const file = (node: number): void => {
      const own = neighbours[node];
      if (!own || node < first || node >= end) return;
      (byDegree[own.length] ??= []).push(node);
      degree = Math.min(degree, own.length);
    };
    for (let node = end - 1; node >= first; node--) file(node);
    while (degree < byDegree.length && degree <= DENSE_SHARE * (size - head.length)) {
      const node = byDegree[degree]?.pop();
      if (node === undefined) degree++;
      else if (!done[node] && neighbours[node]!.length === degree) {
        const column = neighbours[node]!;
        done[node] = 1;
        head.push(node);
        columns.push(column);
        for (const other of column) {
          neighbours[other] &&= merged(neighbours[other], column, node, other, room);
          file(other);
        }
      }
    }
  }
  const tail = Array.from(done.keys()).filter((node) => !done[node]);
  return { order: Int32Array.from([...head, ...tail]), columns };
}
