// Any program that reads a problem file and prints x. Here it is a script beside this file.
// Run it with: deno task bench examples/own_command.ts
import type { Suite } from "lmibench/suite";

const suite: Suite = {
  name: "own-command",
  instances: [{ family: "linear", seed: [1, 2] }],
  methods: [
    {
      name: "cyclic-projections",
      command: [
        Deno.execPath(),
        "run",
        "--allow-read",
        "{here}/cyclic_projections.ts",
        "{file}",
        "{tolerance}",
      ],
      format: "sdpa",
    },
    "random-projections",
  ],
  timeLimit: 30,
};

export default suite;
