import type { Request } from "../bench/store/request.ts";
import { KERNEL_KINDS } from "../linalg/native/kernel_choice.ts";
import { findChoice } from "../problem/input_error.ts";
import { type Arguments, type Flag, POSITIVE, wholeFrom } from "./arguments.ts";

export const CONSTANT_FLAGS: Record<string, Flag> = {
  constants: { help: "work out μ or H where an instance lacks it, so that the theorems apply" },
  precondition: { help: "give first-order methods a rescaled problem, and bill them for it" },
};

export const KERNELS_FLAG: Flag = {
  value: "K",
  help:
    "portable, for the same counts everywhere, or native, for OpenBLAS on one thread (portable)",
};

/** What the flags that `bench` and `regress` share say about the rows to run. */
export function rowChoices(args: Arguments): Omit<Request, "suites" | "builtIn"> {
  const kernels = findChoice("kernels", args.text("kernels") ?? "portable", KERNEL_KINDS);
  return {
    kernels: kernels === "native" ? kernels : undefined,
    task: args.has("optimize") ? "optimize" : undefined,
    lenders: args.all("with"),
    data: args.all("data"),
    gap: args.share("gap"),
    primalDual: args.has("primal-dual"),
    constants: args.has("constants") || undefined,
    precondition: args.has("precondition") || undefined,
    methods: args.list("methods"),
    tolerances: args.numbers("tol", POSITIVE),
    maxIterations: args.number("max-iterations", wholeFrom(0)),
    timeLimit: args.number("time-limit", POSITIVE),
  };
}
