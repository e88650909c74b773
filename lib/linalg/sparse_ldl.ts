import type { Arena } from "./arena.ts";
import { DenseTail } from "./dense_tail.ts";
import { eliminate, type Structure } from "./elimination.ts";
import type { Vector } from "./vector.ts";

/** Each pivot grows by this share of what went into it, so that dependent rows and columns factor. */
const PIVOT_SHARE = 1e-15;

/**
 * K = L·S·Lᵀ with S = ±I, for a sparse K = [H Cᵀ; C −D] with H and D semidefinite. The leading
 * columns are sparse and the rest dense. Fill it with `add`, then `factor`, then `solve`.
 */
export class SparseLdl {
  readonly #order: Int32Array;
  readonly #place: Int32Array;
  readonly #positives: number;
  readonly #head: number;
  /** The head's columns, each with its diagonal entry first. */
  readonly #starts: Int32Array;
  readonly #rows: Int32Array;
  readonly #values: Float64Array;
  readonly #tail: DenseTail;
  /** The size of what was added to each diagonal entry. */
  readonly #mass: Float64Array;
  readonly #work: Float64Array;
  readonly #places: Int32Array;

  constructor(readonly arena: Arena, structure: Structure) {
    const { size, positives } = structure, { order, columns } = eliminate(structure);
    const place = this.#place = new Int32Array(size), head = this.#head = columns.length;
    order.forEach((node, at) => place[node] = at);
    this.#order = order;
    this.#positives = positives;
    const starts = this.#starts = new Int32Array(head + 1);
    columns.forEach((column, j) => starts[j + 1] = starts[j] + column.length + 1);
    this.#rows = new Int32Array(starts[head]);
    columns.forEach((column, j) => {
      this.#rows[starts[j]] = j;
      this.#rows.set(column.map((node) => place[node]).sort(), starts[j] + 1);
    });
    this.#values = new Float64Array(starts[head]);
    this.#tail = new DenseTail(arena, size - head, Math.max(positives - head, 0));
    this.#mass = new Float64Array(size);
    this.#work = new Float64Array(size);
    this.#places = new Int32Array(size);
  }

  /** About how many floating-point operations `factor` takes. */
  get operations(): number {
    const tail = this.#order.length - this.#head, starts = this.#starts;
    let count = tail * tail * tail / 3;
    for (let j = 0; j < this.#head; j++) {
      count += (starts[j + 1] - starts[j]) * (starts[j + 1] - starts[j]);
    }
    return count;
  }

  clear(): void {
    this.#values.fill(0);
    this.#mass.fill(0);
    this.#tail.clear();
  }

  /** The size of the diagonal entry of a node so far. */
  diagonal(node: number): number {
    return this.#mass[this.#place[node]];
  }

