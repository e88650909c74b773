import type { Suite } from "../lib/bench/suite.ts";

const form = "objective";

const suite: Suite = {
  name: "optima",
  summary: "Small problems from graphs and control, solved to their known optima.",
  task: "optimize",
  instances: [
    { family: "theta", form, graph: "cycle", size: [5, 15] },
    { family: "theta", form, graph: "petersen", size: 10 },
    { family: "theta", form, graph: "paley", size: [13, 29] },
    { family: "control", form, plant: ["motor4", "bus4", "jet5"], problem: ["hinf", "h2", "lqr"] },
  ],
  methods: ["interior-point", "rescaled", "admm", "pdhg", "level-smooth", "nesterov-adaptive"],
  tolerance: [1e-2, 1e-4, 1e-6],
  maxIterations: 10_000,
};

export default suite;
