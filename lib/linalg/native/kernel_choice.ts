import { type Blas, findOpenBlas, type OpenBlas, type Routines } from "./openblas.ts";

/** `portable` kernels give the same bits on every machine. `native` ones are the system's OpenBLAS. */
export type KernelKind = "portable" | "native";

export const KERNEL_KINDS: readonly KernelKind[] = ["portable", "native"];

/** Loading OpenBLAS takes about as long as it would have saved on so many operations. */
const WORTH_LOADING = 2e8;

let current: KernelChoice | undefined;

/** Whose kernels do the large products, factors and eigenproblems of a solve. */
export class KernelChoice {
  /** What does them, once that is no longer the portable kernels. */
  blas?: Blas;
  #routines?: Routines;
  #waitsFor: number;

  private constructor(
    readonly find: () => OpenBlas | string,
    waitsFor: number,
    readonly threads?: number,
  ) {
    this.#waitsFor = waitsFor;
  }

  static portable(): KernelChoice {
    return new KernelChoice(findOpenBlas, Infinity);
  }

  static native(library: OpenBlas, threads?: number): KernelChoice {
    const choice = new KernelChoice(() => library, 0, threads);
    choice.routinesFor(0);
    return choice;
  }

  /** That of the work that this is a part of. Else native ones, if they can be had once they would pay. */
  static usual(): KernelChoice {
    return current ?? new KernelChoice(findOpenBlas, WORTH_LOADING);
  }

  /** Makes it hold for all that this thread does from now on. */
  adopt(): void {
    current = this;
  }

  /** Makes it hold for one piece of work. */
  during<Result>(work: () => Result): Result {
    const before = current;
    this.adopt();
    try {
      return work();
    } finally {
      current = before;
    }
  }

  routinesFor(operations: number): Routines | undefined {
    if (this.#routines || (this.#waitsFor -= operations) > 0) return this.#routines;
    const library = this.find();
    this.#waitsFor = Infinity;
    if (typeof library === "string") return undefined;
    this.blas = library.use(this.threads);
    return this.#routines = library.routines;
  }
}

/** What is to do a piece of work of so many operations, unless the portable kernels are. */
export function routinesFor(operations: number): Routines | undefined {
  return current?.routinesFor(operations);
}