  /** Adds to one entry of the structure, which stands for its mirror image too. */
  add(a: number, b: number, value: number): void {
    const i = Math.max(this.#place[a], this.#place[b]),
      j = Math.min(this.#place[a], this.#place[b]);
    const head = this.#head, rows = this.#rows;
    if (i === j) this.#mass[i] += Math.abs(value);
    if (j >= head) {
      this.arena.f64[this.#tail.row(i - head) + j - head] += value;
      return;
    }
    let low = this.#starts[j], high = this.#starts[j + 1] - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (rows[middle] < i) low = middle + 1;
      else high = middle;
    }
    this.#values[low] += value;
  }

  /** Adds values[from + k] to the entry of `node` and nodes[k], for each k below `count`. */
  addRow(node: number, nodes: Int32Array, values: Float64Array, from: number, count: number): void {
    const place = this.#place, head = this.#head, i = place[node], { f64 } = this.arena;
    const row = this.#tail.row(Math.max(i - head, 0)) - head;
    for (let k = 0; k < count; k++) {
      const j = place[nodes[k]];
      if (j >= head && j < i) f64[row + j] += values[from + k];
      else if (i >= head && j > i) f64[this.#tail.row(j - head) + i - head] += values[from + k];
      else this.add(node, nodes[k], values[from + k]);
    }
  }

  /** The same, with the values at the start of a vector. */
  addVector(node: number, nodes: Int32Array, values: Vector, count: number): void {
    this.addRow(node, nodes, values.arena.f64, values.address >>> 3, count);
  }

  /** Adds weight·v·vᵀ, where v has values[p] at the ascending nodes[p], for p from `from` up to `to`. */
  addOuter(
    nodes: Int32Array,
    values: Float64Array,
    from: number,
    to: number,
    weight: number,
  ): void {
    let inTail = to - from > 8;
    for (let p = from; p < to && inTail; p++) {
      inTail = (this.#places[p - from] = this.#place[nodes[p]]) >= this.#head;
    }
    for (let p = from; p < to; p++) {
      const own = weight * values[p];
      if (inTail) this.#mass[this.#places[p - from]] += own * values[p];
      else for (let q = from; q <= p; q++) this.add(nodes[p], nodes[q], own * values[q]);
    }
    if (inTail) {
      this.#tail.addOuter(
        this.#places,
        this.#head,
        values.subarray(from, to),
        0,
        to - from,
        weight,
      );
    }
  }

  factor(): void {
    const head = this.#head, positives = this.#positives, starts = this.#starts, rows = this.#rows;
    const values = this.#values, work = this.#work, mass = this.#mass;
    const floorOf = (i: number, gained: number): number => PIVOT_SHARE * (mass[i] + gained) || 1e-8;
    // Left-looking: each finished column waits in the list of the next row in which it has an entry.
    const waiting = new Int32Array(head).fill(-1),
      behind = new Int32Array(head),
      next = new Int32Array(head);
    const enlist = (k: number, p: number): void => {
      if (p === starts[k + 1]) return;
      if (rows[p] >= head) {
        return this.#tail.addOuter(rows, head, values, p, starts[k + 1], k < positives ? -1 : 1);
      }
      next[k] = p;
      behind[k] = waiting[rows[p]];
      waiting[rows[p]] = k;
    };
    for (let j = 0; j < head; j++) {
      for (let p = starts[j]; p < starts[j + 1]; p++) work[rows[p]] = values[p];
      while (waiting[j] >= 0) {
        const k = waiting[j], own = k < positives ? values[next[k]] : -values[next[k]];
        waiting[j] = behind[k];
        for (let p = next[k], end = starts[k + 1]; p < end; p++) work[rows[p]] -= own * values[p];
        enlist(k, next[k] + 1);
      }
      const root = values[starts[j]] = Math.sqrt(Math.abs(work[j]) + floorOf(j, 0));
      for (let p = starts[j] + 1; p < starts[j + 1]; p++) {
        values[p] = work[rows[p]] / (j < positives ? root : -root);
        if (j < positives && rows[p] >= positives) mass[rows[p]] += values[p] * values[p];
      }
      enlist(j, starts[j] + 1);
    }
    this.#tail.factor((i, gained) => floorOf(head + i, gained));
  }

  /** vector = K⁻¹·vector */
  solve(vector: Float64Array): void {
    const head = this.#head, starts = this.#starts, rows = this.#rows, values = this.#values;
    const work = this.#work, order = this.#order;
    for (let i = 0; i < order.length; i++) work[i] = vector[order[i]];
    for (let j = 0; j < head; j++) {
      const entry = work[j] / values[starts[j]];
      for (let p = starts[j] + 1; p < starts[j + 1]; p++) work[rows[p]] -= entry * values[p];
      work[j] = j < this.#positives ? entry : -entry;
    }
    this.#tail.solve(work.subarray(head));
    for (let j = head - 1; j >= 0; j--) {
      let entry = work[j];
      for (let p = starts[j] + 1; p < starts[j + 1]; p++) entry -= values[p] * work[rows[p]];
      work[j] = entry / values[starts[j]];
    }
    for (let i = 0; i < order.length; i++) vector[order[i]] = work[i];
  }
}
