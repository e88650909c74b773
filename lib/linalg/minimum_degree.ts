// Amestoy, Davis and Duff's approximate minimum degree, on a quotient graph that starts from cliques.

/** A symmetric pattern as sets of coupled nodes: the k-th has the members from starts[k] up to starts[k + 1]. */
export interface Cliques {
  readonly size: number;
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** An order of elimination, in groups of nodes that are best eliminated together. */
export interface Grouping {
  readonly order: Int32Array;
  /** Where each group begins in the order, and then its length. */
  readonly firsts: Int32Array;
}

export interface Stages {
  /** Nodes from this one on come after the others, save that a few dense early ones may follow many late ones. */
  readonly firstLate?: number;
  /** An early node with more neighbours counts as dense. */
  readonly mostEarly?: number;
}

/** Once a column would be this full, dense kernels are faster on all that remains. */
const DENSE_SHARE = 0.3;
const FEWEST_SPARSE = 12;
/** Late nodes wait for the early ones that were put off, unless that makes so many of them dense. */
const MOST_WAITING = 200;

class QuotientGraph {
  /** How many nodes each one stands for. 0 once it is merged, eliminated or put off. */
  readonly weight: Int32Array;
  readonly degree: Int32Array;
  /** The nodes that each one stands for, as a ring. */
  readonly ring: Int32Array;
  /** The weight of all nodes that are left. */
  left = 0;
  /** Each node's elements. A list never grows, since a new element absorbs one of them. */
  readonly #listStart: Int32Array;
  readonly #listEnd: Int32Array;
  readonly #lists: Int32Array;
  /** Each element's members and their weight, which is −1 once it is absorbed. */
  readonly #starts: Int32Array;
  #members: Int32Array;
  readonly #total: Int32Array;
  #elements: number;
  /** During a step: how much of each element lies outside the new one. */
  readonly #outside: Int32Array;
  readonly #elementSeen: Int32Array;
  readonly #nodeSeen: Int32Array;
  readonly #byHash: Int32Array;
  readonly #nextOfHash: Int32Array;
  readonly #hash: Int32Array;
  #stamp = 0;

  constructor({ size, starts, members }: Cliques, readonly firstLate: number, mostEarly: number) {
    const count = this.#elements = starts.length - 1,
      nodes = (): Int32Array => new Int32Array(size);
    this.weight = nodes();
    this.degree = nodes();
    this.ring = nodes().map((_, node) => node);
    this.#nodeSeen = nodes();
    this.#byHash = nodes().fill(-1);
    this.#nextOfHash = nodes();
    this.#hash = nodes();
    this.#starts = new Int32Array(count + size + 1);
    this.#starts.set(starts);
    this.#members = members.slice();
    this.#total = new Int32Array(count + size);
    this.#outside = new Int32Array(count + size);
    this.#elementSeen = new Int32Array(count + size);
    const listStart = this.#listStart = new Int32Array(size + 1);
    for (let p = 0; p < members.length; p++) listStart[members[p] + 1]++;
    for (let node = 0; node < size; node++) listStart[node + 1] += listStart[node];
    const listEnd = this.#listEnd = listStart.slice(), lists = this.#lists = members.slice();
    for (let e = 0; e < count; e++) {
      for (let p = starts[e]; p < starts[e + 1]; p++) lists[listEnd[members[p]]++] = e;
    }
    const many = 40 + Math.min(10 * Math.sqrt(size), DENSE_SHARE * size);
    for (let node = 0; node < size; node++) {
      this.degree[node] = this.#countNeighbours(node, many);
      this.left += this.weight[node] = Number(
        this.degree[node] <= Math.min(many, node < firstLate ? mostEarly : many),
      );
    }
    for (let e = 0; e < count; e++) {
      for (let p = starts[e]; p < starts[e + 1]; p++) this.#total[e] += this.weight[members[p]];
    }
  }

  /** Eliminates a node with those that it stands for, and returns the nodes whose degrees change. */
  eliminate(pivot: number): Int32Array {
    const { weight } = this, element = this.#elements++;
    this.left -= weight[pivot];
    weight[pivot] = 0;
    const members = this.#gather(pivot, element);
    this.#measureOutside(members);
    for (let k = 0; k < members.length; k++) this.#update(members[k], pivot, element);
    for (let k = 0; k < members.length; k++) this.#mergeAlike(members[k]);
    for (let k = 0; k < members.length; k++) {
      const node = members[k], others = this.#total[element] - weight[node];
      this.degree[node] = Math.min(this.degree[node] + others, this.left - weight[node]);
    }
    return members;
  }

  #countNeighbours(node: number, most: number): number {
    const starts = this.#starts, members = this.#members, seen = this.#nodeSeen;
    const stamp = seen[node] = ++this.#stamp;
    let count = 0;
    for (let at = this.#listStart[node]; at < this.#listEnd[node] && count <= most; at++) {
      const e = this.#lists[at];
      for (let p = starts[e]; p < starts[e + 1] && count <= most; p++) {
        if (seen[members[p]] !== stamp) count++;
        seen[members[p]] = stamp;
      }
    }
    return count;
  }

