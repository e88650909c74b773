import { type Address, type Arena, rowStride } from "./arena.ts";
import { DenseMatrix } from "./dense_matrix.ts";
import { Element } from "./element.ts";
import { type Fronts, frontsOf, sizeOf } from "./fronts.ts";
import { mergedFronts } from "./merged_fronts.ts";
import { type Cliques, minimumDegree } from "./minimum_degree.ts";
import { OuterBatch } from "./outer_batch.ts";
import type { Vector } from "./vector.ts";

/** Where a symmetric matrix has entries. Nodes below `positives` have positive pivots. */
export interface Structure {
  readonly size: number;
  readonly positives: number;
  /** Sets of nodes that are all coupled with each other. */
  readonly cliques: readonly Int32Array[];
  /** For each node from `positives` on, the earlier nodes that it is coupled with. */
  readonly stars: readonly Int32Array[];
  /** Whether to batch only those outer products that lie wholly in the dense part. That is slower, and rounds differently. */
  readonly batchesWholeRows?: boolean;
}

/** Each pivot grows by this share of what went into it, so that dependent rows and columns factor. */
const PIVOT_SHARE = 1e-15;
const PADDED_FROM = 64, LONG = 32;
const MOST_REMEMBERED = 4e6;
/** A factor that takes no more operations than this for each entry of the matrix is not worth improving. */
export const CHEAP_PER_ENTRY = 500;

function patternOf({ size, positives, cliques, stars }: Structure): Cliques {
  const lengthOf = (lists: readonly Int32Array[]): number =>
    lists.reduce((sum, { length }) => sum + length, 0);
  const edges = lengthOf(stars), starts = new Int32Array(cliques.length + edges + 1);
  const members = new Int32Array(lengthOf(cliques) + 2 * edges);
  let count = 0, end = 0;
  for (const clique of cliques) {
    members.set(clique, end);
    starts[++count] = end += clique.length;
  }
  stars.forEach((star, k) => {
    for (let p = 0; p < star.length; p++, starts[++count] = end) {
      members[end++] = positives + k;
      members[end++] = star[p];
    }
  });
  return { size, starts, members };
}

export function analyse(structure: Structure): Fronts {
  const { positives: firstLate, stars } = structure, pattern = patternOf(structure);
  const plain = frontsOf(pattern, minimumDegree(pattern, { firstLate }));
  if (stars.length === 0 || sizeOf(plain).operations <= CHEAP_PER_ENTRY * pattern.members.length) {
    return plain;
  }
  // A linear program's long columns fill its normal equations. Putting them off is less stable, so it must pay well.
  const mostEarly = 40 + 2 * Math.sqrt(stars.length);
  const thinned = frontsOf(pattern, minimumDegree(pattern, { firstLate, mostEarly }));
  return 4 * sizeOf(thinned).operations < sizeOf(plain).operations ? thinned : plain;
}

/** Fronts that are faster to factor time and again. The longest clique's entries then go along their rows. */
export function widened(structure: Structure, fronts: Fronts): Fronts {
  const { positives: firstLate, cliques } = structure;
  const last = cliques.reduce((most, own) => own.length > most.length ? own : most, cliques[0]);
  return frontsOf(patternOf(structure), mergedFronts(fronts, { firstLate, last }));
}

/**
 * K = L·S·Lᵀ with S = ±I, for a sparse K = [H Cᵀ; C −D] with H and D semidefinite. Fill it with
 * `add`, then `factor`, then `solve`.
 */
export class SparseLdl {
  /** About how many floating-point operations `factor` takes. */
  readonly operations: number;
  readonly #fronts: Fronts;
  readonly #place: Int32Array;
  readonly #count: number;
  readonly #table: Address;
  readonly #frontOf: Address;
  readonly #work: Address;
  /** The panels but for the wide ones, of which only the lower triangles are ever touched. */
  readonly #narrow: Vector;
  readonly #wide: DenseMatrix[] = [];
  /** The last positive front's own square, which is most of a dense problem, and its first place. */
  readonly #tail: DenseMatrix;
  readonly #tailFirst: number;
  /** Indices into the arena's doubles. */
  readonly #diagonals: Int32Array;
  readonly #kept = { indices: [] as number[], values: [] as number[] };
  readonly #batch: OuterBatch;
  readonly #batchesWholeRows?: boolean;
  #known = new Int32Array(0);
  #asked = 0;
  /** The size of what was added to each diagonal entry. */
  readonly #mass: Vector;
  readonly #vector: Vector;

