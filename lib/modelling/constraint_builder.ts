import { BlockBuilder } from "../problem/block_builder.ts";
import { type Block, type BlockKind, CONSTANT } from "../problem/problem.ts";
import type { Coefficient } from "./coefficient.ts";

/** A constraint in plain doubles, and to twice the precision where working it out rounded something. */
export interface Constraint {
  readonly plain: Block;
  readonly precise: Block;
}

/** Collects the entries of sign·expression ⪯ 0, or = 0. */
export class ConstraintBuilder {
  readonly #plain: BlockBuilder;
  readonly #precise: BlockBuilder;
  #rounded = false;

  constructor(kind: BlockKind, size: number, readonly sign = 1) {
    this.#plain = new BlockBuilder(kind, size);
    this.#precise = new BlockBuilder(kind, size);
  }

  add(term: number, row: number, column: number, plain: number, [high, low]: Coefficient): void {
    const sign = term === CONSTANT ? -this.sign : this.sign;
    this.#plain.add(term, row, column, sign * plain);
    this.#precise.add(term, row, column, sign * high, sign * low);
    this.#rounded ||= high !== plain || low !== 0;
  }

  build(): Constraint {
    const plain = this.#plain.build();
    return { plain, precise: this.#rounded ? this.#precise.build() : plain };
  }
}
