import type { Arena } from "./arena.ts";
import { NumericalError } from "./numerical_error.ts";
import { Tridiagonal } from "./tridiagonal.ts";
import { uniformStream } from "./uniform_stream.ts";
import type { Vector } from "./vector.ts";

/** Writes a symmetric operator's product with x. */
export type Product = (x: Vector, out: Vector) => void;

/** An estimate from below of the top eigenvalue. Some eigenvalue is within `residual` of it. */
export interface RitzValue {
  readonly value: number;
  readonly residual: number;
  readonly steps: number;
}

/** Lanczos's recurrence in three vectors, for operators of up to `capacity` rows. It proves nothing. */
export class Ritz {
  readonly #start: Vector;
  readonly #rooms: Vector[];
  readonly #projection: Tridiagonal;
  readonly #weights: Vector;
  readonly #work: Vector;

  constructor(arena: Arena, capacity: number, readonly mostSteps: number) {
    const uniform = uniformStream(1);
    this.#start = arena.vectorOf(Array.from({ length: capacity }, () => uniform() - 0.5));
    this.#rooms = [0, 1, 2].map(() => arena.vector(capacity));
    this.#projection = new Tridiagonal(arena, mostSteps);
    this.#weights = arena.vector(mostSteps);
    this.#work = arena.vector(mostSteps);
  }

  /** Goes on until `isEnough`, which is asked every few steps. */
  top(size: number, product: Product, isEnough: (ritz: RitzValue) => boolean): RitzValue {
    const projection = this.#projection;
    let due = 6, found!: RitzValue, scale = 0;
    projection.size = 0;
    this.#run(size, product, (_, along, length) => {
      projection.append(along, length);
      scale = Math.max(scale, Math.abs(along), length);
      const steps = projection.size, isLast = steps === this.mostSteps || !(length > 1e-13 * scale);
      if (steps < due && !isLast) return true;
      due += 2 + Math.floor(steps / 8);
      projection.topEigenvector(this.#weights, this.#work);
      const residual = length * Math.abs(this.#weights.get(steps - 1));
      found = { value: projection.topEigenvalue(), residual, steps };
      return !isLast && !isEnough(found);
    });
    return found;
  }

  /** The vector of the last `top`, by running its recurrence again. */
  vector(product: Product, out: Vector): void {
    let step = 0;
    out.clear();
    this.#run(out.length, product, (basis) => {
      out.addScaled(this.#weights.get(step), basis);
      return ++step < this.#projection.size;
    });
    out.setScaled(1 / out.norm(), out);
  }

  #run(
    size: number,
    product: Product,
    goesOn: (basis: Vector, along: number, length: number) => boolean,
  ): void {
    let [previous, current, next] = this.#rooms.map((room) => room.part(0, size));
    const start = this.#start.part(0, size);
    previous.clear();
    current.setScaled(1 / start.norm(), start);
    for (let length = 0;; [previous, current, next] = [current, next, previous]) {
      product(current, next);
      next.addScaled(-length, previous);
      const along = current.dot(next);
      next.addScaled(-along, current);
      length = next.norm();
      if (!Number.isFinite(length)) throw new NumericalError("a product overflowed");
      if (!goesOn(current, along, length)) return;
      next.setScaled(1 / length, next);
    }
  }
}
