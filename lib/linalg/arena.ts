import { DenseMatrix } from "./dense_matrix.ts";
import { type Kernels, KERNELS_BASE64 } from "./kernels.wasm.ts";
import { nativeProducts } from "./native/products.ts";
import { Vector } from "./vector.ts";

/** A byte offset into an arena's memory. No code outside linalg/ sees one. */
export type Address = number;

const PAGE = 65_536;
const CAPACITY = 65_535 * PAGE;

const needs = (bytes: number): string =>
  `it needs at least ${(bytes / 1e9).toFixed(1)} GB of working memory`;

let compiled: WebAssembly.Module | undefined;

function instantiate(memory: { readonly f64: Float64Array }): Kernels {
  if (!compiled) {
    const text = atob(KERNELS_BASE64), bytes = new Uint8Array(text.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
    compiled = new WebAssembly.Module(bytes);
  }
  return new WebAssembly.Instance(compiled, { native: nativeProducts(memory) })
    .exports as unknown as Kernels;
}

/**
 * The kernels, with a memory of their own. It belongs to whoever made it, and is freed as a whole
 * once no vector or matrix refers to it. Those stay valid as it grows; `f64` and `u32` do not.
 */
export class Arena {
  readonly kernels: Kernels = instantiate(this);
  f64: Float64Array = new Float64Array(this.kernels.memory.buffer);
  u32: Uint32Array = new Uint32Array(this.kernels.memory.buffer);
  #top: Address = this.kernels.firstFreeAddress();
  /** Below this address, memory may hold numbers from before a `reset`. */
  #used: Address = 0;

  /** The size of the memory. */
  get bytes(): number {
    return this.f64.byteLength;
  }

  /** Makes all of the memory free again. No vector or matrix of before may be used after this. */
  reset(): void {
    this.#used = Math.max(this.#used, this.#top);
    this.#top = this.kernels.firstFreeAddress();
  }

  /** A new vector, all zero. */
  vector(length: number): Vector {
    return new Vector(this, this.doubles(length), length);
  }

  vectorOf(values: ArrayLike<number>): Vector {
    return this.vector(values.length).write(values);
  }

  /** A new matrix, all zero, with no padding between its rows. */
  matrix(rows: number, columns: number): DenseMatrix {
    return DenseMatrix.over(this.vector(rows * columns), rows, columns);
  }

  /** Room for any padded matrix up to this shape. */
  roomFor(rows: number, columns: number): Vector {
    return this.vector(rows * DenseMatrix.paddedLength(columns));
  }

  /** A new matrix, all zero, with padded rows. */
  paddedMatrix(rows: number, columns: number): DenseMatrix {
    return DenseMatrix.padded(this.roomFor(rows, columns), rows, columns);
  }

  /** Room for `count` doubles, all zero. */
  doubles(count: number): Address {
    const address = Math.ceil(this.#top / 64) * 64;
    const top = address + 8 * count;
    if (top > CAPACITY) throw new RangeError(`${needs(top)}, and the limit is 4.3 GB`);
    this.#top = top;
    const held = this.bytes;
    if (top > held) {
      // Pages cost nothing until they are touched, but growing does.
      const { memory } = this.kernels;
      try {
        memory.grow(Math.ceil((Math.min(Math.max(top, 1.25 * held), CAPACITY) - held) / PAGE));
      } catch (cause) {
        throw new RangeError(`${needs(top)}, which this machine does not give`, { cause });
      }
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

  indicesFrom(values: ArrayLike<number>): Address {
    const address = this.indices(values.length);
    this.u32.set(values, address >>> 2);
    return address;
  }

  clear(address: Address, count: number): void {
    this.f64.fill(0, address >>> 3, (address >>> 3) + count);
  }
}

/** Bytes between the padded rows of `columns` doubles. */
export function rowStride(columns: number): number {
  return 8 * DenseMatrix.paddedLength(columns);
}
