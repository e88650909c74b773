import type { Address, Arena } from "./arena.ts";
import { negated, type Precise } from "./precise.ts";

/** Double-double numbers in an arena. A matrix is such a vector, row after row. */
export class PreciseVector {
  /** `scratch` is room for one number, which every view of one allocation shares. */
  private constructor(
    readonly arena: Arena,
    readonly address: Address,
    readonly length: number,
    readonly scratch: Address,
  ) {}

  static zeros(arena: Arena, length: number): PreciseVector {
    const address = arena.doubles(2 * length + 2);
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

  write(values: ArrayLike<number>, lows?: ArrayLike<number>): this {
    for (let i = 0; i < values.length; i++) this.set(i, values[i], lows?.[i]);
    return this;
  }

  highs(): Float64Array {
    const highs = new Float64Array(this.length);
    for (let i = 0; i < highs.length; i++) highs[i] = this.high(i);
    return highs;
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
    const held = this.#held(typeof factor === "number" ? [factor, 0] : factor);
    this.arena.kernels.preciseTimes(this.length, this.address, held.address, 0, this.address);
    return this;
  }

  /** this = x·y, entry by entry. */
  setTimes(x: PreciseVector, y: PreciseVector): this {
    this.arena.kernels.preciseTimes(this.length, x.address, y.address, 1, this.address);
    return this;
  }

  dot(x: PreciseVector): Precise {
    const out = this.#held([0, 0]);
    this.arena.kernels.preciseDot(this.length, this.address, x.address, out.address);
    return out.get(0);
  }

  /** this = Lᵀ·S·L, where all are lower triangles of n rows. `work` holds n numbers. */
  setCongruence(n: number, s: PreciseVector, l: PreciseVector, work: PreciseVector): void {
    this.arena.kernels.preciseCongruence(n, s.address, l.address, this.address, work.address);
  }

  #held(value: Precise): PreciseVector {
    const cell = new PreciseVector(this.arena, this.scratch, 1, this.scratch);
    cell.set(0, ...value);
    return cell;
  }
}
