// A user's suite as release 0.1.0 took it. The stored run, baseline and history come from it.
import type { Axis, ExternalSolver, Suite, Sweep, UserMethod } from "lmibench/suite";

const mu: Axis = [4, 8];
const sweeps: Sweep[] = [
  { family: "lmi", size: 6, variables: 5, mu },
  { family: "linear", size: 4, variables: 6, misjudge: 2 },
  { family: "lyapunov", size: 3, system: "unstable" },
];

const halfPolyak: UserMethod = {
  name: "half-polyak",
  formulation: "nonsmooth",
  *iterate({ start: x, oracle }) {
    const g = new Float64Array(x.length);
    while (true) {
      const step = oracle.evaluate(x, g) / g.reduce((sum, entry) => sum + 2 * entry * entry, 0);
      g.forEach((entry, i) => x[i] -= step * entry);
      yield x;
    }
  },
};

export const command: ExternalSolver = { name: "mine", command: ["solver"], format: "sdpa" };

const suite: Suite = {
  name: "stored",
  summary: "A few rows of each kind.",
  instances: sweeps,
  methods: ["nesterov", "level-smooth", halfPolyak],
  tolerance: 1e-4,
  maxIterations: 300,
  timeLimit: 600,
};

export default suite;
