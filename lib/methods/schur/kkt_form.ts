// Which inequalities are folded into the Schur complement, and which border it with an unknown of
// their own, as equalities do.
import { type Fronts, sizeOf } from "../../linalg/fronts.ts";
import { analyse, CHEAP_PER_ENTRY, type Structure } from "../../linalg/sparse_ldl.ts";

/** A few long rows are kept out of the Schur complement, which each of them would fill. */
const MOST_LONG_ROWS = 8;

interface Reach {
  readonly variables: Int32Array;
}

export interface KktForm<Row> {
  readonly folded: Row[];
  readonly bordering: Row[];
  readonly structure: Structure;
  readonly fronts: Fronts;
}

/**
 * A row may border if its variables all have a diagonal entry anyway: eliminating those first gives
 * a linear program's normal equations. Other rows border only where that saves much.
 */
export function cheapestForm<Row extends Reach>(
  variables: number,
  cliques: Int32Array[],
  { equalities, inequalities }: { equalities: Row[]; inequalities: Row[] },
): KktForm<Row> {
  const bounded = new Uint8Array(variables), coupled = new Uint8Array(variables);
  for (const row of inequalities) if (row.variables.length === 1) bounded[row.variables[0]] = 1;
  for (const row of equalities) if (row.variables.length === 1) bounded[row.variables[0]] = 1;
  for (const clique of cliques) for (const i of clique) coupled[i] = 1;
  const long = cliques.some((clique) => 2 * clique.length > variables)
    ? []
    : inequalities.filter((row) => row.variables.length > 20 + 4 * Math.sqrt(variables));
  const formWith = (rows: Row[]): KktForm<Row> => {
    const apart = new Set([...rows, ...long.length > MOST_LONG_ROWS ? [] : long]);
    const folded = inequalities.filter((row) => !apart.has(row)),
      bordering = [...equalities, ...apart];
    const structure = {
      size: variables + bordering.length,
      positives: variables,
      cliques: [
        ...cliques,
        ...folded.map((row) => row.variables).filter(({ length }) => length > 1),
      ],
      stars: bordering.map((row) => row.variables),
    };
    return { folded, bordering, structure, fronts: analyse(structure) };
  };
  const loose = inequalities.filter((row) =>
    row.variables.length > 1 && row.variables.every((i) => !coupled[i])
  );
  const safe = loose.filter((row) => row.variables.every((i) => bounded[i]));
  const first = formWith(safe.length > 2 * variables ? [] : safe),
    { operations } = sizeOf(first.fronts);
  const entries = [...equalities, ...inequalities].reduce(
    (sum, row) => sum + row.variables.length,
    0,
  );
  if (
    loose.length === safe.length || loose.length > 2 * variables ||
    operations <= CHEAP_PER_ENTRY * entries
  ) {
    return first;
  }
  const second = formWith(loose);
  return 3 * sizeOf(second.fronts).operations < operations ? second : first;
}
