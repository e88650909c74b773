// Equalities. Their slack stays 0, and their multipliers are unknowns of the Newton system. So they
// are scalar rows of which none limits a step or has a scaling.
import type { ConeKind } from "./cone.ts";
import { Nonnegative } from "./nonnegative.ts";

export const zero: ConeKind = { conesOf: (_, state) => [new Nonnegative([], state)] };
