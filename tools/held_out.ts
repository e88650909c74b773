// Writes problems that the solver was not tuned on, in SDPA's format, with optima from CSDP.
import { Matrix } from "ml-matrix";
import { join } from "node:path";
import { writeAtomically } from "../lib/bench/store/write_file.ts";
import { writeProblem } from "../lib/formats/write_problem.ts";
import { Random, symmetricPart } from "../lib/instances/random.ts";
import { complex, type Expression, Model, product } from "../lib/mod.ts";
import { run } from "./run.ts";

const FACTORS = 8, GROUP = 4, STATES = 5, MEAN_DEGREE = 8;
/** A normal variable stays below this many standard deviations with probability 0.95. */
const QUANTILE = 1.645;

const sum = (terms: Expression[]): Expression => terms.reduce((total, term) => total.plus(term));

/** The best return that is reached with probability 0.95, under chance constraints on small groups of assets. */
function portfolio(assets: number, random: Random): Model {
  const model = new Model(), weights = model.matrix(assets);
  const draw = (count: number, low: number, high: number): number[] =>
    Array.from({ length: count }, () => random.between(low, high));
  model.atLeast(weights, 0).zero(weights.inner(new Array(assets).fill(1)), 1);
  for (let k = 0; k < assets / 2; k++) {
    const group = Matrix.zeros(GROUP, assets);
    random.permutation(assets).slice(0, GROUP).forEach((asset, i) => group.set(i, asset, 1));
    const mean = Matrix.rowVector(draw(GROUP, 0.5, 1.5)).mmul(group);
    const spread = random.matrix(GROUP, GROUP).mul(0.2).mmul(group);
    const exposure = weights.inner(mean.transpose())
      .plus(model.norm(product(spread, weights)).times(QUANTILE));
    // Equal weights meet it with room to spare.
    const even = (mean.sum() + QUANTILE * Matrix.columnVector(spread.sum("row")).norm()) / assets;
    model.atMost(exposure, even * random.between(1.5, 4));
  }
  const risk = Matrix.zeros(FACTORS + assets, assets)
    .setSubMatrix(random.matrix(FACTORS, assets).add(0.5).mul(0.03), 0, 0)
    .setSubMatrix(Matrix.diag(draw(assets, 0.1, 0.4)), FACTORS, 0);
  const deviation = model.norm(product(risk, weights));
  return model.maximize(weights.inner(draw(assets, 0.02, 0.2)).minus(deviation.times(QUANTILE)));
}

/** A ring, so that the graph is connected, and random chords. */
function randomEdges(nodes: number, random: Random): [number, number][] {
  const edges: [number, number][] = [];
  for (let j = 1; j < nodes; j++) {
    for (let i = 0; i < j; i++) {
      const onRing = j - i === 1 || j - i === nodes - 1;
      if (onRing || random.between(0, nodes) < MEAN_DEGREE - 2) edges.push([i, j]);
    }
  }
  return edges;
}

/** Boyd, Diaconis and Xiao's fastest-mixing Markov chain: the least second eigenvalue in modulus. */
function mixing(nodes: number, random: Random): Model {
  const edges = randomEdges(nodes, random), incidence = Matrix.zeros(nodes, edges.length);
  edges.forEach(([i, j], edge) => incidence.set(i, edge, 1).set(j, edge, -1));
  const model = new Model(), rates = model.matrix(edges.length), modulus = model.scalar();
  const laplacian = product(incidence, rates.diagonal(), incidence.transpose());
  const transient = laplacian.times(-1).plus(Matrix.eye(nodes).sub(1 / nodes));
  model.atLeast(rates, 0).atMost(laplacian.diagonal(), 1);
  model.negativeSemidefinite(transient, modulus).positiveSemidefinite(transient, modulus.times(-1));
  return model.minimize(modulus);
}

/** A density matrix of half the full rank, times its prior probability. */
function weightedState(dimension: number, prior: number, random: Random): Expression {
  const [a, b] = [0, 1].map(() => random.matrix(dimension, Math.ceil(dimension / 2)));
  const real = symmetricPart(a.mmul(a.transpose()).add(b.mmul(b.transpose())));
  const cross = b.mmul(a.transpose()), scale = prior / real.trace();
  return complex(real.mul(scale), Matrix.sub(cross, cross.transpose()).mul(scale));
}

/** The measurement that is most likely to tell which of several mixed quantum states it was given. */
function discrimination(dimension: number, random: Random): Model {
  const odds = Array.from({ length: STATES }, () => random.between(1, 3));
  const total = odds.reduce((a, b) => a + b);
  const states = odds.map((own) => weightedState(dimension, own / total, random));
  const model = new Model(), effects = states.map(() => model.hermitian(dimension));
  for (const effect of effects) model.positiveSemidefinite(effect);
  model.zero(sum(effects), 1);
  return model.maximize(sum(effects.map((effect, k) => effect.inner(states[k]))));
}

/** CSDP exits with 0 only at full accuracy, and `run` throws otherwise. */
function optimumOf(path: string): number {
  return Number(run("csdp", path).match(/Dual objective value: (\S+)/)![1]);
}

const KINDS = [
  { build: portfolio, sizes: [100, 300, 900] },
  { build: mixing, sizes: [40, 120, 300] },
  { build: discrimination, sizes: [6, 12, 24] },
];

const [folder, scale = "1"] = Deno.args;
if (!folder || !(Number(scale) >= 0.2)) {
  console.error("usage: deno task held-out FOLDER [SCALE], where SCALE is at least 0.2");
  Deno.exit(2);
}
const lines = ["name,optimum"];
for (const { build, sizes } of KINDS) {
  for (const size of sizes.map((own) => Math.ceil(own * Number(scale)))) {
    const name = `${build.name}-${size}`, path = join(folder, `${name}.dat-s`);
    writeAtomically(path, writeProblem(build(size, new Random(size)), "sdpa").text);
    lines.push(`${name},${optimumOf(path)}`);
    console.log(path);
  }
}
writeAtomically(join(folder, "optima.csv"), lines.join("\n") + "\n");
