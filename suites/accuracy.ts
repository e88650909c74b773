import type { Suite } from "../lib/bench/suite.ts";
import { PAPER_NAMES } from "../lib/methods/registry.ts";

const seed = [1, 2, 3];

const suite: Suite = {
  name: "accuracy",
  summary: "What a digit costs with restarts and without, and how thin a slab makes them pay.",
  instances: [
    { family: "slab", mu: 30, width: [1, 1e-1, 1e-2, 1e-4, 1e-6, 1e-12], seed },
    { family: "linear", shape: "two-sided", equalities: 4, hoffman: 100, start: "random", seed },
  ],
  methods: [...PAPER_NAMES.flatMap((name) => [name, `${name}-plain`]), "nesterov-adaptive", "pdhg"],
  tolerance: [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10],
};

export default suite;
