import { sortedOrder } from "../../linalg/sorted_order.ts";
import type { ListedEntries } from "../../linalg/symmetric_list.ts";
import { entriesByVariable, type Layout, type Piece } from "../../oracles/layout.ts";

/** The variables that reach into a matrix piece and their matrices, by rising number of entries. */
export function sparsestFirst(
  layout: Layout,
  piece: Piece,
): { variables: Int32Array; listed: ListedEntries } {
  const { variables, starts, positions, values } = entriesByVariable(layout, piece);
  const order = sortedOrder(variables.map((_, k) => starts[k + 1] - starts[k]));
  const listed = {
    starts: new Int32Array(order.length + 1),
    places: new Int32Array(values.length),
    rows: new Int32Array(values.length),
    columns: new Int32Array(values.length),
    values: new Float64Array(values.length),
  };
  for (let j = 0, q = 0; j < order.length; listed.starts[++j] = q) {
    for (let p = starts[order[j]]; p < starts[order[j] + 1]; p++, q++) {
      listed.places[q] = positions[p] - piece.first;
      listed.rows[q] = layout.row[positions[p]];
      listed.columns[q] = layout.column[positions[p]];
      listed.values[q] = values[p];
    }
  }
  return { variables: order.map((k) => variables[k]), listed };
}
