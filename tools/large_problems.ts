// Writes the large problems of docs/performance.md to a folder, in SDPA's format.
import { join } from "node:path";
import { writeAtomically } from "../lib/bench/store/write_file.ts";
import { writeProblem } from "../lib/formats/write_problem.ts";
import { Random } from "../lib/instances/random.ts";
import { gridGraph, hammingGraph, lovaszTheta, maxCut } from "../testing/graph_problems.ts";
import { bandGraph, lmiOnGraph } from "../testing/sparse_lmis.ts";

const [folder = "data/large"] = Deno.args, random = new Random(1);
const problems = {
  hamming_8_3_4: () => lovaszTheta(hammingGraph(8, [3, 4])),
  hamming_9_5_6: () => lovaszTheta(hammingGraph(9, [5, 6])),
  grid100000: () => maxCut(gridGraph(250, 400, () => random.between(0, 1) < 0.5 ? -1 : 1)),
  band1200: () => lmiOnGraph(bandGraph(1200, 3), 50, new Random(1)),
  band12000: () => lmiOnGraph(bandGraph(12_000, 3), 50, new Random(1)),
};
for (const [name, make] of Object.entries(problems)) {
  const path = join(folder, `${name}.dat-s`);
  writeAtomically(path, writeProblem(make(), "sdpa").text);
  console.log(path);
}
