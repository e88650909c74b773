// Solves the twelve problems of each plant as a Model, against their known answers. It exits with 1
// on a wrong one. An argument keeps only the plants whose names contain it.
import { CONTROL_PROBLEMS } from "../lib/instances/control/control_problems.ts";
import { PLANT_NAMES, plantOf } from "../lib/instances/control/plants.ts";
import { isVerdict } from "../lib/solve/outcome.ts";

const tally = { right: 0, exact: 0, unanswered: 0, wrong: 0 };
for (const plant of PLANT_NAMES.filter((name) => name.includes(Deno.args[0] ?? ""))) {
  for (const [name, build] of Object.entries(CONTROL_PROBLEMS)) {
    const { model, answer } = build(plantOf(plant)), start = performance.now();
    const { status, objective, proof, precision } = model.solve(),
      seconds = (performance.now() - start) / 1000;
    const right = typeof answer === "string"
      ? status === answer
      : status === "optimal" && Math.abs(objective! / answer - 1) <= 1e-5;
    const grade = right ? "right" : isVerdict(status) ? "wrong" : "unanswered";
    tally[grade]++;
    if (proof === "exact") tally.exact++;
    console.log(plant, name, grade, status, proof ?? "-", precision, `${seconds.toFixed(2)} s`);
  }
}
console.log(tally);
Deno.exit(tally.wrong > 0 ? 1 : 0);
