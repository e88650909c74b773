import { type Kernels, KERNELS_BASE64 } from "./kernels.wasm.ts";

/** A byte offset into an arena's memory. */
export type Address = number;

const PAGE = 65_536;
const CAPACITY = 65_535 * PAGE;

let compiled: WebAssembly.Module | undefined;

function instantiate(): Kernels {
  compiled ??= new WebAssembly.Module(
    Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0)),
  );
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}

/** A lent arena up to this size is kept for the next borrower, who then waits for no fresh pages. */
const MOST_KEPT = 64_000_000;
let spare: Arena | undefined;

/**
 * The kernels, with a memory of their own. Nothing in it is freed: all of it goes with the arena.
 * Allocating replaces `f64` and `u32`, so do not hold on to them across an allocation.
 */
export class Arena {
  readonly kernels: Kernels = instantiate();
  f64: Float64Array = new Float64Array(this.kernels.memory.buffer);
  u32: Uint32Array = new Uint32Array(this.kernels.memory.buffer);
  #top: Address = this.kernels.firstFreeAddress();
  /** Below this address, memory may hold an earlier borrower's numbers. */
  #used: Address = 0;

  /** An empty arena, which may be an old one. Call `giveBack` once nothing refers to it. */
  static borrow(): Arena {
    const arena = spare ?? new Arena();
    spare = undefined;
    return arena;
  }

  giveBack(): void {
    this.#used = Math.max(this.#used, this.#top);
    this.#top = this.kernels.firstFreeAddress();
    if (this.#used <= MOST_KEPT) spare = this;
  }

  /** Room for `count` doubles, all zero. */
  doubles(count: number): Address {
    const address = Math.ceil(this.#top / 64) * 64;
    const top = address + 8 * count;
    if (top > CAPACITY) throw new RangeError("the problem needs over 4 GB of working memory");
    this.#top = top;
    const held = this.f64.byteLength;
    if (top > held) {
      // Pages cost nothing until they are touched, but growing does.
      const { memory } = this.kernels;
      memory.grow(Math.ceil((Math.min(Math.max(top, 1.25 * held), CAPACITY) - held) / PAGE));
      this.f64 = new Float64Array(memory.buffer);
      this.u32 = new Uint32Array(memory.buffer);
    }
    if (address < this.#used) this.clear(address, (Math.min(top, this.#used) - address) / 8);
    return address;
  }

  /** Room for `count` indices, all zero. */
  indices(count: number): Address {
    return this.doubles(Math.ceil(count / 2));
  }

  doublesFrom(values: ArrayLike<number>): Address {
    const address = this.doubles(values.length);
    this.write(address, values);
    return address;
  }

  indicesFrom(values: ArrayLike<number>): Address {
    const address = this.indices(values.length);
    this.u32.set(values, address >>> 2);
    return address;
  }

  write(address: Address, values: ArrayLike<number>): void {
    this.f64.set(values, address >>> 3);
  }

  read(address: Address, into: Float64Array): Float64Array {
    const { f64 } = this, first = address >>> 3;
    for (let i = 0; i < into.length; i++) into[i] = f64[first + i];
    return into;
  }

  clear(address: Address, count: number): void {
    this.f64.fill(0, address >>> 3, (address >>> 3) + count);
  }
}

/** Bytes between rows of `columns` doubles: whole cache lines, and an odd number against aliasing. */
export function rowStride(columns: number): number {
  return 64 * (Math.ceil(columns / 8) | 1);
}
