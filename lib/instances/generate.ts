import { findByName } from "../problem/input_error.ts";
import type { Instance, Parameters } from "./family.ts";
import { completeParameters } from "./parameters.ts";
import { FAMILIES } from "./registry.ts";

/** An instance of a built-in family. A parameter that is left out takes its default. */
export function generate(family: string, parameters: Partial<Parameters> = {}): Instance {
  const chosen = findByName("family", family, FAMILIES);
  return chosen.generate(completeParameters(chosen, parameters));
}
