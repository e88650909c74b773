// LMIs with one large sparse block, at any size.
import type { Random } from "../lib/instances/random.ts";
import { BlockBuilder } from "../lib/problem/block_builder.ts";
import { CONSTANT, type Problem } from "../lib/problem/problem.ts";
import { type Edge, type Graph, graphWhere } from "./graph_problems.ts";

export function bandGraph(size: number, width: number): Graph {
  const edges: Edge[] = [];
  for (let i = 1; i < size; i++) {
    for (let j = Math.max(i - width, 0); j < i; j++) edges.push([i, j]);
  }
  return { size, edges };
}

/** A random tree with a few more edges between near nodes, as a power grid has. */
export function networkGraph(random: Random, size: number): Graph {
  const parents = Array.from(
    { length: size },
    (_, i) => Math.floor(i - random.between(0, Math.min(i, 12))),
  );
  return graphWhere(size, (i, j) => parents[i] === j || (i - j < 6 && random.between(0, 1) < 0.1));
}

/**
 * Each variable has entries in three tenths of the places of a graph. x = 0 is strictly feasible, and
 * Y = I is for the dual, so there is an optimum.
 */
export function lmiOnGraph({ size, edges }: Graph, variables: number, random: Random): Problem {
  const builder = new BlockBuilder("matrix", size), coefficients = new Float64Array(variables);
  const loops = Array.from({ length: size }, (_, i): Edge => [i, i]);
  for (const [i, j] of [...loops, ...edges]) {
    const constant = random.fraction(0.5, 1);
    for (const end of new Set([i, j])) builder.add(CONSTANT, end, end, constant);
    if (i !== j) builder.add(CONSTANT, i, j, random.sign() * constant);
    for (let v = 0; v < variables; v++) {
      if (random.between(0, 1) > 0.3) continue;
      const value = random.sign() * random.fraction(0.1, 1);
      builder.add(v + 1, i, j, value);
      if (i === j) coefficients[v] -= value;
    }
  }
  return {
    variables,
    blocks: [builder.build()],
    objective: { sense: "minimize", coefficients, constant: 0 },
  };
}
