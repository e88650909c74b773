import { InputError } from "../problem/input_error.ts";
import { loadCase, measure } from "./measure.ts";
import type { Plan } from "./plan.ts";
import type { Measurement } from "./rows.ts";

export interface RunListener {
  /** A row is about to run. */
  starting?(instance: string, method: string): void;
  finished?(measurement: Measurement): void;
  /** An instance could not be read. Its rows are left out, and the others still run. */
  skipped(error: InputError): void;
}

export async function runPlans(
  plans: readonly Plan[],
  listener: RunListener,
): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  for (const plan of plans) {
    for (const item of plan.cases) {
      const loaded = await loadCase(item).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        listener.skipped(error);
      });
      if (!loaded) continue;
      for (const method of plan.methods) {
        listener.starting?.(item.name, method.name);
        measurements.push(measure(plan, loaded, method));
        listener.finished?.(measurements.at(-1)!);
      }
    }
  }
  return measurements;
}
