import { InputError, unknownChoice } from "../problem/input_error.ts";
import type { Family, Parameter, Parameters } from "./family.ts";

/** The values that a parameter allows, in words. */
export function allowedValues(parameter: Parameter): string {
  if ("choices" in parameter) return `one of ${parameter.choices.join(", ")}`;
  return `a ${parameter.whole ? "whole " : ""}number from ${parameter.least} to ${parameter.most}`;
}

function allows(parameter: Parameter, value: unknown): boolean {
  if ("choices" in parameter) return parameter.choices.includes(value as string);
  return typeof value === "number" && value >= parameter.least && value <= parameter.most &&
    (!parameter.whole || Number.isInteger(value));
}

/** Checks the given values, and fills in the defaults. */
export function completeParameters(
  family: Family,
  given: Readonly<Record<string, unknown>>,
): Parameters {
  const names = Object.keys(family.parameters), complete: Record<string, number | string> = {};
  for (const name of Object.keys(given)) {
    if (!names.includes(name)) throw unknownChoice(`${family.name} parameter`, name, names);
  }
  for (const [name, parameter] of Object.entries(family.parameters)) {
    const value = given[name] ?? parameter.default;
    if (!allows(parameter, value)) {
      const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
      throw new InputError(
        `${family.name}: ${name} must be ${allowedValues(parameter)}, not ${shown}`,
      );
    }
    complete[name] = value as number | string;
  }
  const conflict = family.conflict?.(complete);
  if (conflict) throw new InputError(`${family.name}: ${conflict}`);
  return complete;
}

/** The family's name, then the seed and each parameter that is not at its default. */
export function instanceName(family: Family, parameters: Parameters): string {
  const parts = Object.entries(parameters)
    .filter(([name, value]) => name === "seed" || value !== family.parameters[name].default)
    .map(([name, value]) => typeof value === "string" ? value : `${name}${value}`);
  return [family.name, ...parts].join("-");
}