  /** Makes the new element, as the union of the pivot's. */
  #gather(pivot: number, element: number): Int32Array {
    const { weight } = this, starts = this.#starts, total = this.#total, seen = this.#nodeSeen;
    let end = starts[element];
    if (end + this.left > this.#members.length) {
      const grown = new Int32Array(2 * (end + this.left));
      grown.set(this.#members);
      this.#members = grown;
    }
    const members = this.#members, stamp = ++this.#stamp;
    for (let at = this.#listStart[pivot]; at < this.#listEnd[pivot]; at++) {
      const e = this.#lists[at];
      for (let p = starts[e]; total[e] >= 0 && p < starts[e + 1]; p++) {
        const node = members[p];
        if (weight[node] === 0 || seen[node] === stamp) continue;
        seen[members[end++] = node] = stamp;
        total[element] += weight[node];
      }
      total[e] = -1;
    }
    return members.subarray(starts[element], starts[element + 1] = end);
  }

  #measureOutside(members: Int32Array): void {
    const lists = this.#lists, outside = this.#outside, seen = this.#elementSeen;
    const stamp = ++this.#stamp;
    for (let k = 0; k < members.length; k++) {
      const node = members[k];
      for (let at = this.#listStart[node]; at < this.#listEnd[node]; at++) {
        const e = lists[at];
        outside[e] = (seen[e] === stamp ? outside[e] : this.#total[e]) - this.weight[node];
        seen[e] = stamp;
      }
    }
  }

  /** Prunes a node's list and leaves its degree outside the new element. With none, it goes with the pivot. */
  #update(node: number, pivot: number, element: number): void {
    const { weight } = this, lists = this.#lists, outside = this.#outside;
    let end = this.#listStart[node], beyond = 0, hash = 0;
    for (let at = end; at < this.#listEnd[node]; at++) {
      const e = lists[at];
      if (outside[e] <= 0) this.#total[e] = -1;
      else {
        beyond += outside[e];
        hash += lists[end++] = e;
      }
    }
    lists[end] = element;
    this.#listEnd[node] = end + 1;
    this.degree[node] = Math.min(this.degree[node], beyond);
    if (beyond === 0 && this.#inOneStage(node, pivot)) {
      this.#total[element] -= weight[node];
      this.left -= weight[node];
      return this.#join(pivot, node);
    }
    hash = this.#hash[node] = hash % weight.length;
    this.#nextOfHash[node] = this.#byHash[hash];
    this.#byHash[hash] = node;
  }

  /** Merges the nodes of one hash that have the same elements. Lists ascend, so they compare in order. */
  #mergeAlike(member: number): void {
    const { weight } = this, next = this.#nextOfHash, hash = this.#hash[member];
    for (let node = this.#byHash[hash]; node >= 0; node = next[node]) {
      for (let other = next[node]; other >= 0 && weight[node] > 0; other = next[other]) {
        if (weight[other] === 0 || !this.#areAlike(node, other)) continue;
        weight[node] += weight[other];
        this.#join(node, other);
      }
    }
    this.#byHash[hash] = -1;
  }

  #areAlike(a: number, b: number): boolean {
    const from = this.#listStart[a], to = this.#listEnd[a], shift = this.#listStart[b] - from;
    if (to + shift !== this.#listEnd[b] || !this.#inOneStage(a, b)) return false;
    for (let at = from; at < to; at++) {
      if (this.#lists[at] !== this.#lists[at + shift]) return false;
    }
    return true;
  }

  #inOneStage(a: number, b: number): boolean {
    return a < this.firstLate === b < this.firstLate;
  }

  #join(node: number, other: number): void {
    const { ring } = this, next = ring[node];
    ring[node] = ring[other];
    ring[other] = next;
    this.weight[other] = 0;
  }
}

/** An order that keeps a factor sparse. No group has both early and late nodes. */
export function minimumDegree(
  cliques: Cliques,
  { firstLate = cliques.size, mostEarly = Infinity }: Stages = {},
): Grouping {
  const { size } = cliques, graph = new QuotientGraph(cliques, firstLate, mostEarly);
  const { weight, degree, ring } = graph;
  const order = new Int32Array(size), done = new Uint8Array(size), firsts = [0];
  const stages = [[0, firstLate], [firstLate, size]];
  let placed = 0;
  for (const [first, end] of stages) {
    if (placed < first && size - first <= MOST_WAITING + 4 * (first - placed)) break;
    // A node is filed again whenever its degree changes; the stale entries are passed over.
    const byDegree: number[][] = [];
    let least = 0;
    const file = (node: number): void => {
      if (weight[node] === 0 || node < first || node >= end) return;
      (byDegree[degree[node]] ??= []).push(node);
      least = Math.min(least, degree[node]);
    };
    for (let node = end - 1; node >= first; node--) file(node);
    const isSparse = (): boolean =>
      least <= DENSE_SHARE * (size - placed) && size - placed >= FEWEST_SPARSE;
    while (least < byDegree.length && (least <= 1 || isSparse())) {
      const pivot = byDegree[least]?.pop();
      if (pivot === undefined) least++;
      else if (weight[pivot] > 0 && degree[pivot] === least) {
        graph.eliminate(pivot).forEach(file);
        for (let node = pivot; !done[node]; node = ring[node]) done[order[placed++] = node] = 1;
        firsts.push(placed);
      }
    }
  }
  for (const [first, end] of stages) {
    for (let node = first; node < end; node++) if (!done[node]) order[placed++] = node;
    if (placed > firsts.at(-1)!) firsts.push(placed);
  }
  return { order, firsts: Int32Array.from(firsts) };
}
