// A long cone ‖z‖² ≤ a·b is stored in parts, as ‖zₖ‖² ≤ sₖ·b and Σ sₖ ≤ a. This finds such parts from
// their structure, and makes one cone of them again.
import { grouped } from "../problem/grouped.ts";
import { innerOfRows, single } from "../problem/multipliers.ts";
import { arrowFactor } from "./arrows.ts";
import { gathered, type Gathering, gatheringOf } from "./gathered.ts";
import type { Layout } from "./layout.ts";

/** For each piece, the rows of its multiplier: of a factor, unless they are scalars. */
type Rows = Float64Array[][];

/** A layout with its cut cones whole, and the ways to it and back. */
export interface JoinedCones {
  /** It lacks the variables sₖ. The joined pieces come last, and their `block` is −1. */
  readonly layout: Layout;
  /** A point or the costs, without the entries of the sₖ. */
  forward(x: ArrayLike<number>): Float64Array;
  /** The point of the given layout, or with a `scale` of 0 for its constants, the ray. */
  point(x: ArrayLike<number>, scale?: number): Float64Array;
  /** The multipliers of the given layout, which have the same dual value and residuals. */
  multipliers(Y: Rows): Rows;
}

/** One arrow of a cut cone. */
interface Part {
  /** Its index among the pieces, and the positions of its zₖ. */
  readonly piece: number;
  readonly tail: readonly number[];
  /** The variable sₖ, and its coefficient in the inequality. */
  readonly share: number;
  readonly weight: number;
  /** Divided by this, zₖ is a part of z. */
  readonly divisor: number;
}

interface Cut {
  /** The positions of the inequality, and of b. */
  readonly a: number;
  readonly b: number;
  readonly parts: readonly Part[];
}

/** By variable, the cones whose a is a positive multiple of one that has no cost and one other use. */
function headsOf(layout: Layout, costs?: ArrayLike<number>): Map<number, number> {
  const { starts, variable, value, constant } = layout, uses = new Int32Array(layout.variables);
  for (const i of variable) uses[i]++;
  const heads = new Map<number, number>();
  layout.pieces.forEach(({ kind, first }, k) => {
    const q = starts[first], i = variable[q];
    if (kind !== "second-order" || starts[first + 1] !== q + 1 || constant[first] !== 0) return;
    if (value[q] < 0 && uses[i] === 2 && !costs?.[i]) heads.set(i, k);
  });
  return heads;
}

/** The cut whose inequality is at position a, if there is one. */
function cutAt(layout: Layout, heads: Map<number, number>, a: number): Cut | undefined {
  const { pieces, starts, variable, value, constant } = layout, parts: Part[] = [];
  for (let q = starts[a]; q < starts[a + 1]; q++) {
    const share = variable[q], weight = value[q], piece = heads.get(share);
    if (piece === undefined || !(weight > 0)) continue;
    const divisor = Math.sqrt(-value[starts[pieces[piece].first]] / weight);
    parts.push({
      piece,
      tail: gatheringOf(pieces[piece]).sources.slice(2),
      share,
      weight,
      divisor,
    });
  }
  if (parts.length < 2) return undefined;
  const bOf = ({ piece }: Part): number => pieces[piece].first + 1;
  const termsAt = (p: number): string =>
    [constant[p], ...[variable, value].map((own) => own.subarray(starts[p], starts[p + 1]))].join();
  // Only parts with the same b make one cone. The others' variables stay, as terms of its a.
  const most = [...grouped(parts, (part) => termsAt(bOf(part))).values()]
    .reduce((best, group) => group.length > best.length ? group : best);
  return most.length > 1 ? { a, b: bOf(most[0]), parts: most } : undefined;
}

function wholeOf({ a, b, parts }: Cut): Gathering {
  const sources = [a, b, ...parts.flatMap(({ tail }) => tail)], size = sources.length - 1;
  return {
    kind: "second-order",
    block: -1,
    members: new Int32Array(size).map((_, i) => i),
    roots: new Float64Array(size).fill(1),
    sources,
    divisors: [1, 1, ...parts.flatMap(({ tail, divisor }) => tail.map(() => divisor))],
  };
}

/**
 * Deals an amount out so that squares[k] ≤ shares[k]·other, with what is to spare in `ways` equal
 * parts. If there is too little, all fall short in proportion.
 */
