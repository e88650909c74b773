import { KernelChoice, type KernelKind } from "../linalg/native/kernel_choice.ts";
import { findOpenBlas, type OpenBlas } from "../linalg/native/openblas.ts";
import { InputError } from "../problem/input_error.ts";
import type { Steps } from "./progress.ts";
import type { Solution } from "./solution.ts";

/** For one who has asked for native kernels, and so must hear if there are none. */
export function requiredOpenBlas(): OpenBlas {
  const library = findOpenBlas();
  if (typeof library === "string") throw new InputError(`there are no native kernels: ${library}`);
  return library;
}

export function kernelChoice(kind?: KernelKind): KernelChoice {
  if (kind === undefined) return KernelChoice.usual();
  return kind === "native" ? KernelChoice.native(requiredOpenBlas()) : KernelChoice.portable();
}

/** A solve on those kernels. The choice holds a step at a time, since solves can take turns. */
export function* onKernels(choice: KernelChoice, steps: Steps<Solution>): Steps<Solution> {
  try {
    while (true) {
      const { done, value } = choice.during(() => steps.next()), { blas } = choice;
      if (done) return { ...value, kernels: blas ? "native" : "portable", ...blas && { blas } };
      yield value;
    }
  } finally {
    steps.return(undefined as never);
  }
}
