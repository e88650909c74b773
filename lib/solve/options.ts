import { KERNEL_KINDS, type KernelKind } from "../linalg/native/kernel_choice.ts";
import type { Method, Precision } from "../methods/method.ts";
import { findChoice, InputError } from "../problem/input_error.ts";

/** How to solve. Every setting is optional. */
export interface SolveOptions {
  /** A built-in method's name, or a method of your own. `auto` by default. */
  readonly method?: string | Method;
  /** The violation that counts as feasible, both as it is and beside the data's size, and the gap that counts as optimal. 1e-6 by default. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  /** In seconds from the start, with set-up and verification, but checked only between iterations. None by default. */
  readonly timeLimit?: number;
  /** The error-bound constant, for the methods that need it. */
  readonly mu?: number;
  /** The Hoffman constant, for the methods that need it. */
  readonly hoffman?: number;
  /** Adds the constraint that the objective is no worse than this. */
  readonly level?: number;
  /** Means every constraint but the equalities strictly, so that the answer is a strict point, or that none exists. */
  readonly strict?: boolean;
  /** Looks for the optimum. `primal-dual` takes the route of §2, as a method that does not optimise must. */
  readonly optimize?: boolean | "primal-dual";
  /** `auto`, the default, goes on in double-double where doubles leave a doubt. The others forbid and force that. */
  readonly precision?: "auto" | Precision;
  /** Spends as much on making a sound verdict exact as on reaching one. Otherwise that work is in proportion to the solve. */
  readonly proof?: boolean;
  /** Gives a first-order method the problem after a change of variables and a congruence. It then needs no `mu` or `hoffman`. */
  readonly precondition?: boolean;
  /** `portable` gives the same bits everywhere, and `native` needs OpenBLAS. By default a large problem takes that if it is found and allowed. */
  readonly kernels?: KernelKind;
  /** Cancels the run, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

export const PRECISIONS = ["auto", "double", "double-double"] as const;

const POSITIVE = ["tolerance", "timeLimit", "mu", "hoffman"] as const;
const NAMES = [
  "method",
  ...POSITIVE,
  "maxIterations",
  "level",
  "strict",
  "optimize",
  "precision",
  "proof",
  "precondition",
  "kernels",
  "signal",
];

export function checkOptions(options: SolveOptions, names: readonly string[] = NAMES): void {
  for (const name of Object.keys(options)) findChoice("option", name, names);
  const refuse = (name: keyof SolveOptions, allowed: string): never => {
    throw new InputError(`${name} must be ${allowed}, not ${String(options[name])}`);
  };
  const { maxIterations = 0, level = 0, optimize = false, precision = "auto" } = options;
  for (const name of POSITIVE) {
    const value = options[name] ?? 1;
    if (!(value > 0) || (name !== "timeLimit" && !Number.isFinite(value))) {
      refuse(name, "a number above 0");
    }
  }
  if (!(maxIterations >= 0) || Math.floor(maxIterations) !== maxIterations) {
    refuse("maxIterations", "a whole number from 0 up");
  }
  if (!Number.isFinite(level)) refuse("level", "a finite number");
  for (const name of ["strict", "proof", "precondition"] as const) {
    if (typeof (options[name] ?? false) !== "boolean") refuse(name, "true or false");
  }
  if (!PRECISIONS.includes(precision)) refuse("precision", `one of ${PRECISIONS.join(", ")}`);
  if (!KERNEL_KINDS.includes(options.kernels ?? "portable")) {
    refuse("kernels", KERNEL_KINDS.join(" or "));
  }
  if (![true, false, "primal-dual"].includes(optimize)) {
    refuse("optimize", 'true, false or "primal-dual"');
  }
}
