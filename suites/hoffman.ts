import type { Suite } from "../lib/bench/suite.ts";

const hoffman = [10, 32, 100, 320, 1000], seed = [1, 2, 3];

const suite: Suite = {
  name: "hoffman",
  summary: "How iterations grow with the condition of a linear system, for H from 10 to 1,000.",
  instances: [{ family: "linear", shape: "two-sided", equalities: 4, hoffman, seed }],
  methods: [
    "nesterov",
    "level-smooth",
    "level-smooth-recursive",
    "nesterov-plain",
    "nesterov-adaptive",
  ],
  maxIterations: 200_000,
};

export default suite;
