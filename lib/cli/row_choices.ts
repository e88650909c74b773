import type { Request } from "../bench/store/request.ts";
import { type Arguments, POSITIVE, wholeFrom } from "./arguments.ts";

/** What the flags that `bench` and `regress` share say about the rows to run. */
export function rowChoices(args: Arguments): Omit<Request, "suites" | "builtIn"> {
  return {
    task: args.has("optimize") ? "optimize" : undefined,
    lenders: args.all("with"),
    data: args.all("data"),
    gap: args.share("gap"),
    primalDual: args.has("primal-dual"),
    methods: args.list("methods"),
    tolerances: args.numbers("tol", POSITIVE),
    maxIterations: args.number("max-iterations", wholeFrom(0)),
    timeLimit: args.number("time-limit", POSITIVE),
  };
}
