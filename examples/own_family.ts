// A family of your own: x₁ ≥ 1, and each later variable at least 1 above the one before it.
// Run it with: deno task bench examples/own_family.ts
import { type Family, inequalities } from "lmibench";
import type { Suite } from "lmibench/suite";

const staircase: Family<{ size: number }> = {
  name: "staircase",
  parameters: {
    size: { summary: "the number of steps", default: 5, least: 1, most: 500, whole: true },
  },
  generate({ size }) {
    const steps = Array.from({ length: size }, (_, i) => i);
    const A = steps.map((i) => steps.map((j) => j === i ? -1 : j === i - 1 ? 1 : 0));
    // The inverse of A has norm at most `size`, so that is a Hoffman constant, if not the least.
    const known = { name: "hoffman", constant: size, exact: false } as const;
    return { problem: inequalities(A, steps.map(() => -1)), known, expected: "feasible" };
  },
};

const suite: Suite = {
  name: "own-family",
  instances: [{ family: staircase, size: [5, 10, 20] }],
  methods: ["nesterov", "level-smooth", "rescaled"],
};

export default suite;
