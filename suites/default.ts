import type { Suite } from "../lib/bench/suite.ts";

const seed = [1, 2];

const suite: Suite = {
  name: "default",
  summary: "Every method on every family with a known constant.",
  instances: [
    { family: "lmi", mu: [10, 20, 40], seed },
    { family: "lmi", size: 18, blocks: 3, seed },
    { family: "lmi", mu: 40, start: "random", seed },
    { family: "slater", variables: [10, 30], seed },
    { family: "slab", seed },
    { family: "linear", shape: "wide", equalities: 5, start: ["hard", "random"], seed },
    { family: "linear", shape: "two-sided", equalities: 4, seed },
    { family: "linear", shape: "tall", size: 40, variables: 12, blocks: 3, equalities: 3, seed },
  ],
};

export default suite;
