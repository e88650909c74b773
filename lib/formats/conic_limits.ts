import { type Cone, totalEntries } from "../problem/conic/conic_form.ts";
import { CONE_PIECE } from "../problem/conic/conic_lmi.ts";
import { LIMITS } from "./limits.ts";

/** An entry of a matrix constraint takes no room unless it is given, but its index must fit in 32 bits. */
const MOST_ENTRIES = 2e9;
/** Of cones, or of the pieces that long ones are cut into. A line of a file can ask for that many. */
const MOST_PIECES = 250_000;

/** Beyond this many variables, their names would outweigh the problem. */
export const MOST_NAMED = 1e6;

/** Why a conic form with these cones is not read, if it is not. */
export function whyBeyondLimits(
  variables: readonly Cone[],
  constraints: readonly Cone[],
): string | undefined {
  const [count, entries] = [variables, constraints].map(totalEntries),
    rows = constraints.reduce((sum, { size }) => sum + size, 0);
  const pieces = [...variables, ...constraints].reduce(
    (sum, { kind, size }) =>
      sum +
      (kind === "quadratic" || kind === "rotated"
        ? Math.ceil(size / CONE_PIECE)
        : Number(kind === "symmetric" || kind === "hermitian")),
    0,
  );
  const [over] = ([
    [count, "variables, with those of its matrices,", LIMITS.variables],
    [rows, "rows", LIMITS.rows],
    [entries, "entries of constraints", MOST_ENTRIES],
    [pieces, "matrices and pieces of second-order cones", MOST_PIECES],
  ] as const).filter(([size, , most]) => size > most);
  return over
    ? `its ${over[0]} ${over[1]} are over the limit of ${over[2]}`
    : count === 0
    ? "it has no variable"
    : undefined;
}
