// Which inequalities are folded into the Schur complement, and which border it with an unknown of
// their own, as equalities do.
import { type Fronts, sizeOf } from "../../linalg/fronts.ts";
import { analyse, CHEAP_PER_ENTRY, type Structure } from "../../linalg/sparse_ldl.ts";
import { type Layout, type PieceKind, positionsOf } from "../../oracles/layout.ts";

/** A few long rows are kept out of the Schur complement, which each of them would fill. */
const MOST_LONG_ROWS = 8;

/** A form that is less stable must be so many times cheaper. */
const MUCH = 3;

export interface Row {
  readonly position: number;
  readonly variables: Int32Array;
}

/** The positions of a layout's scalar rows. */
export interface ScalarRows {
  readonly equalities: Int32Array;
  readonly inequalities: Int32Array;
}

export function scalarRowsOf({ pieces }: Layout): ScalarRows {
  const ofKind = (wanted: PieceKind): Int32Array =>
    positionsOf(pieces.filter(({ kind }) => kind === wanted));
  return { equalities: ofKind("equalities"), inequalities: ofKind("inequalities") };
}

/** What the matrix must hold beside those, for the cones. */
interface Contents extends ScalarRows {
  readonly unknowns: number;
  readonly cliques: Int32Array[];
  readonly stars: Int32Array[];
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
  const rowAt = (position: number): Row => ({
    position,
    variables: variable.subarray(starts[position], starts[position + 1]),
  });
  const { unknowns, cliques, stars } = contents, inequalities: Row[] = [];
  const equalities = Array.from(contents.equalities, rowAt);
  const bounded = new Uint8Array(unknowns), coupled = new Uint8Array(unknowns);
  let entries = 0;
  for (const p of [...contents.inequalities, ...contents.equalities]) {
    entries += starts[p + 1] - starts[p];
    if (starts[p + 1] - starts[p] === 1) bounded[variable[starts[p]]] = 1;
  }
  for (const p of contents.inequalities) {
    if (starts[p + 1] - starts[p] > 1) inequalities.push(rowAt(p));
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
  let best = formWith(safe.length > 2 * variables ? [] : safe), tried = safe.length;
  // No form can save what the cones' own cliques cost.
  const least = cliques.reduce((most, { length: n }) => Math.max(most, n * n * n / 3), 0);
  for (const rows of [loose, inequalities]) {
    const { operations } = sizeOf(best.fronts);
    if (rows.length === tried || rows.length > 2 * variables) continue;
    if (operations <= Math.max(CHEAP_PER_ENTRY * entries, MUCH * least)) break;
    const other = formWith(rows);
    if (MUCH * sizeOf(other.fronts).operations < operations) best = other;
    tried = rows.length;
  }
  return best;
}
