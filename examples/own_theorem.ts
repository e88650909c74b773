// Theorems of your own: gradient descent under a true bound, and under a false one.
// Run it with: deno task bench examples/own_theorem.ts
// It exits with 1, names the step at which the false bound fails, and saves that instance.
import type { Suite, UserMethod } from "lmibench/suite";

const descent: Omit<UserMethod, "name"> = {
  needs: () => ["operatorNorm"],
  *iterate({ start: x, oracle, constants: { operatorNorm } }) {
    const gradient = new Float64Array(x.length), L = 2 * operatorNorm * operatorNorm;
    while (true) {
      oracle.evaluate(x, gradient);
      x.forEach((value, i) => x[i] = value - gradient[i] / L);
      yield x;
    }
  },
};

/** The textbook rate Ld²/2t, and the linear rate that the error bound adds to it. */
const proved: UserMethod = {
  ...descent,
  name: "descent-proved",
  guarantee: ({ constants: { mu, operatorNorm } }) => ({
    theorem: "1/t and linear",
    bound: ({ t, f0, distance }) =>
      Math.min(
        (operatorNorm * distance) ** 2 / t,
        f0 * (1 - 1 / (2 * mu * operatorNorm) ** 2) ** t,
      ),
  }),
};

/** Nesterov's rate 2Ld²/(t + 1)², which takes momentum. */
const hoped: UserMethod = {
  ...descent,
  name: "descent-hoped",
  guarantee: ({ constants: { operatorNorm } }) => ({
    theorem: "1/t²",
    bound: ({ t, distance }) => (2 * operatorNorm * distance / (t + 1)) ** 2,
  }),
};

const suite: Suite = {
  name: "own-theorem",
  instances: [{ family: "slab", mu: [3, 30] }],
  methods: [proved, hoped],
};

export default suite;