  constructor(readonly arena: Arena, structure: Structure, fronts: Fronts = analyse(structure)) {
    const { order, firsts, starts } = fronts;
    const count = this.#count = firsts.length - 1, table = new Uint32Array(6 * count);
    const widthOf = (f: number): number => firsts[f + 1] - firsts[f];
    const heightOf = (f: number): number => starts[f + 1] - starts[f];
    const isPositive = (f: number): boolean => order[firsts[f]] < structure.positives;
    let narrow = 0, tallest = 0, last = 0;
    for (let f = 0; f < count; f++) {
      if (widthOf(f) < PADDED_FROM) narrow += widthOf(f) * heightOf(f);
      if (widthOf(f) > 1) tallest = Math.max(tallest, heightOf(f) - widthOf(f));
      if (isPositive(f)) last = f;
    }
    this.#narrow = arena.vector(narrow);
    const rows = arena.indicesFrom(fronts.rows);
    this.#tail = arena.matrix(0, 0);
    this.#diagonals = new Int32Array(structure.size);
    for (let f = 0, used = 0; f < count; f++) {
      const width = widthOf(f), height = heightOf(f), isWide = width >= PADDED_FROM;
      const room = isWide ? arena.roomFor(height, width) : undefined;
      if (room) this.#wide.push(DenseMatrix.padded(room, height, width));
      if (f === last) {
        this.#tail = room
          ? DenseMatrix.padded(room, width)
          : DenseMatrix.squareAt(this.#narrow, used, width);
      }
      table[6 * f] = firsts[f];
      table[6 * f + 1] = width;
      table[6 * f + 2] = height;
      table[6 * f + 3] = rows + 4 * starts[f];
      table[6 * f + 4] = room?.address ?? this.#narrow.address + 8 * used;
      table[6 * f + 5] = (isWide ? rowStride(width) : 8 * width) + Number(!isPositive(f));
      const corner = table[6 * f + 4] >>> 3, step = (table[6 * f + 5] >>> 3) + 1;
      for (let i = 0; i < width; i++) this.#diagonals[firsts[f] + i] = corner + i * step;
      if (!isWide) used += width * height;
    }
    this.operations = sizeOf(fronts).operations;
    this.#batch = new OuterBatch(this.#tail);
    this.#batchesWholeRows = structure.batchesWholeRows;
    this.#fronts = fronts;
    this.#place = fronts.place;
    this.#tailFirst = firsts[last];
    this.#table = arena.indicesFrom(table);
    this.#frontOf = arena.indicesFrom(fronts.frontOf);
    this.#work = arena.doubles(128 * tallest);
    this.#mass = arena.vector(structure.size);
    this.#vector = arena.vector(structure.size);
  }

  clear(): void {
    const wanted = 3 * Math.min(this.#asked, MOST_REMEMBERED);
    if (wanted > this.#known.length) this.#known = new Int32Array(wanted);
    this.#asked = 0;
    this.#narrow.clear();
    this.#mass.clear();
    for (const { rows, columns, address, stride } of this.#wide) {
      for (let i = 0; i < rows; i++) {
        this.arena.clear(address + i * stride, Math.min(i + 4, columns));
      }
    }
    const { f64 } = this.arena, { indices, values } = this.#kept;
    for (let k = 0; k < indices.length; k++) f64[indices[k]] += values[k];
  }

  /** The size of the diagonal entry of a node so far. */
  diagonal(node: number): number {
    return this.#mass.get(this.#place[node]);
  }

  /** Adds to one entry of the structure, which stands for its mirror image too. */
  add(a: number, b: number, value: number): void {
    const i = Math.max(this.#place[a], this.#place[b]),
      j = Math.min(this.#place[a], this.#place[b]);
    if (i === j) this.#mass.set(i, this.#mass.get(i) + Math.abs(value));
    this.arena.f64[i === j ? this.#diagonals[i] : this.#indexOf(i, j)] += value;
  }

  /** Gives an entry off the diagonal a value that `clear` leaves it with. */
  keep(a: number, b: number, value: number): void {
    const i = this.#place[a], j = this.#place[b];
    this.#kept.indices.push(this.#indexOf(Math.max(i, j), Math.min(i, j)));
    this.#kept.values.push(value);
  }

  /** Adds values[from + k] to the entry of `node` and nodes[k], for each k below `count`. */
  addRow(node: number, nodes: Int32Array, values: Float64Array, from: number, count: number): void {
    for (let k = 0; k < count; k++) this.add(node, nodes[k], values[from + k]);
  }

  /** What adds to the entries among the nodes of a clique, time and again. */
  elementOn(nodes: Int32Array): Element {
    const { firsts, frontOf } = this.#fronts;
    return new Element(
      this.#mass,
      nodes.map((node) => this.#place[node]),
      (place) => firsts[frontOf[place]],
      (i, j) => this.arena.kernels.frontEntry(this.#table, this.#frontOf, i, j),
    );
  }

  /** Adds weight·v·vᵀ for a weight ≥ 0, where v has values[p] at nodes[p], for p from `from` up to `to`. */
  addOuter(
    nodes: Int32Array,
    values: Float64Array,
    from: number,
    to: number,
    weight: number,
  ): void {
    const place = this.#place, first = this.#tailFirst, tail = this.#tail;
    let inTail = 0;
    for (let p = from; p < to; p++) if (place[nodes[p]] >= first) inTail++;
    const mayBatch = !this.#batchesWholeRows || (inTail === to - from && inTail > 4);
    // A long vector may fill little of the tail, and still much of the part that the batch uses.
    const used = inTail < LONG || this.#batchesWholeRows
      ? tail.rows
      : this.#batch.usedWith(to - from, (k) => place[nodes[from + k]] - first);
    const isBatched = mayBatch && tail.rows >= 16 && 4 * inTail >= used, root = Math.sqrt(weight);
    if (isBatched) this.#batch.next();
    const { f64 } = this.arena, mass = this.#mass.address >>> 3;
    const corner = tail.address >>> 3, step = tail.stride >>> 3;
    for (let p = from; p < to; p++) {
      const own = weight * values[p], i = place[nodes[p]];
      f64[mass + i] += own * values[p];
      if (i < first) {
        f64[this.#diagonals[i]] += own * values[p];
        for (let q = from; q < to; q++) {
          const j = place[nodes[q]];
          if (j > i) f64[this.#indexOf(j, i)] += own * values[q];
        }
      } else if (isBatched) this.#batch.set(i - first, root * values[p]);
      else {
        for (let q = from; q <= p; q++) {
          const j = place[nodes[q]];
          if (j < first) continue;
          f64[corner + (Math.max(i, j) - first) * step + Math.min(i, j) - first] += own * values[q];
        }
      }
    }
  }

  /** Where rounding has spoilt a factor, its pivots can be made to grow `times` as much. */
  factor(times = 1): void {
    this.#batch.flush();
    const { kernels } = this.arena, mass = this.#mass.address;
    kernels.factorFronts(
      this.#count,
      this.#table,
      this.#frontOf,
      mass,
      times * PIVOT_SHARE,
      this.#work,
    );
  }

  /** vector = K⁻¹·vector */
  solve(vector: Float64Array): void {
    const work = this.#vector.view, { order } = this.#fronts;
    for (let i = 0; i < order.length; i++) work[i] = vector[order[i]];
    this.arena.kernels.solveFronts(this.#count, this.#table, this.#vector.address);
    for (let i = 0; i < order.length; i++) vector[order[i]] = work[i];
  }

  /** Each filling asks for much the same entries in the same order, so the last one's answers are tried first. */
  #indexOf(i: number, j: number): number {
    const at = 3 * this.#asked++, known = this.#known;
    if (at < known.length && known[at] === i && known[at + 1] === j) return known[at + 2];
    const index = this.arena.kernels.frontEntry(this.#table, this.#frontOf, i, j) >>> 3;
    if (at < known.length) {
      known[at] = i;
      known[at + 1] = j;
      known[at + 2] = index;
    }
    return index;
  }
}
