import type { Address, Arena } from "./arena.ts";
import type { Vector } from "./vector.ts";

/** Where the entries among some nodes lie in a sparse factor's panels. The nodes are all coupled with each other. */
export class Element {
  readonly #places: Address;
  readonly #tables: Address;

  /**
   * `places` has each node's place in the factor's order. `firstOf` gives the first place of the front
   * with that column, and `addressOf` that of an entry on or below the diagonal.
   */
  constructor(
    readonly mass: Vector,
    places: Int32Array,
    firstOf: (place: number) => number,
    addressOf: (row: number, column: number) => Address,
  ) {
    const arena: Arena = mass.arena, tables = new Map<number, Address>();
    this.#places = arena.indicesFrom(places);
    this.#tables = arena.indicesFrom(places.map((place) => {
      const first = firstOf(place);
      // For each node: where its row of that front would have column 0.
      const origins = (): Int32Array =>
        places.map((row) => row < first ? 0 : addressOf(row, first) - 8 * first);
      if (!tables.has(first)) tables.set(first, arena.indicesFrom(origins()));
      return tables.get(first)!;
    }));
  }

  /** Adds values[from + step·q] to the entry of its k-th and q-th nodes, for each q up to k. */
  addRow(k: number, values: Vector, from = 0, step = 1): void {
    const { arena: { kernels }, address: mass } = this.mass;
    kernels.addElementRow(k, this.#places, this.#tables, values.address + 8 * from, 8 * step, mass);
  }
}
