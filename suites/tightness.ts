import type { Suite } from "../lib/bench/suite.ts";
import { PAPER_NAMES } from "../lib/methods/registry.ts";

const start = ["hard", "random"], seed = [1, 2, 3];

const suite: Suite = {
  name: "tightness",
  summary: "The instances and starts on which runs come closest to the theorems' bounds.",
  // With few variables, M of (3.7) is close to the true Lipschitz constant.
  instances: [
    { family: "slab", size: 2, mu: [3, 50], start, seed },
    { family: "lmi", size: [3, 4], variables: 2, mu: 30, seed },
    { family: "linear", shape: "two-sided", size: 4, variables: 2, hoffman: 300, start, seed },
    { family: "linear", equalities: 5, hoffman: [3, 10], start: "random", seed },
  ],
  methods: PAPER_NAMES,
  maxIterations: 300_000,
};

export default suite;
