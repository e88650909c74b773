import type { Address, Arena } from "./arena.ts";
import { NumericalError } from "./numerical_error.ts";

/** Doubles in an arena. Its operations take vectors of the same arena, at least as long as itself. */
export class Vector {
  // Views are made in inner loops. Fields that are only declared need no initialiser to run, and an
  // index stays a small integer for the engine, where an address above 2 GB would not.
  declare readonly arena: Arena;
  declare readonly length: number;
  declare private readonly first: number;

  constructor(arena: Arena, address: Address, length: number) {
    this.arena = arena;
    this.length = length;
    this.first = address >>> 3;
  }

  get address(): Address {
    return 8 * this.first;
  }

  /** Its entries as a plain array, for a tight loop. That holds only until the arena next grows. */
  get view(): Float64Array {
    return this.arena.f64.subarray(this.first, this.first + this.length);
  }

  get(i: number): number {
    return this.arena.f64[this.first + i];
  }

  set(i: number, value: number): void {
    this.arena.f64[this.first + i] = value;
  }

  /** A view of some of its entries. */
  part(from: number, length: number): Vector {
    return new Vector(this.arena, this.address + 8 * from, length);
  }

  clear(): void {
    this.arena.clear(this.address, this.length);
  }

  write(values: ArrayLike<number>): this {
    this.arena.f64.set(values, this.first);
    return this;
  }

  read(into: Float64Array = new Float64Array(this.length)): Float64Array {
    const { f64 } = this.arena, first = this.first;
    if (into.length > 64) into.set(f64.subarray(first, first + into.length));
    else for (let i = 0; i < into.length; i++) into[i] = f64[first + i];
    return into;
  }

  /** this = factor·x */
  setScaled(factor: number, x: Vector): void {
    this.arena.kernels.copyScaled(this.length, factor, x.address, this.address);
  }

  /** this += factor·x */
  addScaled(factor: number, x: Vector): void {
    this.arena.kernels.addScaled(this.length, factor, x.address, this.address);
  }

  /** this = x·y, entry by entry. */
  setProducts(x: Vector, y: Vector): void {
    this.arena.kernels.multiplyEntries(this.length, x.address, y.address, this.address);
  }

  dot(x: Vector): number {
    return this.arena.kernels.dot(this.length, this.address, x.address);
  }

  /** The size of the largest entry. */
  largest(): number {
    return this.arena.kernels.extreme(this.length, this.address, 1, -1);
  }

  /** How far the least entry is below 0, if it is. */
  deepest(): number {
    return this.arena.kernels.extreme(this.length, this.address, 0, -1);
  }

  norm(): number {
    return Math.sqrt(this.dot(this));
  }

  /** See the kernel of the same name. Refuses NaN and infinity, on which no iteration would end. */
  binaryScale(): number {
    const scale = this.arena.kernels.binaryScale(this.length, this.address);
    if (Number.isNaN(scale)) throw new NumericalError("a matrix entry overflowed or is NaN");
    return scale;
  }
}
