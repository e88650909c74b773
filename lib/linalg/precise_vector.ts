import type { Address, Arena } from "./arena.ts";

/** A double-double number: the sum of its two parts, of which the second is below the first's last bit. */
export type Precise = readonly [high: number, low: number];

const negated = ([high, low]: Precise): Precise => [-high, -low];

/** Double-double numbers in an arena. A matrix is such a vector, row after row. */
export class PreciseVector {
  /** `scratch` is room for three numbers, which every view of one allocation shares. */
  private constructor(
    readonly arena: Arena,
    readonly address: Address,
    readonly length: number,
    readonly scratch: Address,
  ) {}

  static zeros(arena: Arena, length: number): PreciseVector {
    const address = arena.doubles(2 * length + 6);
    return new PreciseVector(arena, address, length, address + 16 * length);
  }

  /** A view of some of its entries. */
  part(from: number, length: number): PreciseVector {
    return new PreciseVector(this.arena, this.address + 16 * from, length, this.scratch);
  }

  /** An entry, rounded to a double. */
  high(i: number): number {
    return this.arena.f64[(this.address >>> 3) + 2 * i];
  }

  get(i: number): Precise {
    return [this.high(i), this.arena.f64[(this.address >>> 3) + 2 * i + 1]];
  }

  set(i: number, high: number, low = 0): void {
    const { f64 } = this.arena, at = (this.address >>> 3) + 2 * i;
    f64[at] = high;
    f64[at + 1] = low;
  }

  write(values: ArrayLike<number>): this {
    for (let i = 0; i < values.length; i++) this.set(i, values[i]);
    return this;
  }

  highs(): Float64Array {
    return new Float64Array(this.length).map((_, i) => this.high(i));
  }

  lows(): Float64Array {
    return new Float64Array(this.length).map((_, i) => this.get(i)[1]);
  }

  clear(): this {
    this.arena.clear(this.address, 2 * this.length);
    return this;
  }

  copy(x: PreciseVector): this {
    this.arena.kernels.copyScaled(2 * this.length, 1, x.address, this.address);
    return this;
  }

  /** this += factor·x */
  addScaled(factor: Precise | number, x: PreciseVector): this {
    const [high, low] = typeof factor === "number" ? [factor, 0] : factor;
    if (high !== 0) {
      this.arena.kernels.preciseAddScaled(this.length, high, low, x.address, this.address);
    }
    return this;
  }

  /** this −= factor·x */
  subtractScaled(factor: Precise, x: PreciseVector): this {
    return this.addScaled(negated(factor), x);
  }

  scale(factor: Precise | number): this {
    const held = this.#held(0, typeof factor === "number" ? [factor, 0] : factor);
    this.arena.kernels.preciseTimes(this.length, this.address, held.address, 0, this.address);
    return this;
  }

  /** this = x·y, entry by entry. */
  setTimes(x: PreciseVector, y: PreciseVector): this {
    this.arena.kernels.preciseTimes(this.length, x.address, y.address, 1, this.address);
    return this;
  }

  dot(x: PreciseVector): Precise {
    const out = this.#held(0, [0, 0]);
    this.arena.kernels.preciseDot(this.length, this.address, x.address, out.address);
    return out.get(0);
  }

  /** 1/a, by a Newton step from the quotient in doubles. */
  reciprocal(a: Precise): Precise {
    const guess = 1 / a[0], miss = this.#held(1, [1, 0]).addScaled(-guess, this.#held(2, a));
    return this.#held(2, [guess, 0]).addScaled(guess, miss).get(0);
  }

  /** this += a·b, for square matrices of n rows. */
  addProduct(n: number, a: PreciseVector, b: PreciseVector): this {
    this.arena.kernels.preciseMultiply(n, n, n, a.address, b.address, this.address);
    return this;
  }

  /** this = Uᵀ·S·U, where this and S are lower triangles of n rows. `work` holds n² numbers. */
  setCongruence(n: number, s: PreciseVector, u: PreciseVector, work: PreciseVector): void {
    this.arena.kernels.preciseCongruence(n, s.address, u.address, this.address, work.address);
  }

  #held(place: number, value: Precise): PreciseVector {
    const cell = new PreciseVector(this.arena, this.scratch + 16 * place, 1, this.scratch);
    cell.set(0, ...value);
    return cell;
  }
}
