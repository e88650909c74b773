import type { Suite } from "../lib/bench/suite.ts";

const constants = [10, 18, 32, 56, 100], seed = [1, 2, 3, 4];

const suite: Suite = {
  name: "conditioning",
  summary: "How iterations grow with the condition, for μ from 10 to 100.",
  instances: [{ family: "lmi", mu: constants, seed }],
  maxIterations: 200_000,
};

export default suite;
