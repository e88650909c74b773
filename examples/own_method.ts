// A method of your own: steps along the smooth gradient, with the lengths of Barzilai and Borwein.
// Run it with: deno task bench examples/own_method.ts
import type { Suite, UserMethod } from "lmibench/suite";

const spectralStep: UserMethod = {
  name: "spectral-step",
  needs: () => ["operatorNorm"],
  *iterate({ start: x, oracle, constants: { operatorNorm } }) {
    const gradient = new Float64Array(x.length), previous = new Float64Array(x.length);
    let length = 0.5 / (operatorNorm * operatorNorm);
    oracle.evaluate(x, gradient);
    while (true) {
      previous.set(gradient);
      x.forEach((value, i) => x[i] = value - length * gradient[i]);
      oracle.evaluate(x, gradient);
      yield x;
      const square = previous.reduce((sum, g) => sum + g * g, 0);
      const curvature = previous.reduce((sum, g, i) => sum + g * (g - gradient[i]), 0);
      if (curvature > 0) length *= square / curvature;
    }
  },
};

const suite: Suite = {
  name: "own-method",
  instances: [{ family: "lmi", mu: [10, 30], seed: [1, 2] }],
  methods: [spectralStep, "nesterov"],
};

export default suite;
