import { SUITES } from "../suites/mod.ts";
import { loadCase } from "../lib/bench/loaded_case.ts";
import { measure } from "../lib/bench/measure.ts";
import type { Measurement } from "../lib/bench/rows.ts";
import { plansFor, type Request, type SourcedPlan } from "../lib/bench/store/request.ts";

/** The plans of a request, in this process. */
export function planned(
  request: Partial<Request>,
  warn: (message: string) => void = () => {},
): Promise<SourcedPlan[]> {
  return plansFor({ suites: [], data: [], builtIn: SUITES, ...request }, warn);
}

/** Its rows, in the order of instances and then of methods, with no worker and no limit by the wall clock. */
export async function rowsOf(request: Partial<Request>): Promise<Measurement[]> {
  return (await planned(request)).flatMap(({ suite, settings, cases, methods }) =>
    cases.flatMap((item) =>
      methods.flatMap((method) =>
        measure({ suite, settings, method, loaded: loadCase(item, settings.task) })
      )
    )
  );
}
