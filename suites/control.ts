import type { Suite } from "../lib/bench/suite.ts";
import { CONTROL_PROBLEMS } from "../lib/instances/control/control_problems.ts";
import { PLANT_NAMES } from "../lib/instances/control/plants.ts";

const suite: Suite = {
  name: "control",
  summary:
    "Twelve problems for each of fourteen plants, with every objective held 1% from its optimum.",
  instances: [{ family: "control", plant: PLANT_NAMES, problem: Object.keys(CONTROL_PROBLEMS) }],
  methods: ["interior-point", "rescaled"],
};

export default suite;
