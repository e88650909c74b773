import type { Arena } from "./arena.ts";
import type { Vector } from "./vector.ts";

/** A symmetric tridiagonal matrix that grows a row at a time, as in Lanczos's method. */
export class Tridiagonal {
  size = 0;
  readonly #diagonal: Vector;
  readonly #offDiagonal: Vector;

  constructor(readonly arena: Arena, capacity: number) {
    this.#diagonal = arena.vector(capacity);
    this.#offDiagonal = arena.vector(capacity);
  }

  /** Adds a row, and the entry that will couple it with the next one. */
  append(diagonal: number, offDiagonal: number): void {
    this.#diagonal.set(this.size, diagonal);
    this.#offDiagonal.set(this.size++, offDiagonal);
  }

  topEigenvalue(): number {
    const d = this.#diagonal.address, e = this.#offDiagonal.address;
    return this.arena.kernels.topEigenvalue(this.size, d, e);
  }

  topEigenvector(out: Vector, work: Vector): void {
    const d = this.#diagonal.address, e = this.#offDiagonal.address, top = this.topEigenvalue();
    this.arena.kernels.topEigenvector(this.size, d, e, top, out.address, work.address);
  }
}
