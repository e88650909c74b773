// Semidefinite relaxations of problems on graphs, at any size.
import type { Random } from "../lib/instances/random.ts";
import { BlockBuilder } from "../lib/problem/block_builder.ts";
import { CONSTANT, type Problem } from "../lib/problem/problem.ts";

export type Edge = readonly [from: number, to: number, weight?: number];

export interface Graph {
  readonly size: number;
  readonly edges: readonly Edge[];
}

export function gridGraph(rows: number, columns: number, weight: () => number = () => 1): Graph {
  const edges: Edge[] = [];
  for (let node = 0; node < rows * columns; node++) {
    if (node % columns > 0) edges.push([node, node - 1, weight()]);
    if (node >= columns) edges.push([node, node - columns, weight()]);
  }
  return { size: rows * columns, edges };
}

export function cycleGraph(size: number): Graph {
  return { size, edges: Array.from({ length: size }, (_, node) => [node, (node + 1) % size]) };
}

export function graphWhere(size: number, adjacent: (i: number, j: number) => boolean): Graph {
  const edges: Edge[] = [];
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) if (adjacent(i, j)) edges.push([i, j]);
  return { size, edges };
}

export function randomGraph(random: Random, size: number, degree: number): Graph {
  return graphWhere(size, () => random.between(0, size) < degree);
}

/** Words of so many bits, adjacent at these distances, as in the DIMACS library's `hamming_bits_distances`. */
export function hammingGraph(bits: number, distances: readonly number[]): Graph {
  return graphWhere(
    1 << bits,
    (i, j) => distances.includes((i ^ j).toString(2).replaceAll("0", "").length),
  );
}

function minimizing(builder: BlockBuilder, costs: number[]): Problem {
  const objective = {
    sense: "minimize",
    coefficients: Float64Array.from(costs),
    constant: 0,
  } as const;
  return { variables: costs.length, blocks: [builder.build()], objective };
}

/** Diag(x) ⪰ sign·L/4, for the graph's Laplacian L. */
function aboveLaplacian({ size, edges }: Graph, sign: number): BlockBuilder {
  const builder = new BlockBuilder("matrix", size);
  for (let node = 0; node < size; node++) builder.add(node + 1, node, node, -1);
  for (const [i, j, weight = 1] of edges) {
    builder.add(CONSTANT, i, j, sign * weight / 4);
    for (const end of [i, j]) builder.add(CONSTANT, end, end, -sign * weight / 4);
  }
  return builder;
}

/** Goemans and Williamson's bound on the largest cut. */
export function maxCut(graph: Graph): Problem {
  return minimizing(aboveLaplacian(graph, 1), Array(graph.size).fill(1));
}

/** Less a bound on the least cut into halves. Its last matrix is that of ones, and its dual has no interior. */
export function bisection(graph: Graph): Problem {
  const { size } = graph, builder = aboveLaplacian(graph, -1);
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) builder.add(size + 1, i, j, -1);
  return minimizing(builder, [...Array(size).fill(1), 0]);
}

/** Lovász's ϑ, with a variable for each edge and one more. */
export function lovaszTheta({ size, edges }: Graph): Problem {
  const builder = new BlockBuilder("matrix", size);
  for (let i = 0; i < size; i++) {
    builder.add(1, i, i, -1);
    for (let j = 0; j <= i; j++) builder.add(CONSTANT, i, j, -1);
  }
  edges.forEach(([i, j], k) => builder.add(k + 2, i, j, 1));
  return minimizing(builder, [1, ...edges.map(() => 0)]);
}
