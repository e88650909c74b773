// Which inequalities are folded into the Schur complement, and which border it with an unknown of
// their own, as equalities do.
import { type Fronts, sizeOf } from "../../linalg/fronts.ts";
import { analyse, CHEAP_PER_ENTRY, type Structure } from "../../linalg/sparse_ldl.ts";
import type { Layout } from "../../oracles/layout.ts";

/** A few long rows are kept out of the Schur complement, which each of them would fill. */
const MOST_LONG_ROWS = 8;

export interface Row {
  readonly position: number;
  readonly variables: Int32Array;
}

/** What the matrix must hold. The first three are the cones'. */
interface Contents {
  readonly unknowns: number;
  readonly cliques: Int32Array[];
  readonly stars: Int32Array[];
  readonly equalities: Row[];
  readonly inequalities: Int32Array;
  rowAt(position: number): Row;
}

export interface KktForm {
  readonly bordering: Row[];
  readonly structure: Structure;
  readonly fronts: Fronts;
}

export function isLong(entries: number, variables: number): boolean {
  return entries > 20 + 4 * Math.sqrt(variables);
}

/**
 * A row may border if its variables all have a diagonal entry anyway: eliminating those first gives
 * a linear program's normal equations. Other rows border only where that saves much.
 */
export function cheapestForm({ variables, starts, variable }: Layout, contents: Contents): KktForm {
  const { unknowns, cliques, stars, equalities } = contents, inequalities: Row[] = [];
  const bounded = new Uint8Array(unknowns), coupled = new Uint8Array(unknowns);
  let entries = 0;
  for (const p of [...contents.inequalities, ...equalities.map(({ position }) => position)]) {
    entries += starts[p + 1] - starts[p];
    if (starts[p + 1] - starts[p] === 1) bounded[variable[starts[p]]] = 1;
  }
  for (const p of contents.inequalities) {
    if (starts[p + 1] - starts[p] > 1) inequalities.push(contents.rowAt(p));
  }
  for (const clique of cliques) for (const i of clique) coupled[i] = 1;
  const long = cliques.some((clique) => 2 * clique.length > variables)
    ? []
    : inequalities.filter((row) => isLong(row.variables.length, variables));
  const formWith = (rows: Row[]): KktForm => {
    const apart = new Set([...rows, ...long.length > MOST_LONG_ROWS ? [] : long]);
    const folded = inequalities.filter((row) => !apart.has(row)),
      bordering = [...equalities, ...apart];
    const structure = {
      size: unknowns + bordering.length + stars.length,
      positives: unknowns,
      cliques: [...cliques, ...folded.map((row) => row.variables)],
      stars: [...bordering.map((row) => row.variables), ...stars],
    };
    return { bordering, structure, fronts: analyse(structure) };
  };
  const loose = inequalities.filter((row) => row.variables.every((i) => !coupled[i]));
  const safe = loose.filter((row) => row.variables.every((i) => bounded[i]));
  const first = formWith(safe.length > 2 * variables ? [] : safe),
    { operations } = sizeOf(first.fronts);
  if (
    loose.length === safe.length || loose.length > 2 * variables ||
    operations <= CHEAP_PER_ENTRY * entries
  ) {
    return first;
  }
  const second = formWith(loose);
  return 3 * sizeOf(second.fronts).operations < operations ? second : first;
}
