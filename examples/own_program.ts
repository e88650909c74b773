// A solver in another language, which prints its iterates. This one is the NumPy method that
// `init --python` writes. Run it with: deno task bench examples/own_program.ts
import type { IteratingProgram, Suite } from "lmibench/suite";

const numpy: IteratingProgram = {
  name: "numpy",
  command: ["python3", "{here}/../lib/cli/starter/numpy_method.py", "{file}", "{task}"],
  protocol: "lines",
};

const suite: Suite = {
  name: "own-program",
  instances: [{ family: "lmi", seed: [1, 2] }, { family: "linear" }],
  methods: [numpy, "nesterov-adaptive"],
  timeLimit: 30,
};

export default suite;
