import type { Suite } from "../lib/bench/suite.ts";

const size = [4, 10], ratio = [0.95, 0.999, 1.001, 1.05], seed = [1, 2];

const suite: Suite = {
  name: "applications",
  summary: "Problems from control and from graphs, each with a known verdict.",
  instances: [
    { family: "lyapunov", size, system: ["stable", "unstable"], seed },
    { family: "polytopic", size, system: ["stable", "unstable"], seed },
    { family: "state-feedback", size, system: ["stabilisable", "unstabilisable"], seed },
    { family: "bounded-real", size, ratio, seed },
    { family: "theta", graph: "cycle", size: [5, 15], ratio },
    { family: "theta", graph: "petersen", size: 10, ratio },
    { family: "theta", graph: "paley", size: [13, 29], ratio },
  ],
  methods: [
    "interior-point",
    "rescaled",
    "level-smooth",
    "level-nonsmooth",
    "nesterov-adaptive",
    "polyak",
  ],
  maxIterations: 5000,
};

export default suite;
