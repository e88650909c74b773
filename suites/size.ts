import type { Suite } from "../lib/bench/suite.ts";

const suite: Suite = {
  name: "size",
  summary: "How iterations and time grow with the size of the matrix, at a fixed μ.",
  instances: [{ family: "lmi", size: [10, 20, 40, 80, 160], seed: [1, 2, 3] }],
  methods: [
    "subgradient",
    "nesterov",
    "level-smooth",
    "level-nonsmooth",
    "nesterov-adaptive",
    "polyak",
  ],
};

export default suite;
