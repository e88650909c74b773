// The suite and the method that a new benchmark starts with.
import { COLLECTIONS } from "../../bench/store/catalogue.ts";

export const METHOD =
  `// Gradient descent with momentum, on the squared distance from the cone. Put your own step here.
export default {
  name: "my-method",
  // Each value makes a method of its own, such as my-method-momentum0.9.
  grid: { momentum: [0.5, 0.9] },
  needs: ["operatorNorm"],
  *iterate({ start: x, oracle, constants: { operatorNorm }, parameters: { momentum } }) {
    const gradient = x.slice(), step = x.slice().fill(0);
    const length = 0.5 / (operatorNorm * operatorNorm);
    while (true) {
      oracle.evaluate(x, gradient);
      for (let i = 0; i < x.length; i++) {
        step[i] = momentum * step[i] - length * gradient[i];
        x[i] += step[i];
      }
      yield x;
    }
  },
};
`;

const PYTHON_ENTRY = `
const python = {
  name: "my-python",
  command: ["python3", "{here}/method.py", "{file}", "{task}", "{operatorNorm}"],
  protocol: "lines",
  // Every step is held to this. Change it, or take it out, along with the method.
  guarantee: ({ constants: { operatorNorm } }) => ({
    theorem: "2Ld²/(t+1)²",
    bound: ({ t, distance }) => (2 * operatorNorm * distance / (t + 1)) ** 2,
  }),
};
`;

export function suite(name: string, withPython: boolean): string {
  return `import mine from "./method.ts";
${withPython ? PYTHON_ENTRY : ""}
export default {
  name: ${JSON.stringify(name)},
  summary: "Feasible LMIs whose error-bound constant is known.",
  instances: [
    { family: "lmi", mu: [5, 10, 20], seed: [1, 2] },
    { family: "slab", seed: [1, 2] },
  ],
  methods: [mine, ${withPython ? "python, " : ""}"nesterov", "nesterov-adaptive", "level-smooth"],
  timeLimit: 60,
};
`;
}

const PYTHON_OPTIMIZER = `
const python = {
  name: "my-python",
  command: ["python3", "{here}/method.py", "{file}", "{task}"],
  protocol: "lines",
  // To hold every step to a theorem, or to a guess such as this one, take the next line in.
  // guarantee: () => ({ of: "dimacs_error", bound: ({ t, f0 }) => 3 * f0 * 0.95 ** t }),
};
`;

export function optimizingSuite(name: string, withPython: boolean): string {
  return `import mine from "./method.ts";
${withPython ? PYTHON_OPTIMIZER : ""}
export default {
  name: ${JSON.stringify(name)},
  summary: "Problem files, solved to their known optima.",
  task: "optimize",
  // Files, folders and patterns. Add "sdplib:truss*" for some of SDPLIB.
  files: ["problems"],
  methods: [mine, ${withPython ? "python, " : ""}"admm", "pdhg"],
  tolerance: [1e-2, 1e-4, 1e-6],
  maxIterations: 5000,
  timeLimit: 60,
};
`;
}

export const IGNORED = [
  "/.history",
  ...Object.keys(COLLECTIONS).map((name) => `/data/${name}`),
  "/figures",
  "/node_modules",
  "/reports",
  "/reruns",
  "/runs",
  "/site",
];
