import { Random } from "../../lib/instances/random.ts";
import { prepare } from "../../lib/oracles/prepared.ts";
import { BlockBuilder } from "../../lib/problem/block_builder.ts";
import { type Block, CONSTANT, type Problem } from "../../lib/problem/problem.ts";
import { type Table, tableOf } from "../../lib/report/table.ts";
import { brief } from "../../lib/report/wording.ts";
import { race } from "./race.ts";

const random = new Random(1);
const upTo = (count: number): number => Math.floor(random.between(0, count));

/** A block with `entries` entries at random places, in B and in random terms. */
function scattered(kind: Block["kind"], size: number, variables: number, entries: number): Block {
  const builder = new BlockBuilder(kind, size);
  for (let p = 0; p < entries; p++) {
    const row = upTo(size);
    builder.add(upTo(variables + 1), row, kind === "matrix" ? upTo(size) : row, random.normal());
  }
  return builder.build();
}

function manyBlocks(count: number, size: number): Problem {
  const blocks = Array.from(
    { length: count },
    () => scattered("matrix", size, count, 3 * size * size),
  );
  return { variables: count, blocks };
}

function manyEntries(rows: number): Problem {
  return { variables: rows, blocks: [scattered("inequalities", rows, rows, 10 * rows)] };
}

/** The max-cut relaxation of a ±1 torus of 100 × 8 nodes, the shape of SDPLIB's maxG11. */
function torus(): Problem {
  const builder = new BlockBuilder("matrix", 800);
  for (let node = 0; node < 800; node++) {
    builder.add(node + 1, node, node, -1);
    for (const other of [(node + 8) % 800, node - node % 8 + (node + 1) % 8]) {
      builder.add(CONSTANT, node, other, upTo(2) - 0.5);
    }
  }
  return { variables: 800, blocks: [builder.build()] };
}

function tasksFor(problem: Problem): (() => unknown)[] {
  const evaluator = prepare(problem).evaluator().value;
  const x = new Float64Array(problem.variables).map(() => 0.1 * random.normal()),
    gradient = x.slice();
  return [
    () => evaluator.evaluate("smooth", x, gradient),
    () => evaluator.evaluate("nonsmooth", x, gradient),
  ];
}

function megabytes(problem: Problem): number {
  return prepare(problem).evaluator().value.arena.bytes / 1e6;
}

/** What ten times the blocks or the non-zeros costs, as a ratio. */
export function growthTable(): Table {
  const pairs: [string, Problem, Problem][] = [
    ["2×2 blocks, from 1,000", manyBlocks(1000, 2), manyBlocks(10_000, 2)],
    ["2×2 blocks, from 10,000", manyBlocks(10_000, 2), manyBlocks(100_000, 2)],
    ["10×10 blocks, from 500", manyBlocks(500, 10), manyBlocks(5000, 10)],
    ["non-zeros, from 50,000", manyEntries(5000), manyEntries(50_000)],
    ["non-zeros, from 300,000", manyEntries(30_000), manyEntries(300_000)],
  ];
  const rows = pairs.map(([name, small, large]) => {
    const [smooth, nonsmooth, smoothLarge, nonsmoothLarge] = race([small, large].flatMap(tasksFor));
    const [setup, setupLarge] = race(
      [small, large].map((problem) => () => prepare(problem).evaluator()),
    );
    const ratios = [smoothLarge / smooth, nonsmoothLarge / nonsmooth, setupLarge / setup];
    return { name, ratios: [...ratios, megabytes(large) / megabytes(small)] };
  });
  return tableOf(rows, [
    ["ten times the", (row) => row.name],
    ...["smooth", "non-smooth", "set-up", "memory"].map((title, i) =>
      [title, (row: typeof rows[0]) => row.ratios[i].toFixed(1), "numeric"] as const
    ),
  ]);
}

/** Whole oracle calls on a sparse block of 800 rows, beside a dense one. */
export function sparseTable(): Table {
  const dense = { variables: 800, blocks: [scattered("matrix", 800, 800, 200_000)] };
  const times = race([torus(), dense].flatMap(tasksFor));
  return tableOf([0, 1], [
    ["oracle", (i) => ["smooth", "non-smooth"][i]],
    ["sparse", (i) => brief(times[i]), "numeric"],
    ["dense", (i) => brief(times[i + 2]), "numeric"],
    ["ratio", (i) => (times[i] / times[i + 2]).toFixed(2), "numeric"],
  ]);
}