function dealt(amount: number, other: number, squares: number[], ways: number): number[] {
  const total = squares.reduce((sum, square) => sum + square);
  const needed = total && (other > 0 ? Math.min(total / other, amount) : amount);
  return squares.map((square) => (total && square / total * needed) + (amount - needed) / ways);
}

/** Sets a cut's sₖ, which must be 0 in x. Inside the cone, its parts and its inequality all get room. */
function setShares(layout: Layout, { a, b, parts }: Cut, x: Float64Array, scale: number): void {
  const slackAt = (p: number): number => {
    let slack = scale * layout.constant[p];
    for (let q = layout.starts[p]; q < layout.starts[p + 1]; q++) {
      slack -= layout.value[q] * x[layout.variable[q]];
    }
    return slack;
  };
  const squares = parts.map(({ tail, divisor }) => squareOf(tail.map((p) => slackAt(p) / divisor)));
  const shares = dealt(slackAt(a), slackAt(b), squares, parts.length + 1);
  parts.forEach(({ share, weight }, k) => x[share] = shares[k] / weight);
}

/** Sets the multipliers of a cut's parts from the whole's, and gives that of its inequality. */
function setParts({ parts }: Cut, [head, ...rows]: Float64Array[], Y: Rows): number {
  const a = innerOfRows(head, head), b = rows.reduce((sum, row) => sum + innerOfRows(row, row), 0);
  let next = 0;
  const tails = parts.map(({ tail }) => tail.map(() => innerOfRows(head, rows[next++])));
  const shares = dealt(b, a, tails.map(squareOf), parts.length);
  parts.forEach(({ piece, divisor }, k) => {
    const own = [a / divisor / divisor, shares[k], ...tails[k].map((z) => z / divisor)];
    Y[piece] = arrowFactor(new Float64Array(own));
  });
  return a;
}

function squareOf(vector: number[]): number {
  return vector.reduce((sum, entry) => sum + entry * entry, 0);
}

/** Joins the cut cones among the pieces that `withCones` has made. A variable with a cost stays. */
export function joinedCones(given: Layout, costs?: ArrayLike<number>): JoinedCones {
  const heads = headsOf(given, costs), cuts: Cut[] = [];
  for (const { kind, first, count } of heads.size > 0 ? given.pieces : []) {
    for (let p = first; kind === "inequalities" && p < first + count; p++) {
      const cut = cutAt(given, heads, p);
      if (cut) cuts.push(cut);
    }
  }
  if (cuts.length === 0) {
    const copy = (x: ArrayLike<number>): Float64Array => Float64Array.from(x);
    return { layout: given, forward: copy, point: copy, multipliers: (Y) => Y };
  }
  const parts = cuts.flatMap((cut) => cut.parts), sums = new Set(cuts.map(({ a }) => a));
  const shares = new Set(parts.map(({ share }) => share)),
    joined = new Set(parts.map(({ piece }) => piece));
  const kept = new Int32Array(given.variables).map((_, i) => i).filter((i) => !shares.has(i));
  const rest = given.pieces.map((piece, k) => {
    const { members, sources, ...own } = gatheringOf(piece);
    const stays = (_: number, at: number): boolean => !joined.has(k) && !sums.has(sources[at]);
    return {
      index: k,
      piece: { ...own, members: members.filter(stays), sources: sources.filter(stays) },
    };
  }).filter(({ piece }) => piece.members.length > 0);
  return {
    layout: gathered(given, [...rest.map(({ piece }) => piece), ...cuts.map(wholeOf)], kept),
    forward: (x) => Float64Array.from(kept, (i) => x[i]),
    point(x, scale = 1) {
      const whole = new Float64Array(given.variables);
      kept.forEach((i, at) => whole[i] = x[at]);
      for (const cut of cuts) setShares(given, cut, whole, scale);
      return whole;
    },
    multipliers(own) {
      const Y: Rows = [];
      rest.forEach(({ index }, k) => Y[index] = own[k]);
      const ofSums = new Map(cuts.map((cut, k) => [cut.a, setParts(cut, own[rest.length + k], Y)]));
      return given.pieces.map(({ kind, first, count }, k) => {
        if (kind !== "inequalities") return Y[k];
        let next = 0;
        return Array.from({ length: count }, (_, i) => {
          const y = ofSums.get(first + i);
          return y === undefined ? Y[k][next++] : single(y);
        });
      });
    },
  };
}
