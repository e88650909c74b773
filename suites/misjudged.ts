import type { Suite } from "../lib/bench/suite.ts";

const misjudge = [0.01, 0.1, 0.3, 1, 3, 10, 100], seed = [1, 2];

const suite: Suite = {
  name: "misjudged",
  summary: "What it costs to be told a constant that is too small or too large.",
  instances: [
    { family: "lmi", mu: 30, misjudge, seed },
    { family: "linear", shape: "two-sided", hoffman: 30, misjudge, seed },
  ],
  methods: [
    "subgradient",
    "nesterov",
    "level-smooth",
    "level-nonsmooth",
    "subgradient-plain",
    "nesterov-adaptive",
  ],
};

export default suite;
