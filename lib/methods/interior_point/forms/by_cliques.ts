// A sparse matrix is semidefinite just when it is a sum of semidefinite blocks on the cliques of a
// chordal extension (Agler and others, 1988). Each entry goes to one clique, and a new variable for
// each place in an overlap moves any amount between a clique and its parent.
import { triangleCount } from "../../../linalg/triangle_count.ts";
import { type Layout, layoutOf } from "../../../oracles/layout.ts";
import { BlockBuilder } from "../../../problem/block_builder.ts";
import { grouped } from "../../../problem/grouped.ts";
import type { Multipliers } from "../../../problem/multipliers.ts";
import type { Block, Problem } from "../../../problem/problem.ts";
import type { Candidate, Claim, Context } from "../../method.ts";
import { findPoint } from "../find_point.ts";
import { FORMS } from "../settings.ts";
import { type Clique, cliqueTree } from "./clique_tree.ts";
import { complete } from "./completion.ts";
import { contextFor, type Form } from "./form.ts";

/** The pieces of a block that are split, and the rows of its other pieces, which stay together. */
interface Split {
  readonly trees: readonly (readonly Clique[])[];
  readonly rest: Int32Array;
}

/** The blocks of the cliques and of the rest. New variables are numbered on from `terms.last`. */
function blocksOf(block: Block, { trees, rest }: Split, terms: { last: number }): Block[] {
  const home = new Int32Array(block.size), places: Map<number, number>[] = [];
  const builders: BlockBuilder[] = [];
  const add = (part: number, term: number, i: number, j: number, value: number): void =>
    builders[part].add(term, places[part].get(i)!, places[part].get(j)!, value);
  for (const cliques of [...trees, [{ rows: rest, shared: 0, parent: -1 }]]) {
    const root = builders.length;
    for (const { rows, shared, parent } of cliques) {
      const part = builders.push(new BlockBuilder("matrix", rows.length)) - 1;
      places.push(new Map(Array.from(rows, (row, at) => [row, at])));
      for (const row of rows.subarray(shared)) home[row] = part;
      for (let i = 0; i < shared; i++) {
        for (let j = 0; j <= i; j++) {
          add(part, ++terms.last, rows[i], rows[j], 1);
          add(root + parent, terms.last, rows[i], rows[j], -1);
        }
      }
    }
  }
  // Of the cliques that own an entry's two rows, the later one has both.
  const { term, row, column, value } = block;
  for (let p = 0; p < value.length; p++) {
    add(Math.max(home[row[p]], home[column[p]]), term[p], row[p], column[p], value[p]);
  }
  return builders.filter(({ size }) => size > 0).map((builder) => builder.build());
}

class ByCliques implements Form {
  readonly name = "cliques";
  readonly problem: Problem;
  readonly layout: Layout;
  /** The overlaps' variables are not determined at an optimum of low rank, which costs digits. */
  readonly isFaithful = false;

  constructor(readonly given: Problem, readonly splits: ReadonlyMap<number, Split>) {
    const terms = { last: given.variables }, { objective } = given;
    const blocks = given.blocks.flatMap((block, k) =>
      splits.has(k) ? blocksOf(block, splits.get(k)!, terms) : block
    );
    const coefficients = new Float64Array(terms.last);
    coefficients.set(objective?.coefficients ?? []);
    this.problem = {
      variables: terms.last,
      blocks,
      objective: objective && { ...objective, coefficients },
    };
    this.layout = layoutOf(this.problem);
  }

  hasInterior(originalHas: boolean): boolean {
    return originalHas;
  }

  original({ x, dual, dualSoFar, ray, gap, isRevisit }: Candidate): Candidate {
    return {
      x: this.#point(x),
      dual: dual && this.#completed(dual),
      dualSoFar: dualSoFar && (() => this.#completed(dualSoFar())),
      ray: ray && this.#point(ray),
      gap,
      isRevisit,
    };
  }

  /** Its evidence is judged on the original, which has far fewer equations for an exact proof to meet. */
  findPoint(context: Context): Generator<Float64Array, Claim, void> {
    return findPoint(contextFor(this, context), {
      problem: this.given,
      pointOf: (x) => this.#point(x),
      dualOf: ({ high }) => ({ high: this.#completed(high) }),
    });
  }

  #point(x: Float64Array): Float64Array {
    return x.slice(0, this.given.variables);
  }

  #completed(Y: Multipliers): Multipliers {
    let next = 0;
    return this.given.blocks.map(({ size }, k) => {
      const split = this.splits.get(k);
      if (!split) return Y[next++];
      const whole = new Array<Float64Array>(size);
      for (const cliques of split.trees) {
        complete(cliques, Y.slice(next, next += cliques.length), whole);
      }
      if (split.rest.length > 0) Y[next++].forEach((row, i) => whole[split.rest[i]] = row);
      return whole;
    });
  }
}

/** Undefined unless some piece promises to be cheaper so. The layout must have its cones. */
export function byCliques(problem: Problem, layout: Layout): Form | undefined {
  const found = layout.pieces.flatMap((piece) => {
    const { kind, block, count, members: { length: size } } = piece;
    if (kind !== "matrix" || count > FORMS.mostFilled * triangleCount(size)) return [];
    const cliques = cliqueTree(layout, piece);
    return cliques.length > 1 ? [{ block, cliques }] : [];
  });
  if (found.length === 0) return undefined;
  const splits = Array.from(
    grouped(found, ({ block }) => block),
    ([block, own]): [number, Split] => {
      const trees = own.map(({ cliques }) => cliques),
        isSplit = new Uint8Array(problem.blocks[block].size);
      for (const { rows } of trees.flat()) for (const row of rows) isSplit[row] = 1;
      return [block, {
        trees,
        rest: Int32Array.from(isSplit.keys()).filter((row) => !isSplit[row]),
      }];
    },
  );
  return new ByCliques(problem, new Map(splits));
}
